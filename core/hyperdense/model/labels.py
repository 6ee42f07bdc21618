"""The user's own names for vertices and hyperedges."""

from __future__ import annotations

import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, overload

import numpy as np

from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.origin import Origin
from hyperdense.model.text import printable

Label = Hashable
_BATCH = 1 << 16


class Labels(Sequence[Label]):
    """The labels of vertices or hyperedges: an immutable sequence, indexed by id.

    The values are a range, a numpy array, an Arrow array or any sequence. Labels that come in an
    array stay in it, and one becomes a Python object only when it is asked for.
    """

    _places: tuple[Labels, Ints | None] | None = None
    """Once `_tracked`: the labels that these were taken from, and their ids there if not all."""

    def __init__(self, values: Any, _ids: Ints | None = None) -> None:
        if isinstance(values, Labels) and _ids is None:
            values, _ids, self._places = values._values, values._ids, values._places
        if isinstance(values, np.ndarray) and values.dtype.kind in "OMm":
            values = list(values)
        self._values: Any = _all_plain(values) if isinstance(values, list) else values
        self._ids = _ids

    @classmethod
    def of(cls, values: Any) -> Labels:
        """Wrap values as labels, unless they already are."""
        return values if isinstance(values, Labels) else cls(values)

    def take(self, ids: Ids) -> list[Label]:
        """The labels of some ids, in the same order."""
        at = np.asarray(ids, np.int64) if self._ids is None else self._ids[np.asarray(ids, np.intp)]
        values = self._values
        if isinstance(values, np.ndarray):
            return list(values[at].tolist())
        if hasattr(values, "to_pylist"):
            return list(values.take(at).to_pylist())
        return [values[i] for i in at.tolist()]

    def runs(self, ids: Ints) -> list[Label] | None:
        """Name each run of consecutive ids among rising `ids`, such as "3..7" for days.

        This gives None unless the values can name a run, which they do by having a method
        ``run(first, last)``.
        """
        if not hasattr(self._values, "run"):
            return None
        at = ids if self._ids is None else self._ids[ids]
        runs = np.split(at, np.flatnonzero(np.diff(at) != 1) + 1) if len(at) else []
        return [self._values.run(int(run[0]), int(run[-1])) for run in runs]

    def _tracked(self) -> Labels:
        """The same labels, whose subsets can tell their places in these."""
        same = Labels(self)
        same._places = self, None
        return same

    def _among(self, whole: Labels) -> Ints | None:
        if self._places is None or self._places[0] is not whole:
            return None
        return np.arange(len(self)) if self._places[1] is None else self._places[1]

    def subset(self, ids: Ints) -> Labels:
        """The labels of some ids, in that order under new ids from 0, making no Python objects."""
        some = Labels(self._values, ids if self._ids is None else self._ids[ids])
        if self._places:
            whole, at = self._places
            some._places = whole, ids if at is None else at[ids]
        return some

    def find(self, wanted: Iterable[Label]) -> list[int | None]:
        """The id of each of some labels, or None for one that is not there, found in one pass.

        Text that was typed at a terminal has no type. So if no label equals "7", that text finds
        the label that is written the same way, such as the number 7.
        """
        wanted = list(wanted)
        if not wanted:
            return []
        asked = set(wanted)
        found = {label: i for i, label in enumerate(self) if label in asked}
        if texts := {label for label in asked - found.keys() if isinstance(label, str)}:
            found |= {text: i for i, label in enumerate(self) if (text := str(label)) in texts}
        return [found.get(label) for label in wanted]

    @property
    def _counted(self) -> int:
        """How many there were before any was dropped, if they are mere numbers; otherwise 0."""
        return len(self._values) if isinstance(self._values, range) else 0

    def _column(self) -> Any:
        """The labels and nothing else: an Arrow array if they are columnar, or else a list."""
        import pyarrow as pa

        values = self._values
        if isinstance(values, range):
            values = pa.array(np.arange(values.start, values.stop, values.step))
        elif len(getattr(values, "columns", ())) == 1:
            values = values.columns[0]
        if not isinstance(values, pa.Array):
            return list(self)
        return values if self._ids is None else values.take(self._ids)

    def __arrow_array__(self, type: Any = None) -> Any:
        import pyarrow as pa

        column = self._column()
        return pa.array(column, type) if isinstance(column, list) else column

    def __len__(self) -> int:
        return len(self._values if self._ids is None else self._ids)

    @overload
    def __getitem__(self, index: int) -> Label: ...
    @overload
    def __getitem__(self, index: slice) -> list[Label]: ...
    def __getitem__(self, index: int | slice) -> Label | list[Label]:
        at = range(len(self))[index]
        return self.take(at) if isinstance(at, range) else self.take([at])[0]

    def __iter__(self) -> Iterator[Label]:
        for start in range(0, len(self), _BATCH):
            yield from self.take(np.arange(start, min(start + _BATCH, len(self))))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Labels | list | tuple):
            return NotImplemented
        return len(self) == len(other) and list(self) == list(other)

    __hash__ = None  # type: ignore[assignment]

    def __repr__(self) -> str:
        shown = ", ".join(map(repr, self[:6]))
        return f"Labels([{shown}{', ...' if len(self) > 6 else ''}])"


