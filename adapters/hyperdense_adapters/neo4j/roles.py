"""Which properties of a pattern hold the weights, the dates, and what tells a return."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import hyperdense as hd
from hyperdense_adapters.neo4j import columns, cypher, schema
from hyperdense_adapters.neo4j.connection import Transaction, rows, value
from hyperdense_adapters.neo4j.pattern import EDGE, VERTEX, Pattern, Property
from hyperdense_adapters.sales.options import LineOptions
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.evidence.columns import date_column
from hyperdense_adapters.tables.options import ColumnOptions
from hyperdense_adapters.tables.storage.objects import ObjectTable

_SAMPLE = 100


class Properties(NamedTuple):
    weight: tuple[Property, ...] = ()
    """The factors."""
    date: Property | None = None
    signed: tuple[Property, ...] = ()
    """For --net-returns, the numbers of which one is negative in a return."""
    customer: Property | None = None
    doubt: hd.InputError | None = None
    """Why there is no date, for a question that needs one."""

    @property
    def all(self) -> list[Property]:
        found = (*self.weight, self.date, *self.signed, self.customer)
        return list({each[:2]: each for each in found if each}.values())


def properties_of(
    tx: Transaction, pattern: Pattern, options: LineOptions, weight: tuple[Property, ...]
) -> Properties:
    """What is not named is told as a table's columns are. `weight` is that of --weight-property."""
    if options.weight_column is not None:
        if weight:
            raise hd.InputError("Give either --weight-property or --weight-column.")
        weight = tuple(map(pattern.property_named, str(options.weight_column).split("*")))
    if options.sum_weights and not weight:
        raise hd.InputError("Say what --sum-weights should add up, as in --weight-column l.n.")
    named = (
        None if options.date_column is None else pattern.property_named(str(options.date_column))
    )
    found = Properties(weight, named)
    require(tx, pattern, found.all)
    if named and not options.net_returns:
        return found
    sample = _sample(tx, pattern)
    try:
        found = found._replace(date=named or evident_date(sample))
    except hd.InputError as error:
        if options.period or options.net_returns:
            raise
        found = found._replace(doubt=error)
    if options.period and not found.date:
        raise hd.InputError("Name the property with the dates, as in --date-column o.day.")
    return _for_returns(tx, pattern, found, list(sample), options) if options.net_returns else found


def require(tx: Transaction, pattern: Pattern, wanted: Sequence[Property]) -> None:
    for each in wanted:
        part = pattern.part_of(each)
        owner = cypher.any_of(part.names) if part.names else "any node"
        schema.require_properties(tx, part.match, [each.name], owner)


def evident_date(sample: Mapping[Property, list[Any]]) -> Property | None:
    by_name = {each.shown: each for each in sample}
    table = ObjectTable("The graph", {x.shown: columns.cells(sample[x]) for x in sample})
    return by_name.get(date_column(table, ColumnOptions()) or "") if sample else None


def _sample(tx: Transaction, pattern: Pattern) -> dict[Property, list[Any]]:
    """Some values of each property, but for those of the vertex."""
    held = ", ".join(f"properties({owner})" for owner in pattern.owners[:-1])
    found = rows(tx, f"MATCH {pattern.path} RETURN {held} LIMIT {_SAMPLE}")
    return {
        pattern.property_at(at, name): [each.get(name) for each in records]
        for at, records in enumerate(zip(*found, strict=True))
        for name in sorted(set[str]().union(*records))
        if "\\" not in name
    }


def _for_returns(
    tx: Transaction,
    pattern: Pattern,
    found: Properties,
    known: list[Property],
    options: LineOptions,
) -> Properties:
    called = [each.name for each in known]
    quantities = [known[i] for i in names.playing(names.ORDERED, called)[-1:]]
    signed = {each[:2]: each for each in (*quantities, *found.weight * options.sum_weights)}
    if not signed:
        raise hd.InputError(
            "Cannot tell which property is negative in a return. Say it with --weight-column and "
            "--sum-weights."
        )
    people = [
        Property(pattern.owners[at], "", cypher.any_of(part.names), node=True)
        for at, part in enumerate(pattern.parts[:-1])
        if not part.left and names.playing(names.CUSTOMER, part.names)
    ]
    people += [known[i] for i in names.playing(names.CUSTOMER, called)]
    return found._replace(
        signed=tuple(signed.values()), customer=next(chain(people, _beside(tx, pattern)), None)
    )


def _beside(tx: Transaction, pattern: Pattern) -> Iterator[Property]:
    """The customers who are linked to the hyperedges, though not by the pattern."""
    labels, start = schema.names(tx, "label"), pattern.parts[0].match
    for label in (labels[i] for i in names.playing(names.CUSTOMER, labels)):
        held = f"EXISTS {{ (x)--(:{cypher.name(label)}) }}"
        if value(tx, f"{start} WITH x LIMIT {_SAMPLE} WHERE {held} RETURN true LIMIT 1"):
            yield Property(EDGE, label, f":{label}", node=True)


def is_repeated(tx: Transaction, pattern: Pattern, factors: Sequence[Property]) -> bool:
    """Whether a sample has the node or relationship of an amount in several matches."""
    owner = max((each.owner for each in factors), key=pattern.owners.index)
    query = f"""MATCH {pattern.path} WITH e AS edge, {owner} AS x LIMIT {10 * _SAMPLE}
        WITH edge, x, count(*) AS times WHERE times > 1 RETURN true LIMIT 1"""
    return owner != VERTEX and bool(value(tx, query))
