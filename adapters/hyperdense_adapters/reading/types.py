"""Arrow's many types as the few that a table holds, with the values that their owner sees."""

import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any
from uuid import UUID

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow

LISTS = (pa.ListType, pa.LargeListType, pa.FixedSizeListType)
OPAQUE = pa.struct([])
"""Stands in for a type that is not understood, which is an error only if its column is read."""
FAULTS = (pa.ArrowException, OverflowError, ValueError, KeyError)

_VIEWS = (pa.ListViewType, pa.LargeListViewType)
_TEXT = (pa.string(), pa.large_string(), pa.string_view())
_BYTES = (pa.binary(), pa.large_binary())
_BRACKETS = {"right": "(]", "left": "[)", "both": "[]", "neither": "()"}
_UNITS = {"Y": "Y", "A": "Y", "M": "M", "D": "D", "min": "m", "T": "m", "s": "s", "S": "s"}
_WEEKDAYS = ("SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT")


def type_name(field: Any) -> str:
    name, _ = _extension(field)
    return name or str(field.type)


def _extension(field: Any) -> tuple[str, bytes]:
    """Its name and parameters. Until its library is imported, only the field's metadata tells."""
    kind, said = field.type, field.metadata or {}
    if isinstance(kind, pa.BaseExtensionType):
        return kind.extension_name, getattr(kind, "__arrow_ext_serialize__", bytes)()
    return said.get(b"ARROW:extension:name", b"").decode(), said.get(
        b"ARROW:extension:metadata", b""
    )


def unwrapped(values: arrow.Array, field: Any) -> arrow.Array:
    """Without encodings, views and extensions, in lists too. Records are left as they are.

    It raises one of `FAULTS` for values that Python cannot hold, such as a day after the year 9999.
    """
    kind, (name, parameters) = values.type, _extension(field)
    if name:
        stored = values.storage if isinstance(kind, pa.BaseExtensionType) else values
        return _extended(unwrapped(stored, pa.field("", stored.type)), name, parameters)
    if pa.types.is_dictionary(kind):
        distinct = unwrapped(values.dictionary, pa.field("", kind.value_type))
        return arrow.call("take", uniform(distinct), values.indices)
    if pa.types.is_run_end_encoded(kind):
        rows = np.arange(values.offset, values.offset + len(values))
        runs = np.searchsorted(arrow.to_numpy(values.run_ends), rows, "right")
        return arrow.take(uniform(unwrapped(values.values, pa.field("", kind.value_type))), runs)
    if isinstance(kind, (*LISTS, *_VIEWS)):
        members = flat(values)
        plain = unwrapped(members, kind.value_field)
        return values if plain is members and isinstance(kind, LISTS) else relisted(values, plain)
    if kind in (pa.string_view(), pa.binary_view()):  # Few of Arrow's functions take views.
        return arrow.cast(values, pa.large_string() if kind in _TEXT else pa.large_binary())
    if pa.types.is_timestamp(kind) or pa.types.is_date(kind) or pa.types.is_duration(kind):
        _try_ends(values)
    return values


def _try_ends(times: arrow.Array) -> None:
    """Nanoseconds are never out of range, and would import pandas."""
    if getattr(times.type, "unit", "") != "ns" and times.null_count < len(times):
        counts = times.view(pa.int32() if times.type.bit_width == 32 else pa.int64())
        counts = arrow.to_numpy(arrow.call("drop_null", counts))
        arrow.from_numpy(np.array([counts.min(), counts.max()])).view(times.type).to_pylist()


