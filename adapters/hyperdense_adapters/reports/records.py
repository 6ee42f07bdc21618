"""A frontier, a plan, a comparison, groups or levels for other programs to read."""

import json
from typing import Any

import hyperdense as hd
from hyperdense_adapters import writing

_Tabled = hd.Frontier | hd.Plan | hd.Groups | hd.Levels


def write_json(value: _Tabled | hd.Comparison, target: Any) -> None:
    writing.write_json(target, value.to_dict())


def write_csv(value: _Tabled, target: Any) -> None:
    """Several labels in a cell stay a JSON list, since a label may hold anything."""
    columns = value.table("export").columns
    cells = (
        map(_listed, each.values) if each.kind == "labels" else each.values for each in columns
    )
    writing.write_csv(target, [each.key for each in columns], zip(*cells, strict=True))


def _listed(labels: Any) -> str:
    return json.dumps(labels, ensure_ascii=False)
