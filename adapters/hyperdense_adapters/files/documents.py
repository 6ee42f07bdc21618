"""Parsing JSON within the limits, with nothing lost on the way."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading import limits
from hyperdense_adapters.reading.text import Text

_STRING = re.compile(r'"(?:[^"\\\n]++|\\.)*+"?')
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}\n"))


class TrailingDataError(hd.InputError):
    """One value ended and another began, as in JSON Lines."""


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"an object has the key {key!r} twice")
    return found


_DECODER = json.JSONDecoder(object_pairs_hook=_object, parse_float=Decimal)


def parse(text: Text, content: str | None = None, line: int | None = None) -> Any:
    """The whole of `text`, or the `content` of one `line`. Fractions are exact, as Decimals."""
    content = text.whole() if content is None else content
    _check_nesting(text, content, line or 1)
    try:
        return _DECODER.decode(content)
    except json.JSONDecodeError as error:
        where = f"column {error.colno}"
        way = " For one document, say --format json." if line and content in ("[", "{") else ""
        message = f"This is not valid JSON: {error.msg} ({where}).{way}"
        fault = text.error(message, line or error.lineno)
        fault = fault.advising({"format": "json"}) if way else fault
        raise (TrailingDataError(fault) if error.msg == "Extra data" else fault) from None
    except ValueError as error:
        raise text.error(f"Cannot read this JSON: {error}.", line) from None
    except ArithmeticError:
        raise text.error("A number is too large to read.", line) from None


def _check_nesting(text: Text, content: str, line: int) -> None:
    if content.count("[") + content.count("{") <= limits.NESTING:
        return
    marks = _STRING.sub("", content).encode().translate(None, _NOT_BRACKETS)
    depth = 0
    for start in range(0, len(marks), 1 << 20):
        block = np.frombuffer(marks[start : start + (1 << 20)], np.uint8)
        steps = np.isin(block, list(b"[{")).astype(np.int32) - np.isin(block, list(b"]}"))
        depths = depth + np.cumsum(steps)
        if depths.max() > limits.NESTING:
            line += marks.count(b"\n", 0, start + int(np.argmax(depths > limits.NESTING)))
            raise text.error(f"The nesting is deeper than the limit of {limits.NESTING}.", line)
        depth = depths[-1]


@contextmanager
def located(text: Text) -> Iterator[None]:
    """Put the file's name before errors that were raised without it."""
    try:
        yield
    except hd.InputError as error:
        if str(error).startswith(text.file.name):
            raise
        placed = text.error(error.args[0]).advising(*error.advice)
        raise placed.asking(error.ways, error.columns) from None


def shown(value: Any) -> str:
    """A parsed value as JSON again, short enough for a message."""
    return json.dumps(value, default=float, ensure_ascii=False)[:60]
