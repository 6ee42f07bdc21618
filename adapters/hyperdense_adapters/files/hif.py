"""The Hypergraph Interchange Format. The checks here are those of its JSON schema."""

import json
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import IO, Any

import hyperdense as hd
from hyperdense_adapters import writing
from hyperdense_adapters.exchange import exporting
from hyperdense_adapters.exchange.attributes import Attributed
from hyperdense_adapters.exchange.options import AttributeOptions
from hyperdense_adapters.files.documents import located, parse, shown
from hyperdense_adapters.files.options import AttributedFile
from hyperdense_adapters.reading.text import Text

_Rule = tuple[Callable[[Any], bool], str]


def _is_id(value: Any) -> bool:
    if isinstance(value, Decimal):
        return abs(value.adjusted()) < 100 and value == value.to_integral_value()
    return type(value) in (str, int)


def _one_of(*choices: str) -> _Rule:
    return (lambda value: value in choices), " or ".join(choices)


_ID: _Rule = _is_id, "text or a whole number"
_NUMBER: _Rule = (lambda value: type(value) in (int, Decimal)), "a number"
_OBJECT: _Rule = (lambda value: isinstance(value, dict)), "an object"
_LIST: _Rule = (lambda value: isinstance(value, list)), "a list"
_SHARED = {"weight": _NUMBER, "attrs": _OBJECT}
_RECORDS = {
    "incidences": {"edge": _ID, "node": _ID, "direction": _one_of("head", "tail"), **_SHARED},
    "nodes": {"node": _ID, **_SHARED},
    "edges": {"edge": _ID, **_SHARED},
}
_TOP = {
    "network-type": _one_of("undirected", "directed", "asc"),
    "metadata": _OBJECT,
    **dict.fromkeys(_RECORDS, _LIST),
}


def read(text: Text, options: AttributedFile, decimals: int | None) -> hd.Hypergraph:
    document = parse(text)
    with located(text):
        return from_document(document, options, decimals)


def from_document(document: Any, options: AttributeOptions, decimals: int | None) -> hd.Hypergraph:
    _check(document, _TOP, ["incidences"], "the top level")
    for part, rules in _RECORDS.items():
        required = [name for name, rule in rules.items() if rule is _ID]
        for index, record in enumerate(document.get(part, ())):
            _check(record, rules, required, f"{part}[{index}]")
    vertices, edges = _declared(document, "node"), _declared(document, "edge")
    members: dict[hd.Label, list[hd.Label]] = {edge: [] for edge in edges}
    for record in document["incidences"]:
        node = _label(record["node"])
        members.setdefault(_label(record["edge"]), []).append(node)
        vertices.setdefault(node, {})
    origin = hd.Origin("hif", "hyperedges from its incidences")
    for field in ("weight", "direction"):
        if count := sum(field in record for record in document["incidences"]):
            origin = origin.noting(f"Ignored the {field} of {hd.counted(count, 'incidence')}.")
    if document.get("network-type") == "asc":
        origin = origin.noting("Read only the listed faces of this simplicial complex.")
    attributes = [edges.get(edge, {}) for edge in members]
    found = Attributed(vertices, [*members.values()], attributes, [*members], ("cost", "weight"))
    return found.hypergraph(origin, options, decimals)


def _check(record: Any, rules: dict[str, _Rule], required: list[str], place: str) -> None:
    fault = None
    if not isinstance(record, dict):
        fault = f"is {shown(record)}, not an object"
    else:
        for name, value in record.items():
            if name not in rules:
                fault = f"has the unknown field {name!r}; it may have {', '.join(rules)}"
            elif not rules[name][0](value):
                fault = f"has {name!r}: {shown(value)}, which must be {rules[name][1]}"
        for name in required:
            if name not in record:
                fault = f"lacks {name!r}"
    if fault:
        raise hd.InputError(f"This is not valid HIF: {place} {fault}.")


def _label(value: Any) -> hd.Label:
    return value if isinstance(value, str) else int(value)


def _declared(document: Any, kind: str) -> dict[hd.Label, dict[str, Any]]:
    """The attributes of nodes or edges. A weight may stand at top level, or among them."""
    found: dict[hd.Label, dict[str, Any]] = {}
    for record in document.get(f"{kind}s", ()):
        known = found.setdefault(_label(record[kind]), {})
        own = {"weight": record["weight"]} if "weight" in record else {}
        for attributes in (record.get("attrs", {}), own):
            for name in {"weight", "cost"} & known.keys() & attributes.keys():
                if known[name] != attributes[name]:
                    raise hd.InputError(
                        f"The {kind} {record[kind]!r} has two {name}s, {shown(known[name])} and "
                        f"{shown(attributes[name])}. Keep one."
                    )
            known |= attributes
    return found


def write(h: hd.Hypergraph, target: Any) -> None:
    vertices, edges = (
        [json.dumps(label, ensure_ascii=False) for label in labels]
        for labels in exporting.portable_labels(h, "HIF", {str, int})
    )
    incidences = (
        f'{{"edge": {edge}, "node": {vertices[vertex]}}}'
        for index, edge in enumerate(edges)
        for vertex in h.edge(index).tolist()
    )
    with writing.replacing_text(target) as file:
        file.write('{"network-type": "undirected"')
        _write_list(file, "nodes", _records("node", vertices, "cost", h.cost_amounts))
        _write_list(file, "edges", _records("edge", edges, "weight", h.weight_amounts))
        _write_list(file, "incidences", incidences)
        file.write("}\n")


def _records(kind: str, labels: list[str], name: str, amounts: hd.Amounts) -> Iterator[str]:
    if amounts.all_one:
        return (f'{{"{kind}": {label}}}' for label in labels)
    # The standard's place for the number is "weight", but xgi looks only under "attrs".
    return (
        f'{{"{kind}": {label}, "weight": {amount}, "attrs": {{"{name}": {amount}}}}}'
        for label, amount in zip(labels, amounts.texts(), strict=True)
    )


def _write_list(file: IO[str], name: str, records: Iterable[str]) -> None:
    file.write(f',\n"{name}": [')
    file.writelines(f"{',' * bool(index)}\n{record}" for index, record in enumerate(records))
    file.write("]")
