"""Lists in cells, several columns, chosen rows and shop exports."""

import io
import random
from datetime import date
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest

import hyperdense as hd
from hyperdense_adapters.reading import files
from tests.adapters.files.support import costs, edges, notes, weights


@pytest.mark.parametrize(
    ("cell", "split", "pieces"),
    [
        ("['Jam, fig', \"it's\", 'a\\'b', 7]", None, {"Jam, fig", "it's", "a'b", "7"}),
        ('["caf\\u00e9", null]', None, {"café"}),
        ('c("a", "b")', None, {"a", "b"}),
        ("(1, 2)", None, {"(1, 2)"}),
        ("['a', 'b']", False, {"['a', 'b']"}),
        ('flour (white, fine), "Jam, fig" ,, egg', ",", {"flour (white, fine)", "Jam, fig", "egg"}),
        ("[a; b]", "semicolon", {"a", "b"}),
        ("a and b", " and ", {"a", "b"}),
        ("baker's yeast|cook's salt", "|", {"baker's yeast", "cook's salt"}),
    ],
)
def test_a_cell_is_taken_apart(cell, split, pieces):
    frame = pd.DataFrame({"order": [1], "item": [cell]})
    assert edges(hd.load(frame, split=split)) == [pieces]


def test_a_list_that_is_cut_short_names_its_line(load):
    with pytest.raises(hd.InputError, match=r"line 4: .*cut short"):
        load("a.csv", "order,items\n1,['a']\n2,['b']\n3,\"['a', ...]\"\n")


def test_rows_with_one_title_stay_apart_unless_it_is_the_key(load):
    content = "name,ingredients\n" + "".join(
        f"{name},a;{name}{i}\n" for i, name in enumerate("ABCA")
    )
    assert load("a.csv", content, split=";").edge_labels == list("ABCA")
    joined = load("a.csv", content, split=";", edge_column="name")
    assert joined.n_edges == 3 and "Joined 1 row" in notes(joined)


def test_several_columns_may_hold_lists_and_be_kept_apart(load):
    h = load(
        "a.csv",
        "cast,crew\nann|bo,ann\nbo,\n",
        vertex_column=["cast", "crew"],
        split="|",
        by_column=True,
    )
    assert edges(h) == [{"cast=ann", "cast=bo", "crew=ann"}, {"cast=bo"}]


def test_a_padded_frame_of_numbers_keeps_whole_labels():
    h = hd.load(pd.DataFrame([[7, 8, 9], [9, 7, None], [8, None, None]]))
    assert edges(h) == [{7, 8, 9}, {7, 9}, {8}] and set(map(type, h.vertex_labels)) == {int}


def sales():
    rng = random.Random(1)
    rows = [
        (
            f"R{i}",
            item,
            rng.choice([-1, 1, 2, 3]),
            rng.randint(1, 999) / 100,
            date(2026, 1 + i % 12, 1 + i % 28),
            rng.choice(["web", "till"]),
        )
        for i in range(60)
        for item in rng.sample("abcdefg", rng.randint(1, 4))
    ]
    return pd.DataFrame(rows, columns=["order", "item", "qty", "price", "day", "shop"])


@pytest.mark.parametrize("form", ["frame", "csv", "german"])
@pytest.mark.parametrize(
    ("where", "test"),
    [
        (["qty>0"], lambda f: f.qty > 0),
        (["qty >= 2", "shop=web"], lambda f: (f.qty >= 2) & (f.shop == "web")),
        (["qty!=-1", "price<4.5"], lambda f: (f.qty != -1) & (f.price < 4.5)),
        (
            ["qty>0", "day<=2026-06-06", "shop!='till'"],
            lambda f: (f.qty > 0) & (f.day <= date(2026, 6, 6)) & (f.shop != "till"),
        ),
    ],
)
def test_where_and_a_product_agree_with_pandas(monkeypatch, form, where, test):
    monkeypatch.setattr(files, "CHUNK", 500)
    frame = sales()
    german = frame.assign(day=[day.strftime("%d.%m.%Y") for day in frame.day])
    data = {
        "frame": frame,
        "csv": io.StringIO(frame.to_csv(index=False)),
        "german": io.StringIO(german.to_csv(index=False, sep=";", decimal=",")),
    }[form]
    h = hd.load(data, where=where, weight_column="price*qty", sum_weights=True)
    kept = frame[test(frame)]
    groups = [rows for _, rows in kept.groupby("order", sort=False)]
    assert edges(h) == [set(rows["item"]) for rows in groups]
    cents = [int(((rows.price * 100).round() * rows.qty).sum()) for rows in groups]
    assert weights(h) == [Fraction(each, 100) for each in cents]


