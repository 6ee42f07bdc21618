"""The conformance kit: a plugin's own claims, tried against brute force. It needs no pytest.

Each function returns a `Report`, or raises `ConformanceError` with the smallest failing instance.
"""

from hyperdense.testing.formats import check_round_trip
from hyperdense.testing.report import Check, ConformanceError, Report
from hyperdense.testing.solvers import check_solver
from hyperdense.testing.sources import check_source

__all__ = [
    "Check",
    "ConformanceError",
    "Report",
    "check_round_trip",
    "check_solver",
    "check_source",
]
