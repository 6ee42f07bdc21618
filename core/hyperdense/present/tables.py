"""A whole table of a result, once, for the page, the workbook, CSV and pandas."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from hyperdense.model.arrays import Ints
from hyperdense.model.errors import HyperdenseError
from hyperdense.model.labels import Label
from hyperdense.present.wording import Wording

Kind = Literal["label", "text", "labels", "number", "money", "share"]
FIGURES = ("number", "money", "share")


class Column(NamedTuple):
    key: str
    """Its name for programs, whatever the input's words."""
    title: str
    kind: Kind
    """A cell of "labels" is a tuple of vertices."""
    values: Sequence[Any]
    meaning: str


class Table(NamedTuple):
    title: str
    columns: list[Column]
    total: int
    """How many rows there are, of which the columns may hold only the first."""

    def spread(self, most: int) -> "Table":
        """At most so many rows from end to end, even on both a plain and a log scale."""
        rows = spread_rows(len(self.columns[0].values), most)
        columns = [c._replace(values=[c.values[i] for i in rows.tolist()]) for c in self.columns]
        return self._replace(columns=columns)

    def to_pandas(self) -> Any:
        return frame({column.key: column.values for column in self.columns})


def spread_rows(count: int, most: int | None) -> Ints:
    if most is None or count <= most:
        return np.arange(count)
    spread = np.linspace(1, count, most // 2), np.geomspace(1, count, most // 2)
    return np.unique(np.concatenate(spread).round().astype(np.int64)) - 1


def frame(data: Any) -> Any:
    try:
        import pandas
    except ImportError:
        raise HyperdenseError("to_pandas needs pandas: pip install pandas.") from None
    return pandas.DataFrame(data)


def vertex_columns(labels: Sequence[Label], names: Any, words: Wording) -> list[Column]:
    """The labels, and the names if the input has any."""
    noun = words.vertex.singular
    columns = [Column("vertex", noun, "label", labels, f"The {noun}, as the input calls it.")]
    if names:
        columns.append(Column("name", "name", "text", [names.get(x) for x in labels], "Its name."))
    return columns


def amount_kind(is_money: bool) -> Kind:
    return "money" if is_money else "number"
