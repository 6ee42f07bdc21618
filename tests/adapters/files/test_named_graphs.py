"""GraphML and node-link JSON keep their names and their edges, and a count line is no edge."""

import json
import shlex
from pathlib import Path

import networkx as nx
import pytest

import hyperdense as hd
from tests.adapters.files.support import costs, edges, notes, weights

DOUBTFUL = Path(__file__).parents[1] / "doubtful"


def pairs(text):
    return [set(edge.split()) for edge in text.split(" / ")]


def graphml(body, **keys):
    declared = (f'<key id="{id}" for="all" attr.name="{name}"/>' for id, name in keys.items())
    return f"<graphml>{''.join(declared)}<graph>{body}</graph></graphml>"


def linked(nodes, links, **more):
    links = [dict(zip(("source", "target", "value"), link, strict=False)) for link in links]
    return json.dumps({"nodes": nodes, "links": links, **more})


@pytest.mark.parametrize(
    ("name", "weight", "best"),
    [
        ("igraph-names.graphml", None, {"Bob", "Cy"}),
        ("node-link-names.json", "value", {"Dee", "Eve"}),
    ],
)
def test_an_answer_has_the_names_and_the_weights(name, weight, best):
    h = hd.load(DOUBTFUL / name, weight_column=weight)
    assert set(hd.dksh(h, k=2).vertices) == best
    assert weights(h)[edges(h).index(best)] == 9


@pytest.mark.parametrize(
    ("ids", "names", "expected", "note"),
    [
        ("n0 n1 n2", "a b c", ["a", "b", "c"], "Named the vertices"),
        ("n1 n2 n3", "a a c", ["a (n1)", "a (n2)", "c"], "1 shared name"),
        ("n0 n1 n2", "a b -", ["a", "b", "n2"], "1 vertex with no name"),
        ("n0 n1 n2", "101 102 7", ["101", "102", "7"], "Named the vertices"),
        ("0 1 2 3", "C C O C", ["0", "1", "2", "3"], "ignored their 'label'"),
        ("0 1 2", "5 5 6", ["0", "1", "2"], "ignored their 'label'"),
    ],
)
def test_names_replace_only_ids_that_a_program_made_up(load, ids, names, expected, note):
    nodes = "".join(
        f'<node id="{id}"><data key="k">{name.strip("-")}</data></node>'
        for id, name in zip(ids.split(), names.split(), strict=True)
    )
    edge = '<edge source="{}" target="{}"/>'.format(*ids.split())
    h = load("a.graphml", graphml(nodes + edge, k="label"))
    assert list(h.vertex_labels) == expected and edges(h) == [set(expected[:2])]
    assert note in notes(h)


@pytest.mark.parametrize("id", ["", 'id="e"'])
def test_parallel_edges_each_count_whatever_they_share(load, id):
    edge = f'<edge {id} source="a" target="b"><data key="k">x</data><data key="w">%d</data></edge>'
    assert weights(load("a.graphml", graphml(edge % 5 + edge % 1, k="key", w="weight"))) == [5, 1]


def test_groups_of_yed_are_opened_and_its_labels_are_names(load):
    def node(id, label, inner=""):
        shown = f"<y:NodeLabel> </y:NodeLabel><y:NodeLabel>{label}<y:LabelModel/></y:NodeLabel>"
        drawn = f'<data key="d"><y:ShapeNode>{shown}</y:ShapeNode></data>'
        return f'<node id="{id}">{inner and f"<graph>{inner}</graph>"}{drawn}</node>'

    inner = node("n0::n0", "green\ntea") + node("n0::n1", "jam")
    inner += '<edge source="n0::n0" target="n0::n1"/>'
    body = node("n0", "shop", inner) + node("n1", "bun") + '<edge source="n1" target="n0::n1"/>'
    h = load("a.graphml", graphml(body))
    assert edges(h) == [{"green tea", "jam"}, {"jam", "bun"}]
    assert "shop" in list(h.vertex_labels) and "1 group" in notes(h)


def test_two_graphs_side_by_side_are_refused(load):
    with pytest.raises(hd.InputError, match="more than one graph"):
        load("a.graphml", "<graphml><graph/><graph/></graphml>")


