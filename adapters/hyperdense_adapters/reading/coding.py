"""Numbers the distinct values of a column in order of first appearance, a block at a time."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow

_BATCH = 1 << 22
_SMALL_TABLE = 1 << 24


class Coded(NamedTuple):
    """Entry i is `values[ids[i]]`, or missing where its id is -1."""

    ids: hd.Ints
    values: arrow.Array


class _Waiting(NamedTuple):
    values: arrow.Array
    run_lengths: hd.Ints | None
    present: hd.Mask | None


class Coder:
    """Small whole numbers, the usual ids, index a table. Anything else goes to Arrow's hashing."""

    def __init__(self, what: str = "The column") -> None:
        self._what = what
        self._type = None
        # A bytearray grows in place, where joining a list of blocks would double the memory.
        self._ids = bytearray()
        self._known: list[arrow.Array] = []
        self._count = 0
        self._table: hd.Ints | None = np.zeros(0, np.int32)
        self._waiting: list[_Waiting] = []
        self._waiting_count = 0

    def add(self, values: arrow.Array) -> None:
        present = arrow.present(values) if values.null_count else None
        values = values if present is None else arrow.take(values, present)
        if not len(values):
            self._hash_waiting()
            self._append(np.zeros(0, np.int32), present)
            return
        self._type = self._type or values.type
        if values.type != self._type:
            raise hd.InputError(
                f"{self._what} holds {self._type} in one file and {values.type} in another. "
                "Give it one type."
            )
        if self._table is not None and (ids := self._look_up(values, self._table)) is not None:
            self._append(ids, present)
            return
        self._table = None
        runs = arrow.call("run_end_encode", values)
        if 2 * len(runs.values) < len(values):
            lengths = np.diff(arrow.to_numpy(runs.run_ends), prepend=np.int32(0))
            self._waiting.append(_Waiting(runs.values, lengths, present))
        else:
            self._waiting.append(_Waiting(values, None, present))
        self._waiting_count += len(self._waiting[-1].values)
        # Each round hashes the known values again, so it waits for at least as many new ones.
        if self._waiting_count > max(_BATCH, self._count):
            self._hash_waiting()

    def finish(self) -> Coded:
        self._hash_waiting()
        values = pa.concat_arrays(self._known) if self._known else arrow.from_texts([])
        coded = Coded(np.frombuffer(self._ids, np.int32), values)
        self._ids, self._known, self._table = bytearray(), [], None
        pa.default_memory_pool().release_unused()
        return coded

    def _append(self, ids: hd.Ints, present: hd.Mask | None) -> None:
        if present is not None:
            spread = np.full(len(present), -1, np.int32)
            spread[present] = ids
            ids = spread
        self._ids += ids.data

    def _look_up(self, values: arrow.Array, table: hd.Ints) -> hd.Ints | None:
        numbers = _whole_numbers(values)
        if numbers is None or numbers.min() < 0:
            return None
        if (top := int(numbers.max())) >= len(table):
            if top > _SMALL_TABLE + len(self._ids) // 4:
                return None
            self._table = np.zeros(top + top // 2 + 1, np.int32)
            self._table[: len(table)] = table
            table = self._table
        # The table holds id + 1, so that its untouched pages mean "not seen" and take no memory.
        ids = table.take(numbers)
        if len(unseen := np.flatnonzero(ids == 0)):
            new = numbers[unseen]
            marks = (unseen - len(ids)).astype(np.int32)
            np.minimum.at(table, new, marks)
            first = unseen[table.take(new) == marks]
            table[numbers[first]] = np.arange(self._count + 1, self._count + len(first) + 1)
            ids[unseen] = table.take(new)
            self._known.append(arrow.take(values, first))
            self._count += len(first)
        ids -= 1
        return ids

    def _hash_waiting(self) -> None:
        if not self._waiting:
            return
        # The known values go first, which keeps their ids.
        known = [values for values in self._known if len(values)]
        chunks = pa.chunked_array([*known, *(part.values for part in self._waiting)])
        encoded = arrow.call("dictionary_encode", chunks).chunks[len(known) :]
        for part, chunk in zip(self._waiting, encoded, strict=True):
            ids = arrow.to_numpy(chunk.indices)
            ids = ids if part.run_lengths is None else np.repeat(ids, part.run_lengths)
            self._append(ids, part.present)
        self._known, self._count = [encoded[-1].dictionary], len(encoded[-1].dictionary)
        self._waiting, self._waiting_count = [], 0


def _whole_numbers(values: arrow.Array) -> hd.Ints | None:
    """The values as numbers, if no two different ones can give the same number, as 007 and 7 do."""
    if pa.types.is_signed_integer(values.type):
        return arrow.to_numpy(values)
    if not pa.types.is_large_string(values.type):
        return None
    offsets, letters = arrow.text_bytes(values)
    lengths = np.diff(offsets)
    if lengths.min() < 1 or lengths.max() > 18 or letters.min() < 48 or letters.max() > 57:
        return None
    if np.any((letters.take(offsets[:-1]) == ord("0")) & (lengths > 1)):
        return None
    return arrow.to_numpy(arrow.cast(values, pa.int64()))


def coded(values: arrow.Array) -> Coded:
    coder = Coder()
    coder.add(values)
    return coder.finish()
