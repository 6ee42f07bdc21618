"""`(:Order)-[:CONTAINS]->(:Product)`: parsed and written anew, so that it never runs as typed."""

import re
from typing import NamedTuple

import hyperdense as hd
from hyperdense_adapters.neo4j import cypher

_NAME = r"(?:`(?:[^`]|``)+`|[^\s`:|&!%*(){}\[\]<>.,'\"$-]+)"


def _part(group: str) -> str:
    return rf"\s*(?:{_NAME}\s*)?:\s*(?P<{group}>{_NAME}(?:\s*\|\s*:?\s*{_NAME})*)\s*"


_PATTERN = re.compile(
    rf"\s*\({_part('edges')}\)\s*(?P<left><?-)\s*\[{_part('types')}\]\s*(?P<right>->?)"
    rf"\s*\({_part('vertices')}\)\s*"
)


class Pattern(NamedTuple):
    edge_labels: tuple[str, ...]
    types: tuple[str, ...]
    vertex_labels: tuple[str, ...]
    left: str = "-"
    right: str = "->"

    @classmethod
    def parse(cls, text: str) -> "Pattern":
        found = _PATTERN.fullmatch(text)
        if not found or (found["left"], found["right"]) == ("<-", "->"):
            raise hd.InputError(
                f"Cannot read the pattern {text!r}. Write (:Order)-[:CONTAINS]->(:Product), with "
                "the hyperedge first, the arrow either way, and A|B for either of two names. "
                "For filters and longer paths, use --query."
            )
        edges, types, vertices = (_names(found[part]) for part in ("edges", "types", "vertices"))
        return cls(edges, types, vertices, found["left"], found["right"])

    @property
    def link(self) -> str:
        return f"{self.left}[{cypher.any_of(self.types)}]{self.right}"

    def __str__(self) -> str:
        edges, vertices = cypher.any_of(self.edge_labels), cypher.any_of(self.vertex_labels)
        return f"({edges}){self.link}({vertices})"


def _names(text: str) -> tuple[str, ...]:
    return tuple(
        name[1:-1].replace("``", "`") if name.startswith("`") else name
        for name in re.findall(_NAME, text)
    )