def test_numbers_that_are_left_out_are_named_with_a_flag_that_can_be_pasted(load):
    text = graphml('<edge source="a" target="b"><data key="k">4</data></edge>', k="Ann's $cut")
    [name] = shlex.split(notes(load("a.graphml", text)).split("--weight-column")[1].split(".")[0])
    assert weights(load("a.graphml", text, weight_column=name)) == [4]


@pytest.mark.parametrize("links", ["links", "edges"])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("nodes", [(2, 0, 1, 3), "cabd", ((0, 1), (0, (1, 2)), "x", 2)])
def test_what_networkx_writes_as_nodes_and_links(load, nodes, kind, links):
    a, b, c, lone = nodes
    graph = kind([(a, b, {"weight": 0.5}), (b, c, {"weight": 2}), (b, a, {"weight": 3})])
    graph.add_node(lone, cost=4)
    document = {
        "directed": graph.is_directed(),
        "multigraph": graph.is_multigraph(),
        "graph": {},
        "nodes": [{"id": id, **own} for id, own in graph.nodes.items()],
        links: [{"source": u, "target": v, **own} for u, v, own in graph.edges(data=True)],
    }
    h = load("a.json", json.dumps(document))
    assert edges(h) == [{u, v} for u, v in graph.edges()]
    assert weights(h) == [weight for *_, weight in graph.edges(data="weight")]
    assert costs(h) == {a: 1, b: 1, c: 1, lone: 4}
    assert ("direction" in notes(h)) == graph.is_directed()


def each(key, values):
    return [{key: value} for value in values]


OLD = {"multigraph": False, "graph": {}}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (linked(each("name", "abc"), [(0, 1), (2, 1)]), "a b / c b"),
        (linked(each("name", "abc"), ["ab", "cb"]), "a b / c b"),
        (linked(each("title", "abc"), ["ab", "cb"]), "a b / c b"),
        (linked(list("abc"), [(0, 1), (2, 1)]), "a b / c b"),
        (linked(each("id", "abc"), [(0, 1), (1, 2)], **OLD), "a b / b c"),
        (linked(each("id", "201"), [(0, 1), (1, 2)], **OLD), "2 0 / 0 1"),
        (linked(each("id", "123"), [(1, 2), (3, 2)]), "1 2 / 3 2"),
        (linked(each("id", "ab"), [each("id", "ab")]), "a b"),
        (linked(each("id", "ab"), ["ab", "bc"]), "a b / b c"),
        (linked({"1": {"label": "a"}, "2": {"label": "b"}}, ["12"]), "1 2"),
        ('{"nodes": [{"id": "x", "label": "a"}], "edges": [{"from": "x", "to": "x"}]}', "x"),
        ('{"elements": {"nodes": [{"data": {"id": "1", "name": "a"}}],'
         ' "edges": [{"data": {"source": "1", "target": "1"}}]}}', "1"),
    ],
)  # fmt: skip
def test_links_find_their_nodes(load, text, expected):
    assert edges(load("a.json", text)) == pairs(expected)


def test_the_order_of_the_links_tells_positions_from_ids(load):
    nodes = each("id", [2, 0, 1])
    for links in ([(0, 1), (1, 2)], [(2, 0), (0, 1)]):
        assert edges(load("a.json", linked(nodes, links, **OLD))) == [{2, 0}, {0, 1}]


def test_ids_of_the_users_own_stay_with_their_names_beside_them(load):
    h = load("a.json", linked([{"id": 5, "name": "a"}, {"id": 0, "name": "b"}], [(5, 0)]))
    assert (edges(h), h.origin.names) == ([{5, 0}], {5: "a", 0: "b"})
    nodes = "".join(f'<node id="{i}"><data key="k">{x}</data></node>' for i, x in enumerate("ab"))
    h = load("a.graphml", graphml(nodes + '<edge source="0" target="1"/>', k="label"))
    assert (edges(h), h.origin.names) == ([{"0", "1"}], {"0": "a", "1": "b"})


