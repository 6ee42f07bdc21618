"""The solver, source or sink under test, given by name or as an object."""

from copy import copy
from typing import Any

from hyperdense.model.errors import InputError
from hyperdense.plugin.contributions import require_shape
from hyperdense.plugin.registry import Registry, require_added_plugins


def enlisted(kind: str, part: Any, registry: Registry) -> tuple[str, Registry]:
    """Its name, and a registry that has it. An object stands in for any that has its name."""
    if isinstance(part, str):
        require_added_plugins(registry)
        if part not in getattr(registry, kind):
            raise InputError.unknown(kind[:-1], part, sorted(getattr(registry, kind)))
        return part, registry
    require_shape(kind, part)
    own = copy(registry)
    setattr(own, kind, {**getattr(registry, kind), part.name: part})
    return part.name, own
