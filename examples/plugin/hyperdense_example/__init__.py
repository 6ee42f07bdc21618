"""A CP-SAT solver and a SQLite source and sink for hyperdense."""

import hyperdense as hd
from hyperdense_example.cpsat import CpSat
from hyperdense_example.sqlite import SqliteSink, SqliteSource


@hd.hookimpl
def hyperdense_solvers() -> list[hd.Solver]:
    return [CpSat()]


@hd.hookimpl
def hyperdense_sources() -> list[hd.Source]:
    return [SqliteSource()]


@hd.hookimpl
def hyperdense_sinks() -> list[hd.Sink]:
    return [SqliteSink()]
