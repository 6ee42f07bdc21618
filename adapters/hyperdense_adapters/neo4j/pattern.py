"""`(:Order)-[:CONTAINS]->(:Product)`: parsed and written anew, so that it never runs as typed."""

import re
from typing import NamedTuple

import hyperdense as hd
from hyperdense_adapters.neo4j import cypher

_NAME = r"(?:`(?:[^`]|``)+`|[^\s`:|&!%*(){}\[\]<>.,'\"$-]+)"
_INSIDE = rf"\s*(?P<variable>{_NAME})?\s*(?::\s*(?P<names>{_NAME}(?:\s*\|\s*:?\s*{_NAME})*)\s*)?"
_NODE = re.compile(rf"\s*\({_INSIDE}\)\s*")
_LINK = re.compile(rf"(?P<left><?-)\s*\[{_INSIDE}\]\s*(?P<right>->?)")
_PROPERTY = re.compile(rf"({_NAME})\.(`(?:[^`]|``)+`|[^`]+)")

EDGE, VERTEX = "e", "v"
"""The variables of the two ends in the Cypher that runs, whatever the user called them."""


class Property(NamedTuple):
    owner: str
    name: str
    shown: str
    """As the user would write it."""
    node: bool = False
    """If set, it stands for the owner itself, or with a label as its name, for such a neighbour."""

    @staticmethod
    def is_spelt(text: str) -> re.Match[str] | None:
        # A test takes the backticks at the two ends of `a`.`b` for one pair of quotes.
        return _PROPERTY.fullmatch(text) or _PROPERTY.fullmatch(f"`{text}`")

    def __str__(self) -> str:
        return f"{self.owner}.{cypher.name(self.name)}"


class Segment(NamedTuple):
    """A node, or with the two halves of an arrow a relationship."""

    names: tuple[str, ...]
    left: str = ""
    right: str = ""
    variable: str | None = None

    def spelt(self, variable: str | None = None) -> str:
        inside = (variable or "") + (cypher.any_of(self.names) if self.names else "")
        return f"{self.left}[{inside}]{self.right}" if self.left else f"({inside})"

    @property
    def match(self) -> str:
        """A clause that binds `x` to each of its kind."""
        if self.left:
            return f"MATCH ()-[x{cypher.any_of(self.names)}]->()"
        return f"MATCH {self.spelt('x')}"


class Pattern(NamedTuple):
    parts: tuple[Segment, ...]
    """Nodes and relationships in turn, from the hyperedge to the vertex."""

    @classmethod
    def parse(cls, text: str) -> "Pattern":
        parts, at = list[Segment](), 0
        while found := (_NODE, _LINK)[len(parts) % 2].match(text, at):
            arrow = found.groupdict().get("left", ""), found.groupdict().get("right", "")
            names = tuple(map(_bare, re.findall(_NAME, found["names"] or "")))
            parts.append(Segment(names, *arrow, found["variable"] and _bare(found["variable"])))
            at = found.end()
        is_whole = at == len(text) and len(parts) > 2 and len(parts) % 2
        if not is_whole or not all(
            part.names and (part.left, part.right) != ("<-", "->")
            for part in (parts[0], *parts[1::2], parts[-1])
        ):
            raise hd.InputError(
                f"Cannot read the pattern {text!r}. Write (:Order)-[:CONTAINS]->(:Product) or a "
                "longer path, from the hyperedge to the vertex, with one label at each end, a type "
                "on each arrow, and A|B for either of two names. To filter, add --where. For "
                "anything else, use --query."
            )
        variables = [part.variable for part in parts if part.variable]
        if len(parts) > 3 and len(set(variables)) < len(variables):
            raise hd.InputError("A variable is in the pattern twice. For a circle, use --query.")
        return cls(tuple(parts))

    @property
    def owners(self) -> list[str]:
        """The variable of each part in `path`."""
        return [EDGE, *(f"x{at}" for at in range(1, len(self.parts) - 1)), VERTEX]

    @property
    def row(self) -> str:
        """What one match is."""
        return "relationship" if len(self.parts) == 3 else "path"

    def property_named(self, text: str) -> Property:
        """What the user's `o.day` stands for. A part's label or type will do for a variable."""
        if found := Property.is_spelt(text.strip()):
            word, name = _bare(found[1]), cypher.checked(_bare(found[2]))
            places = [at for at, part in enumerate(self.parts) if word == part.variable]
            places = places or [at for at, part in enumerate(self.parts) if word in part.names]
            if len(places) == 1:
                return Property(self.owners[places[0]], name, text.strip())
        known = ", ".join(part.variable for part in self.parts if part.variable) or "none"
        raise hd.InputError(
            f"{text!r} must be a property of one variable of the pattern, which has {known}. "
            "Write o.day or l.n, with a pattern such as (o:Order)-[l:CONTAINS]->(p:Product)."
        )

    def property_at(self, at: int, name: str) -> Property:
        part = self.parts[at]
        word = part.variable or (part.names[0] if part.names else self.owners[at])
        return Property(self.owners[at], name, f"{cypher.name(word)}.{cypher.name(name)}")

    def part_of(self, wanted: Property) -> Segment:
        return self.parts[self.owners.index(wanted.owner)]

    def with_part(self, at: int, part: Segment) -> "Pattern":
        return Pattern((*self.parts[:at], part, *self.parts[at + 1 :]))

    @property
    def path(self) -> str:
        """With every part bound to its owner."""
        return "".join(map(Segment.spelt, self.parts, self.owners))

    @property
    def link(self) -> str:
        """What lies between its two ends."""
        return "".join(part.spelt() for part in self.parts[1:-1])

    def __str__(self) -> str:
        return "".join(x.spelt(x.variable and cypher.name(x.variable)) for x in self.parts)


def _bare(name: str) -> str:
    return name[1:-1].replace("``", "`") if name.startswith("`") else name
