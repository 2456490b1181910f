"""Claims of different shapes. Run them with: psverify check examples/claims.py"""

from fractions import Fraction

from psverify import (
    all_of,
    any_of,
    claim,
    dl_better,
    eu_better,
    expected_utility,
    negate,
    sd_at_least,
    single_peaked,
    total,
    with_report,
)


@claim(agents=range(2, 5), houses=range(2, 5), symmetric=True)
def proportional(case):
    """Each agent gets at least 1/n of its utility for all the houses, whatever its utilities."""
    agent = case.agent()
    utility = case.utility(case.profile[agent])
    even_split = [Fraction(1, case.n)] * case.m
    return negate(eu_better(utility, even_split, case.ps(case.profile)[agent]))


@claim(
    agents=range(2, 4),
    houses=range(2, 4),
    symmetric=True,
    where=lambda n, m: m <= n,
    expected="fails",
)
def no_coalition_gains(case):
    """No coalition can misreport so that all its members are DL-better off."""
    coalition = case.coalition()
    before, after = case.ps(case.profile), case.ps(case.misreport(coalition))
    return negate(all_of(dl_better(case.profile[i], after[i], before[i]) for i in coalition))


@claim(agents=2, houses=range(2, 5), domain="single-peaked", expected="fails")
def single_peaked_lies_never_pay(case):
    """Among single-peaked agents, no single-peaked misreport is DL-better than the truth."""
    agent, report = case.agent(), case.order()
    case.assume(single_peaked(report))
    after = case.ps(with_report(case.profile, agent, report))[agent]
    return negate(dl_better(case.profile[agent], after, case.ps(case.profile)[agent]))


@claim(agents=range(2, 4), houses=range(2, 5), domain="identical", symmetric=True)
def truth_is_best_among_equals(case):
    """If all agents have the same order, the truth SD-dominates or equals every misreport."""
    agent = case.agent()
    truthful, misreported = case.ps(case.profile), case.ps(case.misreport([agent]))
    return sd_at_least(case.profile[agent], truthful[agent], misreported[agent])


@claim(agents=3, houses=3, fixed={0: (0, 1, 2), 1: (1, 0, 2)}, exists=True)
def rules_can_differ(case):
    """Against these two orders, some third order makes PS and RSD differ."""
    by_ps, by_rsd = case.ps(case.profile), case.rsd(case.profile)
    return any_of(by_ps[0][house] != by_rsd[0][house] for house in case.houses)


def everyone_in_turn(profile):
    """A rule of your own: the agents pick whole houses in turn."""
    rows, left = [[0] * len(profile[0]) for _ in profile], set(profile[0])
    for turn in range(len(left)):
        agent = turn % len(profile)
        house = next(house for house in profile[agent] if house in left)
        left.remove(house)
        rows[agent][house] = 1
    return rows


@claim(agents=2, houses=range(2, 5), engine="exhaustive", symmetric="houses")
def going_first_is_fair_enough(case):
    """Picking in turn gives the first agent at least half of its utility for all the houses."""
    utility = case.utility(case.profile[0])
    return 2 * expected_utility(utility, everyone_in_turn(case.profile)[0]) >= total(utility)
