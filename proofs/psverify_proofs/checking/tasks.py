"""The work that is handed to a worker. A claim's own code runs nowhere else."""

from collections.abc import Callable, Generator, Iterable
from dataclasses import replace
from typing import Protocol, TypeVar

from psverify_proofs.engines.confirmation import Evidence, confirm, recompute, with_numbers
from psverify_proofs.engines.exhaustive import enumerate_cases, runs_on_profile
from psverify_proofs.engines.finding import Finding, Search, known_draws
from psverify_proofs.engines.profiles import profile_count
from psverify_proofs.engines.sampling import sample_cases, spot_check
from psverify_proofs.engines.symbolic import solve_cases
from psverify_proofs.engines.world import Draw
from psverify_proofs.errors import InputError, InternalError
from psverify_proofs.language.statement import Claim
from psverify_proofs.smt.solver import using

Task = TypeVar("Task")
Answer = TypeVar("Answer")

_METHODS = {
    "smt": solve_cases,
    "exhaustive": enumerate_cases,
    "random": sample_cases,
    "spot": spot_check,
}


class Runner(Protocol):
    def map(
        self, function: Callable[[Task], Answer], tasks: Iterable[Task], deadline: float
    ) -> Generator[Answer, None, None]:
        """The answers in the tasks' order. Raises LimitReached at the `time.monotonic` deadline."""


def run_once(
    runner: Runner, function: Callable[[Task], Answer], task: Task, deadline: float
) -> Answer:
    (answer,) = runner.map(function, [task], deadline)
    return answer


def run_search(search: Search) -> Finding:
    with using(search.solver):
        return _METHODS[search.method](search)


def run_confirmation(task: tuple[Search, tuple[Draw, ...]]) -> Evidence:
    search, draws = task
    return confirm(search.claim, search.n, search.m, draws)


def run_argument(claim: Claim) -> bool:
    return claim._body() is True


def run_example(search: Search) -> Evidence:
    """What a worked example that holds computed, in the first of its cases."""
    for run in runs_on_profile(search, 0):
        if run.goal is not None:
            draws = with_numbers(search.claim, search.n, search.m, known_draws(run), found=False)
            if draws is not None:
                return recompute(search.claim, search.n, search.m, draws)[1]
    raise InternalError(f"{search.claim.name} has no case to show")


def reduction_agrees(search: Search) -> bool:
    """Whether a small size gives the same finding with and without the reduction by symmetry."""
    statuses = set()
    for symmetry in (search.symmetry, frozenset[str]()):
        count = profile_count(search.n, search.m, symmetry, search.claim._domain)
        try:
            statuses.add(run_search(replace(search, symmetry=symmetry, stop=count or 1)).status)
        except InputError:
            # If it is a real mistake, it comes up again at the sizes asked for.
            return False
    return len(statuses) == 1