def test_a_value_is_pointed_out_if_it_could_be_a_weight(load):
    h = load("a.json", linked(list("ab"), [(0, 1, 3)]))
    assert weights(h) == [1] and "--weight-column value" in notes(h)
    assert "value" not in notes(load("a.json", linked(list("ab"), [(0, 1, "likes")])))


def test_links_that_are_filtered_keep_their_names(load):
    text = linked(each("name", "abc"), [(0, 1, 1), (1, 2, 5)])
    assert edges(load("a.json", text, where="value>2")) == [{"b", "c"}]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (linked(list("ab"), [(0, 1), (0,)]), "Link 2.*lacks an end"),
        (linked(list("ab"), [(0, True)]), "true is not the id"),
        (linked([], [([0, 0], [0, 1])]), r"ends in \[0, 0\]"),
    ],
)
def test_faulty_links_are_named(load, text, message):
    with pytest.raises(hd.InputError, match=message):
        load("a.json", text)


@pytest.mark.parametrize("ending", ["json", "csv", "hif", "graphml"])
def test_an_answer_of_tuples_is_saved_and_verified(tmp_path, ending):
    source = DOUBTFUL / "node-link-tuples.json"
    result = hd.dksh(source, k=4)
    assert all(isinstance(vertex, tuple) for vertex in result.vertices)
    hd.save(result, path := tmp_path / f"answer.{ending}")
    if ending == "json":
        assert hd.verify(source, path).passed


ROWS = [f"{first} {first + 20}" for first in range(1, 25)]


@pytest.mark.parametrize(
    ("header", "row", "below"),
    [
        *((top, "{}", 0) for top in ("24 90", "90 24", "90 90 24", "90\n24", "% x\np 90 24")),
        ("1 90 24 48", "{}", 0),
        ("24 90 1", "7 {}", 0),
        ("24 90 10", "{}", 90),
        ("90 24", "{} 0.5", 0),
        ("# Nodes: 90 Edges: 24\n90 24", "{}", 0),
    ],
)
def test_a_count_line_is_refused_with_the_flags_that_read_the_file(load, header, row, below):
    text = "\n".join([header, *map(row.format, ROWS), *"3" * below])
    with pytest.raises(hd.InputError, match="looks like counts") as raised:
        load("a.txt", text)
    first = [*raised.value.advice, *raised.value.ways.values()][0]
    assert edges(load("a.txt", text, **first)) == pairs(" / ".join(ROWS))


def test_three_columns_below_counts_may_be_vertices_or_hold_a_weight(load):
    text = "\n".join(["90 24", *(f"{row} 77" for row in ROWS)])
    with pytest.raises(hd.InputError) as raised:
        load("a.txt", text)
    assert not raised.value.advice
    found = (load("a.txt", text, **way) for way in [*raised.value.ways.values()][:2])
    assert [(h.n_edges, h.rank) for h in found] == [(24, 3), (24, 2)]


@pytest.mark.parametrize("first", ["23 90", "24 30"])
def test_a_first_line_that_the_rest_do_not_bear_out_is_a_hyperedge(load, first):
    assert load("a.txt", "\n".join([first, *ROWS])).n_edges == 25


def test_comments_of_any_kind_may_come_before_a_p_line(load):
    assert edges(load("a.txt", "c----\n% x\n# y\np tw 3 1\n1 2\n")) == [{"1", "2"}]


def test_the_counts_of_konect_are_no_edge_without_their_mark(load):
    with pytest.raises(hd.InputError, match="line 2: This line counts"):
        load("a", "\n".join(["% sym positive", "24 90 90", *(f"{row} 1" for row in ROWS)]))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.graph", "3 5\n2\n1 3\n2\n"),
        ("a.mesh", "2 1\n9 1 2 3\n9 2 3 4\n"),
        ("a.net", "*Vertices 2\n*Edges\n1 2 -1\n"),
        ("a.graphml", graphml('<edge source="a" target="b"><data key="weight">-1</data></edge>')),
    ],
)
def test_no_command_is_offered_that_the_file_does_not_bear_out(load, name, text):
    with pytest.raises(hd.InputError) as raised:
        load(name, text)
    assert raised.value.ways and not raised.value.advice
