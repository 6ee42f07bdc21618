"""The best objectives known from elsewhere, as a CSV file lists them."""

import csv
import io
import logging
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from hyperdense.experiments.bench.sizes import shown
from hyperdense.model.errors import InputError
from hyperdense.model.numbers import exact, plain
from hyperdense.model.question import SIZES, Question

_log = logging.getLogger("hyperdense")
_ENDING = re.compile(r"\.\w+(\.(gz|bz2|xz|zip|zst))?$")


class Record(NamedTuple):
    instance: str
    size: dict[str, Any]
    """Empty if the line names no size."""
    objective: int | float


class Records:
    def __init__(self, path: str | os.PathLike[str] | None, sizes: Sequence[Question]) -> None:
        self._path, self._records = path, [] if path is None else _read(path)
        if len(sizes) > 1 and not all(record.size for record in self._records):
            raise InputError(f"Several sizes are asked, so each line of {path} must name its own.")
        self._used = False

    def of(self, asked: Mapping[str, Any]) -> list[int | float]:
        """For a row's instance, with or without its ending, and its size."""
        names = asked["instance"], _ENDING.sub("", asked["instance"])
        found = [
            record.objective
            for record in self._records
            if record.instance in names and record.size.items() <= asked.items()
        ]
        self._used |= bool(found)
        return found

    def note_if_unused(self) -> None:
        if self._path is not None and not self._used:
            _log.warning("No line of %s has the instance and the size of any run.", self._path)


def _read(path: str | os.PathLike[str]) -> list[Record]:
    try:
        text = Path(path).expanduser().read_text("utf-8-sig")
        table = csv.DictReader(io.StringIO(text), restval="", skipinitialspace=True)
        lines = [(table.line_num, line) for line in table]
    except (OSError, UnicodeError, csv.Error) as error:
        reason = getattr(error, "strerror", None) or "it is not CSV in UTF-8"
        raise InputError(f"Cannot read the best known values from {path}: {reason}.") from None
    if not {"instance", "best_known"} <= set(table.fieldnames or ()):
        raise InputError(f"{path} needs the columns instance and best_known, with commas between.")
    records = []
    for number, line in lines:
        try:
            if None in line:
                raise InputError("It has more cells than the header.")
            if line["best_known"]:
                size = {name: shown(line[name], name) for name in SIZES if line.get(name)}
                objective = plain(exact(line["best_known"], "best known value"))
                records.append(Record(line["instance"], size, objective))
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    return records
