"""Reading data as an earlier input was read: a holdout, or the data of a stored result."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from hyperdense.io.memory import FILES, FOR_COSTS, FOR_TEXT, OWN, is_stored
from hyperdense.io.sources import can_be_read_again, find_source
from hyperdense.model.errors import InputError
from hyperdense.plugin.options import declared
from hyperdense.plugin.protocols import Request, Source
from hyperdense.plugin.registry import Registry


class Stored(NamedTuple):
    """The "reading" of a stored result, which anybody may have written."""

    keywords: dict[str, Any]
    lacking: dict[str, Any]
    """What the user must give: each keyword with its value, or None if that is not known."""

    @classmethod
    def of(cls, reading: Any, inputs: Sequence[Any], result: Any) -> "Stored":
        """A file counts only in or below the working folder, the data's or the result's."""
        fields = reading if isinstance(reading, Mapping) else {}
        given, withheld = fields.get("keywords"), fields.get("withheld")
        near = [Path(x).expanduser().absolute().parent for x in (*inputs, result) if _is_file(x)]
        keywords: dict[str, Any] = {}
        lacking = dict.fromkeys(map(str, withheld if isinstance(withheld, list) else ()))
        for name, value in given.items() if isinstance(given, Mapping) else ():
            values = value if isinstance(value, list) else [value]
            if not all(isinstance(each, str | int | float) for each in values):
                lacking[name] = None
            elif name not in FILES:
                keywords[name] = value
            elif all(files := [_found(str(each), near) for each in values]):
                keywords[name] = files
            else:
                lacking[name] = value
        return cls(keywords, lacking)


def _is_file(value: Any) -> bool:
    return isinstance(value, str | os.PathLike) and os.path.exists(os.path.expanduser(value))


def _found(name: str, near: list[Path]) -> str | None:
    """The name is checked before the disk is, since on Windows a path may be another machine's."""
    roots, base = [Path.cwd(), *near], name.replace("\\", "/").rpartition("/")[2]
    for path in (name, *(str(folder / base) for folder in near)):
        with suppress(OSError, ValueError):
            is_plain = path != "-" and not path.startswith("~") and "://" not in path
            is_near = all(
                any(Path(form(path)).is_relative_to(form(root)) for root in roots)
                for form in (os.path.abspath, os.path.realpath)
            )
            if is_plain and is_near and os.path.isfile(path):
                return path
    return None


def ways(
    inputs: Sequence[Any],
    remembered: Mapping[str, Any],
    given: Mapping[str, Any],
    registry: Registry,
    *,
    trusted: bool,
) -> Iterator[dict[str, Any]]:
    """The remembered keywords that may apply to `inputs`, the fullest first, but for those `given`.

    The same data may have been saved in another format since, so later ways use fewer of them.
    Unless they are `trusted`, they pick no source that logs in, and set only stored options.
    """
    left = {name: value for name, value in remembered.items() if name not in given}
    named = left.pop("format", None)
    own = {name: value for name, value in left.items() if name in OWN}
    if not {"costs", "catalog"} & {*own, *given}:
        own = {name: value for name, value in own.items() if name not in FOR_COSTS + FOR_TEXT}

    def taken_by(source: Source | None) -> dict[str, Any]:
        options = declared(source)
        shared = {k: v for k, v in own.items() if k not in options}
        return shared | {
            name: value
            for name, value in left.items()
            if name in options and (trusted or is_stored(source, name))
        }

    found = []
    source = registry.sources.get(named) if isinstance(named, str) else None
    if source and (trusted or _only_reads(source)):
        found.append({"format": named, **taken_by(source)})
    sources, source = registry.sources.values(), None
    hints = {k: v for k, v in left.items() if trusted or any(is_stored(s, k) for s in sources)}
    if not all(map(can_be_read_again, inputs)):
        yield found[0] if found else own | hints
        return
    with suppress(InputError):
        source = find_source(
            Request(tuple(inputs), hints | dict(given)), given.get("format"), registry
        )
    found.append(taken_by(source))
    found.append({name: value for name, value in found[-1].items() if name in own})
    found.append({})
    yield from (way for i, way in enumerate(found) if way not in found[:i])


def _only_reads(source: Source) -> bool:
    options = declared(source)
    return bool(options) and all(is_stored(source, name) for name in options)
