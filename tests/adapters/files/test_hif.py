"""HIF against its own test files and schema, and against xgi."""

import json

import jsonschema
import pytest
import xgi

import hyperdense as hd
from tests.adapters.files.support import content, edges

REASONS = {
    "bad_edge_field": r"edges\[0\] has the unknown field 'test'",
    "bad_edge_without_id": r"edges\[0\] lacks 'edge'",
    "bad_incidence_field": r"incidences\[0\] has the unknown field 'test'",
    "bad_network_type": "'network-type': \"badnt\"",
    "bad_node_field": r"nodes\[0\] has the unknown field 'test'",
    "bad_node_float": "1.23.*text or a whole number",
    "bad_node_without_id": r"nodes\[0\] lacks 'node'",
    "bad_top_level_field": "top level.*unknown field 'test'",
    "empty": "lacks 'incidences'",
    "extra_fields_with_direction": "unknown field 'extra_field'",
    "invalid_direction_value": "must be head or tail",
    "metadata_as_list": "'metadata'.*must be an object",
    "missing_required_field_incidence": r"incidences\[0\] lacks 'node'",
    "missing_required_fields_with_direction": r"incidences\[0\] lacks",
    "single_incidence_with_direction_not_in_enum": '"side", which must be head or tail',
    "single_incidence_with_weight_as_string": '"hello", which must be a number',
}
SAMPLE = hd.Hypergraph.from_edges(
    {"A": ["tea", 2, "2"], 7: ["tea"]}, weights=[2.5, 1], costs={"tea": 0.25, "lone": 3}
)


def test_every_compliant_file_loads(data):
    paths = sorted((data / "files/hif/compliant").iterdir())
    assert len(paths) == 15
    for path in paths:
        document, h = json.loads(path.read_text()), hd.load(path)
        listed = {(each["edge"], each["node"]) for each in document["incidences"]}
        found = {(e, v) for e, edge in zip(h.edge_labels, edges(h), strict=True) for v in edge}
        declared = {each["node"] for each in document.get("nodes", ())}
        assert (h.origin.format, found) == ("hif", listed)
        assert set(h.vertex_labels) == declared | {node for _, node in listed}


def test_every_non_compliant_file_is_refused_with_the_reason(data):
    paths = sorted((data / "files/hif/non-compliant").iterdir())
    assert {path.stem for path in paths} == REASONS.keys()
    for path in paths:
        with pytest.raises(hd.InputError, match=f"not valid HIF: .*{REASONS[path.stem]}"):
            hd.load(path)


@pytest.mark.parametrize("h", [SAMPLE, hd.load([]), hd.load({(1, "a"): [(0, 0), 1.5]})])
def test_what_is_written_passes_the_schema(data, tmp_path, h):
    hd.save(h, tmp_path / "a.hif")
    schema = json.loads((data / "files/hif/hif_schema.json").read_text())
    jsonschema.validate(json.loads((tmp_path / "a.hif").read_text()), schema)


def test_xgi_reads_what_is_written_and_the_reverse(tmp_path):
    hd.save(SAMPLE, tmp_path / "ours.json")
    theirs = xgi.read_hif(tmp_path / "ours.json")
    assert theirs.edges.members(dtype=dict) == {"A": {"tea", 2, "2"}, 7: {"tea"}}
    assert theirs.edges.attrs("weight").asdict() == {"A": 2.5, 7: 1}
    assert theirs.nodes.attrs("cost").asdict() == {"tea": 0.25, 2: 1, "2": 1, "lone": 3}
    xgi.write_hif(theirs, tmp_path / "theirs.json")
    back = hd.load(tmp_path / "theirs.json")
    # xgi writes its hyperedges in the order of a set.
    in_order = back.select_edges(back.edge_labels.find(SAMPLE.edge_labels))
    assert content(in_order) == content(SAMPLE)


@pytest.mark.parametrize("name", ["e-coli.json", "lesmis.hif.json"])
def test_published_data_sets_agree_with_xgi(data, name):
    h, theirs = hd.load(data / "files/hif" / name), xgi.read_hif(data / "files/hif" / name)
    members = {name: edge for name, edge in theirs.edges.members(dtype=dict).items() if edge}
    assert dict(zip(h.edge_labels, edges(h), strict=True)) == members
    assert set(h.vertex_labels) == set(theirs.nodes)


def test_a_simplicial_complex_is_its_listed_faces(data):
    path = data / "files/hif/diseasome.json"
    listed = {(each["edge"], each["node"]) for each in json.loads(path.read_text())["incidences"]}
    assert hd.load(path).n_incidences == len(listed)


def test_two_weights_for_one_hyperedge_are_refused(load):
    text = '{"incidences": [], "edges": [{"edge": 1, "weight": 2, "attrs": {"weight": 3}}]}'
    with pytest.raises(hd.InputError, match="two weights"):
        load("a.hif", text)
