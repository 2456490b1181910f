"""The whole catalogue at both efforts."""

from benchmarks.experiments import measured
from benchmarks.measuring import Figure, duration


def figures():
    for effort, limit in ("quick", 60), ("full", 1800):
        output, elapsed, megabytes = measured("check", "--effort", effort, "--jobs", 2)
        results = {result["claim"]: result for result in output["results"]}
        surprises = [name for name, result in results.items() if not result["as_expected"]]
        outcome = f"not as expected: {', '.join(surprises)}" if surprises else "all as expected"
        yield Figure(
            f"`psverify check --effort {effort}`, {len(results)} claims",
            f"{duration(elapsed)}, {megabytes:.0f} MB, {outcome}",
            f"{limit} s",
            elapsed < limit and not surprises,
        )
    largest = results["dl-strategyproof"]
    yield Figure(
        "Of that, `dl-strategyproof` up to all 2.5·10^10 profiles of 5×5, on one core",
        f"{largest['verdict']} in {duration(largest['seconds'])}",
        "1800 s",
        [5, 5] in largest["sizes"] and largest["seconds"] < 1800,
    )
