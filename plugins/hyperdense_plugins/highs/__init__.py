"""HiGHS in a process of its own.

On large models HiGHS ignores its time limit for minutes, and a thread cannot be ended. It also
cannot share a process with OR-Tools, which bundles another copy of it.
"""

from hyperdense_plugins.highs.bridge import run
from hyperdense_plugins.highs.model import (
    Floats,
    Model,
    Update,
    incidence_model,
    link_model,
    with_rows,
)

__all__ = ["Floats", "Model", "Update", "incidence_model", "link_model", "run", "with_rows"]
