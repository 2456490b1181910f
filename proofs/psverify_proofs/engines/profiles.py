"""The profiles of a size, numbered, so that any range of them can be searched on its own.

Up to renaming houses, the first agent's order is h1, h2, .... Up to renaming agents, the others
come in sorted order. Renaming the others leaves the first alone, so the two reductions combine.
"""

from functools import lru_cache
from math import comb, factorial

from psverify_spec import Order, Profile

_MOST_BITS = 4096


@lru_cache(maxsize=65536)
def nth_order(house_count: int, index: int) -> Order:
    """The orders in lexicographic sequence."""
    left = list(range(house_count))
    order = []
    for remaining in reversed(range(house_count)):
        position, index = divmod(index, factorial(remaining))
        order.append(left.pop(position))
    return tuple(order)


def _others(n: int, orders: int, symmetry: frozenset[str]) -> int:
    return comb(orders + n - 2, n - 1) if "agents" in symmetry else int(orders ** (n - 1))


def profile_count(n: int, m: int, symmetry: frozenset[str]) -> int | None:
    """None if the number itself is too long to be worth computing."""
    orders = factorial(m)
    if n * orders.bit_length() > _MOST_BITS:
        return None
    return (1 if "houses" in symmetry else orders) * _others(n, orders, symmetry)


def _nth_multiset(size: int, kinds: int, index: int) -> list[int]:
    """By the combinatorial number system, with a binary search for each digit."""
    digits = []
    for place in range(size, 0, -1):
        low, high = 0, kinds - 1
        while low < high:
            middle = (low + high + 1) // 2
            if comb(middle + place - 1, place) <= index:
                low = middle
            else:
                high = middle - 1
        digits.append(low)
        index -= comb(low + place - 1, place)
    return digits[::-1]


def nth_profile(n: int, m: int, symmetry: frozenset[str], index: int) -> Profile:
    orders = factorial(m)
    first, rest = divmod(index, _others(n, orders, symmetry))
    if "agents" in symmetry:
        digits = _nth_multiset(n - 1, orders, rest)
    else:
        digits = [rest // orders**place % orders for place in reversed(range(n - 1))]
    return tuple(nth_order(m, digit) for digit in (first, *digits))
