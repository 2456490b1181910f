"""Profiles and assignments as LaTeX. Names stay text, whatever they hold."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from psverify.display.numbers import format_number
from psverify.display.text import printable

if TYPE_CHECKING:
    from psverify.results import Witness

_ESCAPES = str.maketrans(
    {
        **{char: "\\" + char for char in "#$%&_{}"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
    }
)


def latex_name(name: str) -> str:
    """For maths mode, with h3 as h_3."""
    if numbered := re.fullmatch(r"([a-z]?)([0-9]+)", name):
        return f"{numbered[1]}_{{{numbered[2]}}}" if numbered[1] else name
    return rf"\mbox{{{printable(name).translate(_ESCAPES)}}}"


def _display(columns: str, rows: Iterable[str]) -> str:
    return "\n".join([rf"\[\begin{{array}}{{{columns}}}", *rows, r"\end{array}\]"])


def latex_table(
    agents: Sequence[str], houses: Sequence[str], rows: Iterable[Sequence[Fraction]]
) -> str:
    """Needs no package."""
    head = " & ".join(["", *map(latex_name, houses)]) + r" \\ \hline"
    body = (
        " & ".join([latex_name(agent), *map(format_number, row)]) + r" \\"
        for agent, row in zip(agents, rows, strict=True)
    )
    return _display("l|" + "c" * len(houses), [head, *body])


def witness_latex(witness: "Witness") -> str:
    from psverify.display.explanation import shown_applications, utility_owners

    evidence, names = witness._evidence, witness._names

    def orders(profile: Sequence[Sequence[int]]) -> str:
        lists = (r" \succ ".join(latex_name(names.houses[h]) for h in order) for order in profile)
        rows = zip(map(latex_name, names.agents), lists, strict=False)
        return _display("rl", (rf"{agent}: & {listed} \\" for agent, listed in rows))

    parts = ["% Preferences", orders(evidence.profile)] if evidence.profile else []
    if owners := utility_owners(evidence):
        agents = [names.agents[agent] for agent in owners]
        parts += ["% Utilities", latex_table(agents, names.houses, owners.values())]
    for applied in shown_applications(evidence):
        if applied.profile != evidence.profile:
            parts += ["% Reports", orders(applied.profile)]
        agents = list(names.agents[: len(applied.shares)])
        parts += [
            f"% Assignment ({applied.rule})",
            latex_table(agents, names.houses, applied.shares),
        ]
    return "\n".join(parts)
