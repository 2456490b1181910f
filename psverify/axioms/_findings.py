"""What a check of an axiom returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Generic, Literal, TypeVar

from psverify.display.text import printable
from psverify_spec import Matrix

Witness = TypeVar("Witness", covariant=True)


@dataclass(frozen=True, repr=False)
class Finding(Generic[Witness]):
    """Whether an axiom holds, and if not, a witness against it. True exactly if it holds."""

    witness: Witness | None
    _sentence: str

    @property
    def holds(self) -> bool:
        return self.witness is None

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return printable(self._sentence)

    def __repr__(self) -> str:
        return f"<Finding: {self}>"


@dataclass(frozen=True)
class Infeasibility:
    """`amount` is a share, an agent's total (no `house`) or a house's total (no `agent`)."""

    kind: Literal["negative", "unlisted", "quota", "capacity"]
    agent: str | None
    house: str | None
    amount: Fraction


@dataclass(frozen=True)
class Envy:
    """Of `houses`, which head `agent`'s list, `other` gets more in total than `agent` does."""

    agent: str
    other: str
    houses: tuple[str, ...]
    own_share: Fraction
    other_share: Fraction


@dataclass(frozen=True)
class Trade:
    """An agent takes some of one house for as much of another, or if `gives` is None, for free."""

    agent: str
    gives: str | None
    takes: str


@dataclass(frozen=True)
class Improvement:
    """Making all the `trades`, each of size `amount`, gives `matrix`, which SD-dominates."""

    trades: tuple[Trade, ...]
    amount: Fraction
    matrix: Matrix = field(repr=False)


@dataclass(frozen=True)
class Renaming:
    """With the agents or houses passed to the rule in `sequence`, one share changes."""

    sequence: tuple[str, ...]
    agent: str
    house: str
    before: Fraction
    after: Fraction
