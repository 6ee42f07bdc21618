"""A table of vertices and the names to show beside them."""

from collections.abc import Sequence

import hyperdense as hd
from hyperdense_adapters.files.vertices import cells, opened
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.reading.joining import joined
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.options import NameOptions, TableOptions
from hyperdense_adapters.tables.storage.delimited import DelimitedTable
from hyperdense_adapters.tables.storage.table import InputTable

_NAMING = ("name", "title", "description")


def read(
    files: Sequence[File | InputTable], options: NameOptions, decimals: int | None
) -> hd.Hypergraph:
    """Lone vertices, whose origin has their names."""
    return joined([_read(file, options) for file in files])


def _read(file: File | InputTable, options: NameOptions) -> hd.Hypergraph:
    wanted = [str(name) for name in (options.name_key, options.name_column) if name is not None]
    table = opened(file, TableOptions(options.encoding), wanted)
    if isinstance(table, DelimitedTable):
        has_header = bool(wanted or naming(table) or names.playing(names.VERTEX, table.columns))
        table.set_header(has_header or len(table.columns) > 2)
    key, name = _columns(table, options)
    (labels, texts), lines = table.read([key, name])
    found: dict[hd.Label, str] = {}
    for label, text, line in zip(
        cells(table, key, labels), cells(table, name, texts), lines, strict=True
    ):
        if (
            label is not None
            and text is not None
            and found.setdefault(label, str(text)) != str(text)
        ):
            raise table.error(
                f"{label!r} is named both {found[label]!r} and {text!r}. Keep one.", line
            )
    origin = hd.Origin("vertex-names", "vertices with their names", paths=table.paths, names=found)
    return hd.Hypergraph.from_csr([0], [], list(found), origin=origin)


def naming(table: InputTable) -> list[int]:
    """A name is preferred to a title, and that to a description."""
    for word in _NAMING:
        if found := [i for i, column in enumerate(table.columns) if word in names.words(column)]:
            return [i for i in found if _is_about_a_vertex(table.columns[i])] or found
    return []


def _is_about_a_vertex(name: str) -> bool:
    return any(names.means(names.VERTEX, each) for each in (name, *names.words(name)))


def _columns(table: InputTable, options: NameOptions) -> tuple[int, int]:
    every = range(len(table.columns))
    name = naming(table) if options.name_column is None else [table.find(options.name_column)]
    key = [i for i in names.playing(names.VERTEX, table.columns) if i not in name]
    key = key or [i for i in every if names.folded(table.columns[i]) in ("id", "code", "key")]
    if options.name_key is not None:
        key = [table.find(options.name_key)]
    if len(every) == 2:
        key = key[:1] or [i for i in every if i not in name][:1]
        name = [i for i in every if i not in key]
    if len(key) != 1 or len(name) != 1 or key == name or any(map(table.is_list, (*key, *name))):
        raise table.ask(
            "which columns hold the vertex and its name", "--name-key and --name-column"
        )
    return key[0], name[0]