def plain(label: Any) -> Any:
    """A label with Python's own values in place of numpy's, within tuples too."""
    if isinstance(label, np.datetime64 | np.timedelta64) and isinstance(label.item(), int):
        # Python has nothing finer than microseconds, so numpy would give a bare count.
        coarse = label.astype(f"{label.dtype.kind}8[us]")
        is_fine = np.datetime_data(label.dtype)[0] == "ns"
        return coarse.item() if is_fine and coarse == label else str(label)
    if isinstance(label, tuple) and _hold_numpy(label):
        return tuple(map(plain, label))
    return label.item() if isinstance(label, np.generic) else label


def _all_plain(labels: list[Any]) -> tuple[Any, ...]:
    return tuple(map(plain, labels) if _hold_numpy(labels) else labels)


def _hold_numpy(labels: Sequence[Any]) -> bool:
    kinds = set(map(type, labels))
    if any(issubclass(kind, np.generic) for kind in kinds):
        return True
    if not any(issubclass(kind, tuple) for kind in kinds):
        return False
    return _hold_numpy([*chain.from_iterable(x for x in labels if isinstance(x, tuple))])


def ids_by_label(known: Labels, labels: list[Any]) -> Ints:
    """The id of each label, or -1. One format's 7 is another's '7', and JSON has no tuples."""
    own = list(known)
    as_is = {label: v for v, label in enumerate(own)}
    labels = [hashable(label) for label in labels]
    ids = np.array([as_is.get(label, -1) for label in labels], np.int64)
    if len(missing := np.flatnonzero(ids < 0)):
        exact = set(labels)
        as_text = {printable(label): v for v, label in enumerate(own) if label not in exact}
        ids[missing] = [as_text.get(printable(labels[i]), -1) for i in missing.tolist()]
    return ids


def hashable(label: Any) -> Any:
    if isinstance(label, dict):
        return str(label)
    return tuple(map(hashable, label)) if isinstance(label, list) else label


def as_merged(labels: Iterable[Label], relabelled: Mapping[Any, Any]) -> list[Any]:
    """What each became, by an origin's `relabelled`: itself, another, or None if it is ignored."""
    became = {printable(old): new for old, new in relabelled.items()}
    return [became.get(printable(x), x) for x in labels] if became else list(labels)


def as_read(labels: Iterable[Label], known: Labels, origin: Origin) -> list[Any]:
    """As `as_merged`, also for a label or a twin that the input itself never held."""
    changes, given = {**origin._aliases, **origin.relabelled}, list(labels)
    if origin._keywords.get("merge_twins"):
        spelt = {untwinned(label): label for label in chain(changes, known)}
        given = [spelt.setdefault(untwinned(label), label) for label in given]
    return as_merged(given, changes)


def untwinned(label: Label) -> Label:
    """The same for all labels that differ only in case, blanks or Unicode form."""
    if not isinstance(label, str):
        return label
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())
