"""GML, GEXF, Pajek, networkx edge lists, METIS, KONECT and PACE."""

import random
from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest

import hyperdense as hd
from tests.adapters.files.support import costs, edges, notes, weights


def weighed(h):
    return Counter(zip(map(frozenset, edges(h)), weights(h), strict=True))


def said(text):
    """'a b:2 / b c' as `weighed` gives it."""
    parts = (edge.partition(":") for edge in text.split(" / "))
    return Counter((frozenset(ends.split()), Fraction(weight or 1)) for ends, _, weight in parts)


def lines(text):
    return text.replace(" / ", "\n") + "\n"


def advised(path, **options):
    with pytest.raises(hd.InputError) as raised:
        hd.load(path, **options)
    first, *_ = *raised.value.advice, *raised.value.ways.values()
    return hd.load(path, **options | first)


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("format", ["gml", "gexf", "pajek", "edgelist"])
def test_what_networkx_writes_is_read_whatever_its_name(tmp_path, format, kind):
    rng, graph = random.Random(1), kind()
    for _ in range(40):
        ends = (f"é&{rng.randrange(9)}" for _ in "uv")
        graph.add_edge(*ends, weight=rng.choice([1.0, 2.5, 1e-05, 30.0]))
    getattr(nx, f"write_{format}")(graph, tmp_path / "graph")
    h = hd.load(tmp_path / "graph")
    assert h.origin.format == format
    assert weighed(h) == Counter(
        (frozenset(ends), Fraction(str(weight))) for *ends, weight in graph.edges(data="weight")
    )


GML = """Creator "someone" # a comment
graph
[ directed 0 comment "two
lines [ # "
  node [ id 0 label "a" _x NaN graphics [ x 1 ] ] node [ id 1 label "b" ] node [ id 2 label "b" ]
  node [ id 7 ] node [ id 8 name "lone" ]
  edge [ source 0 target 1 value 2 ] edge [ source 1 target 0 value 1e-2 ]
  edge [ source 2 target 7 ]
]"""


def test_gml_keeps_repeated_edges_and_vertices_that_share_a_label(load):
    h = load("a.txt", GML)
    assert list(h.vertex_labels) == ["a", "b (1)", "b (2)", "7", "lone"]
    assert edges(h) == [{"a", "b (1)"}, {"a", "b (1)"}, {"b (2)", "7"}]
    assert weights(h) == [2, Fraction(1, 100), 1]
    assert "1 shared name" in notes(h) and "direction" not in notes(h)


def test_gml_marked_bipartite_is_asked_about(tmp_path):
    nx.write_gml(nx.complete_bipartite_graph(3, 2), path := tmp_path / "a.gml")
    assert edges(advised(path)) == [{"0", "1", "2"}] * 2


def test_gexf_with_defaults_nested_nodes_and_mixed_edges(load):
    h = load(
        "a.xml",
        """<?xml version="1.0"?><gexf xmlns="http://gephi.org/gexf/1.1draft"><graph>
        <attributes class="node"><attribute id="0" title="cost"><default>3</default></attribute>
        </attributes><attributes class="edge"><attribute id="0" title="value"/></attributes>
        <nodes><node id="1" label="a"><nodes><node id="2" label="b"/></nodes>
        <attvalues><attvalue for="0" value="5"/></attvalues></node></nodes>
        <edges><edge id="0" source="1" target="2" type="mutual"/>
        <edge id="0" source="1" target="2" type="directed" start="2020-01-01">
        <attvalues><attvalue for="0" value="4"/></attvalues></edge></edges></graph></gexf>""",
    )
    assert weighed(h) == said("a b / a b:4") and costs(h) == {"a": 5, "b": 3}
    assert "direction of 1 edge" in notes(h) and "times" in notes(h)


def test_graphml_defaults_for_all_and_mixed_edges(load):
    h = load(
        "a.graphml",
        """<graphml><key id="w" for="all" attr.name="weight" attr.type="double">
        <default>5</default></key><graph edgedefault="undirected"><edge source="a" target="b"/>
        <edge source="b" directed="true" target="c"><data key="w">2</data></edge>
        </graph></graphml>""",
    )
    assert weighed(h) == said("a b:5 / b c:2")


