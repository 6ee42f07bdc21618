from fractions import Fraction


def edges(h):
    """Each hyperedge as a set of labels."""
    return [set(edge) for edge in h.labelled_edges()]


def weights(h):
    return list(map(Fraction, h.weight_amounts.texts()))


def costs(h):
    return dict(zip(h.vertex_labels, map(Fraction, h.cost_amounts.texts()), strict=True))


def content(h):
    """All that a hypergraph says, whatever the order of its vertices."""
    return edges(h), list(h.edge_labels), weights(h), costs(h)


def notes(h):
    return " ".join(h.origin.notes)
