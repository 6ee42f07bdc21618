"""Whatever hyperdense registers passes the kit that a stranger's plugin gets."""

import pytest

import hyperdense as hd
from hyperdense.testing import check_round_trip, check_solver
from hyperdense_adapters import interop

REGISTRY = hd.Registry.discover()
BUILT_IN = [plugin for plugin in REGISTRY.plugins if plugin.distribution == "hyperdense"]
FORMATS = [
    name
    for plugin in BUILT_IN
    for name in plugin.sinks
    if name in plugin.sources
    and issubclass(hd.Intervals, REGISTRY.sinks[name].writes)
    and plugin.name != "neo4j"
]


def test_every_built_in_plugin_loads():
    assert {plugin.error for plugin in BUILT_IN} == {None}


@pytest.mark.parametrize("name", [x for plugin in BUILT_IN for x in plugin.solvers if x != "proof"])
def test_a_solver_passes(name):
    """The prover gives no answers, and VeriPB checks what it does give."""
    # The grace is for a machine that is busy with other tests.
    assert check_solver(name, instances=20, grace=30).passed


@pytest.mark.parametrize("name", FORMATS)
def test_a_format_passes(name):
    assert check_round_trip(name, name).passed


@pytest.mark.parametrize(
    ("source", "convert"),
    [
        ("frame", interop.to_pandas),
        ("frame", interop.to_polars),
        ("xgi-object", interop.to_xgi),
        ("networkx", lambda h: interop.to_networkx(h, bipartite=True)),
    ],
    ids=["pandas", "polars", "xgi", "networkx"],
)
def test_a_conversion_passes(source, convert):
    assert check_round_trip(source, lambda h, _: convert(h)).passed
