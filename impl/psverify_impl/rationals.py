"""Between gmpy2's rationals, used inside, and the Fractions that callers see."""

from fractions import Fraction

from gmpy2 import mpq

ZERO = mpq(0)


def to_fraction(value: mpq) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def to_mpq(value: Fraction | int) -> mpq:
    return mpq(value.numerator, value.denominator)
