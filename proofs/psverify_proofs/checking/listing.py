"""Many counterexamples of one size: one for each profile that has any, up to renaming."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from time import monotonic

from psverify_proofs.checking.checker import usable_symmetry
from psverify_proofs.checking.plan import Settings, Step, plan, searches
from psverify_proofs.checking.tasks import Runner, run_once
from psverify_proofs.engines.confirmation import Evidence, confirm
from psverify_proofs.engines.exhaustive import enumerate_cases
from psverify_proofs.engines.finding import Search
from psverify_proofs.engines.profiles import profile_count, without_names
from psverify_proofs.engines.symbolic import solve_cases
from psverify_proofs.errors import InputError, LimitReached
from psverify_proofs.language.statement import Claim, Engine
from psverify_spec import Profile

MOST_KEPT = 10_000
_MOST_ENUMERATED = 20_000
_MOST_COUNTED = 2_000_000


@dataclass
class Listing:
    engine: Engine
    kept: list[Evidence] = field(default_factory=list)
    count: int = 0
    complete: bool = False  # there are no others
    limit: str | None = None


def _profile_of(evidence: Evidence) -> Profile:
    profile: Profile | None = dict(evidence.draws).get("profile")
    if profile is None:
        raise InputError("counterexamples are told apart by case.profile, which this claim ignores")
    return profile


def _in_chunk(search: Search) -> list[Evidence]:
    found = []
    for index in range(search.start, search.stop):
        finding = enumerate_cases(replace(search, start=index, stop=index + 1))
        if finding.status == "found":
            found.append(confirm(search.claim, search.n, search.m, finding.draws))
            _profile_of(found[-1])
    return found


def _another(task: tuple[Search, list[Profile]]) -> Evidence | None:
    search, known = task
    finding = solve_cases(search, known)
    if finding.status != "found":
        return None
    return confirm(search.claim, search.n, search.m, finding.draws)


def _all_found(
    claim: Claim, step: Step, settings: Settings, runner: Runner, deadline: float
) -> Iterator[Evidence]:
    symmetry = usable_symmetry(claim, [step], settings.seed, runner, deadline)
    pieces = (search for search, _ in searches(claim, step, symmetry, settings))
    if step.engine == "exhaustive":
        with closing(runner.map(_in_chunk, pieces, deadline)) as chunks:
            for chunk in chunks:
                yield from chunk
        return
    known: list[Profile] = []
    for search in pieces:
        while evidence := run_once(runner, _another, (search, known), deadline):
            known.append(_profile_of(evidence))
            yield evidence


def list_counterexamples(
    claim: Claim, settings: Settings, first: int | None, runner: Runner
) -> Listing:
    steps = [step for step in plan(claim, settings) if not step.on_top]
    if len(steps) != 1:
        raise InputError("counterexamples are listed for one size: give agents and houses")
    if claim._engine == "random" or settings.engine == "random":
        raise InputError("counterexamples are listed by the smt or the exhaustive engine")
    (step,) = steps
    count = profile_count(*step.size, claim._symmetry, claim._domain)
    too_many = count is None or count > _MOST_ENUMERATED
    use_smt = claim._engine == "smt" and too_many and first is not None
    step = Step(step.size, settings.engine or ("smt" if use_smt else "exhaustive"))
    listing, seen = Listing(step.engine), set()
    try:
        for evidence in _all_found(claim, step, settings, runner, monotonic() + settings.seconds):
            if (shape := without_names(_profile_of(evidence))) in seen:
                continue
            seen.add(shape)
            listing.count += 1
            if len(listing.kept) < MOST_KEPT:
                listing.kept.append(evidence)
            if listing.count == first:
                return listing
            if listing.count == _MOST_COUNTED:
                raise LimitReached("there are too many to count")
        listing.complete = True
    except LimitReached as limit:
        listing.limit = str(limit)
    return listing
