from fractions import Fraction as F

import pytest

import psverify_spec as spec

ORDER = (2, 0, 1)


def row(text):
    return tuple(map(F, text.split()))


def test_prefix_sums_follow_the_order():
    assert spec.prefix_sums(ORDER, row("1/4 1/8 1/2")) == [F(1, 2), F(3, 4), F(7, 8)]


@pytest.mark.parametrize(
    ("p", "q", "at_least", "better", "dl"),
    [
        ("1/2 0 1/2", "1/2 0 1/2", True, False, False),
        ("1/2 0 1/2", "0 1/2 1/2", True, True, True),
        ("0 1/2 1/2", "1/2 0 1/2", False, False, False),
        ("0 1/2 1/2", "1 0 0", False, False, True),
        ("1 0 0", "0 1/2 1/2", False, False, False),
        ("0 1/2 1", "0 0 1", True, True, True),
    ],
)
def test_sd_and_dl(p, q, at_least, better, dl):
    assert spec.sd_at_least(ORDER, row(p), row(q)) is at_least
    assert spec.sd_better(ORDER, row(p), row(q)) is better
    assert spec.dl_better(ORDER, row(p), row(q)) is dl


def test_unlisted_houses_do_not_count():
    assert not spec.sd_better((0,), row("1 1"), row("1 0"))
    assert not spec.dl_better((0,), row("1 1"), row("1 0"))


def test_expected_utility_is_compared_strictly():
    utility, truthful, lying = row("7 6 0"), row("3/4 0 1/4"), row("1/2 1/3 1/6")
    assert spec.expected_utility(utility, truthful) == F(21, 4)
    assert spec.expected_utility(utility, lying) == F(11, 2)
    assert spec.eu_better(utility, lying, truthful)
    assert not spec.eu_better(utility, truthful, lying)
    assert not spec.eu_better(utility, lying, lying)


@pytest.mark.parametrize(
    ("utility", "consistent"),
    [("1 0 2", True), ("1 1 2", False), ("2 0 1", False), ("1 -1 2", False)],
)
def test_consistency(utility, consistent):
    assert spec.is_consistent(row(utility), ORDER) is consistent


def test_a_utility_must_value_every_house():
    with pytest.raises(ValueError, match="longer"):
        spec.expected_utility(row("2 1"), row("0 0 1"))
