"""Weka's ARFF, with a hyperedge per row.

An attribute gives a vertex 'name=value' for each of its values. In a table of baskets, where the
attributes say yes or no, it is one vertex, which is in the rows that say yes.
"""

from collections.abc import Iterator, Sequence

import numpy as np

import hyperdense as hd
from hyperdense_adapters.exchange.attributes import UNWEIGHTED
from hyperdense_adapters.files.arff_syntax import Attribute, Relation
from hyperdense_adapters.files.options import ArffFile
from hyperdense_adapters.reading import numbers
from hyperdense_adapters.reading.text import Text
from hyperdense_adapters.tables import names

_YES = {"1", "t", "true", "y", "yes"}
_NO = {"0", "f", "false", "n", "no", "?"}


def read(text: Text, options: ArffFile, decimals: int | None) -> hd.Hypergraph:
    table = _ReadAttributes(text, options)
    vertices: dict[str, int] = {}
    rows: list[int] = []
    members: list[int] = []
    for attribute in table.used:
        for label, held in table.vertices(attribute):
            rows += held
            members += [vertices.setdefault(label, len(vertices))] * len(held)
    lines, given = table.relation.lines, table.relation.weights
    owners, edge_labels = table.hyperedges()
    weights, reading = None, table.in_words()
    if given and options.weighted:
        if table.keys:
            way = "To leave the rows' weights out, say --no-weighted."
            raise text.error(f"A hyperedge has several rows. {way}").asking(UNWEIGHTED)
        values = [given.get(row, "1") for row in range(len(lines))]
        weights = numbers.amounts(
            values, "weight", decimals, lambda row: f"{text.file.name}, line {lines[row]}"
        )
        reading += ", weighted"
    return hd.Hypergraph.from_pairs(
        owners[np.array(rows, np.int64)],
        np.array(members, np.int64),
        list(vertices),
        edge_labels=edge_labels,
        weights=weights,
        origin=hd.Origin("arff", reading, tuple(table.notes)),
    )


