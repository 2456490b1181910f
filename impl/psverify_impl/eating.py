"""Event-driven probabilistic serial, in O(nm) arithmetic operations."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from gmpy2 import mpq

from psverify_impl.rationals import ZERO, to_fraction
from psverify_spec import Market, Matrix, Order

Bite = tuple[int, int, int]  # a house, and the events at which an agent starts and stops eating it


@dataclass(frozen=True)
class Schedule:
    """Who eats what and when. Only non-zero shares are stored, and each time only once."""

    house_count: int
    times: list[mpq]
    bites: list[list[Bite]]

    def shares(self, agent: int) -> dict[int, mpq]:
        times = self.times
        return {house: times[end] - times[start] for house, start, end in self.bites[agent]}

    def row(self, agent: int) -> tuple[Fraction, ...]:
        row = [Fraction(0)] * self.house_count
        for house, share in self.shares(agent).items():
            row[house] = to_fraction(share)
        return tuple(row)

    def matrix(self) -> Matrix:
        return tuple(self.row(agent) for agent in range(len(self.bites)))

    def start_times(self) -> dict[int, mpq]:
        """When each house is first eaten. A house that nobody eats has no entry."""
        first: dict[int, int] = {}
        for bites in self.bites:
            for house, start, _ in bites:
                first[house] = min(start, first.get(house, start))
        return {house: self.times[event] for house, event in first.items()}


def eat(profile: Sequence[Order], market: Market | None = None) -> Schedule:
    """Run PS. A house is touched only when its eaters change, and each list is read once."""
    market = market or Market.of(profile)
    unread = [iter(order) for order in profile]
    left = [mpq(capacity) for capacity in market.capacities]  # as of the last change of eaters
    gone = [not capacity for capacity in market.capacities]
    eaters: list[dict[int, int]] = [{} for _ in left]  # agent to the event at which it came
    runs_out: dict[int, mpq] = {}  # for the houses being eaten, at their present speed
    quotas = market.quotas
    quota_times = sorted({quota for quota in quotas if quota}, reverse=True)
    schedule = Schedule(len(left), [ZERO], [[] for _ in profile])
    now, event = ZERO, 0

    def settle(house: int) -> None:
        if eaters[house]:
            left[house] = (runs_out.pop(house) - now) * len(eaters[house])

    def project(house: int) -> None:
        if eaters[house]:
            runs_out[house] = now + left[house] / len(eaters[house])

    def seat(agents: Iterable[int]) -> None:
        arrivals: dict[int, dict[int, int]] = defaultdict(dict)
        for agent in agents:
            for house in unread[agent]:
                if not gone[house]:
                    arrivals[house][agent] = event
                    break
        for house, newcomers in arrivals.items():
            settle(house)
            eaters[house].update(newcomers)
            project(house)

    def dismiss(house: int, agents: list[int]) -> None:
        for agent in agents:
            schedule.bites[agent].append((house, eaters[house].pop(agent), event))

    seat(agent for agent, quota in enumerate(quotas) if quota != 0)
    while runs_out:
        now = min(runs_out.values())
        sated = quota_times.pop() if quota_times and quota_times[-1] <= now else None
        if sated:
            now = mpq(sated)
        event += 1
        schedule.times.append(now)
        hungry: list[int] = []
        for house in [house for house, time in runs_out.items() if time == now]:
            gone[house] = True
            del runs_out[house]
            hungry += eaters[house]
            dismiss(house, list(eaters[house]))
        if sated:
            hungry = [agent for agent in hungry if quotas[agent] != sated]
            for house in list(runs_out):
                settle(house)
                dismiss(house, [agent for agent in eaters[house] if quotas[agent] == sated])
                project(house)
        seat(hungry)
    return schedule


def ps(profile: Sequence[Order], market: Market | None = None) -> Matrix:
    return eat(profile, market).matrix()
