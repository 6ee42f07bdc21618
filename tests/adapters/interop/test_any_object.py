"""Any object is read, or is refused with its type and the way."""

import datetime as dt
import json

import dask.dataframe as dd
import duckdb
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.dataset as ds
import pytest

import hyperdense as hd
from tests.adapters.files.support import costs, edges, notes, weights

SETS = [{"tea", "jam"}, {"tea"}]
PAIRS = {"order": [7, 8, 7], "item": ["tea", "tea", "jam"]}
LISTS = [["tea", "jam"], ["tea"]]
VISITS = pd.DataFrame(
    {
        "customer": ["ann", "ann", "ann", "ann", "bob"],
        "day": [1, 1, 1, 2, 1],
        "item": ["tea", "tea", "jam", "tea", "jam"],
        "size": ["S", "S", "L", "L", "L"],
    }
)
BY_VISIT = {("ann", 1): {"tea", "jam"}, ("ann", 2): {"tea"}, ("bob", 1): {"jam"}}


class Stream:
    def __arrow_c_stream__(self, requested_schema=None):
        return pa.table(PAIRS).__arrow_c_stream__(requested_schema)


def named(h):
    return dict(zip(h.edge_labels, edges(h), strict=True))


READ = {
    "LazyFrame": lambda: pl.LazyFrame(PAIRS),
    "RecordBatch": lambda: pa.record_batch(PAIRS),
    "reader": lambda: pa.table(PAIRS).to_reader(),
    "Dataset": lambda: ds.dataset(pa.table(PAIRS)),
    "Scanner": lambda: ds.dataset(pa.table(PAIRS)).scanner(),
    "records": lambda: pa.table(PAIRS).to_struct_array(),
    "Dask": lambda: dd.from_pandas(pd.DataFrame(PAIRS), npartitions=2),
    "DuckDB": lambda: duckdb.from_arrow(pa.table(PAIRS)),
    "stream": Stream,
    "pandas Series": lambda: pd.Series(LISTS),
    "polars Series": lambda: pl.Series(LISTS),
    "Array": lambda: pa.array(LISTS),
    "ChunkedArray": lambda: pa.chunked_array([LISTS]),
    "generator": lambda: (each for each in LISTS),
}


@pytest.mark.parametrize("name", READ)
def test_whatever_holds_a_table_or_lists_is_read(name):
    assert edges(hd.load(READ[name]())) == SETS


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ([7], "type int"),
        ([object()], "type object"),
        ([b"tea jam"], "type bytes"),
        ([list], "type type"),
        ([np.array(7)], "type ndarray"),
        ([LISTS, None], "type NoneType"),
        ([pd.DataFrame(PAIRS), None], "type NoneType"),
        (["orders.csv", None], "type NoneType"),
        ([pd.DataFrame(PAIRS), nx.path_graph(2)], "DataFrame and Graph"),
        ([[1, 2, 3]], "this list .* lists of vertices"),
        ([iter([1, 2])], "this list_iterator .* lists of vertices"),
        ([[["tea", pd.NA]]], "missing values"),
        ([np.ma.masked_equal([[5, 7], [7, 9]], 9)], "this MaskedArray"),
        ([pd.DataFrame(PAIRS).groupby("order")], "this DataFrameGroupBy"),
        ([pd.Series(["tea"])], "this Series .*to_frame"),
        ([pl.Series([1])], "this Series .*to_frame"),
        ([pl.LazyFrame(PAIRS).select("absent")], "this LazyFrame: .*absent"),
    ],
)
def test_anything_else_is_refused_by_its_type(inputs, said):
    with pytest.raises(hd.InputError, match=said) as caught:
        hd.load(*inputs)
    assert "hmetis" not in str(caught.value)


def test_a_stream_that_is_used_up_is_refused():
    hd.load(reader := READ["reader"]())
    with pytest.raises(hd.InputError, match="only once"):
        hd.load(reader)


