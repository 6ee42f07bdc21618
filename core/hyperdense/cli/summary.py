"""A presentation on the terminal."""

from collections.abc import Iterator

from rich.cells import cell_len
from rich.table import Column, Table
from rich.text import Text

from hyperdense.cli.terminal import STYLES, console, print_fields
from hyperdense.model.text import printable
from hyperdense.present.facts import Excerpt, Fact, Presentation

_GAP = 2


def show(presentation: Presentation) -> None:
    """An excerpt without a title belongs to the headline, and so comes before the facts."""
    console().print(presentation.headline, style="bold")
    leading = [excerpt for excerpt in presentation.excerpts if not excerpt.title]
    for table in (table for excerpt in leading for table in _tables(excerpt)):
        console().print(table)
    if facts := [fact for fact in presentation.facts if fact.text]:
        console().line(bool(leading))
        print_fields((fact.name, _styled(fact)) for fact in facts)
    for excerpt in (excerpt for excerpt in presentation.excerpts if excerpt.title):
        for i, table in enumerate(_tables(excerpt)):
            console().print()
            console().print(excerpt.title + ", continued" * bool(i), style="bold")
            console().print(table)


def _styled(fact: Fact) -> Text:
    text = fact.text + " (-o FILE or --json lists all)" * fact.is_cut
    return Text(printable(text), STYLES[fact.tone])


def _tables(excerpt: Excerpt) -> Iterator[Table]:
    """Text wraps. A number is never cut: the columns that do not fit go on in another table."""
    listing = excerpt.listing()
    header, rows = listing.header, listing.rows
    widths = [max(map(cell_len, column)) + _GAP for column in zip(header, *rows, strict=True)]
    parts = [[0]]
    for i in range(1, len(header)):
        is_full = sum(widths[j] for j in parts[-1]) + widths[i] - _GAP > console().width
        if is_full and not listing.words and len(parts[-1]) > 1:
            parts.append([0])
        parts[-1].append(i)
    for part in parts:
        columns = [
            Column(header[i], overflow="fold", no_wrap=excerpt.columns[i].kind == "label")
            if i < listing.words
            else Column(header[i], justify="right", no_wrap=True)
            for i in part
        ]
        table = Table(
            *columns, box=None, pad_edge=False, header_style="dim", show_header=any(header)
        )
        for row, tone in zip(rows, excerpt.tones or [""] * len(rows), strict=True):
            table.add_row(*(printable(row[i]) for i in part), style=STYLES[tone])
        yield table
