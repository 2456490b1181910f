"""Reading files, and checking what they hold."""

import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from psverify.instance import Instance


def load(path: str | os.PathLike[str], *, encoding: str | None = None) -> "Instance":
    """Read an instance from a JSON or text file, or from standard input if `path` is `-`.

    `encoding` is needed only for a legacy code page. A fault raises InputError with its line.
    """
    # Imported here because the readers need Instance, which needs this package's checks.
    from psverify.formats.decoding import read_source
    from psverify.formats.readers import read_instance

    return read_instance(read_source(path, encoding=encoding))
