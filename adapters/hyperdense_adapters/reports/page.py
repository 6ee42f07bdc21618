"""One HTML page that needs no network.

Users' text reaches it in two ways only: escaped in the summary, and as JSON that the script puts
into text nodes. The page's own policy forbids every request and every other script.
"""

import json
import re
from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

import hyperdense as hd
from hyperdense_adapters import writing
from hyperdense_adapters.reports.cover import CoverOptions, cover

MOST_ROWS = 200_000
_MOST = {"covered": 50_000, "uncovered": 20_000}
_MOST_MEMBERS = 25
_NAMED = re.compile(r"[^\s,]+ \([^()]*\)")


def write(value: hd.Result | hd.Frontier | hd.Plan, target: Any, options: CoverOptions) -> None:
    words, chart = hd.Wording(value.hypergraph), value.chart
    tables = {
        name: as_data(value.table(name, _MOST.get(name, MOST_ROWS)), words)
        for name in value.tables
        if name != "rows"
    }
    # The script makes the table of a frontier's rows from the chart's columns.
    rows = chart.table.total if chart and "rows" in value.tables else 0
    first = _by_change(tables.pop("changes"), value) if "changes" in tables else []
    data: dict[str, Any] = {"curve": chart and _curve(chart, words), "rows": rows}
    first += [tables.pop(name) for name in ("rules", "breakdown") if name in tables]
    data |= {"tables": [*first, *tables.values()], "leading": len(first) + 1}
    fill(value, data, target, options)


def _by_change(table: dict[str, Any], result: Any) -> list[dict[str, Any]]:
    """A table for each kind of change, so that many additions cannot hide the drops."""
    adds, drops = len(result.changes.add), len(result.changes.drop)
    parts = [("What to add", adds, slice(adds)), ("What to drop", drops, slice(adds, None))]
    return [
        {
            "title": title,
            "count": count,
            "columns": [each | {"values": each["values"][rows]} for each in table["columns"][1:]],
        }
        for title, count, rows in parts
        if count
    ] or [table]


def fill(
    value: Any, data: dict[str, Any], target: Any, options: CoverOptions, figures: str = ""
) -> None:
    """Write the page. The script shows `data`, and `figures` is HTML to follow the summary."""
    front, origin = cover(value, options), value.hypergraph.origin
    meanings = [(c.title, c.meaning) for each in front.excerpts for c in each.columns if c.meaning]
    script = "\n".join(map(_asset, ("format.js", "chart.js", "table.js", "main.js")))
    page = Template(_asset("page.html")).substitute(
        title=escape(front.title),
        source=escape(front.source),
        headline=escape(front.headline),
        caveats=_terms("caveats", front.caveats),
        facts=_terms("facts", front.facts),
        listings="".join(_unbroken(each.listing()).html() for each in front.excerpts)
        + _terms("meanings", meanings)
        + figures,
        notes=escape(" ".join(map(hd.printable, origin.notes))),
        version=hd.__version__,
        style=_asset("page.css"),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )
    with writing.replacing_text(target) as file:
        file.write(page)


def _unbroken(listing: Any) -> Any:
    """A line breaks between two named vertices, and not within one."""

    def joined(text: str) -> str:
        return _NAMED.sub(lambda found: found[0].replace(" ", "\N{NO-BREAK SPACE}"), text)

    return listing._replace(rows=[tuple(map(joined, row)) for row in listing.rows])


def _terms(style: str, terms: list[tuple[str, str]]) -> str:
    inner = "".join(f"<dt>{escape(name)}</dt><dd>{escape(text)}</dd>" for name, text in terms)
    return inner and f'<dl class="{style}">{inner}</dl>'


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text("utf-8")


def _curve(chart: Any, words: hd.Wording) -> dict[str, Any]:
    return {
        "title": chart.title,
        "note": chart.note,
        "axis": chart.axis,
        "axisTitle": chart.axis_title,
        "total": chart.total,
        "marks": [mark._asdict() for mark in chart.marks],
        "series": [series._asdict() for series in chart.series],
        "columns": {each["key"]: each for each in as_data(chart.table, words)["columns"]},
    }


def as_data(sheet: Any, words: hd.Wording) -> dict[str, Any]:
    """A table for the page's script."""

    def several(labels: Any) -> list[str]:
        more = len(labels) - _MOST_MEMBERS
        return [*map(words.named, labels[:_MOST_MEMBERS]), *[f"and {more:,} more"] * (more > 0)]

    shown = {
        "labels": several,
        "label": hd.printable,
        "text": lambda text: hd.printable(text or ""),
        "share": lambda share: round(share, 9),
    }
    columns = [
        each._asdict() | {"values": list(map(shown.get(each.kind, lambda x: x), each.values))}
        for each in sheet.columns
    ]
    return {"title": sheet.title, "count": sheet.total, "columns": columns}
