"""Mistakes that are easy to make in PS."""

from fractions import Fraction

from correct import eat, exact


def stops_at_time_one(profile):
    """Right unless there are more houses than agents."""
    return eat(profile, Fraction(1), until=1)


def always_square(profile):
    return [row[: len(profile)] for row in exact(profile)]


def misses_ties(profile):
    """Of houses that run out together it removes one, and the others feed a second round."""
    left = dict.fromkeys(profile[0], Fraction(1))
    shares = [[0] * len(left) for _ in profile]
    while any(left.values()):
        eating = [next(house for house in order if house in left) for order in profile]
        step, gone = min(((left[h] or Fraction(1)) / eating.count(h), h) for h in eating)
        for agent, house in enumerate(eating):
            shares[agent][house] += step
            left[house] -= step
        del left[gone]
    return shares


def hangs_on_three_alike(profile):
    """As does a loop that waits for three float thirds of a house to leave exactly nothing."""
    while len(profile) == 3 and profile[0] == profile[1] == profile[2]:
        pass
    return exact(profile)
