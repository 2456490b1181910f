from fractions import Fraction as F
from functools import partial

import psverify_spec as spec

HALF = F(1, 2)
TWO = ((0, 1, 2), (1, 2, 0))
THREE = ((0, 1, 2), (1, 0, 2), (1, 2, 0))


def betters(relation, profile):
    return [partial(relation, order) for order in profile]


def test_outcomes_cover_every_report():
    assert spec.outcomes(TWO, 0) == {
        (0, 1, 2): (1, 0, HALF),
        (0, 2, 1): (1, 0, HALF),
        (1, 0, 2): (1, HALF, 0),
        (1, 2, 0): (HALF, HALF, HALF),
        (2, 0, 1): (HALF, 0, 1),
        (2, 1, 0): (HALF, 0, 1),
    }


def test_outcomes_respect_the_market():
    market = spec.Market((1, 1), (1, 1))
    assert spec.outcomes(((0,), (0,)), 1, market) == {(0, 1): (HALF, HALF), (1, 0): (0, 1)}


def test_the_dl_best_response_may_be_a_lie():
    assert spec.best_responses(TWO, 0, partial(spec.dl_better, TWO[0])) == {(1, 0, 2): (1, HALF, 0)}


def test_the_eu_best_response():
    best = spec.best_responses(THREE, 0, partial(spec.eu_better, (7, 6, 0)))
    assert best == {(1, 0, 2): (HALF, F(1, 3), F(1, 6))}


def test_sd_best_responses_may_be_incomparable():
    best = spec.best_responses(THREE, 0, partial(spec.sd_better, THREE[0]))
    assert set(best.values()) == {(F(3, 4), 0, F(1, 4)), (HALF, F(1, 3), F(1, 6))}


def test_deviations_name_the_agent_and_the_report():
    assert list(spec.deviations(TWO, betters(spec.dl_better, TWO))) == [(0, (1, 0, 2))]
    assert list(spec.deviations(TWO[::-1], betters(spec.dl_better, TWO[::-1]))) == [(1, (1, 0, 2))]


def test_an_equilibrium_has_no_deviation():
    assert not spec.is_equilibrium(TWO, betters(spec.dl_better, TWO))
    assert spec.is_equilibrium(((1, 0, 2), TWO[1]), betters(spec.dl_better, TWO))


def test_with_two_houses_only_the_truth_is_an_equilibrium():
    for truth in (((0, 1), (0, 1)), ((0, 1), (1, 0))):
        found = spec.equilibria(betters(spec.dl_better, truth), spec.Market.plain(2, 2))
        assert list(found) == [truth]
