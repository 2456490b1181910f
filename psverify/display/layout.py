"""Fitting names into a terminal's columns."""

import sys
from collections.abc import Iterable, Mapping

from psverify.display.text import printable

_WIDEST_MARGIN = 24


def label(name: str) -> str:
    """A name as standard output can show it. Escaping before layout keeps columns straight."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return printable(name).encode(encoding, "backslashreplace").decode(encoding)


def columns(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def padded(text: str, width: int, fill: str = " ") -> str:
    return text + fill * (width - columns(text))


def list_lines(items_by_agent: Mapping[str, Iterable[str]], width: int) -> list[str]:
    """Each agent and its items. Lines break between items, never inside a name or a number."""
    margin = min(_WIDEST_MARGIN, max(columns(label(agent)) for agent in items_by_agent))
    lines = []
    for agent, items in items_by_agent.items():
        first, *rest = list(items) or ["nothing"]
        line = f"{padded(label(agent), margin)}  {first}"
        for item in rest:
            if columns(line) + columns(item) + len(", ,") <= width:
                line += f", {item}"
            else:
                lines.append(f"{line},")
                line = f"{' ' * margin}  {item}"
        lines.append(line)
    return lines
