"""The probabilistic serial rule, by its definition."""

from dataclasses import dataclass
from fractions import Fraction

from psverify_spec.instance import Market, Matrix, Profile


@dataclass(frozen=True)
class Stage:
    """A stretch of time in which nobody changes house. `eating` maps agent to house."""

    start: Fraction
    end: Fraction
    eating: dict[int, int]


def stages(profile: Profile, market: Market | None = None) -> list[Stage]:
    """All eat their best remaining house at speed 1, until nobody can eat."""
    market = market or Market.of(profile)
    left = [Fraction(capacity) for capacity in market.capacities]
    now = Fraction(0)
    history: list[Stage] = []
    while True:
        eating = {}
        limits = []
        for agent, (order, quota) in enumerate(zip(profile, market.quotas, strict=True)):
            best = next((house for house in order if left[house]), None)
            if best is not None and (quota is None or now < quota):
                eating[agent] = best
                if quota is not None:
                    limits.append(quota - now)
        if not eating:
            return history
        eaten = list(eating.values())
        duration = min(limits + [left[house] / eaten.count(house) for house in set(eaten)])
        for house in eaten:
            left[house] -= duration
        history.append(Stage(now, now + duration, eating))
        now = history[-1].end


def ps(profile: Profile, market: Market | None = None) -> Matrix:
    """An agent's share of a house is the time it spends eating it."""
    market = market or Market.of(profile)
    shares = [[Fraction(0)] * len(market.houses) for _ in profile]
    for stage in stages(profile, market):
        duration = stage.end - stage.start
        for agent, house in stage.eating.items():
            shares[agent][house] += duration
    return tuple(tuple(row) for row in shares)


def start_times(profile: Profile, market: Market | None = None) -> dict[int, Fraction]:
    """When each house is first eaten. A house that nobody eats has no entry."""
    starts: dict[int, Fraction] = {}
    for stage in stages(profile, market):
        for house in stage.eating.values():
            starts.setdefault(house, stage.start)
    return starts
