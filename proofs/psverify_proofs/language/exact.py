"""Fractions that refuse to meet a float, which a plain Fraction would do silently."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

from psverify_proofs.errors import Misuse


def refuse_float(value: float) -> NoReturn:
    near = Fraction(value).limit_denominator(1000) if value - value == 0 else Fraction(1, 2)
    raise Misuse(
        f"{value!r} is a float, which is not exact; "
        f"write Fraction({near.numerator}, {near.denominator}), and Fraction(a, b) for a / b"
    )


def _guarded(name: str) -> Callable[[Fraction, Any], Any]:
    operation = getattr(Fraction, name)

    def guarded(self: Fraction, other: Any) -> Any:
        if isinstance(other, float):
            refuse_float(other)
        result = operation(self, other)
        return Exact(result) if type(result) is Fraction else result

    return guarded


class Exact(Fraction):
    __slots__ = ()

    __add__ = _guarded("__add__")
    __radd__ = _guarded("__radd__")
    __sub__ = _guarded("__sub__")
    __rsub__ = _guarded("__rsub__")
    __mul__ = _guarded("__mul__")
    __rmul__ = _guarded("__rmul__")
    __truediv__ = _guarded("__truediv__")
    __rtruediv__ = _guarded("__rtruediv__")
    __pow__ = _guarded("__pow__")
    __eq__ = _guarded("__eq__")
    __lt__ = _guarded("__lt__")
    __le__ = _guarded("__le__")
    __gt__ = _guarded("__gt__")
    __ge__ = _guarded("__ge__")
    __hash__ = Fraction.__hash__

    def __neg__(self) -> "Exact":
        return Exact(-self.numerator, self.denominator)

    def __abs__(self) -> "Exact":
        return -self if self.numerator < 0 else self

    def __float__(self) -> NoReturn:
        raise Misuse("a share must not become a float; compare it with a Fraction instead")
