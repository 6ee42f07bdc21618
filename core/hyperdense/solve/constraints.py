"""The vertices that the user includes or excludes, as ids."""

from collections.abc import Iterable
from typing import Any

from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.text import printable
from hyperdense.solve.settings import Settings


def decided(h: Hypergraph, settings: Settings) -> tuple[list[int], list[int], dict[str, Any]]:
    if not h.n_edges:
        raise InputError("The input has no hyperedges, so there is nothing to cover.")
    return decided_ids(h, settings.include, settings.exclude)


def decided_ids(
    h: Hypergraph, included: Iterable[Label], excluded: Iterable[Label]
) -> tuple[list[int], list[int], dict[str, Any]]:
    """The ids to include, those to exclude, and both by their labels as parameters."""
    include, exclude = vertex_ids(h, included, "include"), vertex_ids(h, excluded, "exclude")
    if both := sorted(set(include) & set(exclude)):
        raise InputError(f"The vertex {h.vertex_labels[both[0]]!r} is both included and excluded.")
    given = {"include": include, "exclude": exclude}
    named = {name: tuple(h.vertex_labels.take(ids)) for name, ids in given.items() if ids}
    return include, exclude, named


def vertex_ids(h: Hypergraph, labels: Iterable[Label], purpose: str) -> list[int]:
    wanted = [labels] if isinstance(labels, str) else list(labels)
    found = h.vertex_labels.find(wanted)
    for label, vertex in zip(wanted, found, strict=True):
        if vertex is None:
            if named := [own for own, name in h.origin.names.items() if name == label]:
                raise InputError(
                    f"{label!r} is only a name. To {purpose} that vertex, give its label: "
                    f"{' or '.join(map(printable, named[:5]))}."
                )
            raise InputError.unknown(f"vertex to {purpose}:", label, h.vertex_labels[:100_000])
    return sorted({vertex for vertex in found if vertex is not None})
