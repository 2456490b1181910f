import pytest

from psverify_spec import Instance, Market, with_report


def test_the_plain_market_has_unit_houses_and_no_quotas():
    assert Market.plain(2, 3) == Market((1, 1, 1), (None, None))
    assert list(Market.plain(2, 3).houses) == [0, 1, 2]


def test_a_profiles_market_reaches_its_highest_house():
    assert Market.of(((3,), (), (0, 1))) == Market.plain(3, 4)


def test_strict_rankings_are_a_profile():
    instance = Instance((((1,), (0,)), ()), Market.plain(2, 2))
    assert not instance.has_ties
    assert instance.profile == ((1, 0), ())


def test_a_tie_is_never_broken():
    instance = Instance((((0,),), ((0, 1),)), Market.plain(2, 2))
    assert instance.has_ties
    with pytest.raises(ValueError, match="ties"):
        _ = instance.profile


def test_a_report_replaces_one_order():
    assert with_report(((0, 1), (0, 1), (0,)), 1, (1, 0)) == ((0, 1), (1, 0), (0,))


def test_empty_lists_name_no_house():
    assert Market.of(((), ())) == Market.plain(2, 0)
    assert Market.of(((0,), ())) == Market.plain(2, 1)


def test_markets_and_instances_are_values_that_can_be_keys():
    assert len({Instance((((0,),),), Market.plain(1, 1)) for _ in range(2)}) == 1


def test_agents_are_compared_by_value():
    assert with_report(((),) * 300, 299, (0,))[299] == (0,)
