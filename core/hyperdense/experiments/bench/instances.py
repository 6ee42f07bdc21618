"""Which inputs a benchmark has, and what each is called."""

import glob
import logging
import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, ValuesView
from pathlib import Path
from typing import Any

from hyperdense.experiments.bench.journal import ENDING
from hyperdense.io.inputs import Scan
from hyperdense.model.errors import InputError
from hyperdense.model.text import counted
from hyperdense.options.catalogue import keywords_of

_log = logging.getLogger("hyperdense")
_NO_DATA = re.compile(
    r"(readme|licen[cs]e)(\..*)?|.*\.(md|rst|tex|html?|png|svg|pdf|py|ipynb|sh|log|toml)",
    re.IGNORECASE,
)
_OWN_TABLE = re.compile(rb'instance[,\t]problem[,\t]k[,\t]|\{"schema_version": \d+, "complete"')
_NAMES_SHOWN = 5


def named(given: Any, besides: Iterable[Any] = ()) -> dict[str, Any]:
    """What `load` takes, by its name. A folder stands for its files, but for those `besides`."""
    if isinstance(given, Mapping):
        found = {str(name): data for name, data in given.items()}
        if len(found) < len(given):
            raise InputError("Two instances have the same name.")
        for path in filter(_is_path, found.values()):
            if not _absolute(path).exists():
                raise InputError(f"There is no file or folder {path}.")
    else:
        several = isinstance(given, list | tuple | set | ValuesView | Iterator)
        left_out = {_absolute(path) for path in besides}
        found = _by_name(
            [each for data in (given if several else [given]) for each in _in(data, left_out)]
        )
    if not found:
        raise InputError("There is no instance. Give files, or a folder that holds some.")
    return found


def side_files(keywords: Mapping[str, Any]) -> list[Any]:
    """The files that these keywords of `bench` name, which are no instances."""
    options = keywords_of("bench").items()
    given = (keywords.get(name) for name, o in options if o.metadata.get("metavar") == "FILE")
    values = (value if isinstance(value, list | tuple) else [value] for value in given)
    return [each for value in values for each in value if isinstance(each, str | os.PathLike)]


def _absolute(path: Any) -> Path:
    return Path(os.path.abspath(os.path.expanduser(path)))


def _is_path(data: Any) -> bool:
    if isinstance(data, str):
        return data != "-" and (os.path.exists(data) or not re.match(r"[\w+.-]{2,}:", data))
    return isinstance(data, os.PathLike)


def _in(data: Any, left_out: Collection[Path]) -> list[Any]:
    if not _is_path(data):
        return [data]
    path = Path(os.path.expanduser(data))
    if path.exists() and not path.is_dir():
        return [path]
    listed = list(path.iterdir() if path.is_dir() else map(Path, glob.glob(str(path))))
    if not listed and not path.is_dir():
        raise InputError(f"There is no file or folder {data}.")
    listed = sorted(
        (each for each in listed if each.name[0] != "." and not each.name.endswith(ENDING)),
        key=_naturally,
    )
    files = [each for each in listed if _absolute(each) not in left_out and _is_data(each)]
    if others := [each.name for each in listed if each not in files]:
        shown = ", ".join(others[:_NAMES_SHOWN]) + ", …" * (len(others) > _NAMES_SHOWN)
        _log.warning("Left out %s of %s: %s.", counted(len(others), "item"), data, shown)
    return files


def _naturally(path: Path) -> list[Any]:
    """So that g2 comes before g10."""
    parts = re.split(r"([0-9]+)", str(path))
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]


def _is_data(path: Path) -> bool:
    if not path.is_file() or _NO_DATA.fullmatch(path.name):
        return False
    try:
        with path.open("rb") as file:
            return not _OWN_TABLE.match(file.read(64))
    except OSError:
        return True  # Reading it gives the reason.


def _by_name(inputs: list[Any]) -> dict[str, Any]:
    """A file has its name, with as many of its folders as tell it from the others.

    Anything else has a number, since an address may hold a password.
    """
    firsts = (data.inputs[0] if isinstance(data, Scan) else data for data in inputs)
    paths = [_absolute(first) if _is_path(first) else None for first in firsts]
    found: dict[str, Any] = {}
    for number, (data, path) in enumerate(zip(inputs, paths, strict=True), 1):
        name = f"instance {number}" if path is None else _shortest(path, paths)
        if name in found and (isinstance(data, Scan) or isinstance(found[name], Scan)):
            raise InputError(f"{name} is read in two ways. Give a dict, with a name for each.")
        found.setdefault(name, data)
    return found


def _shortest(path: Path, others: list[Path | None]) -> str:
    rivals = [other.parts for other in others if other and other.name == path.name]
    rivals = [parts for parts in rivals if parts != path.parts]
    count = 1
    while any(parts[-count:] == path.parts[-count:] for parts in rivals):
        count += 1
    return "/".join(path.parts[-count:])
