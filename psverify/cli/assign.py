"""The `assign` command."""

import shutil
from typing import Annotated

import typer

from psverify.cli.common import AsJson, Encoding, InstanceFile, print_json
from psverify.formats.limits import MOST_UNITS


def assign(
    file: InstanceFile,
    quota: Annotated[
        int | None,
        typer.Option(metavar="Q", help="Stop every agent at Q units, whatever the file says."),
    ] = None,
    capacity: Annotated[
        int | None,
        typer.Option(metavar="C", help="Give every house C units, whatever the file says."),
    ] = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
) -> None:
    """Run PS on an instance, and show the shares and the eating timeline.

    FILE is JSON, or text with a line such as 'ann: a > b > c' for each agent.

    \b
    Examples:
      psverify assign examples/paper.json
      psverify assign examples/two-agents.txt --quota 1 --json
      printf 'ann: a > b\\nbo: a > b\\n' | psverify assign -
    """
    from psverify.assignment import assign as run_ps
    from psverify.display.matrix import matrix_lines
    from psverify.display.numbers import format_number
    from psverify.display.timeline import timeline_lines
    from psverify.formats import load
    from psverify.instance import Instance
    from psverify_proofs.errors import InputError

    for flag, units in (("--quota", quota), ("--capacity", capacity)):
        if units is not None and not 0 <= units <= MOST_UNITS:
            raise InputError(f"{flag} must be from 0 to {MOST_UNITS:,}, not {units}")
    instance = load(file, encoding=encoding)
    if quota is not None or capacity is not None:
        instance = Instance(
            instance.preferences,
            houses=instance.houses,
            capacities=instance.capacities if capacity is None else capacity,
            quota=instance.quota if quota is None else quota,
        )
    assignment = run_ps(instance)
    if as_json:
        rows = [[format_number(p) if p else "0" for p in row] for row in assignment.matrix]
        print_json({"agents": assignment.agents, "houses": assignment.houses, "assignment": rows})
        return
    width = shutil.get_terminal_size().columns - 2
    print("Shares", *matrix_lines(assignment, width), sep="\n  ")
    print("\nEating timeline", *timeline_lines(assignment, width), sep="\n  ")
