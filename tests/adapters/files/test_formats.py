"""The formats that are not tables."""

import json
from fractions import Fraction

import networkx as nx
import pytest

import hyperdense as hd
from tests.adapters.files.support import costs, edges, notes, weights

NUMBERED = [{"1", "2"}, {"2", "3"}]
MATRIX = "%%MatrixMarket matrix "
KNAPSACK = "m=2 n=3 knapsack size=5\nProfits\n4 5\nWeights\n1 2 3\nMatrix\n1 1 0\n0 1 1\n"


@pytest.mark.parametrize(
    ("name", "text", "format", "weight", "cost"),
    [
        ("a.hgr", "% note\n2 3\n1 2\n2 3\n", "hmetis", [1, 1], [1, 1, 1]),
        ("a.hgr", "2 3 1\n4 1 2\n5 2 3\n", "hmetis", [4, 5], [1, 1, 1]),
        ("a.hgr", "2 3 10\n1 2\n2 3\n7\n8\n9\n", "hmetis", [1, 1], [7, 8, 9]),
        ("a.hgr", "2 3 11\n4 1 2\n5 2 3\n7\n8\n9\n", "hmetis", [4, 5], [7, 8, 9]),
        ("a.hgr", "c note\np hs 3 2\n1 2\n2 3\n", "pace", [1, 1], [1, 1, 1]),
        ("a.gr", "p ds 3 2\n1 2\n2 3\n", "pace", [1, 1], [1, 1, 1]),
        ("a", "c\np edge 3 2\ne 1 2\ne 3 2\n", "dimacs", [1, 1], [1, 1, 1]),
        ("a.col", "p edge 3 2\ne 1 2 4\ne 2 3 0.5\n", "dimacs", [4, 0.5], [1, 1, 1]),
        ("a.txt", "# Graph\n# Nodes: 3 Edges: 2\n1\t2\n2\t3\n", "snap", [1, 1], [1, 1, 1]),
        ("a", MATRIX + "coordinate real symmetric\n3 3 2\n2 1 4\n3 2 .5", "mtx", [4, 0.5], [1] * 3),
        ("a", MATRIX + "array integer general\n2 3\n1\n0\n1\n1\n0\n1\n", "mtx", [1, 1], [1, 1, 1]),
        ("a.txt", KNAPSACK, "sukp", [4, 5], [1, 2, 3]),
        ("a", '[["1", "2"], ["2", "3"]]', "json", [1, 1], [1, 1, 1]),
        ("a.json", '{"title": "x", "edges": [["1", "2"], ["2", "3"]]}', "json", [1, 1], [1, 1, 1]),
        ("a.json", '["1", "2"]\n["2", "3"]\n', "jsonl", [1, 1], [1, 1, 1]),
        ("a.json", '{"edge-dict": {"a": [1, 2], "b": ["2", 3]}}', "xgi", [1, 1], [1, 1, 1]),
    ],
)
def test_the_format_is_told_from_name_and_content(load, name, text, format, weight, cost):
    h = load(name, text)
    assert (h.origin.format, edges(h), weights(h)) == (format, NUMBERED, weight)
    assert h.costs.tolist() == cost


def test_the_format_can_be_overridden(load):
    assert load("a.txt", "1 3\n1 2\n", format="hmetis").n_edges == 1
    assert load("a.hgr", "1 3\n1 2\n", format="lines").n_edges == 2


