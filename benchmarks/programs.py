"""A case with rules or gates as an integer program, made from its files without hyperdense."""

import csv
import gzip
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from benchmarks.mip_peers import Program

_RULE = re.compile(r"(?:count|sum\((\w+)\)) ([<>])= (\d+)(?: per (\w+))?(?: where (\w+)=(\w+))?")
Table = list[dict[str, str]]


def read(path: Path) -> Table:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as file:
        return list(csv.DictReader(file))


def program_of(folder: Path, words: list[str]) -> tuple[Program, dict[str, int]]:
    """With its vertices' numbers."""
    pairs = list(zip(words[1::2], words[2::2], strict=True))
    flags, key, lines = dict(pairs), dict(pairs)["--vertex-column"], read(folder / words[0])
    catalog, requires, substitutes, parts = (
        read(folder / flags[flag]) if flag in flags else []
        for flag in ("--catalog", "--requires", "--substitutes", "--made-from")
    )
    labels = [row[key] for row in catalog + lines]
    labels += [label for row in substitutes + parts for label in row.values()]
    ids = {label: v for v, label in enumerate(dict.fromkeys(labels))}
    members, weights, edges = defaultdict(set), {}, Counter[tuple[int, ...]]()
    for row in lines:
        members[edge := row[flags["--edge-column"]]].add(row[key])
        weights[edge] = int(row.get(flags.get("--weight-column", ""), 1))
    gates = _Gates(ids, substitutes, parts, flags.get("--allow-missing", "0"))
    for edge, held in members.items():
        edges[gates.needs(sorted(held))] += weights[edge]
    costs = {ids[row[key]]: int(row["cost"]) for row in catalog if "--budget" in flags}
    size = int(flags.get("--budget") or flags["-k"])
    rows = [(costs or dict.fromkeys(ids.values(), 1), -math.inf, size)]
    rows += [row for flag, text in pairs if flag == "--rule" for row in _rows_of(text, catalog)]
    rows += [({ids[row[key]]: 1, ids[row["requires"]]: -1}, -math.inf, 0) for row in requires]
    return Program(len(ids), dict(edges), rows, tuple(gates.made)), ids


def _rows_of(rule: str, catalog: Table) -> Iterator[Any]:
    column, sign, limit, per, tested, value = _RULE.fullmatch(rule).groups()
    groups = defaultdict(dict)
    for v, row in enumerate(catalog):
        if row.get(tested) == value:
            groups[row.get(per)][v] = int(row.get(column, 1))
    ends = (-math.inf, int(limit)) if sign == "<" else (int(limit), math.inf)
    return ((each, *ends) for each in groups.values())


class _Gates:
    """The parts have no circle."""

    def __init__(self, ids: dict[str, int], substitutes: Table, parts: Table, missing: str) -> None:
        self.made: list[tuple[tuple[int, ...], int]] = []
        self._ids, self._missing = ids, missing
        self._others, self._parts = defaultdict(list), defaultdict(list)
        for lists, table in ((self._others, substitutes), (self._parts, parts)):
            for label, other in map(dict.values, table):
                lists[label].append(other)
        self._had, self._met = cache(self._having), cache(self._meeting)

    def needs(self, labels: list[str]) -> tuple[int, ...]:
        own, most = tuple(sorted(map(self._met, labels))), int(self._missing.removesuffix("%"))
        spared = min(most * len(own) // 100 if "%" in self._missing else most, len(own) - 1)
        return (self._gate(own, spared),) if spared else own

    def _gate(self, members: Iterable[int], spared: int | None) -> int:
        """With None, one member is enough."""
        if len(own := tuple(set(members))) == 1:
            return own[0]
        self.made.append((own, 1 if spared is None else len(own) - spared))
        return len(self._ids) + len(self.made) - 1

    def _having(self, label: str) -> int:
        ways = [self._gate(map(self._had, self._parts[label]), 0)] if label in self._parts else []
        return self._gate([self._ids[label], *ways], None)

    def _meeting(self, label: str) -> int:
        return self._gate(map(self._had, [label, *self._others.get(label, ())]), None)
