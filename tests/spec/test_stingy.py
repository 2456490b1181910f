from fractions import Fraction

from psverify_spec import restricted_best_responses, stingy_ordering, stingy_responses

HALF = Fraction(1, 2)
ORDER = tuple(range(6))
REPORTS = (ORDER, (2, 5, 3, 4, 0, 1))  # the paper's six-house example


def test_several_lists_are_best_and_one_is_stingy():
    best = restricted_best_responses(REPORTS, 0, ORDER, 4)
    assert best[2, 0, 3, 1] == best[2, 1, 3, 0] == (1, 1, HALF, HALF, 0, 0)
    assert stingy_responses(REPORTS, 0, ORDER, 4) == [(2, 0, 3, 1)]


def test_the_most_threatened_house_is_passed_over_if_no_best_response_takes_it_next():
    assert stingy_ordering(REPORTS, 0, ORDER, (2, 0, 3, 1), 1) == (3, 0, 1)
    assert all(best[:2] != (2, 3) for best in restricted_best_responses(REPORTS, 0, ORDER, 4))


def test_a_house_of_which_the_agent_gets_nothing_is_left_out():
    reports = ((0, 1), (1, 0))
    assert set(restricted_best_responses(reports, 0, (0, 1), 2)) == {(0,), (0, 1)}
    assert stingy_responses(reports, 0, (0, 1), 2) == [(0,)]


def test_houses_that_nobody_starts_come_last_and_in_true_order():
    assert stingy_ordering(((), (1,)), 0, (2, 0, 1), (0, 1, 2), 0) == (1, 2, 0)


def test_a_list_may_hold_all_k_houses():
    assert restricted_best_responses(((),), 0, (2, 0, 1), 1) == {(2,): (0, 0, 1)}
    assert stingy_responses(((),), 0, (2, 0, 1), 3) == [(2, 0, 1)]
    assert stingy_responses(((),), 0, (2, 0, 1), 1) == [(2,)]


def test_no_house_gives_the_empty_list():
    assert stingy_responses(REPORTS, 0, ORDER, 0) == [()]


def test_best_is_by_the_true_order_and_not_by_house_number():
    assert restricted_best_responses(((), (1, 0)), 0, (1, 0), 2) == {(1, 0): (HALF, HALF)}
