from fractions import Fraction as F

import pytest

import psverify_spec as spec

TWO = ((0, 1, 2, 3), (1, 2, 0, 3))


def test_each_turn_takes_the_best_item_left():
    assert spec.sequential_allocation(TWO, [1, 1, 0, 1]) == ((0,), (1, 2, 3))


def test_a_turn_with_nothing_left_is_passed():
    assert spec.sequential_allocation(((0,), (0, 1)), [1, 0, 1, 1]) == ((), (0, 1))


def test_alternation_starts_with_the_first_agent():
    assert spec.alternation(TWO) == ((0, 2), (1, 3))
    assert spec.alternation(((0, 1, 2, 3),) * 3) == ((0, 3), (1,), (2,))
    assert spec.alternation(((), (2, 0, 1))) == ((), (2, 0, 1))


def test_bisect_and_join():
    assert spec.bisect((2, 0)) == (4, 5, 0, 1)
    assert spec.join((4, 5, 0, 1)) == (2, 0)


@pytest.mark.parametrize("halves", [(0,), (1, 0), (0, 2, 1, 3)])
def test_only_a_bisection_can_be_joined(halves):
    with pytest.raises(ValueError, match="whole houses"):
        spec.join(halves)


@pytest.mark.parametrize(
    ("halves", "consecutive"),
    [((2, 3, 0, 1), True), ((0, 3, 4, 5), True), ((0, 2, 1), False), ((1, 0), False)],
)
def test_consecutive_halves(halves, consecutive):
    assert spec.is_consecutive(halves) is consecutive


def test_half_house_alternation():
    half = F(1, 2)
    assert spec.half_house_alternation(TWO) == ((1, 0, half, half), (0, 1, half, half))
    assert spec.half_house_alternation(((2,), (0,))) == ((0, 0, 1), (1, 0, 0))


def test_a_join_gives_back_the_houses_as_integers():
    order = spec.join((6, 7, 0, 1, 4, 5, 2, 3))
    assert order == (3, 0, 2, 1)
    assert {type(house) for house in order} == {int}


@pytest.mark.parametrize(
    ("halves", "consecutive"), [((0, 1, 3, 2), False), ((4, 0, 1), True), ((0, 4, 2, 5), False)]
)
def test_every_house_is_held_to_consecutive_halves_at_any_position(halves, consecutive):
    assert spec.is_consecutive(halves) is consecutive


def test_houses_and_positions_are_compared_by_value():
    assert spec.is_consecutive(tuple(range(600)))
    assert spec.half_house_alternation(((300,),))[0][300] == 1