class _ReadAttributes:
    """Which attributes are read, and how."""

    def __init__(self, text: Text, options: ArffFile) -> None:
        self._text, self.relation, self.notes = text, Relation(text), list[str]()
        everything = self.relation.attributes
        if count := self.relation.weighted_attributes:
            # They say how much an attribute matters to a learner, which is not what it costs.
            weights = f"the weights of {hd.counted(count, 'attribute')}"
            self.notes.append(f"Ignored {weights}. Use --costs for costs.")
        columns = [attribute.name for attribute in everything]
        if len(set(columns)) < len(columns):
            raise text.error("Two attributes have the same name. Rename one.")
        self.keys, chosen = self._named(options.edge_column), self._named(options.vertex_column)
        if not self.keys and not chosen and names.name_pairs(columns):
            key, member = (names.playing(role, columns)[0] for role in (names.EDGE, names.VERTEX))
            if not _is_flag(everything[key]):
                self.keys, chosen = [everything[key]], [everything[member]]
        others = [attribute for attribute in everything if attribute not in self.keys]
        if options.onehot is None:
            self.onehot = self.relation.sparse or _are_baskets(chosen or others)
        else:
            self.onehot = options.onehot
        self._counts = bool(options.onehot) or (self.onehot and self.relation.sparse)
        self.used = chosen or [
            each for each in others if each.kind in ("nominal", "string") or self._marks(each)
        ]
        if not chosen and len(self.used) < len(others):
            kept = {attribute.name for attribute in self.used}
            self._leave_out([each for each in others if each.name not in kept])
        if options.onehot is None and any(
            attribute.kind == "numeric" or len(attribute.values) > 1
            for attribute in filter(_is_flag, self.used)
        ):
            self.notes.append(
                "An attribute that says no gives no vertex. For 'name=no', say --no-onehot."
                if self.onehot
                else "Both yes and no give a vertex. For yes alone, say --onehot."
            )

    def _named(self, wanted: Sequence[str]) -> list[Attribute]:
        known = {attribute.name: attribute for attribute in self.relation.attributes}
        for name in wanted:
            if name not in known:
                raise self._text.error(str(hd.InputError.unknown("attribute", name, known)))
        return [known[name] for name in wanted]

    def _leave_out(self, unused: list[Attribute]) -> None:
        listed = f"{hd.counted(len(unused), 'attribute')} of numbers or dates"
        listed += f" ({', '.join(each.name for each in unused[:4])}{', ...' * (len(unused) > 4)})"
        if len(self.used) < (1 if self.keys else 2):
            fault = f"It holds {listed} and little else."
            cells = {cell for each in unused for cell in each.cells.values() if cell}
            if "0" in cells and all(map(str.isdecimal, cells)):
                way = "If they are counts, and above 0 means present, say --onehot."
                counts = {"counts of what each row holds": {"onehot": True}}
                raise self._text.error(f"{fault} {way}").asking(counts)
            raise self._text.error(f"{fault} Make them nominal first, as Weka's Discretize does.")
        self.notes.append(f"Left out {listed}. To choose attributes: --vertex-column.")

    def _marks(self, attribute: Attribute) -> bool:
        """Whether the attribute is one vertex."""
        if attribute.kind == "numeric" and self._counts:
            return True
        return _is_flag(attribute) and (self.onehot or len(attribute.values) == 1)

    def _filled(self, attribute: Attribute) -> dict[int, str | None]:
        """With what a sparse row leaves out: the first value, or 0."""
        if not self.relation.sparse or attribute.kind not in ("nominal", "numeric"):
            return attribute.cells
        usual: str | None = [*attribute.values, "0"][0]
        return dict.fromkeys(range(len(self.relation.lines)), usual) | attribute.cells

    def vertices(self, attribute: Attribute) -> Iterator[tuple[str, list[int]]]:
        """Each vertex of an attribute, with its rows."""
        marks, name = self._marks(attribute), attribute.name
        # What a sparse row leaves out is absent, unless the first of two values is the yes.
        absent = marks and not (len(attribute.values) == 2 and attribute.values[0].lower() in _YES)
        cells = attribute.cells if absent else self._filled(attribute)
        held: dict[str, list[int]] = {value: [] for value in attribute.values}
        for row, value in cells.items():
            if value is not None:
                if attribute.kind == "nominal" and value not in held:
                    raise self._error(row, f"{value!r:.40} is not among the values of {name!r}.")
                held.setdefault(value, []).append(row)
        if marks:
            yield name, [r for x, rows in held.items() if self._says_yes(x, rows) for r in rows]
        else:
            prefix = "" if self.keys and len(self.used) == 1 else f"{name}="
            yield from ((prefix + value, rows) for value, rows in held.items())

    def _says_yes(self, value: str, rows: list[int]) -> bool:
        if value.lower() in _YES | _NO:
            return value.lower() in _YES
        try:
            return float(value) > 0
        except ValueError:
            raise self._error(rows[0], f"{value!r:.40} is not a number.") from None

    def hyperedges(self) -> tuple[hd.Ints, Sequence[hd.Label]]:
        """The hyperedge of each row, and their labels."""
        count = len(self.relation.lines)
        if not self.keys:
            return np.arange(count), range(1, count + 1)
        ids: dict[hd.Label, int] = {}
        owners, columns = np.zeros(count, np.int64), list(map(self._filled, self.keys))
        for row in range(count):
            key = tuple(column.get(row) for column in columns)
            if None in key:
                raise self._error(row, "The row does not name its hyperedge.")
            owners[row] = ids.setdefault(key if len(key) > 1 else key[0], len(ids))
        return owners, list(ids)

    def in_words(self) -> str:
        keys = " + ".join(repr(key.name) for key in self.keys)
        edges = f"hyperedges from {keys}" if keys else "a hyperedge per row"
        if len(self.used) == 1:
            return f"{edges}, vertices from {self.used[0].name!r}"
        return f"{edges}, a vertex per {'attribute' if self.onehot else 'value of each attribute'}"

    def _error(self, row: int, message: str) -> hd.InputError:
        return self._text.error(message, self.relation.lines[row])


def _are_baskets(attributes: list[Attribute]) -> bool:
    """Beside its items, such a table may have a class or a total. So has a poll, with y and n."""
    flags = list(filter(_is_flag, attributes))
    polled = any(value.lower() in ("n", "no") for flag in flags for value in flag.values)
    return len(flags) >= max(len(attributes) - (not polled), 1) and len(flags) > len(attributes) / 2


def _is_flag(attribute: Attribute) -> bool:
    """Whether it says no more than yes or no."""
    if attribute.kind == "numeric":
        return set(attribute.cells.values()) <= {None, "0", "1", "0.0", "1.0"}
    values = {value.lower() for value in attribute.values}
    return len(values & _YES) == 1 and len(values) <= 2 and values <= _YES | _NO
