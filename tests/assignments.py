"""Small random instances with ties, partial lists, capacities and quotas, and matrices for them."""

from fractions import Fraction

import psverify_spec as spec


def random_instance(random):
    n, m = random.randint(1, 4), random.randint(1, 4)
    tie, complete, rankings = random.choice([0, 0.4]), random.random() < 0.5, []
    for _ in range(n):
        groups = []
        for house in random.sample(range(m), m if complete else random.randint(0, m)):
            if groups and random.random() < tie:
                groups[-1] += (house,)
            else:
                groups.append((house,))
        if rankings and random.random() < 0.25:
            groups = [group[::-1] for group in random.choice(rankings)]
        rankings.append(tuple(groups))
    capacities = tuple(random.choice([0, 1, 1, 1, 1, 2]) for _ in range(m))
    quotas = random.choice([[None], [1], [None, 0, 1, 1, 2]])
    market = spec.Market(capacities, tuple(random.choice(quotas) for _ in range(n)))
    return spec.Instance(tuple(rankings), market)


def feasible_matrix(random, instance):
    """Pieces handed out at random, mostly until no more fit, so that waste is not the rule."""
    market, piece = instance.market, Fraction(1, random.randint(1, 3))
    p = [[Fraction(0) for _ in market.houses] for _ in instance.rankings]
    while random.random() < 0.98:
        open_cells = [
            (i, h)
            for i, ranking in enumerate(instance.rankings)
            if market.quotas[i] is None or sum(p[i]) < market.quotas[i]
            for group in ranking
            for h in group
            if sum(row[h] for row in p) < market.capacities[h]
        ]
        if not open_cells:
            break
        i, h = random.choice(open_cells)
        p[i][h] += piece
    return tuple(map(tuple, p))


def dominates(instance, q, p):
    """Feasible, no worse for anyone and better for someone."""
    leads = [
        b - a
        for i in range(len(p))
        for a, b in zip(*(spec.usable_sums(instance, i, x[i]) for x in (p, q)), strict=True)
    ]
    return spec.infeasibility(instance, q) is None and min(leads) >= 0 and max(leads) > 0
