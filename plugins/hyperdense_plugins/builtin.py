"""Registers the practical solvers, and the source of cliques."""

import hyperdense as hd
from hyperdense_plugins.auto import Auto
from hyperdense_plugins.bound import Bound
from hyperdense_plugins.flow import Flow
from hyperdense_plugins.groups import Cliques, Decompose, RankGroups
from hyperdense_plugins.mip import Mip
from hyperdense_plugins.peel import Peel
from hyperdense_plugins.popular import Popular
from hyperdense_plugins.search import LocalSearch
from hyperdense_plugins.sequence import SequenceSolver


@hd.hookimpl
def hyperdense_solvers() -> list[hd.Solver]:
    return [
        Auto(),
        Flow(),
        LocalSearch(),
        Bound(),
        Mip(),
        Peel(),
        Popular(),
        SequenceSolver(),
        Decompose(),
        RankGroups(),
    ]


@hd.hookimpl
def hyperdense_sources() -> list[hd.Source]:
    return [Cliques()]
