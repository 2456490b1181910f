"""PS in linear real arithmetic, through the time at which each house runs out.

An agent reaches a house when all the houses it ranks higher have run out, and eats from then until
that house runs out. No eating step is unrolled, and the orders may all be unknown.
"""

from collections.abc import Sequence
from fractions import Fraction

from psverify_proofs.language.orders import listed, prefers
from psverify_proofs.language.terms import (
    Number,
    Value,
    all_of,
    any_of,
    if_then_else,
    implies,
    negate,
    total,
)

Encoded = tuple[tuple[tuple[Value, ...], ...], list[Value]]  # shares, and what defines them


def arrival(reach: Number, order: Value, house: int, finish: Sequence[Value]) -> list[Value]:
    """`reach` is the latest finish time of a house above `house`, or 0 if there is none."""
    above = {other: prefers(order, other, house) for other in listed(order) if other != house}
    first = all_of(map(negate, above.values())) & (reach == 0)
    return [
        *(implies(is_above, reach >= finish[other]) for other, is_above in above.items()),
        any_of(
            [first, *(is_above & (reach == finish[other]) for other, is_above in above.items())]
        ),
    ]


def encode_ps(name: str, profile: Sequence[Value], house_count: int) -> Encoded:
    houses = range(house_count)
    finish = [Number(f"{name}_finish_h{house + 1}") for house in houses]
    constraints: list[Value] = []
    shares: list[list[Value]] = [[0] * house_count for _ in profile]
    for agent, order in enumerate(profile):
        for house in listed(order):
            reach = Number(f"{name}_reach_a{agent + 1}_h{house + 1}")
            share = shares[agent][house] = Number(f"{name}_share_a{agent + 1}_h{house + 1}")
            constraints += arrival(reach, order, house, finish)
            constraints.append(
                if_then_else(finish[house] > reach, share == finish[house] - reach, share == 0)
            )
            constraints.append(share >= 0)
    for house in houses:
        eaten = total(row[house] for row in shares)
        constraints.append(finish[house] > 0)
        if any(house in listed(order) for order in profile):
            constraints.append(eaten == 1)
    # Implied by the above, and stated because solvers do not find them quickly.
    if all(len(order) == house_count for order in profile):
        end = Fraction(house_count, len(profile))
        constraints += [total(row) == end for row in shares]
        constraints += [time <= end for time in finish]
    return tuple(map(tuple, shares)), constraints
