from fractions import Fraction

import pytest

import psverify_spec as spec


@pytest.mark.parametrize(
    ("profile", "rows"),
    [
        (
            [(0, 1, 2, 3)] * 2 + [(1, 0, 3, 2)] * 2,
            ["5/12 1/12 5/12 1/12"] * 2 + ["1/12 5/12 1/12 5/12"] * 2,
        ),
        ([(0, 1, 2), (0, 2, 1), (1, 0, 2)], ["1/2 1/6 1/3", "1/2 0 1/2", "0 5/6 1/6"]),
        ([(0, 1, 2), (0, 2, 1)], ["1/2 1/2 0", "1/2 0 1/2"]),
        ([(0,)] * 3, ["1/3"] * 3),
        ([(0,), (0, 1), ()], ["1/2 0", "1/2 1/2", "0 0"]),
    ],
)
def test_known_assignments(profile, rows):
    expected = tuple(tuple(map(Fraction, row.split())) for row in rows)
    assert spec.rsd(tuple(profile), len(expected[0])) == expected
