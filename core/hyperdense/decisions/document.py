"""One answer as JSON. Users store it, so a field may be added but never removed."""

from collections.abc import Iterator
from typing import Any

from hyperdense.decisions.estimates import Estimate
from hyperdense.decisions.fields import density_text, name_fields, plain_fields, rounding_fields
from hyperdense.decisions.findings import Findings
from hyperdense.io.memory import reading_fields
from hyperdense.model.choice import jsonable
from hyperdense.model.fingerprint import fingerprint

SCHEMA_VERSION = 1


def document(result: Findings) -> dict[str, Any]:
    h, dropped = result.hypergraph, result.changes.drop if result.changes else ()
    return {
        "schema_version": SCHEMA_VERSION,
        "problem": result.problem,
        "parameters": plain_fields(result.parameters),
        "solver": result.solver,
        "status": result.status,
        "objective": result.objective,
        "bound": result.bound,
        "gap": result.gap,
        **rounding_fields(h, result.rounding_only),
        "covered_weight": result.covered_weight,
        "cost": result.cost,
        "density": density_text(result.density),
        "vertices": jsonable(result.vertices),
        **({} if result.runs is None else {"runs": jsonable(result.runs)}),
        "edges": jsonable(result.edges),
        "guarantee": result.guarantee,
        "seconds": round(result.seconds, 4),
        "fingerprint": result.whole.fingerprint if result.whole else fingerprint(h),
        **reading_fields(h.origin),
        **name_fields(h, [*result.vertices, *dropped]),
        **dict(_besides(result)),
    }


def _besides(result: Findings) -> Iterator[tuple[str, Any]]:
    if result.explanation:
        yield "explanation", result.explanation.to_dict()
    if result.holdout and (verdict := result.verdict):
        fields = result.holdout._asdict() | verdict._asdict()
        today = fields.pop("current")
        yield "holdout", fields | ({"current": today._asdict()} if today else {})
    if result.smoothing:
        parts = vars(result.smoothing).items()
        yield "smoothing", {k: x._asdict() if isinstance(x, Estimate) else x for k, x in parts}
    if result.changes:
        yield "changes", plain_fields(vars(result.changes))
    if result.uncovered is not None:
        yield "uncovered", [plain_fields(row._asdict()) for row in result.uncovered]
