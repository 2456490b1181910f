"""Checks one claim, smallest size first, under the rules of trust."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from time import monotonic

from psverify_proofs.checking.outcome import Coverage, Outcome
from psverify_proofs.checking.plan import Settings, Step, plan, searches, spot_check_of
from psverify_proofs.checking.tasks import (
    Runner,
    reduction_agrees,
    run_argument,
    run_confirmation,
    run_example,
    run_once,
    run_search,
)
from psverify_proofs.engines.finding import Finding, Search
from psverify_proofs.engines.profiles import profile_count
from psverify_proofs.errors import TWO_FACED, InternalError, LimitReached
from psverify_proofs.language.statement import Claim, Size

Progress = Callable[[str], None]

SYMMETRY_SIZES = ((2, 3), (3, 2), (3, 3))
_PIECES_TIMED = 12


def check_claim(
    claim: Claim, settings: Settings, runner: Runner, progress: Progress | None = None
) -> Outcome:
    check = _Check(claim, settings, runner, progress)
    try:
        check.run()
    except LimitReached as limit:
        check.outcome.limit = f"{limit}{check.place}"
    check.outcome.seconds = monotonic() - check.started
    return check.outcome


def usable_symmetry(
    claim: Claim,
    steps: Sequence[Step],
    seed: int,
    runner: Runner,
    deadline: float,
    sizes: Sequence[Size] = SYMMETRY_SIZES,
) -> frozenset[str]:
    """The declared symmetry, unless small searches come out differently with and without it."""
    reduced = [step for step in steps if step.engine != "random"]
    if claim._symmetry and reduced:
        (n, m), engine = reduced[-1].size, reduced[0].engine
        for size in sorted({(min(n, agents), min(m, houses)) for agents, houses in sizes}):
            search = Search(claim, *size, engine, claim._symmetry, seed=seed)
            if not run_once(runner, reduction_agrees, search, deadline):
                return frozenset()
    return claim._symmetry


class _Check:
    def __init__(
        self, claim: Claim, settings: Settings, runner: Runner, progress: Progress | None
    ) -> None:
        self.started = monotonic()
        self.outcome = Outcome(claim, settings.seed)
        self._claim = claim
        self._settings = settings
        self._seed = settings.seed
        self._runner = runner
        self._progress = progress
        self._deadline = self.started + settings.seconds
        self._steps = plan(claim, settings)
        self._symmetry = claim._symmetry
        self._finished: set[Step] = set()
        self._issued: deque[tuple[Step, Search, bool]] = deque()
        self._recent: deque[tuple[float, int]] = deque(maxlen=_PIECES_TIMED)
        self._too_large: LimitReached | None = None

    @property
    def place(self) -> str:
        """The first size that is not finished."""
        left = [step for step in self._steps if step not in self._finished]
        return " at {}×{} ({})".format(*left[0].size, left[0].engine) if left else ""

    def run(self) -> None:
        if self._claim._kind == "argument":
            if not run_once(self._runner, run_argument, self._claim, self._deadline):
                raise LimitReached("SymPy did not complete the argument")
            self.outcome.all_sizes = True
            return
        # The last size is the dear one, and the tests compare it for every claim of ours.
        vetted = self._claim._is_built_in and self._settings.effort == "quick"
        sizes = SYMMETRY_SIZES[:-1] if vetted else SYMMETRY_SIZES
        self._symmetry = usable_symmetry(
            self._claim, self._steps, self._seed, self._runner, self._deadline, sizes
        )
        if self._symmetry != self._claim._symmetry:
            self.outcome.remarks.append(
                "The declared symmetry fails at small sizes, and was not used."
            )
        cases, met = 0, False
        with closing(self._runner.map(run_search, self._searches(), self._deadline)) as findings:
            for finding in findings:
                step, search, last = self._issued.popleft()
                if finding.status == "found":
                    break
                if step in self._finished:
                    continue
                cases, met = cases + finding.cases, met or finding.status == "none"
                if last or finding.covers_size:
                    self._finished.add(step)
                    covered = Coverage(step, search.symmetry, cases, not met, finding.queries)
                    self.outcome.coverage.append(covered)
                    cases, met = 0, False
            else:
                if self._too_large:
                    raise self._too_large
                self._show_example()
                return
        self._accept(search, finding)

    def _show_example(self) -> None:
        if self.outcome.verdict == "witnessed":
            search = Search(self._claim, *self._steps[0].size, "exhaustive")
            self.outcome.evidence = run_once(self._runner, run_example, search, self._deadline)

    def _searches(self) -> Iterator[Search]:
        for step in self._steps:
            try:
                for search, last in searches(self._claim, step, self._symmetry, self._settings):
                    if step in self._finished:
                        break
                    self._issued.append((step, search, last))
                    if self._progress:
                        self._progress(f"{self._claim.name}{self.place}{self._estimate(search)}")
                    yield search
            except LimitReached as limit:
                # The smaller sizes that are still under way may finish first.
                self._too_large = limit
                return
            if spot_check := spot_check_of(self._claim, step, self._symmetry, self._seed):
                self._issued.append((step, spot_check, False))
                yield spot_check

    def _estimate(self, search: Search) -> str:
        """How far an enumeration is, and the time left at the speed of its last few pieces."""
        if search.method != "exhaustive" or not search.start:
            self._recent.clear()
            return ""
        count = profile_count(search.n, search.m, search.symmetry, self._claim._domain) or 1
        self._recent.append((monotonic(), search.start))
        (then, earlier), (now, done) = self._recent[0], self._recent[-1]
        if len(self._recent) < _PIECES_TIMED:
            return f", {done / count:.0%}"
        left = (now - then) * min(count - done, 10**18) / (done - earlier)
        return f", {done / count:.0%}, about {left:,.0f} s left"

    def _accept(self, search: Search, finding: Finding) -> None:
        outcome = self.outcome
        if search.method == "spot":
            if not self._symmetry:
                raise InternalError(
                    f"Z3 missed {list(finding.draws)} for {self._claim.name}: {TWO_FACED}"
                )
            outcome.coverage.clear()
            outcome.remarks.append("The search up to renaming missed this: check `symmetric`.")
        task = (search, finding.draws)
        outcome.evidence = run_once(self._runner, run_confirmation, task, self._deadline)
        outcome.found_by = "random" if search.method == "spot" else search.method
