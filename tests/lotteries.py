"""What a lottery must satisfy, by definition, and shares to try it on."""

from fractions import Fraction
from math import ceil, floor

import psverify_spec as spec


def random_ps(random, largest):
    n, m = random.randint(1, largest), random.randint(1, largest)
    profile = tuple(tuple(random.sample(range(m), random.randint(0, m))) for _ in range(n))
    capacities = tuple(random.choice([0, 1, 1, 1, 2, 5]) for _ in range(m))
    quotas = tuple(random.choice([None, None, 1, 1, 2]) for _ in range(n))
    return spec.ps(profile, spec.Market(capacities, quotas))


def random_matrix(random, largest):
    """Denser than PS makes them, as ties can."""
    n, m, below = random.randint(1, largest), random.randint(1, largest), random.randint(2, 12)
    return tuple(
        tuple(Fraction(random.randint(0, 2 * below), below) for _ in range(m)) for _ in range(n)
    )


def sparse(matrix):
    return [{house: share for house, share in enumerate(row) if share} for row in matrix]


def _entries_and_totals(matrix):
    entries = [entry for row in matrix for entry in row]
    return [*entries, *map(sum, matrix), *map(sum, zip(*matrix, strict=True))]


def assert_implements(parts, matrix):
    houses = range(len(matrix[0]))
    assert all(isinstance(weight, Fraction) and weight > 0 for weight, _ in parts)
    assert sum(weight for weight, _ in parts) == 1
    expected = _entries_and_totals(matrix)
    mean = [0] * len(expected)
    for weight, bundles in parts:
        assert all(house in houses for bundle in bundles for house in bundle)
        got = _entries_and_totals([[bundle.count(h) for h in houses] for bundle in bundles])
        assert all(floor(x) <= k <= ceil(x) for k, x in zip(got, expected, strict=True))
        mean = [so_far + weight * k for so_far, k in zip(mean, got, strict=True)]
    assert mean == expected
