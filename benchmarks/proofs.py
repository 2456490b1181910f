"""Proofs by Z3, through the public API, so with the start of a worker included."""

from functools import partial
from statistics import median

import psverify
from benchmarks.measuring import Figure, duration, random_profiles, seconds


def instances(n, m):
    return [psverify.Instance(dict(enumerate(orders))) for orders in random_profiles(n, m, 5)]


def proved(call, instance):
    assert call(instance).proof.verdict == "proved"


def figure(what, times):
    spread = f"median {duration(median(times))}, longest {duration(max(times))}"
    return Figure(f"{what}, 5 profiles", spread, "seconds", median(times) < 10)


def equilibrium_proof(instance, method, utilities):
    found = psverify.find_equilibria(instance, method=method, relation="eu", utilities="borda")
    reports = found.equilibria[0].reports
    options = {"relation": "eu", "utilities": utilities, "reports": reports, "prove": True}
    return seconds(proved, partial(psverify.verify_equilibrium, **options), instance)


def figures():
    options = {"relation": "eu", "utilities": "borda", "prove": True, "timeout": None}
    respond = partial(psverify.best_response, agent=0, **options)
    for n, m in (3, 16), (8, 8):
        times = [seconds(proved, respond, instance) for instance in instances(n, m)]
        yield figure(f"A Borda best response found and proved, {n}×{m}", times)
    times = [equilibrium_proof(instance, "search", "borda") for instance in instances(3, 8)]
    yield figure("A Borda equilibrium proved, 3×8", times)
    times = [equilibrium_proof(instance, "threat", "all") for instance in instances(2, 10)]
    yield figure("The threat profile proved an equilibrium for all utilities, 2×10", times)
    for name, n, m in (
        ("sd-envy-free", 8, 8),
        ("ps-equals-alternation", 2, 9),
        ("dl-strategyproof", 4, 4),
    ):
        result = psverify.check(name, agents=n, houses=m)
        yield Figure(
            f"`{name}`, all profiles of {n}×{m}", f"{result.verdict} in {duration(result.seconds)}"
        )
