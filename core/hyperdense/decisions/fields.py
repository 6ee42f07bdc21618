"""What the JSON of an answer, a frontier, levels and groups has in common."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from hyperdense.model.choice import jsonable
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.text import printable


def plain_fields(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: jsonable(value) for name, value in values.items()}


def density_text(density: Fraction | None) -> str | None:
    return None if density is None else f"{density.numerator}/{density.denominator}"


def name_fields(h: Hypergraph, labels: Iterable[Label]) -> dict[str, Any]:
    """The names of these vertices, by their labels as text."""
    names = h.origin.names
    return {"names": {printable(x): names[x] for x in labels if x in names}} if names else {}


def rounding_fields(h: Hypergraph, rounding_only: bool = False) -> dict[str, Any]:
    """The rounding that the user asked for, and that which leaves a gap."""
    asked = {} if h.origin.decimals is None else {"decimals": h.origin.decimals}
    return asked | ({"rounding_only": True} if rounding_only else {})
