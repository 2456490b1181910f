"""Katta and Sethuraman's extended PS (2006), by trying every set of houses."""

from fractions import Fraction
from itertools import combinations

from psverify_spec.instance import Instance, Matrix

Totals = tuple[tuple[Fraction, ...], ...]  # each agent's total of each of its groups, best first


def group_totals(instance: Instance, p: Matrix) -> Totals:
    return tuple(
        tuple(sum((row[house] for house in group), Fraction(0)) for group in ranking)
        for row, ranking in zip(p, instance.rankings, strict=True)
    )


def extended_ps(instance: Instance) -> Totals:
    """All gain, at speed 1, a claim on the open houses of their best group that has any.

    A set of houses closes when the claims that only it can meet add up to its capacity.
    """
    capacities, quotas = instance.market.capacities, instance.market.quotas
    claims = [[Fraction(0) for _ in ranking] for ranking in instance.rankings]
    open_houses, now = set(instance.market.houses), Fraction(0)
    while True:
        level, menu = {}, {}
        for agent, ranking in enumerate(instance.rankings):
            for k, group in enumerate(ranking):
                if open_houses & set(group):
                    level[agent], menu[agent] = k, open_houses & set(group)
                    break
        eaters = {i for i in menu if (quota := quotas[i]) is None or now < quota}
        if not eaters:
            return tuple(map(tuple, claims))
        limits = [quota - now for i in eaters if (quota := quotas[i]) is not None]
        lasts = {}
        for size in range(1, len(open_houses) + 1):
            for houses in combinations(open_houses, size):
                confined = {i for i in menu if menu[i] <= set(houses)}
                if confined & eaters:
                    claimed = sum((claims[i][level[i]] for i in confined), Fraction(0))
                    left = sum(capacities[house] for house in houses) - claimed
                    lasts[houses] = left / len(confined & eaters)
        duration = min([*limits, *lasts.values()])
        for agent in eaters:
            claims[agent][level[agent]] += duration
        open_houses -= {house for houses in lasts if lasts[houses] == duration for house in houses}
        now += duration
