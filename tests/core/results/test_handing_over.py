"""What a summary, a page and a workbook tell someone who has to decide."""

import json
import re

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

import hyperdense as hd

PAST = [["jam", "bun"]] * 4 + [["tea"]] * 3 + [["tea", "egg", "ham"]] * 2 + [["egg"]]
WORDS = {"words": "products,orders"}


def facts(value):
    return dict(value.describe().facts)


def page(value, folder):
    hd.save(value, path := folder / "report.html")
    text = path.read_text("utf-8")
    return text, json.loads(re.search(r'id="data">(.*?)</script>', text)[1])


def summary(value, folder):
    hd.save(value, path := folder / "book.xlsx")
    return [*openpyxl.load_workbook(path)["Summary"].values]


@pytest.mark.parametrize("rows", ["sizes", "budgets"])
def test_rows_that_were_asked_for_claim_no_milestone(rows, tmp_path):
    curve = hd.frontier(PAST, **{rows: [1, 3]})
    assert "reaches" not in curve.describe().listings[0].header
    marks = page(curve, tmp_path)[1]["curve"]["marks"]
    assert [mark["text"] for mark in marks] == ["30% at 1", "70% at 3"]


def test_todays_choice_is_scored_on_the_holdout(tmp_path):
    later = [["jam", "bun"]] * 12 + [["egg"], ["egg", "new"], ["ham"], ["tea"]]
    result = hd.dksh(PAST, 2, current=["egg", "ham", "new"], holdout=later, **WORDS)
    held = result.to_dict()["holdout"]
    margin = pytest.approx(1.96 * 15**0.5)
    assert held["current"] == {"covered_weight": 3, "share": 3 / 16, "lead": 9, "margin": margin}
    assert held["total_edges"] == 16 and facts(result)["Holdout"].startswith("on 16 other orders")
    said = facts(result)["Current"]
    assert said.endswith("fill 3 (18.8%); changing gains 9 (300%), which is beyond chance")
    assert said in page(result, tmp_path)[0]
    assert ("Current", said) in [row[:2] for row in summary(result, tmp_path)]
    assert (
        "changing loses 1 (100%), which may be" in facts(result.with_holdout([["ham"]]))["Current"]
    )
    assert "current" not in hd.dksh(PAST, 2, holdout=later).to_dict()["holdout"]


def test_smoothing_is_advised_only_where_it_is_accepted(tmp_path):
    past = [["jam"]] * 2 + [["tea", x] for x in "abc"]
    later, limited = [["tea"]] * 9 + [["jam"]], hd.dksh(past, current=["jam"], max_changes=1)
    assert "--smooth" in facts(hd.dksh(past, 1, holdout=later))["Verdict"]
    for result in limited, hd.min_exp(past):
        tested = result.with_holdout(later)
        assert tested.verdict.lead < 0 and "--smooth" not in str(facts(tested))
        assert "--smooth" not in str(summary(result, tmp_path))


def test_gains_say_that_they_are_past_and_drops_are_marked_among_additions(tmp_path):
    result = hd.dksh(PAST, 2, current=["egg", "ham"], **WORDS).with_explanation()
    assert all(facts(result)[x].startswith("on the 10 past orders") for x in ("Gain", "Effect"))
    assert [row[0] for row in result.describe().listings[1].rows[:2]] == ["tea", "egg [dropped]"]
    assert "does not add up" in result.table("changes").columns[-1].meaning
    tables = page(result, tmp_path)[1]["tables"][:2]
    assert [(table["title"], table["columns"][0]["values"]) for table in tables] == [
        ("What to add", ["jam", "bun"]),
        ("What to drop", ["egg", "ham"]),
    ]


def test_the_terms_are_explained_and_a_workbook_has_additions_as_numbers(tmp_path):
    h = hd.load(PAST, costs={"jam": 1, "bun": 1, "tea": 2.25, "egg": 9, "ham": 9}, **WORDS)
    result = hd.dksh(h, budget=2, smooth=0.01).with_explanation()
    assert "popularity counted (the plain optimum has none" in facts(result)["Smoothing"]
    assert "ranked in whichever simple way does best" in facts(result)["Baseline"]
    assert "Baseline" not in facts(hd.dksh(h, 2))
    assert (3, "tea", 2.25) in summary(result, tmp_path)


def test_the_page_of_an_answer_takes_weights_beyond_64_bits(tmp_path):
    h = hd.Hypergraph.from_edges([["jam"], ["tea"]], weights=[3 * 10**20, 10**20])
    assert page(hd.dksh(h, 1), tmp_path)[1]["curve"]["columns"]["share"]["values"] == [0.75, 1]


def test_a_frontier_says_where_it_is_furthest_behind():
    curve = hd.frontier(PAST, sizes=[2], holdout=[["tea"], ["ham"]])
    assert "furthest behind with 2 vertices, at 0% against 50%" in facts(curve)["Verdict"]


def test_a_date_as_a_holdout_points_to_a_share(cli):
    run = cli("dksh", "-", "-k", 1, "--holdout", "2026-04-01", input="a b\n")
    assert run.exit_code == 2 and "25%" in run.stderr
    with pytest.raises(hd.InputError, match="--holdout 25%"):
        hd.dksh(PAST, 1, holdout="1/4/2026")


def test_a_workbook_gives_wrapped_text_the_height_that_it_needs(tmp_path):
    result = hd.dksh(PAST, k=2, smooth="auto")
    hd.save(result, tmp_path / "book.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "book.xlsx")["Summary"]
    heights = {cell.value: sheet.row_dimensions[cell.row].height for cell in sheet["A"]}
    assert len(facts(result)["Smoothing"]) > sheet.column_dimensions["B"].width
    assert heights["Smoothing"] >= 30
    assert heights["Quality"] is None


def test_a_workbook_changes_no_label_and_measures_cells_as_excel_does(tmp_path, caplog):
    labels = ["a_x0041_", "_x0041_x0042_", "_x005F_", "<r>b</r>", "\N{GRINNING FACE}" * 20_000]
    hd.save(hd.dksh([labels], len(labels)), path := tmp_path / "a.xlsx")
    ours = [row[0] for row in openpyxl.load_workbook(path)["Chosen"].values][1:]
    theirs = CalamineWorkbook.from_path(path).get_sheet_by_name("Chosen").to_python()
    assert ours == [row[0] for row in theirs[1:]]
    assert set(labels[:-1]) < set(ours)
    assert 30_000 < max(len(text.encode("utf-16-le")) // 2 for text in ours) <= 32_767
    assert "to the length that Excel allows" in caplog.text
