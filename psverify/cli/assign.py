"""The `assign` command."""

import shutil

from psverify.cli.common import AsJson, print_json
from psverify.cli.reading import InstanceFile, reads_instance


@reads_instance
def assign(
    file: InstanceFile,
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

    assignment = run_ps(file.load())
    if as_json:
        rows = [[format_number(p) if p else "0" for p in row] for row in assignment.matrix]
        print_json({"agents": assignment.agents, "houses": assignment.houses, "assignment": rows})
        return
    width = shutil.get_terminal_size().columns - 2
    print("Shares", *matrix_lines(assignment, width), sep="\n  ")
    print("\nEating timeline", *timeline_lines(assignment, width), sep="\n  ")
