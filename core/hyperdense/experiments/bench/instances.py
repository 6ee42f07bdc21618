"""Which inputs a benchmark has, and what each is called."""

import glob
import logging
import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, ValuesView
from pathlib import Path
from typing import Any

from hyperdense.api.call import Call
from hyperdense.experiments.bench.folders import Folders
from hyperdense.experiments.bench.journal import ENDING
from hyperdense.io.inputs import Scan
from hyperdense.io.sources import is_path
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


def named(given: Any, call: Call, config: str | None = None) -> dict[str, Any]:
    """What `load` takes, by its name. The files that the keywords of `call` name are left out."""
    if isinstance(given, Mapping):
        found = {str(name): data for name, data in given.items()}
        if len(found) < len(given):
            raise InputError("Two instances have the same name.")
        for path in filter(is_path, found.values()):
            if not _absolute(path).exists():
                raise InputError(f"There is no file or folder {path}.")
    else:
        several = isinstance(given, list | tuple | set | ValuesView | Iterator)
        besides = _side_files({**call.scan.options, **call.given, "config": config})
        folders = Folders(call.registry, call.scan.options, call.given.get("whole"))
        left_out, listed = set(map(_absolute, besides)), given if several else [given]
        found = _by_name([each for data in listed for each in _in(data, left_out, folders)])
    if not found:
        raise InputError(
            "There is no instance. Give files, or a folder that holds some. "
            "For a folder that is one instance, add --whole."
        )
    return found


def files_in(paths: Iterable[Any]) -> Iterator[str]:
    """Those that instances may be read from, which no output must replace."""
    for path in paths:
        below = Path(path).rglob("*") if os.path.isdir(str(path)) else ()
        yield from map(str, [path, *filter(_is_data, filter(_is_listed, below))])


def _side_files(keywords: Mapping[str, Any]) -> list[Any]:
    """The files that these keywords of `bench` name, which are no instances."""
    options = keywords_of("bench").items()
    given = (keywords.get(name) for name, o in options if o.metadata.get("metavar") == "FILE")
    values = (value if isinstance(value, list | tuple) else [value] for value in given)
    return [each for value in values for each in value if isinstance(each, str | os.PathLike)]


def _absolute(path: Any) -> Path:
    return Path(os.path.abspath(os.path.expanduser(path)))


def _in(data: Any, left_out: Collection[Path], folders: Folders) -> list[Any]:
    if not is_path(data):
        return [data]
    path = Path(os.path.expanduser(data))
    if path.exists() and not path.is_dir():
        return [path]
    listed = list(path.iterdir() if path.is_dir() else map(Path, glob.glob(str(path))))
    if not listed and not path.is_dir():
        raise InputError(f"There is no file or folder {data}.")
    listed = sorted(filter(_is_listed, listed), key=_naturally)
    items = [x for x in listed if _absolute(x) not in left_out and (x.is_dir() or _is_data(x))]
    if path.is_dir() and folders.is_one(path, items):
        return [path]
    items = [x for x in items if not x.is_dir() or folders.whole or folders.source_of(x)]
    if inner := [each for each in items if each.is_dir()]:
        note = "Took %s of %s as one instance each: %s."
        _log.warning(note, counted(len(inner), "folder"), data, _some(inner))
    if others := sorted(set(listed) - set(items), key=_naturally):
        _log.warning("Left out %s of %s: %s.", counted(len(others), "item"), data, _some(others))
    return items


def _is_listed(path: Path) -> bool:
    return path.name[0] != "." and not path.name.endswith(ENDING)


def _some(paths: list[Path]) -> str:
    names = [path.name for path in paths[:_NAMES_SHOWN]]
    return ", ".join(names + ["…"] * (len(paths) > _NAMES_SHOWN))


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
    paths = [_absolute(first) if is_path(first) else None for first in firsts]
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
