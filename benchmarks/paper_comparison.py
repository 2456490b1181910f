"""Each statement of the paper's experiments section, held against a run of the default grid."""

from collections import Counter
from itertools import product
from math import sqrt

SIZES = list(product(range(1, 9), repeat=2))
MODELS = ["random", "borda", "exp"]
RUNS = list(product(["ic", "usp"], MODELS))
CLEAR = 3.5  # standard errors


class Results:
    def __init__(self, cells):
        self._cells = {(c["culture"], c["utilities"], c["agents"], c["houses"]): c for c in cells}

    def share(self, run, size):
        cell = self._cells[*run, *size]
        return cell["manipulable"] / cell["samples"]

    def variance(self, run, size):
        share = self.share(run, size)
        return share * (1 - share) / self._cells[*run, *size]["samples"]

    def mean(self, run):
        return sum(self.share(run, size) for size in SIZES) / len(SIZES)

    def compare(self, first, second):
        """Each is a run and a size."""
        difference = self.share(*first) - self.share(*second)
        error = sqrt(self.variance(*first) + self.variance(*second))
        if self.share(*first) == self.share(*second) == 0:
            return "both 0"
        return (
            "close" if abs(difference) <= CLEAR * error else "higher" if difference > 0 else "lower"
        )

    def tally(self, pairs):
        return Counter(self.compare(*pair) for pair in pairs)


def described(tally):
    return ", ".join(f"{tally[kind]} {kind}" for kind in ("higher", "lower", "close", "both 0"))


def all_higher(tally):
    return "disagrees" if tally["lower"] else "too close to tell" if tally["close"] else "agrees"


def agrees(holds):
    return "agrees" if holds else "disagrees"


def rows(results):
    mean = results.mean
    falls = all(
        mean((c, a)) > mean((c, b)) for c in ("ic", "usp") for a, b in (MODELS[:2], MODELS[1:])
    )
    falls &= all(mean(("ic", model)) > mean(("usp", model)) for model in MODELS)
    means = ", ".join(f"{' '.join(run)} {mean(run):.1%}" for run in RUNS)
    yield (
        "Narrower models leave less room to manipulate.",
        f"Means over the grid, each ±0.4 points: {means}.",
        agrees(falls),
    )

    top = results.tally(((RUNS[0], size), (run, size)) for run in RUNS[1:] for size in SIZES)
    yield (
        "Impartial culture with random utilities is strictly the most manipulable, save once.",
        f"Against the other five runs: {described(top)}.",
        agrees(False) if top["both 0"] > 1 else all_higher(top),
    )
    yield "The same, reading it as at least as manipulable.", "As above.", all_higher(top)

    usp, ic = ((("usp", "random"), (3, 3)), (("ic", "random"), (3, 3)))
    exception = results.tally([(usp, ic)])
    figures = f"{results.share(*usp):.1%} against {results.share(*ic):.1%}, each ±2 points."
    yield (
        "The exception is single-peaked with random utilities at 3×3.",
        figures,
        all_higher(exception),
    )

    peaks = results.tally(((("ic", u), size), (("usp", u), size)) for u in MODELS for size in SIZES)
    yield (
        "Impartial culture is more manipulable than single-peaked, save once.",
        f"{described(peaks)}.",
        all_higher(peaks - Counter(lower=1)),
    )

    def exponential(where):
        shares = [results.share((c, "exp"), s) for c in ("ic", "usp") for s in SIZES if where(*s)]
        return f"{sum(map(bool, shares))} of {len(shares)} cells have some.", agrees(
            not any(shares)
        )

    yield (
        "Exponential utilities allow no manipulation with n ≤ m.",
        *exponential(lambda n, m: n <= m),
    )
    yield "The same for m ≤ n, which is what was meant.", *exponential(lambda n, m: m <= n)

    low = ("usp", "exp")
    worst = max(SIZES, key=lambda size: results.share(low, size))
    n, m = worst
    figures = f"The mean is {mean(low):.1%}, but {n}×{m} has {results.share(low, worst):.1%}."
    yield (
        "Single-peaked with exponential utilities is rarely manipulable.",
        figures,
        agrees(min(RUNS, key=mean) == low) + ", on average",
    )

    growth = results.tally(
        ((run, (n, m)), (run, (n, m - 1))) for run in RUNS for n, m in SIZES if m > 1
    )
    yield (
        "Manipulation grows with the number of houses.",
        f"One more house: {described(growth)}.",
        agrees(growth["higher"] and not growth["lower"]),
    )

    run, size = max(product(RUNS, SIZES), key=lambda cell: results.share(*cell))
    peak, error = results.share(run, size), 1.96 * sqrt(results.variance(run, size))
    figures = f"{peak:.1%} ± {100 * error:.1f}, at {size[0]}×{size[1]} ({' '.join(run)})."
    yield "It peaks at about 99%.", figures, agrees(abs(peak - 0.99) <= 0.005 + error)


def table(cells):
    lines = ["| The paper says | We find | Outcome |", "|---|---|---|"]
    return lines + [f"| {' | '.join(row)} |" for row in rows(Results(cells))]