@pytest.mark.parametrize(
    ("name", "text", "expected", "n"),
    [
        ("a.net", '% x / *Network n / *vertices 3 / 1 "a" 0.1 0.2 / 2 b / *arcs / 1 2 2.5 c Red'
         " / % y / *Edges / 2 3 c Blue / 2 3", "a b:2.5 / b 3 / b 3", 3),
        ("a.net", "*Vertices 5 / *Edgeslist / 1 2 3 / *Arcslist / 4 1", "1 2 / 1 3 / 1 4", 5),
        ("a.net", "My network / *Vertices 2 / # x / *Links 1 / 1 2 4", "1 2:4", 2),
        ("a", "%MatrixMarket matrix coordinate pattern symmetric / 3 3 1 / 2 1", "1 2", 3),
        ("a.net", "*Vertices 2 / *Matrix / 0 3 / 0.0 0", "1 2:3", 2),
        ("a.net", "*Vertices 4 2 / 3 x / 4 y / *Edges / 1 3 / 4 1 / 2 4", "x y / y", 2),
        ("a.net", "*Vertices 4 2 / *Matrix / 1 1 / 0 1", "3 4 / 4", 2),
        ("a", "*Partition p / *Vertices 2 / 7 / 7 / *Network n / *Vertices 2 / *Edges / 1 2"
         " / *Vector v / *Vertices 2 / 0.5 / 1", "1 2", 2),
        ("a.txt", "# x / a b {} / b c {'weight': np.float64(2.5), 'c': 'x }'}", "a b / b c:2.5", 3),
        ("a.csv", "a,b,{'weight': 2, 'x': [1]} / b,c,{}", "a b:2 / b c", 3),
        ("a.graph", "% x / 4 1 /  / 3 / % y / 2", "2 3", 4),
        ("a.graph", "3 2 1 / 2 5 / 1 5 3 7 / 2 7", "1 2:5 / 2 3:7", 3),
        ("a.graph", "3 1 111 2 / 9 8 7 2 4 / 9 8 7 1 4 / 9 8 7", "1 2:4", 3),
        ("a.graph", "3 3 / 2 3 / 1 3 / 1 2", "1 2 / 1 3 / 2 3", 3),
        ("a.graph", "3 3 0 / 2 3 /  / 1", "1 2 / 1 3 / 1 3", 3),
        ("a", "5 4 / 2 / 1 3 / 2 4 / 3 5 / 4", "1 2 / 2 3 / 3 4 / 4 5", 5),
        ("a.graph", "3 1 / 1 2 / 2 3", "1 3 / 1 2 / 2 3", 3),
        ("a.graph", "a b / b c", "a b / b c", 3),
        ("a.txt", "3 2 / 2 / 1 3 / 2", "2 3 / 2 / 1 3 / 2", 3),
        ("out.x", "% sym unweighted / % 2 4 4 / 1 2 / 2 3", "1 2 / 2 3", 4),
        ("a.tsv", "%asym positive / 1\t9\t1\t99 / 1\t9\t3\t100", "1 9 / 1 9:3", 2),
        ("a", "% bip weighted / % 3 2 3 / 1 1 -5 / 1 2 3 / 2 2 1", "1 2 / 2", 3),
        ("a", "% sym dynamic / 1 2 +1 1 / 2 3 +1 2 / 2 1 -1 3 / 4 5 +1 9 / 4 5 -1 5",
         "2 3 / 4 5", 4),
        ("out.some_net", "1 2 1 1700000000 / 2 3 1 1700000001", "1 2 / 2 3", 3),
        ("out.txt", "1 2 3 4 / 2 3 4 5", "1 2 3 4 / 2 3 4 5", 5),
        ("a.hgr", "c x / p htd 6 2 / 2 3 4 / 1 5 6", "3 4 / 5 6", 6),
        ("a.gr", "p ocr 2 2 2 / 1 3 / 2 4", "1 3 / 2 4", 4),
        ("a.gr", "p ocr 1 2 1 1 / 1 / 3 / 2 / 1 3", "1 3", 3),
        *(("a.gr", f"p {x} 3 1 / 1 2", "1 2", 3) for x in ("cep", "tww", "tdp", "vc", "ds")),
        ("a.txt", "p clq 3 1 / e 1 2", "1 2", 3),
    ],
)  # fmt: skip
def test_spellings(load, name, text, expected, n):
    h = load(name, lines(text))
    assert (weighed(h), h.n_vertices) == (said(expected), n)


