"""`(:Order)-[:CONTAINS]->(:Product)`: parsed and written anew, so that it never runs as typed."""

import re
from typing import NamedTuple

import hyperdense as hd
from hyperdense_adapters.neo4j import cypher

_NAME = r"(?:`(?:[^`]|``)+`|[^\s`:|&!%*(){}\[\]<>.,'\"$-]+)"


def _part(group: str) -> str:
    variable = rf"(?:(?P<{group}_variable>{_NAME})\s*)?"
    return rf"\s*{variable}:\s*(?P<{group}>{_NAME}(?:\s*\|\s*:?\s*{_NAME})*)\s*"


_PATTERN = re.compile(
    rf"\s*\({_part('edges')}\)\s*(?P<left><?-)\s*\[{_part('types')}\]\s*(?P<right>->?)"
    rf"\s*\({_part('vertices')}\)\s*"
)
_PROPERTY = re.compile(rf"({_NAME})\.(`(?:[^`]|``)+`|[^`]+)")

EDGE, LINK, VERTEX = _OWNERS = ("e", "l", "v")
"""The variables in the Cypher that runs, whatever the user called them."""


class Property(NamedTuple):
    owner: str
    name: str

    @staticmethod
    def is_spelt(text: str) -> re.Match[str] | None:
        # A test takes the backticks at the two ends of `a`.`b` for one pair of quotes.
        return _PROPERTY.fullmatch(text) or _PROPERTY.fullmatch(f"`{text}`")

    def __str__(self) -> str:
        return f"{self.owner}.{cypher.name(self.name)}"


class Pattern(NamedTuple):
    edge_labels: tuple[str, ...]
    types: tuple[str, ...]
    vertex_labels: tuple[str, ...]
    left: str = "-"
    right: str = "->"
    variables: tuple[str | None, ...] = (None, None, None)

    @classmethod
    def parse(cls, text: str) -> "Pattern":
        found = _PATTERN.fullmatch(text)
        if not found or (found["left"], found["right"]) == ("<-", "->"):
            raise hd.InputError(
                f"Cannot read the pattern {text!r}. Write (:Order)-[:CONTAINS]->(:Product), with "
                "the hyperedge first, the arrow either way, and A|B for either of two names. "
                "To filter, add --where. For longer paths, use --query."
            )
        parts = ("edges", "types", "vertices")
        edges, types, vertices = (_names(found[part]) for part in parts)
        variables = tuple((name := found[f"{part}_variable"]) and _bare(name) for part in parts)
        return cls(edges, types, vertices, found["left"], found["right"], variables)

    def property_named(self, text: str) -> Property:
        """What the user's `o.day` stands for."""
        found = Property.is_spelt(text)
        if found and self.variables.count(variable := _bare(found[1])) == 1:
            return Property(
                _OWNERS[self.variables.index(variable)], cypher.checked(_bare(found[2]))
            )
        known = ", ".join(filter(None, self.variables)) or "none"
        raise hd.InputError(
            f"{text!r} must be a property of one variable of the pattern, which has {known}. "
            "Write o.day or l.n, with a pattern such as (o:Order)-[l:CONTAINS]->(p:Product)."
        )

    def holders(self, wanted: Property) -> tuple[str, list[str], str]:
        """A clause that binds `x` to whatever may have a property, its name, and theirs."""
        every = self.edge_labels, self.types, self.vertex_labels
        names = cypher.any_of(every[_OWNERS.index(wanted.owner)])
        match = f"MATCH ()-[x{names}]->()" if wanted.owner == LINK else f"MATCH (x{names})"
        return match, [wanted.name], names

    @property
    def path(self) -> str:
        """The pattern with its three variables bound."""
        edges, vertices = cypher.any_of(self.edge_labels), cypher.any_of(self.vertex_labels)
        link = f"{self.left}[{LINK}{cypher.any_of(self.types)}]{self.right}"
        return f"({EDGE}{edges}){link}({VERTEX}{vertices})"

    @property
    def link(self) -> str:
        return f"{self.left}[{cypher.any_of(self.types)}]{self.right}"

    def __str__(self) -> str:
        edges, vertices = cypher.any_of(self.edge_labels), cypher.any_of(self.vertex_labels)
        return f"({edges}){self.link}({vertices})"


def _names(text: str) -> tuple[str, ...]:
    return tuple(map(_bare, re.findall(_NAME, text)))


def _bare(name: str) -> str:
    return name[1:-1].replace("``", "`") if name.startswith("`") else name
