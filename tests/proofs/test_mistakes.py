"""A mistake in a claim is an error at its line, and never a verdict."""

import pytest

from psverify import InputError, all_of, claim, sd_at_least
from tests.runners import ENGINES, check


def compares_with_a_float(case):
    return case.ps(case.profile)[0][0] <= 0.5


def divides_whole_numbers(case):
    return sum(case.ps(case.profile)[0]) == case.m / case.n


def returns_nothing(case):
    case.ps(case.profile)


def raises(case):
    return {}[case.n]


def inverts(case):
    return ~(case.ps(case.profile)[0][0] > 0)


def returns_a_list(case):
    return [share >= 0 for share in case.ps(case.profile)[0]]


def exits(case):
    raise SystemExit(0)


def compares_matrices(case):
    return sd_at_least((0, 1), case.ps(case.profile), case.ps(case.profile))


def numbers_houses_from_one(case):
    return case.ps([(1, 2), (2, 1)])[0][0] > 0


def branches(case):
    return True if case.ps(case.profile)[0][0] > 0 else case.n > 0


def uses_and(case):
    return all_of(share >= 0 and share <= 1 for share in case.ps(case.profile)[0])


def indexes_an_order(case):
    return case.profile[1][0] >= 0


def counts_a_set(case):
    return len(set(case.ps(case.profile)[0])) == 2


def swallows_the_error(case):
    try:
        return bool(case.ps(case.profile)[0][0] > 0)
    except Exception:
        return True


def error_of(body, engine):
    with pytest.raises(InputError) as caught:
        check(claim(agents=2, houses=2)(body), engine=engine)
    return str(caught.value)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("body", "advice"),
    [
        (compares_with_a_float, "write Fraction(1, 2)"),
        (divides_whole_numbers, "Fraction(a, b) for a / b"),
        (returns_nothing, "returns nothing"),
        (raises, "KeyError: 2"),
        (inverts, "negate(condition)"),
        (returns_a_list, "all_of"),
        (exits, "SystemExit"),
        (compares_matrices, "p[agent]"),
        (numbers_houses_from_one, "houses 0 to 1"),
    ],
)
def test_every_engine_names_the_line_and_the_cure(body, advice, engine):
    message = error_of(body, engine)
    assert f"test_mistakes.py, line {body.__code__.co_firstlineno + 1}," in message
    assert advice in message


@pytest.mark.parametrize(
    "body", [branches, uses_and, indexes_an_order, counts_a_set, swallows_the_error]
)
def test_needing_an_unknown_value_is_an_error_on_smt(body):
    assert 'engine="exhaustive"' in error_of(body, "smt")


@pytest.mark.parametrize(
    "options",
    [
        {"agents": 0},
        {"houses": []},
        {"houses": 2.0},
        {"expected": "yes"},
        {"engine": "z3"},
        {"symmetric": "both"},
        {"name": "../x"},
        {"where": lambda n, m: False},
        {"full": [(0, 1)]},
    ],
)
def test_a_bad_declaration_is_refused(options):
    with pytest.raises(InputError):
        claim(**{"agents": 2, "houses": 2, **options})(raises)