def test_metis_of_any_length_is_told_by_its_content(load):
    graph = nx.gnm_random_graph(3000, 6000, seed=1)
    rows = (" ".join(str(other + 1) for other in graph[vertex]) for vertex in graph)
    h = load("a.txt", "3000 6000\n" + "\n".join(rows))
    assert Counter(map(frozenset, edges(h))) == Counter(
        frozenset(str(end + 1) for end in edge) for edge in graph.edges
    )


def test_metis_weights_of_any_size_are_exact(load):
    h = load("a.graph", lines("3 2 1 / 2 1e-30 / 1 1e-30 3 1e30 / 2 1e30"))
    assert weighed(h) == said("1 2:1e-30 / 2 3:1e30")


def test_metis_vertex_weights_are_costs(load):
    assert costs(load("a.graph", lines("2 1 010 / 5 2 / 7 1"))) == {"1": 5, "2": 7}


def test_tuples_as_nodes_of_an_edge_list(tmp_path):
    nx.write_edgelist(nx.grid_2d_graph(1, 2), tmp_path / "a")
    assert edges(hd.load(tmp_path / "a")) == [{"(0, 0)", "(0, 1)"}]


@pytest.mark.parametrize(
    ("matrix", "expected"), [("columns", "1 / 1 2"), ("graph", "L1 R1 / L1 R2 / L2 R2")]
)
def test_either_side_or_both(load, matrix, expected):
    h = load("a", lines("% bip unweighted / 1 1 / 1 2 / 2 2"), matrix=matrix)
    assert weighed(h) == said(expected)


def test_one_relation_of_a_pajek_network(load):
    text = lines('*Vertices 3 / *Arcs :1 "likes" / 1 2 / *Arcs :2 / 2 3 / 1: 1 3')
    assert weighed(load("a", text, relation=1)) == said("1 2 / 1 3")
    assert "Joined 2 relations" in notes(load("a", text))


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a", "% sym signed / 1 2 -1 / 2 3 1", "1 2 / 2 3"),
        ("a", "*Vertices 2 / *Edges / 1 2 -1", "1 2"),
        ("a", 'graph [ node [ id 1 ] edge [ source 1 target 1 value "x" ] ]', "1"),
        ("a", "*Vertices 2 / *Edges / 1 2 / *Network b / *Vertices 3 / *Edges / 1 3", "1 2"),
        ("a", "*Vertices 3 2 / *Edges / 1 2", "1 2"),
        ("a.graph", "2 4 / 1 2 3 / 3 4", "1 2 3 / 3 4"),
        ("a.graph", "% x / 4 2 / 1 2 / 3 4", "1 2 / 3 4"),
        ("a.mesh", "2 / 1 2 3 / 2 3 4", "1 2 3 / 2 3 4"),
        ("a", "p edge 3 1 / 1 2", "1 2"),
    ],
)
def test_advice_leads_to_the_right_reading(file, name, text, expected):
    assert weighed(advised(file(name, lines(text)))) == said(expected)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.gml", 'graph [ label "a / b" / node [ 7 ] ]', "line 3: Cannot read it as GML"),
        ("a.gml", "graph [ edge [ source 1 target 2 ] ]", "undefined source"),
        ("a.gexf", '<gexf><graph> / <node id="1"/><node id="1"/>', "line 2: Two nodes"),
        ("a.net", "*Vertices 2 / *Edges / 1 3", "line 3: There is no vertex 3"),
        ("a.net", '*Vertices 2 / 1 "a" / 2 "b"', "no edges or arcs"),
        ("a.net", "*Edges / 1 2", r"line 1: Expected '\*Vertices'"),
        ("a.net", "*Vertices 2 / *Matrix / 0 1 / 1", "3 values"),
        ("a", "a b c {}", "line 1: Cannot tell the two nodes"),
        ("a.graph", "4 3 / 2 / 1 3", "declares 3 edges"),
        ("a.graph", "3 1 / 2 / 3", "line 2: .* 1 to 2 .*not listed alike"),
        ("a.graph", "2 1 1 / 2 5 / 1 6", "same weight"),
        ("a", "% sym unweighted / % 5 3 3 / 1 2", "declares 5 edges"),
        ("a", "p htd 3 2 / 1 2 / 1 3", "a number of its own"),
    ],
)
def test_faults_are_named(load, name, text, message):
    with pytest.raises(hd.InputError, match=message):
        load(name, lines(text))
