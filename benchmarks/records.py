"""Measurements kept on disk as they are made, so that a long benchmark can be run in parts."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

FOLDER = Path(".cache/bench")


def recorded(name: str, measure: Callable[[], dict[str, Any]], *, reuse: bool) -> dict[str, Any]:
    """Measure and store under `name`, or with `reuse` return what is already stored there."""
    path = FOLDER / f"{name}.json"
    if not (reuse and path.exists()):
        FOLDER.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(measure()))
    record: dict[str, Any] = json.loads(path.read_text())
    print(name, record, flush=True)
    return record
