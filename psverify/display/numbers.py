"""Exact numbers as text, however many digits they have."""

from fractions import Fraction

_SHORT_BITS = 2000  # Python's own conversion may be limited to as few as 640 digits


def _digits(whole: int) -> str:
    if whole.bit_length() <= _SHORT_BITS:
        return str(whole)
    from gmpy2 import mpz

    return str(mpz(whole))


def format_number(value: Fraction | int) -> str:
    """`3/4`, `1` or `0`."""
    above = _digits(value.numerator)
    return above if value.denominator == 1 else f"{above}/{_digits(value.denominator)}"
