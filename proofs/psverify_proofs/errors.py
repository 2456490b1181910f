"""What can go wrong short of a verdict."""


class InputError(ValueError):
    """A file, an argument or a claim is at fault. The message is one line and names the cause."""


class InternalError(RuntimeError):
    """Two parts of psverify disagree, so neither is believed."""
