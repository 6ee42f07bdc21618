"""The HTML page of groups or of levels."""

from html import escape
from typing import Any

import hyperdense as hd
from hyperdense_adapters.reports import page
from hyperdense_adapters.reports.cover import CoverOptions
from hyperdense_adapters.reports.curves import MOST_ROWS
from hyperdense_adapters.reports.grids import Grid, grid

_MOST_GROUPS = 50
_SHOWN = {
    "rank": ("number", "The group's place, where 1 is the best."),
    "vertex": ("label", "As the input calls it."),
    "role": ("text", "A hyperedge of the group, a vertex of it, or one that a denser level lends."),
    "label": ("label", "As the input calls it."),
    "name": ("text", "The vertex's name."),
    "level": ("number", "Its level, where 1 is the densest."),
    "density": ("number", "The weight that its level or group adds, divided by the cost."),
}


def write(found: hd.Groups | hd.Levels, target: Any, options: CoverOptions) -> None:
    columns = {name: values for name, values in found.columns.items() if name in _SHOWN}
    shown = [_column(name, values[:MOST_ROWS]) for name, values in columns.items()]
    title = "Every member" if isinstance(found, hd.Groups) else "Every vertex"
    table = {"title": title, "count": len(columns["density"]), "columns": shown}
    drawn = found[:_MOST_GROUPS] if isinstance(found, hd.Groups) else ()
    figures = "".join(_figure(grid(group)) for group in drawn)
    page.fill(found, {"curve": None, "tables": [table], "rows": 0}, target, options, figures)


def _column(name: str, cells: list[Any]) -> dict[str, Any]:
    kind, meaning = _SHOWN[name]
    if kind != "number":
        cells = ["" if cell is None else hd.printable(cell) for cell in cells]
    return {"title": name, "kind": kind, "values": cells, "meaning": meaning}


def _figure(drawn: Grid) -> str:
    head = "".join(f'<th scope="col"><span>{escape(name)}</span></th>' for name in drawn.columns)
    body = "".join(
        f'<tr class="{"borrowed" * borrowed}"><th scope="row">{escape(name)}</th>'
        + "".join(f"<td>{'●' * held}</td>" for held in row)
        + "</tr>"
        for name, row, borrowed in zip(drawn.rows, drawn.held.tolist(), drawn.borrowed, strict=True)
    )
    return (
        f'<section class="group"><h2>{escape(drawn.title)}</h2>'
        f'<p class="source">{escape(drawn.note)}</p><div class="scroll"><table>'
        f"<thead><tr><td></td>{head}</tr></thead><tbody>{body}</tbody></table></div></section>"
    )
