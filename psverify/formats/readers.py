"""Which reader a file gets."""

import re
from pathlib import PurePath

from psverify.formats import json_instance, preflib_instance, text_instance
from psverify.formats.decoding import Source
from psverify.formats.preflib_header import KINDS
from psverify.instance import Instance

_PREFLIB_LABEL = re.compile(
    r"#\s*+(?:NUMBER\s+ALTERNATIVES\s*:|ALTERNATIVE\s+NAME\s+[0-9]+\s*:"
    rf"|DATA\s+TYPE\s*:\s*(?:{'|'.join(KINDS)}|wmd)$)"
)
_OLDER_PREFLIB = re.compile(r"\s*+[0-9]++[ \t]*+\n\s*+[01][ \t]*+,")


def read_instance(source: Source) -> Instance:
    extension = PurePath(source.name).suffix.lower()[1:]
    if extension == "json" or re.match(r"\s*+[{\[]", source.text):
        return json_instance.read(source)
    if extension in KINDS or _is_preflib(source):
        return preflib_instance.read(source)
    return text_instance.read(source)


def _is_preflib(source: Source) -> bool:
    """Anywhere in the file, since the text reader would take multiplicities for agents."""
    return bool(_OLDER_PREFLIB.match(source.text)) or any(
        _PREFLIB_LABEL.match(line.text) for line in source.lines()
    )
