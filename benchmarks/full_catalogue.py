"""The catalogue at its largest sizes."""

from benchmarks.catalogue import whole_catalogue
from benchmarks.measuring import Figure, duration


def figures():
    figure, results = whole_catalogue("full", 1800)
    yield figure
    largest = results["dl-strategyproof"]
    yield Figure(
        "Of that, `dl-strategyproof` up to all 2.5·10^10 profiles of 5×5, on one core",
        f"{largest['verdict']} in {duration(largest['seconds'])}",
        "1800 s",
        [5, 5] in largest["sizes"] and largest["seconds"] < 1800,
    )
