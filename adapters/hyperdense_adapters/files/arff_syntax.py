"""The attributes and rows of Weka's ARFF."""

import re
from typing import Literal, NamedTuple

from hyperdense_adapters.reading.text import Text

_QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_TOKEN = re.compile(rf"""{_QUOTED}|%.*|[{{}},]|[^\s{{}},%]++""")
_ATTRIBUTE = re.compile(rf"(?i)@attribute\s+({_QUOTED}|[^\s{{]+)\s*(\S.*)")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
_Kind = Literal["nominal", "numeric", "string", "date"]
_KINDS: dict[str, _Kind] = {"numeric": "numeric", "real": "numeric", "integer": "numeric"}
_KINDS |= {"string": "string", "date": "date"}


class Attribute(NamedTuple):
    name: str
    kind: _Kind
    values: list[str]
    """Those that a nominal attribute declares. A sparse row leaves out the first."""
    cells: dict[int, str | None]
    """By row. None is a missing value, and a sparse row may have no entry."""


class Relation:
    def __init__(self, text: Text) -> None:
        self._text = text
        self.attributes: list[Attribute] = []
        self.lines: list[int] = []
        self.weights: dict[int, str] = {}
        self.weighted_attributes = 0
        self.sparse = False
        lines = ((line, content) for line, content in text.lines() if content[0] != "%")
        for line, content in lines:
            if content.lower().startswith("@data"):
                break
            if not content.lower().startswith("@relation"):
                self.attributes.append(self._attribute(line, content))
        else:
            raise text.error("There is no @data line. Get the whole file.")
        for line, content in lines:
            self._add_row(line, content)

    def _attribute(self, line: int, content: str) -> Attribute:
        if not (found := _ATTRIBUTE.match(content)):
            raise self._text.error("Expected '@attribute NAME TYPE' or '@data'.", line)
        name, kind = _unquoted(found[1]), found[2]
        tokens, weight = _without_weight(_tokens(kind))
        self.weighted_attributes += weight is not None
        if kind[0] == "{":
            if "}" not in tokens:
                raise self._text.error("Expected '}' after the values, on the same line.", line)
            return Attribute(name, "nominal", _values(tokens[1 : tokens.index("}")]), {})
        if known := _KINDS.get(re.split(r"\W", kind.lower())[0]):
            return Attribute(name, known, [], {})
        raise self._text.error(f"The type {kind[:40]!r} is not read. Make the table flat.", line)

    def _add_row(self, line: int, content: str) -> None:
        row, width = len(self.lines), len(self.attributes)
        self.lines.append(line)
        tokens, weight = _without_weight(_tokens(content))
        if weight is not None:
            self.weights[row] = weight
        tokens = [token for token in tokens if token != ","]
        places: list[int] | range = range(width)
        if tokens[:1] == ["{"] and tokens[-1] == "}":
            self.sparse = True
            numbers, tokens = tokens[1:-1:2], tokens[2:-1:2]
            places = [int(x) for x in numbers if x.isdecimal() and len(x) < 10 and int(x) < width]
            if not len(set(places)) == len(numbers) == len(tokens):
                fault = f"Expected pairs of an attribute's number, below {width:,}, and its value."
                raise self._text.error(fault, line)
        elif len(tokens) != width:
            fault = f"The row has {len(tokens):,} values for {width:,} attributes."
            raise self._text.error(f"{fault} Quote values that hold blanks or commas.", line)
        for place, token in zip(places, tokens, strict=True):
            self.attributes[place].cells[row] = None if token == "?" else _unquoted(token)


def _tokens(content: str) -> list[str]:
    tokens = _TOKEN.findall(content)
    return tokens[:-1] if tokens[-1][0] == "%" else tokens


def _without_weight(tokens: list[str]) -> tuple[list[str], str | None]:
    """An attribute or a row may end in a weight, such as {0.5}."""
    if len(tokens) > 3 and tokens[-3] == "{" and tokens[-1] == "}":
        return tokens[:-3], tokens[-2]
    return tokens, None


def _values(tokens: list[str]) -> list[str]:
    return [_unquoted(token) for token in tokens if token != ","]


def _unquoted(token: str) -> str:
    if token[0] not in "'\"" or token[-1] != token[0]:
        return token
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), token[1:-1]).strip()
