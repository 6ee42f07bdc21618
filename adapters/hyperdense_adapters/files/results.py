"""An answer as JSON, or its vertices as a table."""

from typing import Any

import hyperdense as hd
from hyperdense_adapters import writing
from hyperdense_adapters.exchange import exporting


def write_json(result: hd.Result, target: Any) -> None:
    writing.write_json(target, result.to_dict())


def write_csv(result: hd.Result, target: Any) -> None:
    """Each chosen vertex, with its cost and the weight of the covered hyperedges that hold it."""
    labels = list(result.hypergraph.vertex_labels)
    if len(set(map(type, labels))) > 1:
        # Read back, the file must name the chosen vertex and not its twin of another type.
        chosen = set(map(writing.label_text, result.vertices))
        twins = [label for label in labels if writing.label_text(label) in chosen]
        exporting.require_distinct(twins, list(map(writing.label_text, twins)), "CSV")
    columns = {each.key: each.values for each in result.table("export").columns}
    writing.write_csv(target, list(columns), zip(*columns.values(), strict=True))