def test_a_knapsack_keeps_its_budget_through_filters(load):
    assert load("a.txt", KNAPSACK, distinct=True, costs={"1": 2}).origin.details == {"budget": 5}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.hgr", "2 3\n1 2\n", "line 2: .* 2 hyperedges.* 1 line"),
        ("a.hgr", "1 3\n% note\n1 4\n", "line 3: There is no vertex 4"),
        ("a.hgr", "1 3\n1 x\n", "line 2: 'x' is not a whole number"),
        ("a.hgr", "1 3 7\n1 2\n", "line 1: .*mode"),
        ("a.hgr", "1 2 1\n-3 1 2\n", "line 2: .*negative"),
        ("a.clq", "p edge 3 1\ne 1\n", "line 2: Expected 'e U V'"),
        ("a.clq", "p edge 3 3\ne 1 2\n", "line 1: The header declares 3 edges"),
        ("a.mtx", MATRIX + "coordinate complex general\n", "line 1: Expected"),
        ("a.mtx", MATRIX + "coordinate real general\n1 1 1\n1 1 x\n", "line 3: The value"),
        ("a.mtx", MATRIX + "coordinate real symmetric\n2 2 1\n2 1 -1\n", "--no-weighted"),
        ("a.txt", KNAPSACK.replace("0 1 1", "0 2 1"), "line 8: The matrix"),
        ("a.json", '[["a"],\n["b",]]', "line 2: This is not valid JSON"),
        ("a.json", '[["a"], [null]]', "Item 2 holds null"),
        ("a.json", '{"a": [1], "a": [2]}', "the key 'a' twice"),
        ("a.jsonl", '["a"]\n\n"b"\n', "line 3: .*not a list"),
        ("a.jsonl", '[\n["a"]\n]', "line 1: .*--format json"),
        ("a.graphml", "<graphml>\n<graph>\n</graphml>", "line 3: This is not valid XML"),
        ("a.graphml", "<graphml><graph>\n<hyperedge/></graph></graphml>", "line 2: <hyperedge>"),
    ],
)
def test_faults_give_the_file_and_the_place(load, name, text, message):
    with pytest.raises(hd.InputError, match=rf"{name}\b.*{message}"):
        load(name, text)


def test_a_matrix_has_three_readings(load):
    text = MATRIX + "coordinate pattern general\n3 3 3\n1 2\n1 3\n2 3\n"
    assert edges(load("a.mtx", text)) == [{"2", "3"}, {"3"}]
    assert "--matrix graph" in notes(load("a.mtx", text))
    assert edges(load("a.mtx", text, matrix="columns")) == [{"1"}, {"1", "2"}]
    assert edges(load("a.mtx", text, matrix="graph")) == [{"1", "2"}, {"1", "3"}, {"2", "3"}]


def test_a_matrix_of_unsigned_integers_as_scipy_writes_it(load):
    text = MATRIX + "coordinate unsigned-integer symmetric\n2 2 1\n2 1 7\n"
    assert weights(load("a.mtx", text)) == [7]


def test_the_weights_of_records_can_be_ignored(load):
    text = '{"links": [{"source": "a", "target": "b", "weight": 3}]}'
    assert weights(load("a.json", text)) == [3]
    assert weights(load("a.json", text, weighted=False)) == [1]


def test_records_name_their_list_field(load):
    records = [
        {"id": "A", "tags": ["x"], "bought": [2, "2"], "paid": 0.1},
        {"id": "B", "tags": [], "bought": [2], "paid": 3},
    ]
    chosen = {"vertex_column": "bought", "edge_column": "id", "weight_column": "paid"}
    for name, text in (
        ("a.json", json.dumps(records)),
        ("a.jsonl", "\n".join(map(json.dumps, records))),
    ):
        h = load(name, text, **chosen)
        assert (edges(h), h.edge_labels) == ([{2, "2"}, {2}], ["A", "B"])
        assert weights(h) == [Fraction(1, 10), 3]


def test_any_of_bensons_files_stands_for_all(file):
    sizes, members = file("x-nverts.txt", "2\n2\n"), file("x-simplices.txt", "1\n2\n2\n3\n")
    assert edges(hd.load(sizes)) == edges(hd.load(members, sizes)) == NUMBERED
    file("x-node-labels.txt", "1 green tea\n2 jam\n3 jam\n4 bun\n")
    assert hd.load(members).vertex_labels == ["green tea", "jam (2)", "jam (3)", "bun"]
    with pytest.raises(hd.InputError, match="add up to 5"):
        hd.load(file("x-nverts.txt", "2\n3\n"))
    with pytest.raises(hd.InputError, match=r"needs y-simplices\.txt beside it"):
        hd.load(file("y-nverts.txt", "2\n"))


def test_graphml_from_networkx_keeps_weights_costs_and_parallel_edges(tmp_path):
    graph = nx.MultiGraph([("a", "b", {"weight": 0.5}), ("a", "b", {"weight": 2.0})])
    graph.add_node("c", cost=3)
    nx.write_graphml(graph, tmp_path / "a.graphml")
    h = hd.load(tmp_path / "a.graphml")
    assert (edges(h), weights(h)) == ([{"a", "b"}] * 2, [0.5, 2])
    assert costs(h) == {"a": 1, "b": 1, "c": 3}
