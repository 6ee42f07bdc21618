"""A group keeps its id from one run to the next."""

import json
from itertools import combinations

import pytest

import hyperdense as hd


def bank(**rings):
    """Each letter is an account, which holds the device of each ring that it is in."""
    held = {}
    for device, accounts in rings.items():
        for account in accounts:
            held.setdefault(account, [f"own-{account}"]).append(device)
    return held


def by_members(found):
    return {"".join(sorted(group.edges)): group for group in found}


def test_each_kind_of_change(tmp_path):
    before = hd.groups(bank(p="abc", q="defg", r="hij", s="klmn", t="opq", u="rst", v="ABC"))
    hd.save(before, file := tmp_path / "before.json")
    today = bank(p="abcx", q="def", r="hijk", s="klmn", t="opq", v="ABD", w="uvw")
    found, old = hd.groups(today, since=file), by_members(before)
    assert {name: (g.change, g.id) for name, g in by_members(found).items()} == {
        "abcx": ("grown", old["abc"].id),
        "def": ("shrunk", old["defg"].id),
        "hijklmn": ("merged", old["klmn"].id),
        "opq": ("same", old["opq"].id),
        "ABD": ("changed", old["ABC"].id),
        "uvw": ("new", by_members(hd.groups(today))["uvw"].id),
    }
    assert found.gone == ((old["rst"].id, tuple("rst"), 0),)
    rows = {row["change"]: row for row in found.to_dict()["groups"]}
    assert (rows["changed"]["joined"], rows["changed"]["left"]) == (["D"], ["C"])
    assert rows["merged"]["merged"] == [old["hij"].id]


def test_the_larger_half_of_a_split_keeps_the_id_and_no_id_is_given_twice():
    first = hd.groups(bank(p="abc"))
    grown = hd.groups(bank(p="abcdefg"), since=first)
    split = by_members(hd.groups(bank(p="abc", q="defg"), since=grown))
    assert split["defg"].id == first[0].id != split["abc"].id
    assert split["abc"].change == "new"


def test_a_group_that_is_only_outranked_gets_its_id_back():
    first = hd.groups(bank(p="abc"), 1)
    crowded = bank(p="abc", q="defghij")
    second = hd.groups(crowded, 1, since=first)
    third = hd.groups(crowded, 1, since=second.to_dict())
    assert [gone.linked for gone in second.gone] == [3] and not third.gone
    back = by_members(hd.groups(bank(p="abcx", q="defghij"), since=third))["abcx"]
    assert (back.id, back.change) == (first[0].id, "returned")


def test_hyperedges_without_names_are_followed_by_their_vertices():
    four, three = list(combinations("abcd", 2)), list(combinations("xyz", 2))
    before = hd.groups(four + three)
    found = hd.groups([*three, *four, ("d", "e")], since=before)
    assert [(g.id, g.change) for g in found] == [(before[0].id, "grown"), (before[1].id, "same")]
    assert hd.groups(four + three[:1], since=before).gone[0].linked == 2


def test_groups_from_before_there_were_ids_are_followed():
    saved = hd.groups(bank(p="abc")).to_dict()
    id = saved["groups"][0].pop("id")
    assert hd.groups(bank(p="abcd"), since=saved)[0].id == id


def test_what_cannot_be_earlier_groups_is_refused_or_doubted(tmp_path):
    today = bank(p="abc")
    saved = hd.groups(today).to_dict()
    for since, said in [
        (hd.levels(today), "this is of levels"),
        (tmp_path / "absent.json", "Cannot read"),
        (saved | {"groups": saved["groups"] * 2}, "have the id"),
    ]:
        with pytest.raises(hd.InputError, match=said):
            hd.groups(today, since=since)
    with pytest.warns(UserWarning, match="No member of the earlier groups"):
        hd.groups(bank(p="xyz"), since=saved)


def test_the_terminal_says_what_changed(cli, tmp_path):
    def run(held, *more):
        rows = "account,identifier\n" + "".join(f"{a},{x}\n" for a in held for x in held[a])
        flags = "--edge-column", "account", "--vertex-column", "identifier"
        return " ".join(cli("groups", "-", *flags, *more, input=rows).stdout.split())

    file = tmp_path / "cases.json"
    run(bank(p="abc", q="def"), "-o", file)
    said = run(bank(p="abcx"), "--since", file, "-o", later := tmp_path / "later.json")
    assert "1 grown, 1 gone" in said and "grown gains x" in said and "gone d, e, f" in said
    assert len(json.loads(later.read_text())["gone"]) == 1


def test_a_search_around_one_account_calls_no_other_group_gone():
    today = bank(p="abc", q="def")
    around = hd.groups(today, around_edges="a", since=(before := hd.groups(today)))
    assert not around.gone
    assert {g.id for g in hd.groups(bank(p="abc", q="defg"), since=around)} == {
        g.id for g in before
    }


def test_numbers_that_pandas_made_floats_are_the_same_accounts():
    before = hd.groups(bank(p=[1, 2, 3]))
    assert hd.groups(bank(p=[1.0, 2.0, 3.0]), since=before)[0].change == "same"
