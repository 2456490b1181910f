"""Between gmpy2's rationals, used inside, and the Fractions that callers see."""

from dataclasses import dataclass
from fractions import Fraction
from numbers import Rational
from typing import cast

from gmpy2 import mpq

ZERO = mpq(0)
_SHORT = 2**64


@Rational.register
@dataclass(slots=True)
class _LowestTerms:
    """Fraction copies a Rational as it is, where from two integers it would seek a gcd."""

    numerator: int
    denominator: int


def to_fraction(value: mpq) -> Fraction:
    above, below = int(value.numerator), int(value.denominator)
    if below < _SHORT:
        return Fraction(above, below)
    return Fraction(cast("Rational", _LowestTerms(above, below)))


def to_mpq(value: Fraction | int) -> mpq:
    return mpq(value.numerator, value.denominator)
