"""The HTML page of groups or of levels."""

from html import escape
from typing import Any

import hyperdense as hd
from hyperdense_adapters.reports import page
from hyperdense_adapters.reports.cover import CoverOptions
from hyperdense_adapters.reports.grids import Grid, grid

_MOST_GROUPS = 50
_IN_THE_SUMMARY = ("score", "locally_densest")


def write(found: hd.Groups | hd.Levels, target: Any, options: CoverOptions) -> None:
    table = found.table("members", page.MOST_ROWS)
    table = table._replace(columns=[c for c in table.columns if c.key not in _IN_THE_SUMMARY])
    tables = [table, *(found.table(x, page.MOST_ROWS) for x in found.tables if x != "members")]
    words = hd.Wording(found.hypergraph)
    data = {"curve": None, "tables": [page.as_data(each, words) for each in tables], "rows": 0}
    drawn = found[:_MOST_GROUPS] if isinstance(found, hd.Groups) else ()
    page.fill(found, data, target, options, "".join(_figure(grid(group)) for group in drawn))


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
