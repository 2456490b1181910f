"""Finds `is True` and `is False`, which no unknown condition can intercept."""

import dis
from collections.abc import Iterator
from itertools import pairwise
from types import CodeType


def lines_with_is_bool(code: CodeType) -> Iterator[int]:
    for load, test in pairwise(dis.get_instructions(code)):
        if test.opname == "IS_OP" and isinstance(load.argval, bool):
            yield (test.positions.lineno if test.positions else None) or code.co_firstlineno
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from lines_with_is_bool(constant)
