from fractions import Fraction

import pytest

from psverify_impl.rationals import to_fraction, to_mpq


@pytest.mark.parametrize("power", [0, 5, 200])
def test_a_fraction_comes_back_as_a_plain_fraction_of_ints(power):
    value = Fraction(-(3**power), 7**power)
    back = to_fraction(to_mpq(value))
    assert back == value
    assert (type(back), type(back.numerator), type(back.denominator)) == (Fraction, int, int)
