from fractions import Fraction as F

import pytest

from psverify_spec import Market, Stage, ps, stages, start_times

THREE = ((0, 1, 2), (1, 0, 2), (1, 2, 0))


@pytest.mark.parametrize(
    ("profile", "market", "rows"),
    [
        pytest.param(THREE, None, ["3/4 0 1/4", "1/4 1/2 1/4", "0 1/2 1/2"], id="square"),
        pytest.param(
            ((0, 1, 2, 3), (1, 2, 0, 3)), None, ["1 0 1/2 1/2", "0 1 1/2 1/2"], id="more houses"
        ),
        pytest.param(((0, 1), (0, 1), (1, 0)), None, ["1/2 1/6", "1/2 1/6", "0 2/3"], id="fewer"),
        pytest.param(((1, 0),), None, ["1 1"], id="one agent"),
        pytest.param(((0,), (0, 1), ()), None, ["1/2 0", "1/2 1", "0 0"], id="partial lists"),
        pytest.param(((0, 1),) * 2, Market((3, 0), (None, None)), ["3/2 0"] * 2, id="capacities"),
        pytest.param(((0, 1, 2),) * 2, Market((1, 1, 1), (1, 1)), ["1/2 1/2 0"] * 2, id="quota"),
        pytest.param(((0,),) * 3, Market((5,), (1, None, 0)), ["1", "4", "0"], id="own quotas"),
    ],
)
def test_shares(profile, market, rows):
    assert ps(profile, market) == tuple(tuple(map(F, row.split())) for row in rows)


def test_a_stage_ends_when_a_house_runs_out():
    assert stages(THREE) == [
        Stage(F(0), F(1, 2), {0: 0, 1: 1, 2: 1}),
        Stage(F(1, 2), F(3, 4), {0: 0, 1: 0, 2: 2}),
        Stage(F(3, 4), F(1), {0: 2, 1: 2, 2: 2}),
    ]


def test_a_stage_ends_when_a_quota_is_reached():
    assert stages(((0,), (0,)), Market((3,), (1, None))) == [
        Stage(F(0), F(1), {0: 0, 1: 0}),
        Stage(F(1), F(2), {1: 0}),
    ]


def test_start_times_are_first_bites():
    assert start_times(THREE) == {0: 0, 1: 0, 2: F(1, 2)}


def test_an_uneaten_house_has_no_start_time():
    assert start_times(((2, 0),)) == {2: 0, 0: 1}


def test_a_quota_counts_what_was_eaten_in_earlier_stages():
    assert ps(((0, 1),) * 2, Market((1, 5), (1, 3))) == ((F(1, 2), F(1, 2)), (F(1, 2), F(5, 2)))


def test_a_market_must_have_a_quota_for_each_agent():
    with pytest.raises(ValueError, match="shorter"):
        ps(THREE, Market.plain(2, 3))


def test_a_stage_cannot_be_changed():
    with pytest.raises(AttributeError):
        stages(THREE)[0].end = F(1)
