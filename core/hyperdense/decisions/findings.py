"""An answer with what may have been worked out besides it."""

from dataclasses import dataclass, field

from hyperdense.decisions.changes import Changes
from hyperdense.decisions.estimates import Smoothing
from hyperdense.decisions.explanation import Explanation
from hyperdense.decisions.holdout import Holdout, Verdict
from hyperdense.decisions.uncovered import Uncovered
from hyperdense.model.choice import Choice


@dataclass(frozen=True, eq=False)
class Findings(Choice):
    """The fields of `Result`, for the modules that put them into words and JSON."""

    explanation: Explanation | None = field(default=None, repr=False)
    holdout: Holdout | None = field(default=None, repr=False)
    smoothing: Smoothing | None = field(default=None, repr=False, kw_only=True)
    verdict: Verdict | None = field(default=None, repr=False, kw_only=True)
    uncovered: tuple[Uncovered, ...] | None = field(default=None, repr=False, kw_only=True)
    changes: Changes | None = field(default=None, repr=False, kw_only=True)
