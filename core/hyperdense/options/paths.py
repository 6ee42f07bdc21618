"""The paths among the values of flags, which a configuration file keeps relative to itself."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from hyperdense.options.assignments import options_named
from hyperdense.options.flag import Entry, Flag

if TYPE_CHECKING:
    from hyperdense.plugin.registry import Registry

_SHARE_OR_ADDRESS = re.compile(r"[\d.]+ ?%$|[\w+.-]{2,}:")


def with_paths(
    flag: Flag, entry: Entry, registry: "Registry", moved: Callable[[str], str]
) -> Entry:
    """`entry` with `moved` applied to each path in it, also to those that --set gives."""

    def one(text: str) -> str:
        if flag.name != "set" or flag.plugin:
            return moved(text) if flag.is_path else text
        key, equals, value = text.partition("=")
        options = options_named(key, registry)
        return f"{key}={moved(value)}" if equals and any(Flag(o).is_path for o in options) else text

    if isinstance(entry, bool):
        return entry
    return list(map(one, entry)) if isinstance(entry, list) else one(entry)


def names_file(name: str, folder: str) -> bool:
    """Not so for standard input, a share, an address, or a path that starts at home."""
    if not name or name == "-" or name.startswith("~"):
        return False
    return not _SHARE_OR_ADDRESS.match(name) or os.path.exists(os.path.join(folder, name))


def absolute(name: str, folder: str) -> str:
    """Links are followed only where '..' makes that necessary."""
    path = os.path.join(folder, name)
    return os.path.realpath(path) if ".." in Path(name).parts else os.path.normpath(path)


def relative(path: str, folder: str) -> str:
    try:
        return os.path.relpath(path, folder)
    except ValueError:  # On Windows, another drive.
        return path
