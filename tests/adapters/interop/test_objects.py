"""Other libraries' objects, in and out."""

import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
import xgi
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from hyperdense_adapters import interop
from tests.adapters.files.strategies import TEXT, WHOLE, hypergraphs
from tests.adapters.files.support import content, costs, edges, notes, weights

SETS = [{"tea", "jam"}, {"tea"}]
PAIRS = {"order": [7, 8, 7], "item": ["tea", "tea", "jam"]}


def test_a_graph_is_solved_as_it_is():
    graph = nx.lollipop_graph(5, 4)
    result = hd.dksh(graph, k=5)
    assert (set(result.vertices), result.objective) == (set(range(5)), 10)
    assert nx.utils.graphs_equal(interop.to_networkx(result), nx.complete_graph(5))


def test_a_graphs_attributes_are_weights_and_costs():
    graph = nx.Graph([((0, 0), "b", {"weight": 0.1, "km": 7}), ("b", "b", {"km": 2})])
    graph.add_node("lone", cost=4)
    h = hd.load(graph)
    assert (edges(h), weights(h)) == ([{(0, 0), "b"}, {"b"}], [Fraction(1, 10), 1])
    assert costs(h) == {(0, 0): 1, "b": 1, "lone": 4}
    assert "No weight is given for 1 hyperedge" in notes(h)
    assert weights(hd.load(graph, weight_column="km")) == [7, 2]
    assert weights(hd.load(graph, weighted=False)) == [1, 1]
    with pytest.raises(hd.InputError, match=r"Unknown attribute 'miles'.*km"):
        hd.load(graph, weight_column="miles")


def test_parallel_and_opposite_edges_each_count():
    h = hd.load(nx.DiGraph([(1, 2), (2, 1)]))
    assert (edges(h), "Ignored the direction" in notes(h)) == ([{1, 2}] * 2, True)
    assert interop.to_networkx(h).number_of_edges(1, 2) == 2


def test_a_bipartite_graph_is_asked_about():
    graph = nx.complete_bipartite_graph(3, 2)
    with pytest.raises(hd.InputError, match="bipartite=True"):
        hd.load(graph)
    assert edges(hd.load(graph, bipartite=True)) == [{0, 1, 2}] * 2
    assert hd.load(graph, bipartite=False).n_edges == 6
    with pytest.raises(hd.InputError, match="Pass bipartite=True"):
        interop.to_networkx(hd.load([[1, 2, 3]]))


@pytest.mark.parametrize(
    "kind", [scipy.sparse.csr_array, scipy.sparse.csc_matrix, scipy.sparse.coo_array, np.array]
)
def test_a_matrix_has_a_hyperedge_per_row(kind):
    rows = [[1, 1, 0, 0], [0, 1, 1, 0]]
    h = hd.load(kind(rows))
    assert (edges(h), h.n_vertices) == ([{0, 1}, {1, 2}], 4)
    assert interop.to_scipy(h).toarray().tolist() == rows
    assert edges(hd.load(kind(rows), matrix="columns")) == [{0}, {0, 1}, {1}]


def test_a_symmetric_matrix_is_asked_about():
    graph = nx.karate_club_graph()
    matrix = nx.to_scipy_sparse_array(graph)
    with pytest.raises(hd.InputError, match="matrix='graph'"):
        hd.load(matrix)
    h = hd.load(matrix, matrix="graph")
    assert (h.n_edges, h.total_weight) == (graph.size(), graph.size("weight"))


def test_an_array_of_ids_holds_labels():
    assert edges(hd.load(np.array([[5, 7], [7, 9]]))) == [{5, 7}, {7, 9}]


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize(
    ("columns", "names"),
    [
        (PAIRS, [7, 8]),
        ({"basket": [["tea", "jam"], ["tea"]]}, [1, 2]),
        ({"tea": [True, True], "jam": [True, False]}, [1, 2]),
        ({"source": ["tea", "tea"], "target": ["jam", "tea"]}, [1, 2]),
    ],
)
def test_frames_of_every_shape(frame, columns, names):
    h = hd.load(frame(columns))
    assert (edges(h), h.edge_labels) == (SETS, names)


def test_pandas_indexes_categories_and_gaps():
    pairs = pd.DataFrame(PAIRS)
    for frame in (
        pairs.set_index("order"),
        pairs.astype("category"),
        pd.crosstab(pairs["order"], pairs["item"]),
    ):
        h = hd.load(frame)
        assert (edges(h), h.edge_labels) == (SETS, [7, 8])
    h = hd.load(pd.DataFrame({"order": [1, 1, 1], "item": [2, "2", None]}))
    assert (edges(h), "1 blank cell" in notes(h)) == ([{2, "2"}], True)


def test_xgi_objects_keep_ids_attributes_and_lone_nodes():
    theirs = xgi.Hypergraph({"A": ["tea", "jam"], "B": ["tea"]})
    theirs.add_node("lone", cost=2)
    theirs.set_edge_attributes({"A": 2.5, "B": 1}, name="weight")
    expected = SETS, ["A", "B"], [2.5, 1], {"tea": 1, "jam": 1, "lone": 2}
    assert content(hd.load(theirs)) == expected


@pytest.mark.parametrize(
    ("convert", "label"),
    [
        (lambda h: interop.to_networkx(h, bipartite=True), TEXT | WHOLE),
        (interop.to_xgi, TEXT | WHOLE),
        (interop.to_pandas, TEXT | WHOLE),
        (interop.to_polars, TEXT),
        (interop.to_polars, WHOLE),
    ],
    ids=["networkx", "xgi", "pandas", "polars text", "polars numbers"],
)
@settings(max_examples=40)
@given(st.data())
def test_round_trips(convert, label, drawn):
    h = drawn.draw(hypergraphs(label))
    assert content(hd.load(convert(h))) == content(h)


def test_polars_refuses_labels_of_two_types():
    with pytest.raises(hd.InputError, match="int and str"):
        interop.to_polars(hd.load([[2, "2"]]))


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "polars", None)
    with pytest.raises(hd.HyperdenseError, match="pip install polars"):
        interop.to_polars(hd.load([[1]]))
