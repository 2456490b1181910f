"""How an agent compares two allocations p and q."""

from fractions import Fraction
from itertools import accumulate

from psverify_spec.instance import Order, Row, Utility


def prefix_sums(order: Order, p: Row) -> list[Fraction]:
    """The total share of the best house, of the best two, and so on."""
    return list(accumulate(p[house] for house in order))


def sd_at_least(order: Order, p: Row, q: Row) -> bool:
    """For every k, p gives at least as much of the k best houses as q."""
    return all(a >= b for a, b in zip(prefix_sums(order, p), prefix_sums(order, q), strict=True))


def sd_better(order: Order, p: Row, q: Row) -> bool:
    return sd_at_least(order, p, q) and not sd_at_least(order, q, p)


def dl_better(order: Order, p: Row, q: Row) -> bool:
    """p gives more of the best house on which p and q differ."""
    return [p[house] for house in order] > [q[house] for house in order]


def expected_utility(utility: Utility, p: Row) -> Fraction:
    terms = (value * share for value, share in zip(utility, p, strict=True) if share)
    return sum(terms, Fraction(0))


def eu_better(utility: Utility, p: Row, q: Row) -> bool:
    return expected_utility(utility, p) > expected_utility(utility, q)


def is_consistent(utility: Utility, order: Order) -> bool:
    """No house is worth less than 0, and a better house is worth strictly more."""
    values = [utility[house] for house in order]
    return values == sorted(set(values), reverse=True) and all(value >= 0 for value in utility)
