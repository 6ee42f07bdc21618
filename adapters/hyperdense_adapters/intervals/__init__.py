"""Tables of starts and ends, as a source and a sink."""

from typing import Any

import hyperdense as hd
from hyperdense_adapters import writing
from hyperdense_adapters.exchange import exporting
from hyperdense_adapters.intervals.options import IntervalOptions


class IntervalSource:
    name = "intervals"
    summary = "A table of starts and ends: whole numbers, dates or times."
    options = IntervalOptions

    def recognise(self, request: hd.Request) -> bool:
        """Two columns could as well be a graph's edges, so the content alone never decides."""
        return "start_column" in request.given or "end_column" in request.given

    def read(self, request: hd.Request, options: IntervalOptions) -> hd.Hypergraph:
        from hyperdense_adapters.intervals.reader import read

        return read(request, options)


class IntervalSink:
    name = "intervals"
    summary = "Intervals of whole numbers, as a table of starts and ends."
    writes = (hd.Intervals,)

    def recognise(self, target: Any) -> bool:
        return False

    def check(self, target: Any, options: None) -> None:
        writing.check_target(target)

    def write(self, h: hd.Intervals, target: Any, options: None) -> None:
        starts, ends = (list(map(str, h.vertex_labels.take(at))) for at in (h.first, h.last))
        try:
            sizes = [int(end) - int(start) + 1 for start, end in zip(starts, ends, strict=True)]
        except ValueError:
            sizes = None
        if sizes != h.edge_sizes.tolist() or not h.cost_amounts.all_one:
            raise hd.InputError(
                "This format is written only for consecutive whole numbers without costs. "
                "Choose another, such as HIF."
            )
        if h.n_edges and (beyond := h.n_vertices - int(h.last.max() - h.first.min()) - 1):
            exporting.report(
                f"Left out {hd.counted(beyond, 'vertex')} before the first interval or after the "
                "last, which a table of intervals cannot hold."
            )
        columns: dict[str, Any] = {"name": h.edge_labels, "start": starts, "end": ends}
        if not h.weight_amounts.all_one:
            columns["weight"] = h.weight_amounts.texts()
        writing.write_csv(target, list(columns), zip(*columns.values(), strict=True))


@hd.hookimpl
def hyperdense_sources() -> list[hd.Source]:
    return [IntervalSource()]


@hd.hookimpl
def hyperdense_sinks() -> list[hd.Sink]:
    return [IntervalSink()]
