"""Pajek networks: *Vertices, then any number of sections of edges, arcs, lists or matrices.

networkx's reader is not used: it merges vertices that share a label, reads a second section's
title as an edge, and reads only the first neighbour in a list.
"""

import re
from collections import Counter
from functools import partial

import numpy as np

import hyperdense as hd
from hyperdense_adapters.files.links import EdgeList
from hyperdense_adapters.files.naming import distinct_names
from hyperdense_adapters.files.options import PajekFile
from hyperdense_adapters.reading import limits, numbers
from hyperdense_adapters.reading.text import Text

_VERTEX = re.compile(r'(\S+)\s*(?:"([^"]*)"?|(\S*))')
_TITLE = re.compile(r"\*\s*(\w*)(?:\s*:\s*([0-9]{1,9}))?")
_SIZES = re.compile(r"\*\s*\w+\s+([0-9]{1,18})(?:\s+([0-9]{1,18}))?\s*(?:%.*)?")
_RELATION = re.compile(r"([0-9]{1,9})\s*:\s*")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix", "links")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_Lines = list[tuple[int, str]]


def read(text: Text, options: PajekFile, decimals: int | None) -> hd.Hypergraph:
    project, others = _project(text)
    count = len(project)
    if not (count == 1 and options.network is None) and not 1 <= (options.network or 0) <= count:
        raise text.error(
            f"It holds {hd.counted(count, 'network')}. Choose one by its number, as in --network 1."
        ).asking({f"network {number}": {"network": number} for number in range(1, count + 1)})
    network = _Network(text, project[(options.network or 1) - 1], options.relation)
    labels, notes = distinct_names(
        {id: network.names.get(id) or str(id + 1) for id in range(network.size)}
    )
    notes += [f"Ignored {hd.counted(n, what)}." for what, n in others.items()]
    if options.relation is not None and options.relation not in network.relations:
        unknown = hd.InputError.unknown("relation", options.relation, sorted(network.relations))
        raise text.error(str(unknown))
    if options.relation is None and len(network.relations) > 1:
        notes.append(f"Joined {len(network.relations)} relations. For one: --relation N.")
    one, other = np.array(network.ends, np.int64).reshape(-1, 2).T
    weights = partial(network.weights, decimals) if set(network.values) - {"1"} else None
    links = EdgeList(one, other, labels, weights, network.arcs, network.first_mode)
    return links.hypergraph(text, "pajek", options, *notes)


def _project(text: Text) -> tuple[list[_Lines], Counter[str]]:
    """The lines of each network, from its *Vertices on, and a count of the file's other objects."""
    networks: list[_Lines] = []
    others: Counter[str] = Counter()
    heading = ""
    for line, content in text.lines():
        if content.startswith(("%", "#", "/*")):
            continue
        title = _TITLE.match(content)
        name = title[1].lower() if title else ""
        if name in (*_OTHER_OBJECTS, "network", "description"):
            heading = name
            others.update([name] * (name in _OTHER_OBJECTS))
        elif name == "vertices" and heading not in _OTHER_OBJECTS:
            networks.append([(line, content)])
            heading = name
        elif networks and (heading == "vertices" or name in _LINKS):
            networks[-1].append((line, content))
            heading = "vertices"
        elif name in _LINKS:
            raise text.error("Expected '*Vertices' and their number first.", line)
        elif not heading:
            others["leading line"] += 1
    if not networks:
        raise text.error("There is no network in it.")
    return networks, others


class _Network:
    def __init__(self, text: Text, lines: _Lines, relation: int | None) -> None:
        self._text, self._section, self._cells = text, "vertices", 0
        self._wanted, self._relation = relation, 1
        self.line, header = lines[0]
        if not (sizes := _SIZES.fullmatch(header)):
            raise self._error("Expected '*Vertices' and their number.")
        self.size, self.first_mode, self.arcs = int(sizes[1]), int(sizes[2] or 0), 0
        if self.size > (most := limits.declared(len(lines), limits.FREELY_NAMED)):
            raise self._error(
                f"The header declares {self.size:,}; the limit is {most:,} where the network has "
                f"{len(lines):,} lines."
            )
        if self.first_mode > self.size:
            raise self._error("The first mode has more vertices than there are.")
        self.names: dict[int, str] = {}
        self.ends: list[tuple[int, int]] = []
        self.values: list[str] = []
        self.lines: list[int] = []
        self.relations: set[int] = set()
        for self.line, content in lines[1:]:
            if title := _TITLE.match(content):
                self._end_section()
                self._section, self._relation = title[1].lower(), int(title[2] or 1)
                if self._section not in _LINKS:
                    raise self._error(f"The section *{title[1]:.40} is not read.")
            else:
                self._add(content)
        self._end_section()
        if self._section == "vertices":
            raise text.error("It has no edges or arcs. For a partition, name its .net file.")

    def weights(self, decimals: int | None) -> hd.Amounts:
        name = self._text.file.name
        return numbers.amounts(
            self.values, "weight", decimals, lambda link: f"{name}, line {self.lines[link]}"
        )

    def _error(self, message: str) -> hd.InputError:
        return self._text.error(message, self.line)

    def _end_section(self) -> None:
        rows, columns = self._shape
        if self._section == "matrix" and self._cells != rows * columns:
            raise self._error(f"The matrix has {self._cells:,} values, not {rows:,} × {columns:,}.")
        self._cells = 0

    @property
    def _shape(self) -> tuple[int, int]:
        return self.first_mode or self.size, self.size - self.first_mode

    def _add(self, content: str) -> None:
        section = self._section
        if section == "vertices" and (vertex := _VERTEX.match(content)):
            self.names[self._id(vertex[1])] = (vertex[2] or vertex[3] or "").strip()
        elif section in ("edges", "arcs", "links"):
            own = _RELATION.match(content)
            words = content[own.end() if own else 0 :].split(None, 3)
            if len(words) < 2:
                raise self._error("Expected the numbers of two vertices.")
            # Drawing parameters, such as 'c Blue', may follow the ends at once.
            valued = len(words) > 2 and not words[2][0].isalpha() and words[2][0] != "%"
            one, other = map(self._id, words[:2])
            self._link(one, other, words[2] if valued else "1", int(own[1]) if own else None)
        elif section in ("edgeslist", "arcslist"):
            first, *others = (self._id(word.removeprefix("-")) for word in content.split())
            for other in others:
                self._link(first, other, "1")
        elif section == "matrix":
            self._add_cells(content.split())

    def _add_cells(self, values: list[str]) -> None:
        for value in values:
            if not _NUMBER.fullmatch(value):
                raise self._error(f"{value[:40]!r} is not a number.")
            if float(value):
                row, column = divmod(self._cells, max(self._shape[1], 1))
                self._link(row, self.first_mode + column, value)
            self._cells += 1

    def _link(self, one: int, other: int, value: str, relation: int | None = None) -> None:
        relation = self._relation if relation is None else relation
        self.relations.add(relation)
        if self._wanted not in (None, relation):
            return
        self.ends.append((one, other))
        self.values.append(value)
        self.lines.append(self.line)
        self.arcs += not self._section.startswith("edges")

    def _id(self, word: str) -> int:
        if not (word.isascii() and word.isdigit() and len(word) <= 18):
            raise self._error(f"{word[:40]!r} is not the number of a vertex.")
        if not 1 <= int(word) <= self.size:
            raise self._error(f"There is no vertex {word}: they go from 1 to {self.size:,}.")
        return int(word) - 1
