"""Running the command line as a user does."""

import json
import subprocess
import sys

COMMAND = [sys.executable, "-m", "psverify"]


def run(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options
    )


def run_json(*arguments, **options):
    finished = run(*arguments, "--json", **options)
    assert finished.stdout, finished.stderr
    return finished.returncode, json.loads(finished.stdout)
