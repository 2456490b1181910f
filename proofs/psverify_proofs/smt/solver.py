"""Hands a script to Z3. Time limits are kept from outside, by ending the process."""

from fractions import Fraction
from functools import lru_cache

from psverify_proofs.errors import LimitReached

Model = dict[str, bool | Fraction]

_MEMORY_MEGABYTES = 4096


def solve(script: str) -> Model | None:
    """A model, or None if there is none. A variable whose value is irrational is left out."""
    import z3

    z3.set_param("memory_max_size", _MEMORY_MEGABYTES)
    # A context of its own, so that the model does not depend on the queries that came before.
    solver = z3.Solver(ctx=z3.Context())
    try:
        solver.from_string(script)
        answer = solver.check()
    except z3.Z3Exception as error:
        if "memory" in str(error):
            raise LimitReached("Z3 ran out of memory") from None
        raise
    if answer == z3.unsat:
        return None
    if answer != z3.sat:
        raise LimitReached(f"Z3 gave up ({solver.reason_unknown()})")
    found = solver.model()
    model: Model = {}
    for variable in found.decls():
        value = found[variable]
        if z3.is_bool(value):
            model[variable.name()] = z3.is_true(value)
        elif z3.is_rational_value(value):
            model[variable.name()] = value.as_fraction()
    return model


@lru_cache(maxsize=4096)
def is_satisfiable(script: str) -> bool:
    """For the small queries that an enumeration asks again and again."""
    return solve(script) is not None
