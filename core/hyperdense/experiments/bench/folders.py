"""Whether a folder is one instance or holds many, by what the sources say of it."""

import logging
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hyperdense.io.sources import find_source
from hyperdense.model.errors import HyperdenseError, InputError, blamed_on
from hyperdense.model.text import counted
from hyperdense.options.reading import reading_with
from hyperdense.plugin.protocols import Request
from hyperdense.plugin.registry import Registry

_log = logging.getLogger("hyperdense")


@dataclass(frozen=True)
class Folders:
    registry: Registry
    reading: Mapping[str, Any]
    """The keywords of `load`."""
    whole: bool | None
    """What the user has said of the folders that were named."""

    def source_of(self, folder: Path) -> str | None:
        """The source that reads it as one input.

        One that is picked by its options takes any path, and so says nothing about this one.
        """
        source = self._recognising(folder)
        return source if source and source != self._recognising(folder / "absent") else None

    def is_one(self, folder: Path, items: Sequence[Path]) -> bool:
        """Of a folder that was named. `items` are its data files and its folders.

        If its source also reads some of those alone, they may be parts or instances.
        """
        if self.whole is not None:
            return self.whole
        if not items or not (source := self.source_of(folder)):
            return False
        if not any(self._recognising(item) == source for item in items):
            note = "Took %s as one instance, as the source %r reads it. See also --no-whole."
            _log.warning(note, folder, source)
            return True
        if all(item.is_dir() for item in items):
            raise InputError(
                f"The source {source!r} reads {folder} as one instance, and also what it holds. "
                f"Add --whole for the one, or --no-whole for {counted(len(items), 'folder')} apart."
            )
        note = "Took the files of %s as instances. If they are the parts of one, add --whole."
        _log.warning(note, folder)
        return False

    def _recognising(self, path: Path) -> str | None:
        given = {k: x for k, x in self.reading.items() if k not in reading_with() and x is not None}
        request, format = Request((path,), given), self.reading.get("format")
        # A source of files may well raise when it is shown a folder.
        with suppress(HyperdenseError):
            if source := find_source(request, format, self.registry):
                with blamed_on("source", source.name):
                    return source.name if not format or source.recognise(request) else None
        return None
