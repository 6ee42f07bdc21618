"""A name is evidence only where the data agrees, and what changes the answer is said."""

import io
import pickle
import random

import pandas as pd
import pytest

import hyperdense as hd
from tests.adapters.files.support import edges, notes

RNG = random.Random(4)
ORDERS = [RNG.sample(range(100, 130), RNG.randint(1, 4)) for _ in range(40)]
LINES = [(i, j, f"P{x}") for i, order in enumerate(ORDERS) for j, x in enumerate(order)]
SETS = [{f"P{x}" for x in order} for order in ORDERS]


def table(header, row, mark=","):
    rows = (mark.join(map(str, row(*line))) for line in LINES)
    return "\n".join([header.replace(",", mark), *rows]) + "\n"


def day(order):
    return f"2026-{1 + order // 28:02}-{1 + order % 28:02}"


def asked(load, *given, **options):
    with pytest.raises(hd.InputError) as raised:
        load(*given, **options)
    assert not raised.value.advice and raised.value.ways
    return raised.value


@pytest.mark.parametrize(
    "header",
    [
        "Order ID,Date,Customer,Product code,Qty",
        "Bestellnummer,Datum,Kunde,Artikel-Nr.,Menge",
        "Rechnungsnr,Datum,Kunde,Artikelbezeichnung,Anzahl",
        "N° de commande,Date,Client,Réf. produit,Quantité",
        "Nº pedido,Fecha,Cliente,Código de artículo,Cantidad",
        "id_venda,data,cliente,id_produto,qtd",
        "NumeroOrdine,Data,Cliente,CodiceArticolo,Quantità",
        "factuurnummer,datum,klant,artikelcode,aantal",
        "Numer zamówienia,Data,Klient,Nazwa towaru,Ilość",
        "SİPARİŞ NO,TARİH,MÜŞTERİ,ÜRÜN ADI,ADET",
        "Номер заказа,Дата,Клиент,Код товара,Количество",
        "no_faktur,tanggal,pelanggan,nama_barang,kuantitas",
        "Mã đơn hàng,Ngày,Khách,Tên sản phẩm,Số lượng",
        "订单编号,日期,客户,商品名称,数量",
        "注文番号,日付,顧客,商品コード,数量",
        "주문번호,날짜,고객,상품명,수량",
    ],
)
def test_order_lines_are_read_in_the_languages_of_shops(load, header):
    content = table(header, lambda i, j, x: [i, day(i), i % 7, x, 1 + j], ";")
    h = load("a.csv", content + "99;2026-03-01;1;P1;0\n")
    assert edges(h) == SETS and "Left out 1 row with 0" in notes(h)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Pedido,Ref,Producto", lambda i, j, x: [day(i), i, x]),
        ("Ticket,Client,Jour,Produit", lambda i, j, x: [i % 7, i % 7, day(i), x]),
        ("plato,orden,ingrediente", lambda i, j, x: [i, j + 1, x]),
        ("Transaction ID,Cesta,Item", lambda i, j, x: [9 * i + j, i, x]),
        ("Bill,Table,Item", lambda i, j, x: [f"{i}.50", i, x]),
        ("pedido,item,peça", lambda i, j, x: [i, j + 1, x]),
        ("order_id,item_id,what", lambda i, j, x: [i, 10 * i + j, x]),
        ("order,product,what", lambda i, j, x: [i, "abc"[i % 3], x]),
        ("order_id,invoice_no,sku", lambda i, j, x: [i, i // 2, x]),
        ("order,sku,product_id", lambda i, j, x: [i, x, x[:3]]),
        ("customer,day,product", lambda i, j, x: [i % 7, day(i), x]),
        ("Folio,Factura,Producto", lambda i, j, x: [i, ["Si", "No"][i % 2], x]),
        ("Docket,Sales ID,Product", lambda i, j, x: [i, i % 3, x]),
        ("Vorgang,Bestellung,Artikel", lambda i, j, x: [i, 20240301 + i // 4, x]),
        ("Beleg,Tag,Ware", lambda i, j, x: [i, 1 + i // 4, x]),
        ("product,price", lambda i, j, x: [x, 1 + i]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_name_that_the_data_does_not_bear_out_is_asked_about(load, header, row):
    error = asked(load, "a.csv", table(header, row))
    assert [column["name"] for column in error.columns] == header.split(",")


def test_several_names_for_the_same_things_give_the_id(load):
    header = "invoice_no,order_id,Product,Product ID,session_id"
    h = load("a.csv", table(header, lambda i, j, x: [f"I{i}", i, x.lower(), x, i // 3]))
    assert edges(h) == SETS


@pytest.mark.parametrize(
    "record",
    [
        lambda i, s: {"order_id": i, "items": [{"sku": x, "qty": 1} for x in s]},
        lambda i, s: {"order_id": i, "line_items": [{"sku": x} for x in s], "tags": ["vip"]},
        lambda i, s: {"order_id": i, "member_id": f"m{i % 3}", "basket": s},
        lambda i, s: {"id": i, "title": f"T{i}", "authors": s},
        lambda i, s: {"id": i, "items": s, "currency": {"code": "USD"}},
    ],
)
def test_the_lists_of_records_come_before_a_vague_name(record):
    frame = pd.DataFrame(record(i, sorted(each)) | {"total": 2} for i, each in enumerate(SETS))
    assert edges(hd.load(frame, weight_column="total")) == SETS


def test_rows_of_lists_with_one_key_are_one_hyperedge():
    frame = pd.DataFrame({"order_id": [1, 1, 2], "products": [["a", "b"], ["c"], ["a"]]})
    assert edges(hd.load(frame)) == [{"a", "b", "c"}, {"a"}]


def test_a_barcode_is_no_rival_to_a_sku(load, file):
    prices = file("costs.csv", "sku,barcode,price\nP100,400,3\n")
    h = load("a.csv", table("order,sku,ean", lambda i, j, x: [i, x, j]), costs=prices)
    assert edges(h) == SETS and h.total_cost == h.n_vertices + 2


@pytest.mark.parametrize("rows", ["7,5 7,3 1,2 9,3", "1,2 7,5 7,3 9,3", "7,5 2,1 7,3 9,3"])
def test_a_row_that_holds_the_numbers_of_the_columns_is_no_header(load, rows):
    h = load("a.csv", rows.replace(" ", "\n"), edge_column=1, vertex_column=2)
    assert h.n_incidences == 4 and {"5", "3"} in edges(h)


def test_some_columns_of_a_table_may_be_its_marks(load):
    content = "id;note;tea;jam\nA;hi there;TRUE;FALSE\nB;;TRUE;TRUE\nC;yo;FALSE;TRUE\nD;x;TRUE;\n"
    assert {"format": "onehot", "vertex_column": (..., ...)} in asked(
        load, "a.csv", content
    ).ways.values()
    h = load("a.csv", content, format="onehot", vertex_column=["tea", "jam"])
    assert edges(h) == [{"tea"}, {"tea", "jam"}, {"jam"}, {"tea"}]


def test_another_test_of_a_column_settles_neither_zeros_nor_currencies(load):
    content = table("order,item,qty,price,currency", lambda i, j, x: [i, x, j, 1, "ABC"[i % 3]])
    assert "with 0 as 'qty'" in notes(load("a.csv", content, where="qty<5"))
    asked(load, "a.csv", content, weight_column="price", where="currency!=A")
    assert load("a.csv", content, weight_column="price", where="currency!=none").n_edges


def test_rows_that_start_with_measurements_are_no_baskets(load):
    rows = ([f"36.{i}1", f"-115.{i}1", *sorted(each)[1:]] for i, each in enumerate(SETS))
    asked(load, "a.csv", "".join(",".join(row) + "\n" for row in rows))


def test_the_error_has_each_column_as_pandas_counts_it():
    frame = pd.read_csv(io.StringIO(table("a,b,c", lambda i, j, x: [i, x, j or ""])))
    for data in (frame, io.StringIO(frame.to_csv(index=False))):
        error = pickle.loads(pickle.dumps(asked(hd.load, data)))
        shown = pd.DataFrame(error.columns).set_index("name")
        assert shown.distinct.to_dict() == frame.nunique().to_dict()
        assert shown["values"]["b"] == list(frame.b.unique()[:3])
        assert " | ".join(shown["values"]["b"]) in str(error)
        assert "edge_column=..., vertex_column=..." in str(error)


@pytest.mark.parametrize(
    "row",
    [
        lambda i, j, x: [i, 1 + j % 2, x[1:]],
        lambda i, j, x: [1 + i, x[1:], 1000 + 37 * i + j],
        lambda i, j, x: [i, x[1:], 10**9 + 7 * i + j],
        lambda i, j, x: [f"C{i}" if i % 2 else i, x, f"{i}.25", *["gift"] * (j == 1)],
        lambda i, j, x: [i, x, "web", "gift" * (j == 1)],
    ],
)
def test_a_table_with_no_header_is_not_taken_for_baskets(load, row):
    error = asked(load, "a.csv", table("", row))
    assert all(way["header"] is False for way in error.ways.values())


@pytest.mark.parametrize("width", [3, 4, 12])
@pytest.mark.parametrize("ordered", [False, True])
@pytest.mark.parametrize("vertices", [30, 10**6])
def test_rows_of_equal_length_may_be_hyperedges(load, width, ordered, vertices):
    rows = [RNG.sample(range(vertices), width) for _ in range(200)]
    rows = sorted(map(sorted, rows)) if ordered else rows
    h = load("a.txt", "".join(" ".join(map(str, row)) + "\n" for row in rows))
    assert (h.n_edges, h.rank) == (200, width)


@pytest.mark.parametrize(("top", "mark"), [("16944", ","), ("7", " "), ("30 99 4", "\t")])
def test_a_count_above_edges_never_becomes_one(load, top, mark):
    content = top + "\n" + "".join(f"{i}{mark}{(i + 1) % 30}\n" for i in range(30))
    assert load("a.txt", content, **asked(load, "a.txt", content).ways["a count"]).n_edges == 30


@pytest.mark.parametrize("name", ["qty", "count", "Qté", "Product Quantity", "Units sold"])
def test_the_combinations_that_a_groupby_adds_are_not_bought(name):
    frame = pd.DataFrame([(i, x) for i, _, x in LINES], columns=["order", "item"], dtype="category")
    counted = frame.groupby(["order", "item"], observed=False).size().reset_index(name=name)
    h = hd.load(counted)
    assert edges(h) == SETS and f"Left out {len(counted) - len(frame):,} rows" in notes(h)
    error = asked(hd.load, unnamed := counted.rename(columns={name: "size"}))
    assert edges(hd.load(unnamed, **error.ways["no vertex"])) == SETS


@pytest.mark.parametrize(
    "header", ["order,item,size", "order,item,quantity-shipped", "recipe,ingredient,quantity"]
)
def test_other_zeros_leave_nothing_out(load, header):
    assert edges(load("a.csv", table(header, lambda i, j, x: [i, x, j]))) == SETS


def test_a_price_that_may_be_for_one_unit_is_not_simply_summed(load):
    content = table("order,item,price,qty", lambda i, j, x: [i, x, 1 + j, 2])
    with pytest.raises(hd.InputError, match="These are guesses") as raised:
        load("a.csv", content, weight_column="price")
    assert [way.get("weight_column") for way in raised.value.advice] == [None, "price*qty"]


def test_an_amount_in_one_currency_beside_several_gets_only_a_note(load):
    content = table("order,item,usd,Währung", lambda i, j, x: [i, x, 2, ["EUR", "CHF"][i % 2]])
    assert "EUR, CHF" in notes(load("a.csv", content, weight_column="usd"))
    assert not notes(load("a.csv", content))


@pytest.mark.parametrize("filler", ["unknown", "SIN_CODIGO", "-", "0000000000", "9999999999"])
def test_a_placeholder_is_pointed_out_as_a_vertex_and_as_a_key(load, filler):
    content = table("order,item", lambda i, j, x: [f"R{100 + i}", x])
    assert not notes(load("a.csv", content))
    assert f"--ignore '{filler}'" in notes(load("a.csv", f"{content}R1,{filler}\n"))
    assert f"'{filler}' as a hyperedge" in notes(load("a.csv", f"{content}{filler},P1\n"))


@pytest.mark.parametrize("code", ["4.00638E+12", "4,00638E+12", "5E+11", "4.00638E12"])
def test_a_code_that_a_spreadsheet_cut_is_pointed_out(load, code):
    for row in (f"1;{code}", f"{code};7"):
        assert f"like {code}" in notes(load("a.csv", f"order;item\n1;5\n{row}\n"))


@pytest.mark.parametrize("spell", ["({})", "{{{}}}", "<{}>", "[{}]", "ARRAY[{}]", "【{}】", "{}"])
@pytest.mark.parametrize("mark", [", ", "|", "、"])
def test_lists_that_all_differ_are_never_left_whole_in_silence(spell, mark):
    cells = [spell.format(mark.join([f"a{i}", f"b{i}"])) for i in range(9)]
    frame = pd.DataFrame({"who": range(9), "what": cells})
    try:
        said = notes(hd.load(frame, edge_column="who", vertex_column="what"))
    except hd.InputError as error:
        said = str(error)
    assert "looks like a list" in said


def test_names_with_commas_get_no_command_that_splits_them(load):
    kinds = ["Jam, fig", "Jam, plum, large", "Tea", "Tea, green", "Bun, plum", "Bun, fig, large"]
    asked(load, "a.csv", "order,item\n" + "".join(f'{i},"{x}"\n' for i, x in enumerate(kinds)))


def test_edges_listed_both_ways_are_noted_in_any_source():
    ring = [(i, (i + 1) % 9) for i in range(9)]
    both = pd.DataFrame(ring + [edge[::-1] for edge in ring], columns=["source", "target"])
    assert "9 of the 9 edges twice" in notes(hd.load(both))
    assert "twice" not in notes(hd.load(both, distinct=True)) + notes(hd.load(both[:11]))


@pytest.mark.parametrize(
    ("encoding", "word"),
    [
        ("cp1252", "crème"),
        ("cp1250", "żółć"),
        ("cp1254", "ağaç"),
        ("cp1251", "чай"),
        ("gbk", "绿茶"),
    ],
)
def test_an_encoding_is_asked_for_with_its_spelling(load, encoding, word):
    error = asked(load, "a.csv", f"order,item\n1,{word}\n1,tea\n".encode(encoding))
    assert {"encoding": encoding} in [way for shown, way in error.ways.items() if word in shown]


def test_the_question_of_a_holdout_offers_no_flags_for_the_input(file):
    first, later = file("a.csv", "order,item\n1,é\n"), file("b.csv", b"order,item\n1,\xe9\n")
    with pytest.raises(hd.InputError, match="--encoding") as raised:
        hd.dksh(first, k=1, holdout=later)
    assert not raised.value.advice and not raised.value.ways
