"""Establishing again what a certificate says was covered."""

from collections.abc import Sequence
from dataclasses import replace
from time import monotonic

from psverify_proofs.checking.checker import check_claim, usable_symmetry
from psverify_proofs.checking.outcome import Coverage
from psverify_proofs.checking.plan import Settings, can_run, spot_check_of
from psverify_proofs.checking.tasks import Runner, run_once, run_search
from psverify_proofs.engines.finding import Query, Search
from psverify_proofs.engines.symbolic import branches
from psverify_proofs.errors import LimitReached
from psverify_proofs.language.statement import Claim
from psverify_proofs.smt.solver import is_satisfiable, using


class Invalid(Exception):
    """The message says which part of a certificate is not so."""


def _are_the_claims_queries(task: tuple[Search, Sequence[Query]]) -> bool:
    """Each branch's negated claim is said to be unsatisfiable, and its assumptions are asked about
    until some are said to be satisfiable.
    """
    search, stored = task
    expected: list[Query] = []
    for branch in branches(search):
        expected.append(Query(branch.query(), False))
        if len(expected) > len(stored):
            return False
        if not any(query.satisfiable for query in expected):
            said = len(expected) < len(stored) and stored[len(expected)].satisfiable
            expected.append(Query(branch.premises(), said))
    return expected == list(stored)


def _solver_agrees(task: tuple[str, Query]) -> bool:
    solver, query = task
    with using(solver):
        return is_satisfiable(query.script) == query.satisfiable


def _recheck_queries(
    claim: Claim, covered: Coverage, solver: str, runner: Runner, deadline: float
) -> Coverage:
    search = Search(claim, *covered.size, "smt", covered.symmetry)
    at = "at {}×{}".format(*covered.size)
    if not run_once(runner, _are_the_claims_queries, (search, covered.queries), deadline):
        raise Invalid(f"the queries {at} are not those of {claim.name}")
    tasks = [(solver, query) for query in covered.queries]
    for number, agrees in enumerate(runner.map(_solver_agrees, tasks, deadline), 1):
        if not agrees:
            raise Invalid(f"{solver} gives another answer to query {number} {at}")
    return replace(covered, cases=0, vacuous=not any(q.satisfiable for q in covered.queries))


def recheck(
    claim: Claim, covered: Coverage, seed: int, solver: str, runner: Runner, deadline: float
) -> Coverage:
    """The coverage as it comes out now, for the caller to compare."""
    (n, m), step = covered.size, covered.step
    if not can_run(claim, step.engine) or not covered.symmetry <= claim._symmetry:
        raise Invalid(f"{claim.name} does not allow this engine or this symmetry")
    if claim._profile is not None and covered.size not in claim._sizes:
        raise Invalid(f"{claim.name} is not about {n}×{m}")
    if step.engine == "smt":
        fresh = _recheck_queries(claim, covered, solver, runner, deadline)
        reduced = replace(claim, _symmetry=covered.symmetry)
        if usable_symmetry(reduced, [step], seed, runner, deadline) != covered.symmetry:
            raise Invalid(f"the symmetry that {claim.name} declares fails at small sizes")
        spot_check = spot_check_of(claim, step, covered.symmetry, seed)
        if spot_check and run_once(runner, run_search, spot_check, deadline).status == "found":
            raise Invalid(f"a random case at {n}×{m} contradicts the queries")
        return fresh
    settings = Settings(
        agents=(n,),
        houses=(m,),
        engine=step.engine,
        timeout=max(deadline - monotonic(), 1e-3),
        seed=seed,
        cases=step.cases or None,
        solver=solver,
    )
    outcome = check_claim(replace(claim, _symmetry=covered.symmetry), settings, runner)
    if outcome.found_by is not None:
        raise Invalid(f"running {n}×{m} again finds a case that the certificate denies")
    if outcome.limit is not None:
        raise LimitReached(outcome.limit)
    return replace(outcome.coverage[0], step=step)
