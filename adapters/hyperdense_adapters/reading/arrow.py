"""Arrow without its two slow imports, either of which takes longer than reading most files.

`pa.array`, `pa.scalar`, `to_numpy` and any compute call with a Python or numpy argument import
pandas where it is installed. Array methods such as `take` and `cast` import `pyarrow.compute`,
which builds and documents a wrapper for each of some 300 kernels. The functions here do neither.
"""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

import hyperdense as hd


class _Kernels:
    """The names of `pyarrow.compute`, from the private module behind it while that has them."""

    def __getattr__(self, name: str) -> Any:
        try:
            found = getattr(import_module("pyarrow._compute"), name)
        except (ImportError, AttributeError):
            found = getattr(import_module("pyarrow.compute"), name)
        return vars(self).setdefault(name, found)


kernels = _Kernels()

Array = Any
"""A `pyarrow.Array`."""


def call(kernel: str, *arguments: Any, options: Any = None) -> Any:
    """One of Arrow's compute functions, on Arrow arrays and scalars."""
    return kernels.call_function(kernel, arguments, options)


def cast(values: Array, kind: Any) -> Array:
    if values.type == kind:
        return values
    return call("cast", values, options=kernels.CastOptions.safe(kind))


def from_numpy(values: NDArray[Any]) -> Array:
    if values.dtype == np.bool_:
        kind, data = pa.bool_(), np.packbits(values, bitorder="little")
    else:
        kind, data = pa.from_numpy_dtype(values.dtype), np.ascontiguousarray(values)
    return pa.Array.from_buffers(kind, len(values), [None, pa.py_buffer(data)])


def to_numpy(values: Array) -> NDArray[Any]:
    """Whole numbers or truth values, with no nulls."""
    if pa.types.is_boolean(values.type):
        return to_numpy(cast(values, pa.uint8())).view(np.bool_)
    kind = np.dtype(str(values.type))
    if not len(values):
        return np.empty(0, kind)
    return np.frombuffer(values.buffers()[1], kind, len(values), values.offset * kind.itemsize)


def from_offsets(offsets: hd.Ints, data: Any) -> Array:
    """Text i is `data[offsets[i]:offsets[i + 1]]`, where the offsets have 64 bits."""
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(data)]
    return pa.Array.from_buffers(pa.large_string(), len(offsets) - 1, buffers)


def from_texts(texts: Sequence[str]) -> Array:
    encoded = [text.encode() for text in texts]
    return from_offsets(pointers(np.fromiter(map(len, encoded), np.int64)), b"".join(encoded))


def text_bytes(texts: Array) -> tuple[hd.Ints, NDArray[np.uint8]]:
    """The reverse of `from_offsets`, with the offsets counted from 0."""
    _, offsets, data = texts.buffers()
    at = np.frombuffer(offsets, np.int64, len(texts) + 1, texts.offset * 8)
    return at - at[0], np.frombuffer(data or b"", np.uint8)[at[0] : at[-1]]


def pointers(sizes: NDArray[Any]) -> hd.Ints:
    ptr = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=ptr[1:])
    return ptr


def take(values: Array, at: NDArray[Any]) -> Array:
    """The values at some positions, or under a mask."""
    return call("filter" if at.dtype == np.bool_ else "take", values, from_numpy(at))


def present(values: Array) -> hd.Mask:
    if not values.null_count:
        return np.ones(len(values), np.bool_)
    return to_numpy(call("is_valid", values))


def nulled(values: Array, missing: hd.Mask) -> Array:
    if not missing.any():
        return values
    return call("if_else", from_numpy(missing), pa.nulls(1, values.type)[0], values)


def among(values: Array, texts: Sequence[str]) -> hd.Mask:
    return within(values, from_texts(texts))


def within(values: Array, others: Array) -> hd.Mask:
    """As `among`, for any type. A null is within `others` only if they hold one."""
    return to_numpy(call("is_in", values, options=kernels.SetLookupOptions(others)))


def equal(texts: Array, text: str) -> hd.Mask:
    """A null equals nothing."""
    same = call("equal", texts, from_texts([text])[0])
    return to_numpy(call("and_kleene", same, call("is_valid", texts)))


def matching(texts: Array, pattern: str) -> hd.Mask:
    """Where a regular expression of RE2 is found. There may be no nulls."""
    options = kernels.MatchSubstringOptions(pattern)
    return to_numpy(call("match_substring_regex", texts, options=options))


def found(values: Array, pattern: str, clues: Sequence[bytes]) -> hd.Mask:
    """As `matching`, for any column. Text that holds none of `clues` is passed over at once."""
    mask = np.zeros(len(values), np.bool_)
    if pa.types.is_large_string(values.type) and len(values):
        letters = text_bytes(values)[1].tobytes()
        # One byte is sought many times as fast as several, and rules out a column of codes.
        if any(all(byte in letters for byte in clue) and clue in letters for clue in clues):
            filled = present(values)
            mask[filled] = matching(take(values, filled), pattern)
    return mask


def replaced(texts: Array, pattern: str, replacement: str) -> Array:
    options = kernels.ReplaceSubstringOptions(pattern, replacement)
    return call("replace_substring_regex", texts, options=options)


def decomposed(texts: Array) -> Array:
    """In Unicode's form NFKD, where letters that only look different are the same."""
    return call("utf8_normalize", texts, options=kernels.Utf8NormalizeOptions("NFKD"))


class LabelColumns:
    """Labels for `hd.Labels` that stay in Arrow. Several columns give tuples."""

    def __init__(self, *columns: Array) -> None:
        self.columns = columns

    def __len__(self) -> int:
        return len(self.columns[0])

    def take(self, at: hd.Ints) -> "LabelColumns":
        return LabelColumns(*(take(column, at) for column in self.columns))

    def to_pylist(self) -> list[Any]:
        lists = [column.to_pylist() for column in self.columns]
        return list(lists[0] if len(lists) == 1 else zip(*lists, strict=True))
