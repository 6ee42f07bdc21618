"""Solvers on their way to another process."""

import pickle
import sys
from collections.abc import Mapping

from hyperdense.model.errors import HyperdenseError, blamed_on
from hyperdense.plugin.registry import Registry

Parcels = Mapping[str, bytes | str]
"""Each solver pickled alone, so that one that cannot travel fails alone. Text says why."""


def packed(solver: object) -> bytes | str:
    """An installed solver goes by its name, and one from a plugin file with its code."""
    import cloudpickle

    module = sys.modules.get(type(solver).__module__)
    by_value = module is not None and not _importable(module.__name__)
    try:
        if by_value:
            cloudpickle.register_pickle_by_value(module)
        return bytes(cloudpickle.dumps(solver))
    except Exception as error:
        return f"{type(error).__name__}: {error}"
    finally:
        if by_value:
            cloudpickle.unregister_pickle_by_value(module)


def _importable(module: str) -> bool:
    """Whether a new process would find it: not so for a file that was loaded by its path."""
    package = module.partition(".")[0]
    return any(finder.find_spec(package, None) for finder in sys.meta_path)


def unopened(parcels: Parcels) -> dict[str, str]:
    """Why each that cannot be unpickled here cannot."""
    lacking = {}
    for name, parcel in parcels.items():
        try:
            if isinstance(parcel, bytes):
                pickle.loads(parcel)
        except Exception as error:
            lacking[name] = f"{type(error).__name__}: {error}"
    return lacking


def unpacked(parcels: Parcels, needed: str) -> Registry:
    registry = Registry()
    for name, parcel in parcels.items():
        try:
            with blamed_on("solver", name):
                if isinstance(parcel, str):
                    raise pickle.PicklingError(f"it cannot be sent to a worker ({parcel})")
                registry.solvers[name] = pickle.loads(parcel)
        except HyperdenseError:
            if name == needed:
                raise
    return registry
