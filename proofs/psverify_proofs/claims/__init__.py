"""The catalogue: every claim defined in the modules listed here, in their order."""

from functools import cache
from importlib import import_module
from types import ModuleType

from psverify_proofs.language import Claim

_MODULES = ("rule", "incentives", "two_agents", "all_sizes", "encoding")


def claims_in(module: ModuleType) -> dict[str, Claim]:
    return {value.name: value for value in vars(module).values() if isinstance(value, Claim)}


@cache
def catalogue() -> dict[str, Claim]:
    modules = [import_module(f"{__name__}.{name}") for name in _MODULES]
    return {name: claim for module in modules for name, claim in claims_in(module).items()}
