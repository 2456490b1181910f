"""Random serial dictatorship."""

from fractions import Fraction
from itertools import permutations

from psverify_spec.instance import Matrix, Profile
from psverify_spec.sequential import sequential_allocation


def rsd(profile: Profile, house_count: int) -> Matrix:
    """In a uniformly random sequence, each agent takes one house: its best that is left."""
    sequences = list(permutations(range(len(profile))))
    picks = [sequential_allocation(profile, sequence) for sequence in sequences]
    return tuple(
        tuple(
            Fraction(sum(house in taken[agent] for taken in picks), len(sequences))
            for house in range(house_count)
        )
        for agent in range(len(profile))
    )