def test_returns_are_pointed_out_and_a_negative_weight_gets_advice():
    frame = sales()
    assert f"{(frame.qty < 0).sum()} rows with a negative 'qty'" in notes(hd.load(frame))
    assert "negative" not in notes(hd.load(frame, where="qty>0"))
    with pytest.raises(hd.InputError, match="negative") as raised:
        hd.load(frame, weight_column="price*qty")
    assert raised.value.advice == (
        {"net_returns": True, "sum_weights": True},
        {"where": ("qty>=0",), "sum_weights": True},
    )


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("qty", "takes a comparison"),
        ("qyt>0", "Did you mean 'qty'"),
        ("qty=>0", "no known sign"),
        ("qty>0 and qty<3", "Repeat it"),
        ("item>3", "line 2: .*'a' is not a number"),
        ("day<2026-02-01", "line 2: .*day or the month first"),
        ("day<01/02/2026", "a date like 2026-03-31"),
        ("__import__('os')=1", "Unknown column"),
    ],
)
def test_a_condition_that_cannot_be_settled_is_refused(load, where, message):
    with pytest.raises(hd.InputError, match=message):
        load("a.csv", "order,item,qty,day\n1,a,1,01/03/2026\n1,b,1,02/03/2026\n", where=where)


@pytest.mark.parametrize("clock", ["23:30:00-05:00", "23:30:00.250-05:00", "00:30+01"])
def test_a_day_is_the_one_that_the_clock_showed(load, clock):
    content = f"order,item,at\n1,a,2026-03-31T{clock}\n2,b,2026-04-01T12:00\n"
    assert edges(load("a.csv", content, where="at=2026-03-31")) == [{"a"}]


def test_a_time_with_no_colon_is_not_taken_for_the_whole_day(load):
    content = "order,item,at\n1,a,2026-03-31 08:00\n2,b,2026-03-31 10:00\n"
    assert edges(load("a.csv", content, where="at>2026-03-31 9am")) == [{"b"}]


@pytest.mark.parametrize(
    ("early", "late", "where"),
    [("1.234", "0,5", "x>1000"), ("01/03/2026", "25/01/2026", "x>2026-02-01")],
)
def test_a_late_row_settles_the_spelling_of_the_early_ones(monkeypatch, load, early, late, where):
    monkeypatch.setattr(files, "CHUNK", 50)
    rows = "".join(f"{i}\t{item}\t{early}\n" for i in range(30) for item in "ac")
    h = load("a.tsv", f"order\titem\tx\n\n{rows}30\tb\t{late}\n", where=where)
    assert edges(h) == [{"a", "c"}] * 30 and "Skipped 1 blank line" in notes(h)


def test_plain_values_are_tested_in_one_pass(monkeypatch, file):
    path, reached = file("a.csv", pd.concat([sales()] * 100).to_csv(index=False)), []

    class Watched(io.BufferedReader):
        def close(self):
            if not self.closed:
                reached.append(self.tell())
            super().close()

    def watched(self, *how, real=Path.open, **keywords):
        return Watched(io.FileIO(path)) if self == path else real(self, *how, **keywords)

    monkeypatch.setattr(files, "CHUNK", files.HEAD)
    monkeypatch.setattr(Path, "open", watched)
    h = hd.load(path, where=["qty>0", "price<4.5", "day<=2026-06-06", "shop=web"])
    assert h.n_edges and reached.count(path.stat().st_size) == 1


def test_costs_stay_with_their_rows_past_a_blank_vertex(load):
    content = "order,item,price\n1,,9\n1,a,2\n2,b,3\n"
    h = load("a.csv", content, cost_column="price", by_column=True)
    assert costs(h) == {"item=a": 2, "item=b": 3}


@pytest.mark.parametrize("minus", ["-2", "(2)", "2-", "−2"])
def test_a_return_in_any_spelling(load, minus):
    content = f"order,item,qty\n1,a,1\n2,b,{minus}\n"
    assert "1 row with a negative" in notes(load("a.csv", content))
    assert edges(load("a.csv", content, where="qty>0")) == [{"a"}]


