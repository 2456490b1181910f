"""Sequential allocation of indivisible items, and houses cut in half.

The halves of house h are the items 2h and 2h + 1.
"""

from collections.abc import Iterable
from fractions import Fraction

from psverify_spec.instance import Market, Matrix, Order, Profile


def sequential_allocation(profile: Profile, turns: Iterable[int]) -> Profile:
    """Each agent's picks, in order, when on its turn it takes its best remaining item."""
    picks: list[list[int]] = [[] for _ in profile]
    for agent in turns:
        taken = {item for items in picks for item in items}
        picks[agent] += [item for item in profile[agent] if item not in taken][:1]
    return tuple(tuple(items) for items in picks)


def alternation(profile: Profile) -> Profile:
    """Sequential allocation with the agents taking turns, the first agent first."""
    longest = max(len(order) for order in profile)
    return sequential_allocation(profile, list(range(len(profile))) * longest)


def bisect(order: Order) -> Order:
    """Each house replaced by its two halves."""
    return tuple(half for house in order for half in (2 * house, 2 * house + 1))


def is_consecutive(halves: Order) -> bool:
    """Wherever both halves of a house are listed, the second comes right after the first."""
    return all(
        halves.index(half) + 1 == halves.index(half + 1)
        for half in halves
        if half % 2 == 0 and half + 1 in halves
    )


def join(halves: Order) -> Order:
    """The order whose bisection is `halves`."""
    order = tuple(half // 2 for half in halves[::2])
    if bisect(order) != halves:
        raise ValueError("only a list of whole houses, halves side by side, can be joined")
    return order


def half_house_alternation(profile: Profile) -> Matrix:
    """The shares that alternation over the bisected orders gives."""
    houses = Market.of(profile).houses
    picks = alternation(tuple(bisect(order) for order in profile))
    return tuple(
        tuple(Fraction(sum(half // 2 == house for half in halves), 2) for house in houses)
        for halves in picks
    )
