"""Best responses by trying every report, and the mistake of assuming that truth is best."""

from functools import cache
from itertools import permutations

from correct import exact

ps = cache(exact)


def best_by(value, profile, agent):
    others = sorted(map(tuple, profile[:agent] + profile[agent + 1 :]))

    def value_of(report):
        return value(ps((report, *others))[0])

    return max(permutations(profile[agent]), key=value_of)


def dl(profile, agent):
    return best_by(lambda row: [row[house] for house in profile[agent]], profile, agent)


def eu(profile, agent, utilities):
    return best_by(
        lambda row: sum(u * p for u, p in zip(utilities, row, strict=True)), profile, agent
    )


def truthful(profile, agent, utilities=None):
    return profile[agent]
