"""The threat profile: a two-agent equilibrium with the truthful assignment, in linear time."""

from collections.abc import Iterator

from psverify_spec import Market, Order, Profile


def favourites(first: Order, second: Order) -> Iterator[tuple[int, int]]:
    """Each agent's best remaining house, again and again. Both houses then leave both lists."""
    gone = bytearray(len(Market.of((first, second)).houses))
    remaining = [(house for house in order if not gone[house]) for order in (first, second)]
    for one, another in zip(*remaining, strict=True):
        gone[one] = gone[another] = True
        yield one, another


def threat_profile(first: Order, second: Order) -> Profile:
    """Each agent ranks the other's favourite right after its own, so that neither can delay."""
    first_report: list[int] = []
    second_report: list[int] = []
    for one, another in favourites(first, second):
        first_report.append(one)
        second_report.append(another)
        if one != another:
            first_report.append(another)
            second_report.append(one)
    return tuple(first_report), tuple(second_report)