def test_an_option_that_a_list_cannot_take_is_named():
    with pytest.raises(hd.InputError, match=r"list .* takes no weight_column"):
        hd.load(LISTS, weight_column="price")


@pytest.mark.parametrize(
    "kind", [list, nx.Graph, lambda pairs: dict(zip(pairs, pairs, strict=True))]
)
def test_numpy_numbers_in_tuples_are_plain_in_json(kind):
    a, b, c = ((x, (y,)) for x, y in np.arange(6).reshape(3, 2))
    data = kind([(a, b), (b, c)])
    saved = json.loads(json.dumps(hd.dksh(data, k=2, solver="popular", include=[a, b]).to_dict()))
    assert saved["vertices"] == [[0, [1]], [2, [3]]]
    assert "np." not in json.dumps(saved) and hd.verify(data, saved)


def test_numpy_times_are_not_counts_of_nanoseconds():
    h = hd.load(np.array([["2020-01-01", "2020-01-01T00:00:00.000000001"]], "M8[ns]"))
    assert h.vertex_labels == [dt.datetime(2020, 1, 1), "2020-01-01T00:00:00.000000001"]


@pytest.mark.parametrize(
    "options", [{}, {"format": "onehot"}, {"edge_column": ["customer", "day"]}]
)
def test_a_crosstab_has_a_hyperedge_per_row_whatever_its_levels(options):
    keys = [VISITS["customer"], VISITS["day"]]
    for frame in (
        pd.crosstab(keys, VISITS["item"]),
        pd.crosstab(keys, VISITS["item"], margins=True),
        pd.get_dummies(VISITS["item"]).groupby(keys).max(),
        VISITS.pivot_table("size", ["customer", "day"], "item", "count"),
    ):
        assert named(hd.load(frame, **options)) == BY_VISIT


def test_columns_of_two_levels_are_named_by_both():
    frame = pd.crosstab([VISITS["customer"], VISITS["day"]], [VISITS["item"], VISITS["size"]])
    assert named(hd.load(frame))["ann", 1] == {"tea / S", "jam / L"}
    frame = pd.crosstab(VISITS["customer"], [VISITS["item"], VISITS["size"]], margins=True)
    assert named(hd.load(frame)) == {"ann": {"tea / S", "tea / L", "jam / L"}, "bob": {"jam / L"}}


def test_an_index_of_order_and_item_still_holds_pairs():
    frame = pd.DataFrame(PAIRS).assign(gift=1, paid=1).set_index(["order", "item"])
    assert edges(hd.load(frame)) == SETS


def test_igraph_keeps_names_weights_and_parallel_edges():
    rows = [("Ann", "Bob", 1), ("Bob", "Cy", 4), ("Cy", "Bob", 5)]
    graph = igraph.Graph.TupleList(rows, directed=True, weights=True)
    graph.add_vertex("lone", cost=2)
    h = hd.load(graph)
    assert (weights(h), costs(h)) == ([1, 4, 5], {"Ann": 1, "Bob": 1, "Cy": 1, "lone": 2})
    assert "Ignored the direction of 3" in notes(h)
    assert edges(h) == [{"Ann", "Bob"}, {"Bob", "Cy"}, {"Bob", "Cy"}]


def test_igraph_vertices_stay_apart_whatever_their_names():
    graph = igraph.Graph.Ring(3)
    assert hd.load(graph).vertex_labels == [0, 1, 2]
    graph.vs["name"] = ["Smith", "Smith", None]
    assert hd.load(graph).vertex_labels == ["Smith (0)", "Smith (1)", 2]


def test_a_bipartite_igraph_is_asked_about():
    graph = igraph.Graph.Full_Bipartite(3, 2)
    with pytest.raises(hd.InputError, match="bipartite=True"):
        hd.load(graph)
    assert edges(hd.load(graph, bipartite=True)) == [{0, 1, 2}] * 2
    assert hd.load(graph, bipartite=False).n_edges == 6
