"""Labels are text as typed. These notes point at text that was probably not meant as typed."""

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.coding import coded
from hyperdense_adapters.tables.delimited import DelimitedTable
from hyperdense_adapters.tables.table import Table

_MOST_LABELS = 500_000
_MISSING = ["NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "NONE", "\\N"]


def on_labels(labels: arrow.Array) -> list[str]:
    if not pa.types.is_large_string(labels.type) or not 0 < len(labels) <= _MOST_LABELS:
        return []
    if arrow.to_numpy(arrow.call("ascii_is_decimal", labels)).all():
        return []
    notes = [
        f"Read {label!r} as a vertex. If it stands for a missing value, leave those cells blank."
        for label in arrow.take(labels, arrow.among(labels, _MISSING)).to_pylist()
    ]
    plain = arrow.call("utf8_normalize", labels, options=arrow.kernels.Utf8NormalizeOptions("NFKD"))
    ids, forms = coded(arrow.call("utf8_lower", plain))
    if twins := len(labels) - len(forms):
        one, other = arrow.take(labels, ids == np.argmax(np.bincount(ids)))[:2].to_pylist()
        notes.append(
            f"Kept apart {hd.counted(twins, 'label')} spelt like another but for case or Unicode "
            f"form, such as {one!a} and {other!a}."
        )
    return notes


def on_first_row(table: Table) -> list[str]:
    """With no header to find, a title looks like a hyperedge."""
    if not isinstance(table, DelimitedTable) or table.header or len(table.sample) < 3:
        return []
    first, second, *_ = table.sample
    below = {cell for row in table.sample[1:] for cell in row.cells} - {""}
    if not below.isdisjoint(first.cells) or any(cell.isdigit() for cell in first.cells[:1]):
        return []
    if second.line == first.line + 1 and not all(map(str.isdigit, below)):
        return []
    return [
        f"Read line {first.line}, {' '.join(first.cells)[:40]!r}, as a hyperedge. If it is a title "
        f"or a header, say --set skip={second.line - 1}."
    ]
