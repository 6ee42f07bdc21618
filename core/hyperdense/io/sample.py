"""A glimpse of a hypergraph in the user's labels, which makes a wrong reading plain."""

import logging
from collections.abc import Callable

import numpy as np

from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.origin import Origin
from hyperdense.model.text import printable

_SHOWN, _WIDTH = 6, 40


def sample_edge(h: Hypergraph) -> tuple[Label, list[Label], int]:
    """The label, first vertices and size of the first hyperedge that has several, if one has."""
    top = h.select_edges(np.arange(min(h.n_edges, 100)))
    edge = int(np.argmax(top.edge_sizes > 1))
    first = getattr(top, "first", None)
    size = int(top.edge_sizes[edge])
    ids = top.edge(edge)[:_SHOWN] if first is None else first[edge] + np.arange(min(size, _SHOWN))
    return top.edge_labels[edge], h.vertex_labels.take(ids), size


def sample_in_words(h: Hypergraph) -> str:
    """For example "A = {'fig', 'oat'}", or nothing if there is no hyperedge."""
    if not h.n_edges:
        return ""
    name, labels, size = sample_edge(h)
    shown = [quoted(label) for label in labels]
    shown += [f"and {size - len(labels):,} more"] * (size > len(labels))
    return f"{_short(name)} = {{{', '.join(shown)}}}"


def announce(origin: Origin, sample: Callable[[], str], lead: str = "Read as") -> None:
    """Log how an input was read, and what was dropped. The command line shows both."""
    log = logging.getLogger("hyperdense")
    if log.isEnabledFor(logging.INFO):
        reading, one = ": ".join(filter(None, (origin.format, origin.reading))), sample()
        log.info("%s %s.%s", lead, reading, f" One hyperedge is {one}." * bool(one))
        for note in origin.notes:
            log.info("%s", note, extra={"tone": "warning"})


def quoted(label: Label) -> str:
    """In quotes if it is text, so that a comma within a label cannot pass for one between two."""
    mark = ('"' if "'" in label else "'") if isinstance(label, str) else ""
    return f"{mark}{_short(label)}{mark}"


def _short(label: Label) -> str:
    text = printable(label)
    return text if len(text) <= _WIDTH else text[: _WIDTH - 3] + "..."
