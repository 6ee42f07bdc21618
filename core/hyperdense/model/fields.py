"""Labels and numbers as the fields of JSON."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from hyperdense.model.labels import plain


def jsonable(label: Any) -> Any:
    """A label as JSON holds it: a composite key is a list, and an unknown type is its text."""
    if isinstance(label, str | int) or (isinstance(label, float) and math.isfinite(label)):
        return label
    if isinstance(label, tuple | list):
        return [part if type(part) in (str, int) else jsonable(part) for part in label]
    return str(label) if (own := plain(label)) is label else jsonable(own)


def plain_fields(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: jsonable(value) for name, value in values.items()}


def density_text(density: Fraction | None) -> str | None:
    return None if density is None else f"{density.numerator}/{density.denominator}"
