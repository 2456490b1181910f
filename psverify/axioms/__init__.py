"""Axioms as exact checks on any assignment, and on any rule at an instance."""

from psverify.axioms._assignments import envy_freeness, equal_treatment, feasibility, sd_efficiency
from psverify.axioms._findings import Envy, Finding, Improvement, Infeasibility, Renaming, Trade
from psverify.axioms._rules import anonymity, neutrality, rsd, strategyproofness

__all__ = [
    "Envy",
    "Finding",
    "Improvement",
    "Infeasibility",
    "Renaming",
    "Trade",
    "anonymity",
    "envy_freeness",
    "equal_treatment",
    "feasibility",
    "neutrality",
    "rsd",
    "sd_efficiency",
    "strategyproofness",
]
