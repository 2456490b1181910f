from fractions import Fraction as F

import pytest

import psverify_spec as spec

A, B, C = (0,), (1,), (2,)


def test_an_indifferent_agent_leaves_a_contested_house_to_the_others():
    # Two agents use up a at 1/2, and then join the third, which has claimed 1/2 of b by then.
    instance = spec.Instance(((A, B, C), (A, B, C), (A + B, C)), spec.Market.plain(3, 3))
    keen = (F(1, 2), F(1, 6), F(1, 3))
    assert spec.extended_ps(instance) == (keen, keen, (F(2, 3), F(1, 3)))


def test_a_sated_agent_keeps_its_claim_but_can_be_moved():
    instance = spec.Instance(((A + B,), (A,)), spec.Market((3, 1), (2, None)))
    assert spec.extended_ps(instance) == ((2,), (2,))
    instance = spec.Instance(((A + B,), (A,)), spec.Market((3, 1), (1, None)))
    assert spec.extended_ps(instance) == ((1,), (3,))


def test_nothing_comes_of_no_capacity_no_quota_or_no_list():
    instance = spec.Instance(((A, B), (B,), ()), spec.Market((0, 1), (None, 0, None)))
    assert spec.extended_ps(instance) == ((0, 1), (0,), ())


def test_group_totals_follow_the_ranking():
    instance = spec.Instance(((B, A + C),), spec.Market.plain(1, 3))
    assert spec.group_totals(instance, ((F(1, 2), F(1, 5), F(1, 4)),)) == ((F(1, 5), F(3, 4)),)


def test_a_quota_counts_what_was_claimed_of_better_groups():
    instance = spec.Instance(((A, B), (A,)), spec.Market((1, 5), (2, None)))
    assert spec.extended_ps(instance) == ((F(1, 2), F(3, 2)), (F(1, 2),))


def test_a_sated_agent_stays_sated_while_others_go_on():
    instance = spec.Instance(((A,), (B, C)), spec.Market((9, 2, 1), (1, None)))
    assert spec.extended_ps(instance) == ((1,), (2, 1))


def test_group_totals_need_a_row_for_each_agent():
    instance = spec.Instance(((A,), (A,)), spec.Market.plain(2, 1))
    with pytest.raises(ValueError, match="zip"):
        spec.group_totals(instance, ((1,),))
