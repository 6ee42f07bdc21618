"""What a hypergraph remembers of how it was read, and the part of that which may be stored.

A secret option is never remembered. A source's other options are stored only if it marks them with
the metadata "stored", since any other may hold a token, an address or a private query.
"""

import math
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from hyperdense.model.origin import Origin
from hyperdense.plugin.options import declared
from hyperdense.plugin.protocols import Source

FILES = ("costs", "ignore_file", "merge")
"""The keywords of `load` that may name files, and change the hypergraph."""
SHOWING = ("names", "name_key", "name_column", "name_property", "words")
"""Those that change only the text for people."""
FOR_COSTS, FOR_TEXT = ("cost_key", "cost_column"), ("encoding", "decimal_mark")
"""Those that a costs file takes for itself, and those that it shares with the input."""
OWN: tuple[str, ...] = (*FILES, *FOR_COSTS, *FOR_TEXT, "ignore", "merge_twins", "drop_amounts")
OWN += ("max_degree", "cliques", "distinct", "min_edge_size", "max_edge_size", "decimals")
"""Those that `load` takes whatever the source."""


def remembering(origin: Origin, source: Source | None, keywords: Mapping[str, Any]) -> Origin:
    options = declared(source)
    kept = {
        name: value
        for name, value in keywords.items()
        if name not in SHOWING and not (name in options and options[name].secret)
    }
    private = {name for name in kept if name in options and not is_stored(source, name)}
    return replace(origin, _keywords=origin._keywords | kept, _private=origin._private | private)


def is_stored(source: Source | None, name: str) -> bool:
    option = declared(source).get(name)
    return bool(option and option.metadata.get("stored") and not option.secret)


def reading_fields(origin: Origin) -> dict[str, Any]:
    """The field "reading" of a result's JSON. `withheld` names what must be given again."""
    keywords, withheld = {}, []
    for name, value in {**origin.guessed, **origin._keywords}.items():
        if name not in origin._private and (plain := _plain(value)) is not None:
            keywords[name] = plain
        elif name in origin._keywords:
            withheld.append(name)
    return {"reading": {"keywords": keywords, "withheld": withheld}} if keywords or withheld else {}


def _plain(value: Any) -> Any:
    """As JSON holds it; or None for an object, and for what may be an address."""
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple):
        items = [_plain(item) for item in value]
        return None if any(item is None or isinstance(item, list) for item in items) else items
    if isinstance(value, str):
        return None if "://" in value else value
    return value if isinstance(value, int | float) and math.isfinite(value) else None