def test_a_condition_that_keeps_nothing_shows_the_values(load):
    h = load("a.csv", "order,item,state\n1,007,paid\n2,7,open\n", where="state=Paid")
    assert not h.n_edges and "'paid', 'open'" in notes(h)
    assert edges(load("a.csv", "order,item\n1,007\n2,7\n", where="item=7")) == [{"7"}]


def test_keys_are_filled_down_across_blocks_and_before_rows_are_chosen(monkeypatch, load):
    monkeypatch.setattr(files, "CHUNK", 300)
    frame = sales()
    gapped = frame.assign(order=frame.order.mask(frame.order.duplicated())).to_csv(index=False)
    h = load("a.csv", gapped + ",Total,9,,,\n", fill_down=True, where="qty>0")
    assert edges(h) == edges(hd.load(frame, where="qty>0"))


def test_totals_are_skipped_and_honest_rows_are_not(load):
    h = load("a.csv", ",fig,oat,Total\nA,2,1,3\nB,1,0,1\nTotal,3,1,4\n", format="onehot")
    assert edges(h) == [{"fig", "oat"}, {"fig"}]
    assert load("a.csv", "order,item\n1,milk\n,Colgate Total\n,All\n", fill_down=True).rank == 3
    assert load("a.csv", "order,item\n1,Total\nTotal,milk\n").n_edges == 2
    assert load("a.csv", "order,item\n1,4\nTotal,4\n", keep_totals=True).n_edges == 2


@pytest.mark.parametrize(
    ("shop", "header", "row"),
    [
        (
            "Shopify",
            "Name,Id,Lineitem quantity,Lineitem name,Lineitem sku",
            "{order},9,1,{item},{sku}",
        ),
        ("Amazon", "order-id,order-item-id,sku,product-name", "{order},{line},{sku},{item}"),
        (
            "Square",
            "Category,Item,Qty,Price Point Name,SKU,Transaction ID",
            "c,{item},1,Regular,{sku},{order}",
        ),
        (
            "Etsy",
            "Item Name,Transaction ID,Listing ID,Order ID,SKU",
            "t{line},{line},{item},{order},{sku}",
        ),
        (
            "WooCommerce",
            "Order Number,SKU,Item #,Item Name,Quantity (- Refund)",
            "{order},{sku},{line},{item},1",
        ),
    ],
)
def test_a_shop_export_is_known_and_no_product_without_a_sku_is_lost(load, shop, header, row):
    lines = [("A", "fig", "F"), ("A", "oat", ""), ("B", "fig", "F")]
    rows = [
        row.format(order=o, item=item, sku=sku, line=i) for i, (o, item, sku) in enumerate(lines)
    ]
    h = load("a.csv", "\n".join([header, *rows]))
    assert edges(h) == [{"F", "oat"}, {"F"}] and shop in h.origin.reading
    assert "1 row with no" in notes(h)


def test_a_field_on_an_orders_first_row_holds_for_all_its_rows(load):
    content = (
        "Name,Financial Status,Cancelled at,Lineitem quantity,Lineitem name\n"
        "#1,paid,,1,fig\n#1,,,1,oat\n#2,paid,2026-01-05,1,fig\n#2,,,1,nut\n#3,voided,,1,yam\n"
    )
    assert edges(load("a.csv", content, where=["Financial Status=paid", "Cancelled at="])) == [
        {"fig", "oat"}
    ]


def test_a_matrix_is_a_weighted_graph_in_a_file_or_a_frame(load):
    content = ",a,b,c\na,0,2.5,0\nb,2.50,0,1\nc,0,1,0\n"
    for h in (
        load("a.csv", content, matrix="graph"),
        hd.load(pd.read_csv(io.StringIO(content), index_col=0), matrix="graph"),
    ):
        assert (edges(h), weights(h)) == ([{"a", "b"}, {"b", "c"}], [2.5, 1])


def test_a_formula_that_is_no_product_is_refused_as_such(tmp_path):
    (path := tmp_path / "sales.csv").write_text("order,item,price (net),off\nA,jam,2,0.5\n")
    assert hd.load(path, weight_column="price (net)*off").weight_amounts.values() == [1]
    with pytest.raises(hd.InputError, match="no other formula"):
        hd.load(path, weight_column="price (net)*(1-off)")
