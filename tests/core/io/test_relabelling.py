"""`ignore`, `merge` and `merge_twins`, which serve every source."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hyperdense as hd

labels = st.integers(0, 7)


@given(
    st.lists(st.sets(labels, min_size=1)),
    st.sets(labels),
    st.dictionaries(labels, st.sampled_from("xy")),
)
def test_each_hyperedge_is_relabelled_as_a_set_would_be(sets, ignore, merge):
    h = hd.load(sets, ignore=ignore, merge=merge)
    wanted = [{merge.get(v, v) for v in edge - ignore} for edge in sets]
    assert [set(edge) for edge in h.labelled_edges()] == [edge for edge in wanted if edge]
    assert set(h.vertex_labels) == set().union(*wanted)


def test_what_is_unknown_or_emptied_is_only_noted():
    h = hd.load([[1, 2], [1], ["a,b", 3]], ignore=["1,9", "a,b"])
    assert list(h.labelled_edges()) == [[2], [3]]
    assert "lacks 1 label to ignore: '9'" in h.origin.notes[0]
    assert "Dropped 1 hyperedge" in h.origin.notes[-1]


def test_twins_differ_in_case_blanks_or_unicode_form_and_nothing_else():
    h = hd.load(
        [["Café  Noir", "7"], ["cafe\u0301 noir ", 7], ["CAFÉ NOIR", "cafe noir"]], merge_twins=True
    )
    assert h.n_vertices == 4 and h.degrees.max() == 3


def test_merges_come_from_a_table_follow_chains_and_cost_the_least(tmp_path):
    (table := tmp_path / "same.csv").write_text("from,to\nsloe,dry\ndry,gin\nold tom,gin\n")
    (owned := tmp_path / "owned.txt").write_text("ice\n")
    costs = {"sloe": 9, "old tom": 4, "lime": 1}
    h = hd.load(
        [["sloe", "lime"], ["old tom", "ice"]], merge=table, ignore_file=[owned], costs=costs
    )
    assert list(h.labelled_edges()) == [["gin", "lime"], ["gin"]] and h.costs.tolist() == [4, 1]
    with pytest.raises(hd.InputError, match="also an input"):
        hd.save(h, table)


@pytest.mark.parametrize(("old", "new"), [("SKU-12", "SKU-7"), ("Product A", "Product B")])
def test_a_first_merge_is_not_taken_for_a_header(tmp_path, old, new):
    (table := tmp_path / "same.csv").write_text(f"{old},{new}\nsloe,gin\n")
    assert hd.load([[old, "sloe"]], merge=table).vertex_labels == [new, "gin"]


def test_a_header_may_put_the_new_label_first(tmp_path):
    (table := tmp_path / "same.csv").write_text("New SKU,Old SKU\ngin,sloe\n")
    assert hd.load([["sloe"]], merge=table).vertex_labels == ["gin"]


def test_merges_that_contradict_each_other_are_refused(tmp_path):
    (table := tmp_path / "same.csv").write_text("gin,sloe\ngin,dry\n")
    with pytest.raises(hd.InputError, match=r"line 2: 'gin' is to become both"):
        hd.load([["gin"]], merge=table)
    with pytest.raises(hd.InputError, match="back to itself"):
        hd.load([["a"]], merge={"a": "b", "b": "a"})


def test_a_note_does_not_advise_a_flag_that_was_given(tmp_path):
    (path := tmp_path / "a.csv").write_text("order,item\n1,Tea\n1,NONE\n2,tea\n")
    assert len(hd.load(path).origin.notes) == 2
    assert hd.load(path, ignore="NONE", merge_twins=True).origin.notes == (
        "Merged 1 label into a twin.",
        "Ignored 1 vertex in every hyperedge.",
    )
