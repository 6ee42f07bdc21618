"""Delimited text with a hyperedge in each row."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.coding import Coder
from hyperdense_adapters.reading.dialect import BLANKS
from hyperdense_adapters.tables import remarks
from hyperdense_adapters.tables.delimited import DelimitedTable
from hyperdense_adapters.tables.table import notes_of


def read_baskets(tables: Sequence[DelimitedTable], row_names: bool) -> hd.Hypergraph:
    vertices, sizes, names = Coder(), [np.zeros(0, np.int32)], [arrow.from_texts([])]
    for table in tables:
        for rows in table.rows():
            cells, widths = rows.cells(), rows.widths
            if cells.null_count or row_names:
                keep, firsts = arrow.present(cells), rows.ptr[:-1]
                filled = np.logical_or.reduceat(keep, firsts)
                table.dropped["blank line"] += len(filled) - int(filled.sum())
                if row_names:
                    if len(unnamed := np.flatnonzero(filled & ~keep[firsts])):
                        raise table.error("The row has no name.", int(rows.lines[unnamed[0]]))
                    names.append(arrow.take(cells, firsts[filled]))
                    keep = keep.copy()
                    keep[firsts] = False
                cells = arrow.take(cells, keep)
                widths = np.diff(arrow.pointers(keep)[rows.ptr])[filled]
            vertices.add(cells)
            sizes.append(widths.astype(np.int32))
    ids, labels = vertices.finish()
    first = tables[0]
    format, unit = ("lines", "line") if first.dialect.delimiter == BLANKS else ("baskets", "row")
    reading = f"a hyperedge per {unit}{', its name first' * row_names}, {first.in_words}"
    return hd.Hypergraph.from_csr(
        arrow.pointers(np.concatenate(sizes)),
        ids,
        arrow.LabelColumns(labels),
        edge_labels=arrow.LabelColumns(pa.concat_arrays(names)) if row_names else None,
        origin=hd.Origin(
            format,
            reading + ", below a header" * bool(first.header),
            (*notes_of(tables), *remarks.on_first_row(first), *remarks.on_labels(labels)),
            tuple(path for table in tables for path in table.paths),
        ),
    )
