"""What each writer writes, its reader reads back, with no flags."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from tests.adapters.files.strategies import LINE, TEXT, WHOLE, hypergraphs
from tests.adapters.files.support import content, edges


@pytest.fixture(scope="module")
def again(tmp_path_factory):
    folder = tmp_path_factory.mktemp("round-trips")

    def again(h, name):
        hd.save(h, folder / name)
        return hd.load(folder / name)

    return again


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("a.csv", TEXT),
        ("a.tsv.gz", TEXT),
        ("text.parquet", TEXT | st.just(" padded\r")),
        ("whole.parquet", WHOLE),
        ("a.hif", TEXT | WHOLE | st.text(max_size=3)),
        ("a.graphml", TEXT | WHOLE),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@settings(max_examples=40)
@given(st.data())
def test_everything_survives(again, name, label, drawn):
    h = drawn.draw(hypergraphs(label))
    assert content(again(h, name)) == content(h)


@settings(max_examples=100)
@given(hypergraphs(LINE))
def test_lines_keep_the_hyperedges(again, h):
    assert edges(again(h, "a.txt")) == edges(h)


@settings(max_examples=40)
@given(hypergraphs(TEXT, st.integers(0, 10**6)))
def test_hmetis_keeps_all_but_the_labels(again, h):
    back = again(h, "a.hgr")
    for part in ("edge_ptr", "edge_vertices", "weights", "costs"):
        assert getattr(back, part).tolist() == getattr(h, part).tolist()


@pytest.mark.parametrize(
    "rows",
    [
        [["order", "item"], ["1", "tea"]],
        [["source", "target"], ["a", "b"]],
        [["item1", "item2"], ["a", "b"]],
        [["a", "b", "c"], ["1", "0", "t"]],
        [["p", "edge", "2", "1"], ["e", "1", "2"]],
        [["a", "b", "0.5"]],
        [["sep=x"], ["axb"]],
    ],
)
def test_lines_that_look_like_another_format_still_come_back(again, rows):
    assert edges(again(hd.load(rows), "a.txt")) == list(map(set, rows))


def test_ordinary_lines_have_nothing_but_their_labels(again):
    back = again(hd.load([["5", "7", "8"], ["2", "0", "1"]]), "a.txt")
    assert back.origin.paths[0].read_text() == "5 7 8\n2 0 1\n"


@pytest.mark.parametrize("ending", ["gz", "bz2", "xz", "zip"])
@pytest.mark.parametrize("name", ["a.csv", "a.parquet", "a.hif", "a.graphml"])
def test_output_is_compressed_by_its_ending(again, name, ending):
    h = hd.load({"A": ["tea", "jam"]})
    back = again(h, f"{name}.{ending}")
    assert content(back) == content(h)
    magic = {"gz": b"\x1f\x8b", "bz2": b"BZ", "xz": b"\xfd7", "zip": b"PK"}[ending]
    assert back.origin.paths[0].read_bytes().startswith(magic)
