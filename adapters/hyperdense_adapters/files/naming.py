"""Labels for vertices that a file both numbers and names."""

import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import hyperdense as hd
from hyperdense_adapters.exchange.attributes import Attributes

_NAMES = ("name", "Name", "label", "Label", "id")
"""igraph keeps in an attribute 'id' what the ids were in the file that it read."""
_SERIAL = re.compile(r"[nv]?\d+(\.0)?(::n\d+)*")
"""The ids that programs make up, such as 7, n7, and n7::n0 within a group of yEd."""


def distinct_names(names: Mapping[Any, str]) -> tuple[list[str], list[str]]:
    """A label for each id, in order, and the notes. Vertices that share a name stay apart."""
    labels, uses = list(names.values()), Counter(names.values())
    shared = sum(count > 1 for count in uses.values())
    while len(uses) < len(labels):
        labels = [f"{x} ({id})" if uses[x] > 1 else x for id, x in zip(names, labels, strict=True)]
        uses = Counter(labels)
    return labels, [f"Added the id to {hd.counted(shared, 'shared name')}."] * bool(shared)


def node_labels(nodes: Mapping[Any, Attributes]) -> tuple[list[Any], list[str]]:
    """A label for each node, and the notes, where an id may be a name or only a number."""
    ids = list(map(str, nodes))
    keys = (key for key in _NAMES if any(key in own for own in nodes.values()))
    found = {key: [_text(own.get(key)) for own in nodes.values()] for key in keys}
    found = {
        key: names
        for key, names in found.items()
        if any(name not in ("", id.strip()) for name, id in zip(names, ids, strict=True))
    }
    fit = [key for key, names in found.items() if _tell_apart(names)]
    if not fit or len(set(ids)) < len(ids) or not all(map(_SERIAL.fullmatch, ids)):
        unused = " and ".join(map(repr, found))
        return list(nodes), [f"Kept the nodes' ids, and ignored their {unused}."] * bool(found)
    key = min(fit, key=lambda key: _are_numbers(found[key]))
    labels, notes = distinct_names({id: x or id for id, x in zip(ids, found[key], strict=True)})
    if unnamed := found[key].count(""):
        notes.append(f"Kept the id of {hd.counted(unnamed, 'vertex')} with no name.")
    return labels, [f"Named the vertices by their {key!r}.", *notes]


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
