"""Labels for vertices that a file both numbers and names."""

import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

import hyperdense as hd
from hyperdense_adapters.exchange.attributes import Attributes

_NAMES = ("name", "Name", "label", "Label", "id")
"""igraph keeps in an attribute 'id' what the ids were in the file that it read."""
_MADE_UP = re.compile(r"n\d+(::n\d+)*")
"""The ids of igraph and yEd, such as n7, and n7::n0 within a group."""


class Naming(NamedTuple):
    labels: list[Any]
    notes: list[str]
    shown: dict[Any, str]
    """The names to show beside the labels."""


def distinct_names(names: Mapping[Any, str]) -> tuple[list[str], list[str]]:
    """A label for each id, in order, and the notes. Vertices that share a name stay apart."""
    labels, uses = list(names.values()), Counter(names.values())
    shared = sum(count > 1 for count in uses.values())
    while len(uses) < len(labels):
        labels = [f"{x} ({id})" if uses[x] > 1 else x for id, x in zip(names, labels, strict=True)]
        uses = Counter(labels)
    return labels, [f"Added the id to {hd.counted(shared, 'shared name')}."] * bool(shared)


def node_labels(nodes: Mapping[Any, Attributes], are_places: bool = False) -> Naming:
    """Names replace ids that a program made up, or that `are_places`, and stand beside others."""
    ids = list(map(str, nodes))
    keys = (key for key in _NAMES if any(key in own for own in nodes.values()))
    found = {key: [_text(own.get(key)) for own in nodes.values()] for key in keys}
    found = {
        key: names
        for key, names in found.items()
        if any(name not in ("", id.strip()) for name, id in zip(names, ids, strict=True))
    }
    fit = [key for key, names in found.items() if _tell_apart(names)]
    if not fit:
        note = f"Kept the nodes' ids, and ignored their {' and '.join(map(repr, found))}."
        return Naming(list(nodes), [note] * bool(found), {})
    key = min(fit, key=lambda key: _are_numbers(found[key]))
    if not are_places and not all(map(_MADE_UP.fullmatch, ids)):
        return Naming(
            list(nodes), [], {id: x for id, x in zip(nodes, found[key], strict=True) if x}
        )
    labels, notes = distinct_names({id: x or id for id, x in zip(ids, found[key], strict=True)})
    if unnamed := found[key].count(""):
        notes.append(f"Kept the id of {hd.counted(unnamed, 'vertex')} with no name.")
    return Naming(labels, [f"Named the vertices by their {key!r}.", *notes], {})


def _tell_apart(names: list[str]) -> bool:
    """A label that many nodes share is a class, and so is a number that any two share."""
    given = list(filter(None, names))
    distinct = len(set(given))
    return 2 * distinct > len(names) and (distinct == len(given) or not _are_numbers(given))


def _are_numbers(names: list[str]) -> bool:
    return not any(character.isalpha() for name in names for character in name)


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value.strip()
    return str(value).removesuffix(".0") if type(value) in (int, float, Decimal) else ""
