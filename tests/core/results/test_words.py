"""The user's words and names, in the terminal, in pandas and in a workbook."""

import json
import pickle
import subprocess
import sys

import openpyxl
import pandas as pd
import polars as pl
import pytest

import hyperdense as hd

SALES = pd.DataFrame(
    {
        "Order ID": ["A", "A", "B", "C"],
        "SKU": ["007", "=1+1", "007", "3-4"],
        "Title": ["Jam", "Tea", "Jam", "Bun"],
        "revenue": [1000.5, 2, 3, 1.25],
    }
)
READING = {"weight_column": "revenue", "sum_weights": True, "name_column": "Title"}


@pytest.mark.parametrize(
    ("columns", "words", "headline"),
    [
        (("OrderID", "product_code"), None, "1 product fills 1 of 2 orders"),
        (("recipe", "Ingredients"), None, "1 ingredient covers 1 of 2 recipes"),
        (("query", "widget"), None, "1 widget covers 1 of 2 queries"),
        (("Bestellung", "Artikel"), None, "1 vertex covers 1 of 2 hyperedges"),
        (("x", "y"), "batteries,boxes", "1 battery covers 1 of 2 boxes"),
        (("order", "item"), "Teil/Teile", "1 Teil fills 1 of 2 orders"),
        (("x", "y"), ["product", "basket"], "1 product fills 1 of 2 baskets"),
    ],
)
def test_the_words_come_from_the_columns_or_the_user(columns, words, headline):
    frame = pd.DataFrame([(1, "a"), (2, "a"), (2, "b")], columns=columns)
    result = hd.dksh(frame, 1, edge_column=columns[0], vertex_column=columns[1], words=words)
    assert result.describe().headline == f"{headline} (50%)."


def test_money_has_two_decimals_and_names_stand_beside_labels():
    result = hd.dksh(SALES, 2, **READING)
    headline, facts, _ = result.describe()
    assert headline == "2 SKUs fill 2 of 3 orders, revenue 1,005.50 of 1,006.75 (99.9%)."
    assert dict(facts)["Chosen"] == "007 (Jam), =1+1 (Tea)"
    assert result.to_dict()["names"] == {"007": "Jam", "=1+1": "Tea"}
    assert "007 (Jam)" in hd.frontier(SALES, **READING)._repr_html_()
    assert "3-4 (Bun)" in hd.levels(SALES, **READING)._repr_html_()
    assert hd.Wording(result.hypergraph).weight_text(1.231, bound=True) == "1.24"


@pytest.mark.parametrize(
    "table",
    [
        lambda name, values: pd.Series(values, index=[7, 8]),
        lambda name, values: pd.DataFrame({name: values, "sku": [7, 8], "aisle": "x"}),
        lambda name, values: pd.DataFrame({"sku": ["7", "8"], name: values}, dtype=object),
        lambda name, values: pd.DataFrame({"sku": [7, 8], name: values}).set_index("sku"),
        lambda name, values: pl.DataFrame({"sku": ["7", "8"], name: values}),
    ],
)
def test_costs_and_names_may_be_a_series_or_a_frame(table):
    costs, names = table("cost", [2.5, 1.0]), table("name", ["Jam", "Tea"])
    result = hd.dksh([["7", "8"], ["8"]], budget=3, costs=costs, names=names)
    row = {"vertex": "8", "name": "Tea", "covered_weight": 1, "degree": 2, "cost": 1}
    assert result.to_pandas().to_dict("records") == [row]
    assert result.to_pandas("uncovered").values.tolist() == [[1, ("7",), 1, 2.5]]


@pytest.mark.parametrize(
    "text",
    ["a,Jam\nb,Tea\n", "name,sku\nJam,a\nTea,b\n", "id,price,Product name\na,1,Jam\nb,2,Tea\n"],
)
def test_a_names_file_reaches_the_terminal_and_the_csv(cli, tmp_path, text):
    (names := tmp_path / "names.csv").write_text(text)
    flags = "--format", "lines", "--names", names, "--words", "parts,kits"
    run = cli("dksh", "-", "-k", 1, *flags, "-o", tmp_path / "out.csv", input="a b\nb\n")
    assert "1 part covers 1 of 2 kits" in run.stdout and "b (Tea)" in run.stdout
    assert (tmp_path / "out.csv").read_text().splitlines()[1] == "b,1,1,Tea"


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"names": {"x": "Jam"}}, "None of the names"),
        ({"costs": pd.Series([1, 2], index=["a", "a"])}, "more than one cost"),
        ({"words": "a,b,c,d"}, "--words takes"),
    ],
)
def test_names_and_words_that_do_not_fit_are_refused(keywords, message):
    with pytest.raises(hd.InputError, match=message):
        hd.dksh([["a"]], 1, **keywords)


def test_a_mistyped_keyword_is_still_a_type_error():
    with pytest.raises(TypeError, match="time_limt"):
        hd.dksh([["a"]], 1, time_limt=3)


def test_a_workbook_keeps_labels_as_text_and_amounts_as_numbers(tmp_path):
    hd.save(hd.dksh(SALES, 2, **READING), path := tmp_path / "stock.xlsx", title="=Spring")
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Summary", "Chosen", "Covered", "Uncovered"]
    assert [*book["Chosen"].values][1:] == [
        ("007", "Jam", 1005.5, 1005.5, 2),
        ("=1+1", "Tea", 1002.5, 1002.5, 1),
    ]
    assert [*book["Uncovered"].values][1:] == [("C", "3-4 (Bun)", 1, 1.25)]
    assert (book["Summary"]["A1"].value, book["Chosen"]["C2"].number_format) == (
        "=Spring",
        "#,##0.00",
    )
    assert "f" not in {cell.data_type for sheet in book for row in sheet.rows for cell in row}
    hd.save(hd.frontier([["\x07\uffff"], [""]]), path)
    assert openpyxl.load_workbook(path)["Rows"].max_row == 3


def test_a_point_of_a_frontier_with_costs_names_its_own_row():
    curve = hd.frontier([["a"], ["a"], ["b"], ["b", "c"]], costs={"a": 3, "b": 1, "c": 2})
    for point in pickle.loads(pickle.dumps(curve.points)):
        for name in point, point.k, point.budget:
            assert curve.result(name).parameters == {"budget": point.budget}
    assert json.dumps(curve.points[-1].k) == "3"
    assert curve.to_pandas()["objective"].tolist() == [p.objective for p in curve.points]


def test_a_comparison_has_a_frame_and_a_notebook_view():
    trials = (hd.Trial("<bad>", "crashed"), hd.Trial("good", "optimal", 1234, 1234, 0, None, 0.5))
    comparison = hd.Comparison("dksh", {"k": 2}, True, trials)
    assert comparison.to_pandas()["solver"].tolist() == ["good", "<bad>"]
    assert "&lt;bad&gt;" in comparison._repr_html_() and "1,234" in comparison._repr_html_()


def test_a_narrow_terminal_keeps_every_column(tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "36")
    (data := tmp_path / "orders.txt").write_text("a b\nb\n")
    words = [sys.executable, "-m", "hyperdense", "frontier", data, "--holdout", data]
    shown = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    assert all(word in shown for word in ("continued", "holdout", "baseline there", "reaches"))


def test_a_name_given_in_place_of_a_label_is_answered_with_the_label():
    with pytest.raises(hd.InputError, match="give its label: A1"):
        hd.dksh([["A1", "B2"]], k=1, names={"A1": "jam"}, include=["jam"])
