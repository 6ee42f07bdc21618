"""The arguments of a public function, sorted into its input, its question and its settings."""

import logging
import os
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from itertools import chain
from typing import Any

from hyperdense.io.inputs import Scan, sorted_out
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.question import Question, refuse_rules
from hyperdense.model.question_checks import as_labels
from hyperdense.options.catalogue import keywords_of, part_for
from hyperdense.options.keywords import FOR_SOURCE
from hyperdense.options.solving import Solving
from hyperdense.plugin import roles
from hyperdense.plugin.options import declared
from hyperdense.plugin.registry import Registry
from hyperdense.results.answer.result import Result
from hyperdense.solve.settings import Settings
from hyperdense.verification.claims import read_claims


class Call:
    """`positional` are arguments for which None means that they were not given."""

    def __init__(
        self, command: str, data: Any, keywords: Mapping[str, Any], **positional: Any
    ) -> None:
        given = {name: value for name, value in positional.items() if value is not None}
        self.command = command
        self.scan, self.given = sorted_out(command, data, {**keywords, **given})
        self.registry: Registry = self.given["registry"]
        if (
            strays := {x for x in keywords if not x.startswith(FOR_SOURCE)}
            - keywords_of(command).keys()
        ):
            self._require_of_sources(strays)

    def _require_of_sources(self, names: set[str]) -> None:
        known = {name for source in self.registry.sources.values() for name in declared(source)}
        refuse_rules(self.command, names - known)
        for name in sorted(names - known):
            near = get_close_matches(name, [*keywords_of(self.command), *known], 1)
            hint = f". Did you mean {near[0]!r}?" if near else ""
            function = self.command.replace("-", "_")
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}{hint}")

    def asked(self) -> dict[str, Any]:
        """The fields of its `Question`, with the labels that files list."""
        asked = part_for(Question, self.given)
        for name in asked.keys() & {"current", "owned"}:
            asked[name] = self._held(name, asked[name])
        if _is_table(known := asked.get("known")):
            asked["known"] = self._labels(known, roles.EDGE_LABELS)
        for name in asked.keys() & roles.TABLES.keys():
            asked[name] = self._rows(roles.TABLES[name], asked[name])
        for name in ("include", "exclude"):
            if (files := self.given.get(f"{name}_file")) is not None:
                several = files if isinstance(files, list | tuple) else [files]
                listed = (self._labels(x) for x in several if not isinstance(x, str) or x)
                asked[name] = [*as_labels(asked.get(name, ())), *chain(*listed)]
        return asked

    def settings(self, **changes: Any) -> Settings:
        solver = roles.solver_for(self.command, self.given.get("solver"))
        return Settings(**{**part_for(Solving, self.given), "solver": solver, **changes})

    def _held(self, name: str, current: Any) -> Iterable[Label]:
        is_file = isinstance(current, str | os.PathLike) and os.path.isfile(current)
        if name == "owned" and is_file and not os.path.getsize(current):
            return ()
        if _is_table(current):
            return self._labels(current)
        if isinstance(current, Result):
            return current.vertices
        if isinstance(current, Mapping) and "schema_version" in current:
            return list(read_claims(current).get("vertices", list))
        if not isinstance(current, Iterable):
            raise InputError(f"{name} takes a list of vertices or a file, not {current!r:.60}.")
        return current

    def _rows(self, format: str, given: Any) -> Any:
        files = given if isinstance(given, list | tuple) and given else [given]
        if not all(map(_is_table, files)):
            return given
        tables = [self._read(file, format) for file in files]
        if not (rows := [row for table in tables for row in table.origin.details["rows"]]):
            logging.getLogger("hyperdense").warning("The table of --%s has no rows.", format)
        return rows

    def _labels(self, file: Any, format: str = roles.LABELS) -> list[Label]:
        listed = self._read(file, format)
        for note in listed.origin.notes:
            logging.getLogger("hyperdense").warning("%s", note)
        return list(listed.vertex_labels)

    def _read(self, file: Any, format: str) -> Hypergraph:
        """The input's encoding holds for the files of vertices as well."""
        encoding = None if hasattr(file, "columns") else self.scan.options.get("encoding")
        return Scan((file,), {"format": format, "encoding": encoding}).read(self.registry)


def _is_table(given: Any) -> bool:
    """A file or a frame."""
    return isinstance(given, str | os.PathLike) or hasattr(given, "columns")
