"""What people would choose without a solver, at the same size as an answer."""

import math
from typing import Any

from hyperdense.api import pose_dksh
from hyperdense.arrays import Ints
from hyperdense.result import Result
from hyperdense.settings import Settings
from hyperdense.solving import solve


def most_popular(result: Result) -> Ints:
    """Under the answer's k or budget; for other questions, at the answer's cost."""
    asked: Any = result.parameters
    budget = None if "k" in asked else asked.get("budget", result.cost)
    settings = Settings(
        "popular", math.inf, include=asked.get("include", ()), exclude=asked.get("exclude", ())
    )
    return solve(*pose_dksh(result.hypergraph, asked.get("k"), budget), settings).vertex_ids
