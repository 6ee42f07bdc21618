"""What a page or a workbook says first: its title, the decision, and how far to rely on it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import hyperdense as hd

MOST_DRAWN = 50
"""An answer of more vertices is drawn as a point on a curve."""


@dataclass(frozen=True)
class CoverOptions:
    applies_to = "a page or a workbook"

    title: str | None = field(
        default=None, metadata={"help": "The title of a report or a workbook.", "metavar": "TEXT"}
    )


class Cover(NamedTuple):
    """Plain text throughout."""

    title: str
    source: str
    headline: str
    caveats: list[tuple[str, str]]
    facts: list[tuple[str, str]]
    excerpts: list[Any]


def cover(value: Any, options: CoverOptions) -> Cover:
    """What the whole tables repeat is left out of the summary."""
    shown, paths = value.present(), value.hypergraph.origin.paths

    def facts(role: str) -> list[tuple[str, str]]:
        return [(fact.name, fact.text + fact.aside) for fact in shown.facts if fact.role == role]

    return Cover(
        hd.printable(options.title or shown.title),
        ", ".join(hd.printable(path.name) for path in dict.fromkeys(paths[:3])),
        shown.brief or shown.headline,
        facts("caveat"),
        [("In full", shown.headline)] * bool(shown.brief) + facts("detail"),
        [excerpt for excerpt in shown.excerpts if not excerpt.repeats],
    )
