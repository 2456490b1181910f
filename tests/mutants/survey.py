"""Runs Cosmic Ray's mutants of spec/ or impl/ against their tests, in a temporary copy.

Each mutant gets a forked process and its module's tests, quickest first, which is several times
faster than `cosmic-ray exec`. See docs/mutation.md.
"""

import argparse
import ast
import difflib
import os
import resource
import shutil
import signal
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

import hypothesis
import pytest
from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast_from_path
from cosmic_ray.mutating import mutate_code

ROOT = Path(__file__).resolve().parents[2]
MOST_BYTES = 2**31
TESTED_WITH = {
    "_choices": "eu_response",
    "crossout": "two_agent_equilibria",
    "cycles": "responses",
    "dynamics": "responses",
    "limits": "equilibria",
    "outcome_table": "equilibria",
    "rationals": "eating",
    "report_tree": "responses",
    "tastes": "responses",
    "threat": "two_agent_equilibria",
    "utilities": "responses",
}


def sites(path):
    """Every operator and occurrence, except in type annotations."""
    annotations = [
        ((hint.lineno, hint.col_offset), (hint.end_lineno, hint.end_col_offset))
        for node in ast.walk(ast.parse(path.read_text()))
        if (hint := getattr(node, "annotation", None) or getattr(node, "returns", None))
    ]
    nodes = list(ast_nodes(get_ast_from_path(path)))
    for name in sorted(plugins.operator_names()):
        kind = plugins.get_operator(name)
        if not kind.arguments():
            operator = kind()
            starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
            for occurrence, start in enumerate(starts):
                if not any(first <= start < last for first, last in annotations):
                    yield path, operator, occurrence


class QuickestFirst:
    """Times the tests on the unchanged code, and orders them by that afterwards."""

    def __init__(self, record):
        self.record, self.timing = record, not record.exists()
        self.record.touch()
        lines = (line.split(" ", 1) for line in record.read_text().splitlines())
        self.seconds = {test: float(seconds) for seconds, test in lines}

    def pytest_collection_modifyitems(self, items):
        items.sort(key=lambda item: self.seconds.get(item.nodeid, 0))

    def pytest_runtest_logreport(self, report):
        if self.timing and report.when == "call":
            with self.record.open("a") as record:
                print(report.duration, report.nodeid, file=record)


def outcome(tests, seconds):
    if not (child := os.fork()):
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
        signal.setitimer(signal.ITIMER_PROF, seconds)
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        options = ["-x", "--tb=no", "--assert=plain", "--import-mode=importlib", "--noconftest"]
        order = QuickestFirst(Path(tests).with_suffix(".seconds"))
        os._exit(pytest.main([tests, *options], plugins=[order]))
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return {0: "survived", -signal.SIGPROF: "timed out"}.get(status, "killed")


def survey(package, sample, seed, seconds, modules):
    paths = sorted(Path(f"psverify_{package}").glob("*.py"))
    everything = [s for path in paths if not modules or path.stem in modules for s in sites(path)]
    Random(seed).shuffle(everything)
    counts, passing = Counter(), set()
    for number, (path, operator, occurrence) in enumerate(everything[:sample]):
        tests = f"tests/{package}/test_{TESTED_WITH.get(path.stem, path.stem)}.py"
        if tests not in passing:
            assert outcome(tests, 120) == "survived", f"{tests} fails on the unchanged code"
            passing.add(tests)
        original = path.read_text()
        mutated = mutate_code(original, operator, occurrence)
        path.write_text(mutated)
        result = outcome(tests, seconds)
        path.write_text(original)
        counts[result] += 1
        print(number, result, path, flush=True)
        if result != "killed":
            lines = difflib.unified_diff(original.splitlines(), mutated.splitlines(), n=0)
            print(*(f"    {line.strip()}" for line in list(lines)[2:]), sep="\n", flush=True)
    print(f"{counts.total()} of {len(everything)} mutants: {dict(counts)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("package", choices=["spec", "impl"])
    parser.add_argument("modules", nargs="*")
    parser.add_argument("--sample", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seconds", type=float, default=30, help="of CPU for each mutant")
    # A failure is enough: shrinking it would take most of the time.
    hypothesis.settings.register_profile(
        "unshrunk",
        derandomize=True,
        deadline=None,
        database=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    hypothesis.settings.load_profile("unshrunk")
    sys.dont_write_bytecode = True
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    with tempfile.TemporaryDirectory() as copy:
        for package in ("spec", "impl"):
            for source, target in (
                (f"{package}/psverify_{package}", f"psverify_{package}"),
                (f"tests/{package}", f"tests/{package}"),
            ):
                ignore = shutil.ignore_patterns("__pycache__")
                shutil.copytree(ROOT / source, Path(copy, target), ignore=ignore)
        os.chdir(copy)
        sys.path.insert(0, copy)
        survey(**vars(parser.parse_args()))


if __name__ == "__main__":
    main()
