"""A table as Markdown or LaTeX, in which every cell stays text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import hyperdense as hd

_MARKUP = re.compile(r"[\\`*_\[\]<>|&~$#@:]|(?<=www)\.")
_TEX = str.maketrans(
    {sign: "\\" + sign for sign in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        # After the end of a row, these would be read as an argument of that.
        "[": "{[}",
        "*": "{*}",
    }
)
_MOST_ROWS, _MOST_CHARACTERS, _BETWEEN_COLUMNS = 40, 84, 3
"""What a page of an article holds in a small font. LaTeX lets the rest run off the paper."""
_MOST_FLOATS = 10


class Bold(str):
    """A cell that stands out."""


class Tabular(NamedTuple):
    caption: str
    header: list[str]
    rows: list[list[str]]
    text_columns: int
    """How many columns are set to the left. The others hold numbers."""


def markdown(table: Tabular) -> str:
    def cell(text: str) -> str:
        plain = _MARKUP.sub(r"\\\g<0>", hd.printable(str(text)))
        return f"**{plain}**" if isinstance(text, Bold) else plain

    rule = ["---"] * table.text_columns + ["---:"] * (len(table.header) - table.text_columns)
    lines = [map(cell, table.header), rule, *(map(cell, row) for row in table.rows)]
    return f"{cell(table.caption)}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def latex(table: Tabular) -> str:
    """In as many parts as it takes for each to fit on a page. It needs no package."""
    parts = [
        _floating(part._replace(caption="Continued.") if at else part)
        # LaTeX can hold back only so many tables while it waits for a page to fill.
        + "\\clearpage\n" * ((at + 1) % _MOST_FLOATS == 0)
        for at, part in enumerate(_parts(table))
    ]
    return "\n".join(parts)


def _parts(table: Tabular) -> Iterator[Tabular]:
    """Each has the columns of text, and some of the others."""
    columns = zip(table.header, *table.rows, strict=True)
    widths = [max(map(len, column)) + _BETWEEN_COLUMNS for column in columns]
    text = range(table.text_columns)
    sets = [[*text]]
    for i in range(len(text), len(widths)):
        if len(sets[-1]) > len(text) and sum(widths[j] for j in [*sets[-1], i]) > _MOST_CHARACTERS:
            sets.append([*text])
        sets[-1].append(i)
    for start in range(0, len(table.rows) or 1, _MOST_ROWS):
        for kept in sets:
            lines = table.header, *table.rows[start : start + _MOST_ROWS]
            header, *rows = ([line[i] for i in kept] for line in lines)
            yield table._replace(header=header, rows=rows)


def _floating(table: Tabular) -> str:
    def cell(text: str) -> str:
        plain = re.sub("-(?=-)", "-{}", hd.printable(str(text)).translate(_TEX))
        return rf"\textbf{{{plain}}}" if isinstance(text, Bold) else plain

    header, *rows = (" & ".join(map(cell, row)) + r" \\" for row in (table.header, *table.rows))
    sides = "l" * table.text_columns + "r" * (len(table.header) - table.text_columns)
    lines = [
        *(r"\begin{table}", r"\centering", rf"\caption{{{cell(table.caption)}}}"),
        r"\smallskip\small",
        *(rf"\begin{{tabular}}{{{sides}}}", r"\hline", header, r"\hline", *rows, r"\hline"),
        *(r"\end{tabular}", r"\end{table}"),
    ]
    return "\n".join(lines) + "\n"
