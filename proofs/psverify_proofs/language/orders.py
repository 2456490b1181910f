"""Orders over houses, known (a tuple, best first) or unknown."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NoReturn

from psverify_proofs.errors import Misuse
from psverify_proofs.language.terms import (
    NEEDS_VALUES,
    Condition,
    Term,
    Value,
    all_of,
    any_of,
    checked_number,
    if_then_else,
    iff,
    negate,
    total,
)
from psverify_spec import Order


class Listed(tuple[Value, ...]):
    """A tuple that equals a list or a range with the same items, as an unknown order does."""

    __slots__ = ()
    __hash__ = tuple.__hash__

    def __eq__(self, other: object) -> bool:
        return tuple.__eq__(self, tuple(other) if isinstance(other, list | range) else other)

    def __ne__(self, other: object) -> bool:
        return tuple.__ne__(self, tuple(other) if isinstance(other, list | range) else other)


class UnknownOrder:
    """A complete strict order, as one Boolean for each pair of houses."""

    def __init__(self, name: str, house_count: int) -> None:
        self.houses = range(house_count)
        self.variables = {
            (a, b): Condition(f"{name}_h{a + 1}_over_h{b + 1}")
            for a, b in combinations(self.houses, 2)
        }
        self.above: dict[tuple[int, int], Value] = {(a, a): False for a in self.houses}
        for (a, b), variable in self.variables.items():
            self.above[a, b], self.above[b, a] = variable, negate(variable)

    def transitivity(self) -> list[Value]:
        above = self.above
        return [
            any_of((above[x, y], above[y, z], above[z, x]))
            for a, b, c in combinations(self.houses, 3)
            for x, y, z in ((a, b, c), (c, b, a))
        ]

    def read(self, model: Mapping[str, Value]) -> Order:
        wins = [0] * len(self.houses)
        for (a, b), variable in self.variables.items():
            wins[a if model.get(variable.operator) else b] += 1
        return tuple(sorted(self.houses, key=lambda house: -wins[house]))

    def __len__(self) -> int:
        return len(self.houses)

    def __eq__(self, other: Value) -> Value:
        return equal(self, other)

    def __ne__(self, other: Value) -> Value:
        return negate(equal(self, other))

    def _refuse(self, *_: object) -> NoReturn:
        raise Misuse(
            "an unknown order cannot be indexed, hashed or looped over; "
            f"write prefers(order, a, b) or rank(order, house) instead ({NEEDS_VALUES})"
        )

    __getitem__ = __iter__ = __hash__ = __str__ = index = _refuse


def prefers(order: Value, better: int, worse: int) -> Value:
    """The order ranks the house `better` above the house `worse`."""
    if isinstance(order, UnknownOrder):
        if (better, worse) not in order.above:
            raise Misuse(f"houses are numbered 0 to {len(order) - 1}; got {better} and {worse}")
        return order.above[better, worse]
    if better not in order or worse not in order:
        raise Misuse(f"the order {tuple(order)} does not list both {better} and {worse}")
    return bool(order.index(better) < order.index(worse))


def listed(order: Value) -> Sequence[int]:
    """The houses in an order, in no particular sequence."""
    return order.houses if isinstance(order, UnknownOrder) else tuple(order)


def rank(order: Value, house: int) -> Value:
    """How many houses the order ranks above `house`."""
    return total(if_then_else(prefers(order, other, house), 1, 0) for other in listed(order))


def equal(left: Value, right: Value) -> Value:
    """Two numbers, allocations, assignments, orders or profiles are the same."""
    if isinstance(left, UnknownOrder) or isinstance(right, UnknownOrder):
        if sorted(listed(left)) != sorted(listed(right)):
            return False
        pairs = combinations(listed(left), 2)
        return all_of(iff(prefers(left, a, b), prefers(right, a, b)) for a, b in pairs)
    if isinstance(left, Sequence) and isinstance(right, Sequence) and not isinstance(left, str):
        return len(left) == len(right) and all_of(map(equal, left, right))
    if isinstance(left, bool | Condition):
        return iff(left, right)
    return checked_number(left) == checked_number(right)


def with_report(profile: Sequence[Value], agent: int, report: Value) -> Value:
    """The profile in which `agent` says `report` and the others say what they said before."""
    orders = list(profile)
    orders[agent] = report
    return Listed(orders)


def is_known(*sequences: Value) -> bool:
    """None of these orders or allocations is or holds an unknown."""
    return not any(
        isinstance(sequence, UnknownOrder) or any(isinstance(item, Term) for item in sequence)
        for sequence in sequences
    )