def _extended(stored: arrow.Array, name: str, parameters: bytes) -> arrow.Array:
    """Text means itself. The numbers that an unknown extension stores may mean anything."""
    if name == "arrow.uuid":
        return _spelt(stored, lambda value: str(UUID(bytes=value)))
    if name == "arrow.bool8":
        return arrow.cast(stored, pa.bool_())
    if name == "pandas.period" and (spell := _period(json.loads(parameters)["freq"])):
        return _spelt(stored, spell)
    if name == "pandas.interval":
        brackets = _BRACKETS[json.loads(parameters)["closed"]]
        ends = [_spelt(end, str) for end in stored.flatten()]
        marks = arrow.from_texts([brackets[0], ", ", brackets[1], ""])
        return arrow.call(
            "binary_join_element_wise", marks[0], ends[0], marks[1], ends[1], marks[2], marks[3]
        )
    return (
        stored if stored.type in _TEXT or _is_bytes(stored.type) else pa.nulls(len(stored), OPAQUE)
    )


def _period(frequency: str) -> Callable[[int], str] | None:
    """How pandas writes the period that is so many after the first of 1970."""

    def moment(unit: str, count: int) -> str:
        return str(np.datetime64(count, unit)).replace("T", " ")  # type: ignore[call-overload]

    unit, _, anchor = frequency.lstrip("0123456789").partition("-")
    if unit == "Q":
        return lambda count: f"{1970 + count // 4}Q{count % 4 + 1}"
    if unit == "W":
        last = _WEEKDAYS.index(anchor) - 4
        return lambda count: "/".join(moment("D", 7 * count + last - back) for back in (6, 0))
    if unit in ("h", "H"):
        return lambda count: moment("m", 60 * count)
    return partial(moment, _UNITS[unit]) if unit in _UNITS else None


def flat(lists: arrow.Array) -> arrow.Array:
    """The members of all the lists, without the slow import that `flatten` makes."""
    return arrow.call("list_flatten", lists)


def list_sizes(lists: arrow.Array) -> hd.Ints:
    """A null counts as an empty list."""
    sizes = np.zeros(len(lists), np.int32)
    lengths = arrow.call("drop_null", arrow.call("list_value_length", lists))
    sizes[arrow.present(lists)] = arrow.to_numpy(lengths)
    return sizes


def relisted(lists: arrow.Array, members: arrow.Array) -> arrow.Array:
    """Lists of the same sizes, with other members."""
    offsets = arrow.from_numpy(arrow.pointers(list_sizes(lists)))
    blank = arrow.from_numpy(~arrow.present(lists))
    return pa.LargeListArray.from_arrays(offsets, members, mask=blank)


def uniform(values: arrow.Array) -> arrow.Array:
    """After `unwrapped`: one type for text and one for whole numbers, with '' and NaN as nulls."""
    kind = values.type
    if _is_bytes(kind):
        return uniform(_spelt(values, _bytes_text))
    if pa.types.is_decimal(kind) and not pa.types.is_decimal256(kind):
        return arrow.cast(values, pa.decimal128(kind.precision, kind.scale))
    if pa.types.is_integer(kind) and kind != pa.uint64():
        return arrow.cast(values, pa.int64())
    if pa.types.is_floating(kind):
        # Through text, a 32-bit 0.1 stays 0.1.
        values = values if kind == pa.float64() else values.cast(pa.string()).cast(pa.float64())
        return arrow.nulled(values, arrow.to_numpy(values.is_null(nan_is_null=True)))
    if kind in _TEXT or pa.types.is_null(kind):
        values = arrow.cast(values, pa.large_string())
        return arrow.nulled(values, arrow.equal(values, ""))
    return values


def _is_bytes(kind: Any) -> bool:
    return kind in _BYTES or bool(pa.types.is_fixed_size_binary(kind))


def _spelt(values: arrow.Array, spell: Callable[[Any], str]) -> arrow.Array:
    encoded = arrow.call("dictionary_encode", values)
    texts = arrow.from_texts([*map(spell, encoded.dictionary.to_pylist())])
    return arrow.call("take", texts, encoded.indices)


def _bytes_text(value: bytes) -> str:
    """Some writers store text as bytes. Other bytes are shown in hexadecimal."""
    with suppress(UnicodeError):
        if (text := value.decode()).isprintable() and not text.startswith("0x"):
            return text
    return "0x" + value.hex()
