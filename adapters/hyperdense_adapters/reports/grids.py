"""A group as a grid to draw: a row for each shared vertex, and a column for each hyperedge."""

from typing import NamedTuple

import numpy as np

import hyperdense as hd

_MOST_ROWS, _MOST_COLUMNS = 20, 32


class Grid(NamedTuple):
    title: str
    note: str
    rows: list[str]
    columns: list[str]
    held: hd.Mask
    """By row and column."""
    borrowed: list[bool]
    """By row."""


def grid(group: hd.Group) -> Grid:
    h = group.subhypergraph()
    uses = np.bincount(h.edge_vertices, minlength=h.n_vertices)
    shared = np.flatnonzero(uses > 1) if uses.max() > 1 else np.arange(h.n_vertices)
    rows = shared[np.argsort(-uses[shared], kind="stable")[:_MOST_ROWS]]
    # By name, which keeps the vertices of one kind together.
    words = hd.Wording(h)
    names = {v: words.named(h.vertex_labels[v]) for v in rows.tolist()}
    rows = np.array(sorted(names, key=lambda v: (len(names[v]) * names[v].isdigit(), names[v])))
    held = np.zeros((len(rows), h.n_edges), np.bool_)
    for at, v in enumerate(rows.tolist()):
        held[at, h.edges_at(v)] = True
    # The fullest columns, in an order that puts like beside like.
    columns = np.argsort(-held.sum(axis=0), kind="stable")[:_MOST_COLUMNS]
    columns = columns[np.lexsort(~held[::-1, columns])]
    borrowed = set(group.borrowed)
    from_denser = [label in borrowed for label in h.vertex_labels.take(rows)]
    notes = [f"Its id is {group.id}"]
    notes += [f"Density {group.float_density:,.4g}" + ", locally densest" * group.locally_densest]
    if any(from_denser):
        notes.append("Grey is borrowed from a denser level")
    if len(rows) < len(shared) or len(columns) < h.n_edges:
        notes.append(
            f"Showing {len(rows)} of {len(shared):,} rows, {len(columns)} of {h.n_edges:,} columns"
        )
    return Grid(
        f"{group.rank}. {group.reason}",
        ". ".join(notes) + ".",
        [names[v] for v in rows.tolist()],
        [hd.printable(label) for label in h.edge_labels.take(columns)],
        held[:, columns],
        from_denser,
    )
