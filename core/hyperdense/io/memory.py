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
from hyperdense.options.reading import reading_with
from hyperdense.plugin.options import canonical, declared
from hyperdense.plugin.protocols import Source

SHOWN = (*reading_with("shown"), "name_key", "name_column")
"""The keywords that change only the text for people."""
FILES = tuple(name for name in reading_with("metavar", "FILE") if name not in SHOWN)
"""Those that may name files, and change the hypergraph."""
FOR_COSTS, FOR_TEXT = ("cost_key", "cost_column"), ("encoding", "decimal_mark")
"""Those that a costs file takes for itself, and those that it shares with the input."""
STEPS = tuple(name for name in reading_with() if name not in ("format", *SHOWN))
OWN = (*STEPS, *FOR_COSTS, *FOR_TEXT)
"""Those that `load` takes whatever the source."""


def remembering(origin: Origin, source: Source | None, keywords: Mapping[str, Any]) -> Origin:
    """Each value in one form, so that a result is the same however its keywords were given."""
    options, kept = declared(source), {}
    for name, value in keywords.items():
        option = options.get(name)
        if name in SHOWN or (option and (option.secret or option.metadata.get("shown"))):
            continue
        if option:
            value = canonical(option, value)
        elif name in reading_with("repeats") and isinstance(value, str | os.PathLike):
            value = [value]
        kept[name] = value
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
    reading = {"keywords": keywords, "withheld": sorted(withheld)}
    return {"reading": reading} if keywords or withheld else {}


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
