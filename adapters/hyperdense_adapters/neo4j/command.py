"""The command `graphs`."""

import json
import logging
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

import hyperdense as hd
from hyperdense_adapters.neo4j.options import Login, option
from hyperdense_adapters.neo4j.source import Neo4jSource

_log = logging.getLogger("hyperdense")


@dataclass(frozen=True, kw_only=True)
class CommandOptions(Login):
    uri: str = field(metadata={"help": "The database.", "argument": True})
    drop: str | None = option("Delete this graph, and list the rest.")
    json: bool = option("Print JSON instead of a summary.", False)
    set: Mapping[str, str] | None = option("An option of the source.", metavar="NAME=VALUE")


class Graphs:
    """It also serves any other plugin's source that has `stored` and `drop`."""

    name = "graphs"
    summary = "List or drop the graphs that `convert` has stored in a database."
    examples = ("hyperdense graphs bolt://localhost:7687 --user neo4j",)
    title = "Neo4j"
    options = CommandOptions

    def run(self, options: CommandOptions, registry: "hd.Registry") -> None:
        login = {each.name: getattr(options, each.name) for each in fields(Login)}
        given = {name: value for name, value in login.items() if value and name != "ask_password"}
        for name, value in (options.set or {}).items():
            given[name.removeprefix("source.").replace("-", "_")] = value
        request = hd.Request((options.uri,), given)
        stores = (source for source in registry.sources.values() if hasattr(source, "stored"))
        store: Any = next((source for source in stores if source.recognise(request)), None)
        if store is None:
            raise hd.InputError(
                "Graphs are stored in a database. Give a URI such as bolt://HOST:7687."
            )
        if isinstance(store, Neo4jSource):
            given.setdefault("ask_password", options.ask_password)
        how = request.options_of(store)
        if options.drop is not None:
            store.drop(request, how, options.drop)
            _log.info("Dropped %r.", options.drop)
        found = store.stored(request, how)
        if options.json:
            print(json.dumps({"graphs": found}))
        elif found:
            _show(found)
        else:
            _log.info("No graph is stored. `convert SOURCE URI --graph NAME` stores one.")


def _show(found: list[dict[str, Any]]) -> None:
    from rich.console import Console
    from rich.table import Table

    table = Table(box=None, pad_edge=False)
    for name, value in found[0].items():
        table.add_column(name, justify="right" if type(value) is int else "left", overflow="fold")
    for entry in found:
        table.add_row(*(f"{v:,}" if type(v) is int else hd.printable(v) for v in entry.values()))
    Console(markup=False, emoji=False, highlight=False).print(table)
