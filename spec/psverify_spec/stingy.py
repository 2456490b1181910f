"""DL best responses restricted to the k best houses, by trying every partial list.

`order` is the agent's true order, and what `reports` says for the agent is ignored.
"""

from itertools import permutations

from psverify_spec.instance import Market, Order, Profile, Row, with_report
from psverify_spec.relations import dl_better
from psverify_spec.serial import ps, start_times


def restricted_best_responses(
    reports: Profile, agent: int, order: Order, k: int
) -> dict[Order, Row]:
    """The lists of some of the k best houses that no such list DL-beats, with what they get."""
    market = Market.plain(len(reports), len(order))
    rows = {
        report: ps(with_report(reports, agent, report), market)[agent]
        for length in range(k + 1)
        for report in permutations(order[:k], length)
    }
    best = rows[()]
    for row in rows.values():
        if dl_better(order, row, best):
            best = row
    return {report: row for report, row in rows.items() if row == best}


def stingy_ordering(
    reports: Profile, agent: int, order: Order, report: Order, position: int
) -> Order:
    """The houses of `report` from `position` on, by start time when the agent lists only those
    before. A house that nobody starts comes last, and ties go to the better house.
    """
    market = Market.plain(len(reports), len(order))
    starts = start_times(with_report(reports, agent, report[:position]), market)
    later = [house for house in order if house in report[position:]]
    started = sorted((house for house in later if house in starts), key=lambda h: starts[h])
    return (*started, *(house for house in later if house not in starts))


def stingy_responses(reports: Profile, agent: int, order: Order, k: int) -> list[Order]:
    """Every restricted best response that lists no house it gets none of, and has at each
    position the first house of the stingy ordering with which some best response goes on.
    """
    best = restricted_best_responses(reports, agent, order, k)
    beginnings = {report[:length] for report in best for length in range(k + 1)}

    def first_possible(report: Order, position: int) -> int:
        ordering = stingy_ordering(reports, agent, order, report, position)
        return next(house for house in ordering if (*report[:position], house) in beginnings)

    return [
        report
        for report, row in best.items()
        if all(row[house] > 0 for house in report)
        and all(house == first_possible(report, j) for j, house in enumerate(report))
    ]
