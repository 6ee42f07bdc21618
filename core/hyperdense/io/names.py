"""What to call things in text for people: `names` for the vertices, and `words` for their kinds."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from hyperdense.model.errors import InputError
from hyperdense.model.labels import Labels, ids_by_label
from hyperdense.model.origin import Origin
from hyperdense.model.text import counted, printable


def as_mapping(value: Any, what: str) -> Any:
    """A pandas Series as a mapping from its index. Anything else is left as it is."""
    if not (hasattr(value, "to_frame") and not hasattr(value, "columns")):
        return value
    if not hasattr(value, "items"):
        raise InputError(f"This series has no index to name vertices. Give the {what}s as a frame.")
    found: dict[Any, Any] = {}
    for label, each in value.dropna().items():
        if found.setdefault(label, each) != each:
            raise InputError(f"The series gives {label!r} more than one {what}. Keep one.")
    return found


def with_names(origin: Origin, labels: Labels, table: Origin) -> Origin:
    """`table` is that of a names file. Its names are added to those that the input has."""
    ids = ids_by_label(labels, list(table.names))
    known = zip(ids.tolist(), table.names.values(), strict=True)
    names = {at: str(name) for at, name in known if at >= 0 and name is not None}
    if not names:
        raise InputError(
            f"None of the names is for a vertex of the input. They are for {[*table.names][:3]} "
            f"and the input has {labels[:3]}. Say which column has those with --name-key."
        )
    named = {**origin.names, **dict(zip(labels.take(list(names)), names.values(), strict=True))}
    strangers = zip(ids.tolist(), table.names.items(), strict=True)
    spare = {printable(x): str(name) for at, (x, name) in strangers if at < 0 and name is not None}
    origin = replace(origin, names=named, _spare_names=spare)
    if missing := len(labels) - len(named):
        origin = origin.noting(f"No name is given for {counted(missing, 'vertex')}.")
    return origin.noting(*table.notes)


def parsed_words(words: str | Iterable[str]) -> tuple[str, ...]:
    parts = words.split(",") if isinstance(words, str) else list(words)
    found = tuple(printable(part).strip() for part in parts)
    if not 1 <= len(found) <= 3 or not any(found) or isinstance(words, Mapping):
        raise InputError(
            "--words takes what to call the vertices, the hyperedges and perhaps the weight, such "
            f"as products,orders,revenue, and not {words!r}."
        )
    return found
