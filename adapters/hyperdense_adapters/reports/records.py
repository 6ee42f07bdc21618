"""A frontier, a comparison, groups or levels for other programs to read."""

import json
from typing import Any

import hyperdense as hd
from hyperdense_adapters import writing


def write_json(value: hd.Frontier | hd.Comparison | hd.Groups | hd.Levels, target: Any) -> None:
    writing.write_json(target, value.to_dict())


def write_csv(frontier: hd.Frontier, target: Any) -> None:
    """The points of the JSON. `add` and `drop` stay JSON lists, since a label may hold anything."""
    points = frontier.to_dict()["points"]
    writing.write_csv(target, list(points[0]), (map(_cell, point.values()) for point in points))


def write_members(found: hd.Groups | hd.Levels, target: Any) -> None:
    columns = found.columns
    writing.write_csv(target, list(columns), zip(*columns.values(), strict=True))


def _cell(value: Any) -> Any:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list) else value
