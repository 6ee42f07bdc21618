"""Labels as property values of a stored graph, and back, with their types."""

import json
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import hyperdense as hd

# A datetime is also a date, so it comes first.
_TAGGED: dict[str, tuple[type, Any]] = {
    "datetime": (datetime, datetime.fromisoformat),
    "date": (date, date.fromisoformat),
    "decimal": (Decimal, Decimal),
}


def encoded(label: hd.Label) -> tuple[Any, bool]:
    """The value of `key`, and whether it is JSON. Raises if Neo4j could not give it back."""
    plain = _plain(label)
    if plain is None or isinstance(plain, list | dict):
        return json.dumps(plain, ensure_ascii=False), True
    return plain, False


def decoded(key: Any, is_json: bool | None) -> hd.Label:
    label: hd.Label = _typed(json.loads(key)) if is_json else key
    return label


def _plain(label: Any) -> Any:
    if isinstance(label, str):
        if label.isascii() or not any("\ud800" <= char <= "\udfff" for char in label):
            return label
        fault = "is not valid Unicode"
    elif isinstance(label, int):
        if -(1 << 63) <= label < 1 << 63:
            return label
        fault = "does not fit 64 bits"
    elif label is None or isinstance(label, float):
        return label
    elif isinstance(label, tuple):
        return [_plain(part) for part in label]
    else:
        for tag, (kind, _) in _TAGGED.items():
            if isinstance(label, kind):
                return {tag: str(label)}
        fault = f"is a {type(label).__name__}"
    raise hd.InputError(
        f"Neo4j cannot hold the label {label!r}, which {fault}. Make it plain text."
    )


def _typed(plain: Any) -> Any:
    if isinstance(plain, list):
        return tuple(map(_typed, plain))
    if isinstance(plain, dict):
        ((tag, text),) = plain.items()
        return _TAGGED[tag][1](text)
    return plain
