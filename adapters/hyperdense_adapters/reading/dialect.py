"""What separates the cells of a text, and which of its lines are comments."""

import re
from typing import NamedTuple

import hyperdense as hd
from hyperdense_adapters.reading.text import Text

BLANKS = " "
"""As a delimiter: any run of spaces and tabs."""

WHOLE = "\0"
"""As a delimiter: none, since text holds no zero byte. Each line is one cell."""

NAMES = {mark: name for name, mark in hd.SEPARATORS.items() if mark != "\n"} | {WHOLE: "none"}
TABLE_SUFFIXES = (".csv", ".tsv", ".tab")

# A lone # or % starts a comment. '#jam' is a label, unless everything else is a number.
_COMMENT = r"(?m)^[ \t]*+(?:#++|%++)(?: .*|[-=]*)$"
_ANY_COMMENT = r"(?m)^[ \t]*+[#%].*"
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]++|"")*+"')
_NUMBERS = re.compile(r"[\d\s.+-]+")
_SAMPLE_LINES = 500


class Dialect(NamedTuple):
    delimiter: str
    comment: str = ""
    """A pattern for the lines to leave out."""
    skip: int = 0
    """Lines to leave out at the top."""
    comment_marks: bytes = b"#%"
    """Every comment holds one of these, which spares most blocks the pattern."""

    @property
    def in_words(self) -> str:
        if self.delimiter == WHOLE:
            return "each line taken whole"
        name = NAMES.get(self.delimiter)
        return f"separated by {f'{name}s' if name else repr(self.delimiter)}"


def sniff(text: Text, delimiter: str | None, skip: int, tabular: bool) -> Dialect:
    """`tabular` says that this is a CSV or TSV, whose cells may hold spaces and start with #."""
    lines = text.start().split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\t]*', lines[0]):
        delimiter, skip = delimiter or declared[1], max(skip, 1)
    comment = _COMMENT
    if tabular:
        comment = ""
        for number, line in enumerate(lines[skip:-1], skip + 1):
            if re.match(_COMMENT, line):
                skip = number
            elif line.strip(" \t,;"):
                break
    body = "\n".join(lines[skip : skip + _SAMPLE_LINES])
    if comment and re.fullmatch(r"[\s,;]*\d[\d\s,;]*", re.sub(_ANY_COMMENT, "", body)):
        comment = _ANY_COMMENT
    if delimiter is not None:
        return Dialect(_given(delimiter), comment, skip)
    body = _QUOTED.sub("x", re.sub(comment, "", body))
    sample = [line.strip(" ") for line in body.split("\n") if line.strip()]
    return Dialect(_likeliest(sample, text.file.suffix, tabular), comment, skip)


def _given(delimiter: str) -> str:
    named = {name: mark for mark, name in NAMES.items()} | {"\\t": "\t", "whitespace": BLANKS}
    mark = named.get(delimiter.lower(), delimiter)
    if len(mark) != 1 or not mark.isascii() or mark in '"\r\n':
        raise hd.InputError(
            f"The delimiter cannot be {delimiter!r}. "
            f"Give one ASCII character, or one of: {', '.join(NAMES.values())}."
        )
    return mark


def _likeliest(lines: list[str], suffix: str, tabular: bool) -> str:
    def merit(mark: str) -> tuple[int, bool]:
        counts = [line.strip().count(mark) for line in lines]
        return sum(map(bool, counts)), len(set(counts)) == 1

    if suffix in (".tsv", ".tab") and merit("\t")[0]:
        return "\t"
    # On a tie the comma comes last, as it is the likeliest to be part of a label or a number.
    best = max("\t;|,", key=merit)
    holding = [line for line in lines if best in line.strip()]
    spaced = [line for line in lines if best not in line.strip() and len(line.split()) > 1]
    numeric = bool(_NUMBERS.fullmatch(" ".join(lines[1:] or lines)))
    if tabular:
        if holding:
            return best
        # A space in the header alone is part of a name, such as 'Product ID'.
        in_rows = any(len(line.split()) > 1 for line in lines[1:] or lines)
        return BLANKS if in_rows and numeric else "\t" if suffix == ".tsv" else ","
    if not holding or len(holding) < len(spaced):
        return BLANKS
    if best == "\t":
        inner_spaces = any(" " in cell.strip() for line in holding for cell in line.split("\t"))
        if numeric or (spaced and not inner_spaces):
            return BLANKS
    return best
