"""Best responses and pure Nash equilibria, by trying every report."""

from collections.abc import Callable, Iterator, Sequence
from itertools import permutations, product

from psverify_spec.instance import Market, Order, Profile, Row, with_report
from psverify_spec.serial import ps

Better = Callable[[Row, Row], bool]  # better(p, q): the agent would give up q for p


def outcomes(reports: Profile, agent: int, market: Market | None = None) -> dict[Order, Row]:
    """What `agent` gets by each complete report, the others' reports being fixed."""
    market = market or Market.of(reports)
    return {
        report: ps(with_report(reports, agent, report), market)[agent]
        for report in permutations(market.houses)
    }


def best_responses(
    reports: Profile, agent: int, better: Better, market: Market | None = None
) -> dict[Order, Row]:
    """The reports that no other report beats, each with what it gets."""
    options = outcomes(reports, agent, market)
    rows = set(options.values())
    unbeaten = {row for row in rows if not any(better(other, row) for other in rows)}
    return {report: row for report, row in options.items() if row in unbeaten}


def deviations(
    reports: Profile, betters: Sequence[Better], market: Market | None = None
) -> Iterator[tuple[int, Order]]:
    """Every agent and report with which that agent, changing alone, does better."""
    current = ps(reports, market)
    for agent, better in enumerate(betters):
        for report, row in outcomes(reports, agent, market).items():
            if better(row, current[agent]):
                yield agent, report


def is_equilibrium(
    reports: Profile, betters: Sequence[Better], market: Market | None = None
) -> bool:
    return next(deviations(reports, betters, market), None) is None


def equilibria(betters: Sequence[Better], market: Market) -> Iterator[Profile]:
    """Every profile of complete reports from which nobody deviates."""
    for reports in product(permutations(market.houses), repeat=len(betters)):
        if is_equilibrium(reports, betters, market):
            yield reports
