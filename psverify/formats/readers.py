"""Which reader a file gets. A new format is a module with `read`, and a row here."""

import re
from collections.abc import Callable
from pathlib import PurePath
from typing import NamedTuple

from psverify.formats import json_instance, text_instance
from psverify.formats.decoding import Source
from psverify.instance import Instance


class _Format(NamedTuple):
    read: Callable[[Source], Instance]
    extensions: tuple[str, ...]  # that settle the matter; .txt does not, since it may hold anything
    opening: str  # a pattern for how the content starts


_FORMATS = (
    _Format(json_instance.read, (".json",), r"\s*[{\[]"),
    _Format(text_instance.read, (), ""),
)


def read_instance(source: Source) -> Instance:
    extension = PurePath(source.name).suffix.lower()
    by_extension = [known for known in _FORMATS if extension in known.extensions]
    by_content = [known for known in _FORMATS if re.match(known.opening, source.text)]
    return (by_extension or by_content)[0].read(source)
