"""What can go wrong short of a verdict."""

TWO_FACED = (
    "either psverify is at fault, or the claim treats known and unknown values differently, "
    "as `is`, isinstance and kept state do"
)


class InputError(ValueError):
    """A file, an argument or a claim is at fault. The message is one line and names the cause."""


class InternalError(RuntimeError):
    """Two parts of psverify disagree, so neither is believed."""


class Misuse(BaseException):
    """A claim did something that has no exact meaning.

    Not an Exception, so that a claim's own `except Exception` cannot turn it into a verdict.
    """


class LimitReached(Exception):
    """Time, memory or the user's patience ran out. The message says which."""
