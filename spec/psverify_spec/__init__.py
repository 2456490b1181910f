"""What the words mean: slow, obvious definitions that everything else is tested against."""

from psverify_spec.dictatorship import rsd
from psverify_spec.instance import (
    Instance,
    Market,
    Matrix,
    Order,
    Profile,
    Ranking,
    Row,
    Utility,
    with_report,
)
from psverify_spec.relations import (
    dl_better,
    eu_better,
    expected_utility,
    is_consistent,
    prefix_sums,
    sd_at_least,
    sd_better,
)
from psverify_spec.sequential import (
    alternation,
    bisect,
    half_house_alternation,
    is_consecutive,
    join,
    sequential_allocation,
)
from psverify_spec.serial import Stage, ps, stages, start_times
from psverify_spec.stingy import restricted_best_responses, stingy_ordering, stingy_responses
from psverify_spec.strategy import (
    Better,
    best_responses,
    deviations,
    equilibria,
    is_equilibrium,
    outcomes,
)

__all__ = [
    "Better",
    "Instance",
    "Market",
    "Matrix",
    "Order",
    "Profile",
    "Ranking",
    "Row",
    "Stage",
    "Utility",
    "alternation",
    "best_responses",
    "bisect",
    "deviations",
    "dl_better",
    "equilibria",
    "eu_better",
    "expected_utility",
    "half_house_alternation",
    "is_consecutive",
    "is_consistent",
    "is_equilibrium",
    "join",
    "outcomes",
    "prefix_sums",
    "ps",
    "restricted_best_responses",
    "rsd",
    "sd_at_least",
    "sd_better",
    "sequential_allocation",
    "stages",
    "start_times",
    "stingy_ordering",
    "stingy_responses",
    "with_report",
]
