"""One set of orders in many spellings. Each is read right, rightly advised, or asked about."""

import json
import random

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import hyperdense as hd
from tests.adapters.files.support import edges
from tests.adapters.tables.answering import assert_right_or_asked

WORDS = ["fig", "oat", "nut", "yam", "rye", "tea", "jam", "bun", "egg", "ham", "soy", "cod"]


def orders(count):
    rng = random.Random(count)
    drawn = [rng.sample(WORDS[: 5 + count // 5], rng.randint(1, 4)) for _ in range(count - 1)]
    return [["fig", "oat"], *drawn]


def text(header, rows, mark=","):
    quoted = ([f'"{x}"' if set(str(x)) & {mark, "\n"} else str(x) for x in row] for row in rows)
    return "".join(mark.join(row) + "\n" for row in [*filter(None, [header]), *quoted])


def listed(spell, header=("dish", "course", "made of")):
    return lambda sets: (
        text(
            header,
            ([f"D{i}", "ab"[i % 2], spell(s).replace('"', '""')] for i, s in enumerate(sets)),
        )
        .replace(',[""', ',"[""')
        .replace('""]\n', '""]"\n')
    )


def pairs(header, row, mark=","):
    return lambda sets: text(
        header, (row(i, j, x) for i, s in enumerate(sets) for j, x in enumerate(s)), mark
    )


def padded(sets, blank=""):
    return [s + [blank] * (4 - len(s)) for s in sets]


def counts(sets):
    used = [word for word in WORDS if any(word in s for s in sets)]
    return used, [[(word in s) * (1 + i % 3) for word in used] for i, s in enumerate(sets)]


def nested(sets):
    return [
        {"title": f"D{i}", "parts": [{"g": i, "name": x} for x in s]} for i, s in enumerate(sets)
    ]


FILES = {
    "semicolons in a cell": listed(";".join),
    "commas in a cell": listed(", ".join),
    "pipes in a cell": listed("|".join),
    "lines in a cell": listed("\n".join),
    "blanks in a cell": listed(" ".join, ("dish", "course", "ingredients")),
    "amounts in a cell": listed(lambda s: ",".join(f"{x}:{i + 1} tsp" for i, x in enumerate(s))),
    "counts in a cell": listed(lambda s: str([f"{i + 1}× {x}" for i, x in enumerate(s)])),
    "words between": listed(" and ".join),
    "dashes between": lambda sets: text(["order", "items"], enumerate(map(" - ".join, sets))),
    "names and arrows": lambda sets: "".join(
        f"D{i} -> {', '.join(s)}\n" for i, s in enumerate(sets)
    ),
    "padding from R": lambda sets: text(["V1", "V2", "V3", "V4"], padded(sets, "NA")),
    "unknown names above places": lambda sets: text(
        ["erst", "dann", "noch", "zuletzt"], padded(sets)
    ),
    "margins": lambda sets: pd.crosstab(
        [i for i, s in enumerate(sets) for _ in s], [x for s in sets for x in s], margins=True
    ).to_csv(),
    "a total in the first column": lambda sets: (
        pairs(["day", "order", "item"], lambda i, j, x: ["Mon", i, x])(sets) + "Total,6,12 items\n"
    ),
    "a vague name beside an id": pairs(["id", "Group", "Product"], lambda i, j, x: [i, i // 3, x]),
    "python lists": listed(str),
    "json lists": listed(json.dumps),
    "numpy arrays": listed(lambda s: str(s).replace(",", "")),
    "postgres arrays": listed(lambda s: "{" + ",".join(s) + "}"),
    "records in a cell": listed(lambda s: str([{"id": len(x), "name": x} for x in s])),
    "a list beside a known key": lambda sets: text(
        ["order", "items"], ([i, ";".join(s)] for i, s in enumerate(sets))
    ),
    "a list and no header": lambda sets: text(
        None, ([f"D{i}", ",".join(s)] for i, s in enumerate(sets)), "\t"
    ),
    "printed lists": lambda sets: "".join(f"{s}\n" for s in sets),
    "printed sets": lambda sets: "".join("{" + ",".join(s) + "}\n" for s in sets),
    "quoted rows": lambda sets: "".join(f'"{",".join(s)}"\n' for s in sets),
    "quoted rows below a name": lambda sets: (
        "Products\n" + "".join(f'"{",".join(s)}"\n' for s in sets)
    ),
    "names and colons": lambda sets: "".join(
        f"D {i}: {', '.join(s)}\n" for i, s in enumerate(sets)
    ),
    "numbers first": lambda sets: text(None, ([i, *s] for i, s in enumerate(sets))),
    "ragged below two names": lambda sets: text(
        ["order", "items"], ([i, *s] for i, s in enumerate(sets))
    ),
    "an unknown word on top": lambda sets: text(["Einkauf", "", "", ""], padded(sets)),
    "a saved frame": lambda sets: pd.DataFrame(padded(sets, None)).to_csv(),
    "sizes first": lambda sets: text(
        ["Item(s)", "Item 1", "Item 2", "Item 3", "Item 4"],
        ([len(s), *row] for s, row in zip(sets, padded(sets), strict=True)),
    ),
    "numbered columns": lambda sets: text(
        ["strDrink", *(f"str{what}{i}" for what in ("Measure", "Ingredient") for i in range(4))],
        ([f"D{i}", *["1 oz"] * 4, *row] for i, row in enumerate(padded(sets))),
    ),
    "counts": lambda sets: text(*counts(sets)),
    "line numbers": pairs(["Invoice", "Item No", "Material"], lambda i, j, x: [i, j + 1, x]),
    "a blank column": pairs(["Order", "Tags", "What"], lambda i, j, x: [i, "gift" * (i == 2), x]),
    "a key for each line": pairs(
        ["Transaction ID", "Order Ref", "Product"], lambda i, j, x: [9 * i + j, f"R{i}", x]
    ),
    "a key on first rows": pairs(
        ["order", "item", "qty"], lambda i, j, x: [f"R{i}" * (not j), x, 2]
    ),
    "unknown names": pairs(["Beleg", "Ware", "Preis"], lambda i, j, x: [i, x, f"{j},50"], ";"),
    "pairs and no header": pairs(None, lambda i, j, x: [i, x, 2.5]),
    "a member's day": pairs(
        ["Member_number", "Date", "itemDescription"],
        lambda i, j, x: [i % 3, f"{1 + i // 3}-01-2015", x],
    ),
    "a grand total": lambda sets: (
        pairs(["order", "item", "qty"], lambda i, j, x: [i, x, 1])(sets) + "Grand Total,,99\n"
    ),
    "records.json": lambda sets: json.dumps(nested(sets)),
    "records by key.json": lambda sets: json.dumps(
        {f"k{i}": {"ingredients": s} for i, s in enumerate(sets)}
    ),
    "amounts by name.json": lambda sets: json.dumps([{"items": dict.fromkeys(s, 2)} for s in sets]),
    "joined.jsonl": lambda sets: "".join(json.dumps({"tags": "|".join(s)}) + "\n" for s in sets),
}
FRAMES = {
    "padded": lambda sets: pd.DataFrame(padded(sets, None)),
    "padded polars": lambda sets: pl.DataFrame(padded(sets), orient="row"),
    "joined": lambda sets: pd.DataFrame({"recipe": range(len(sets)), "of": map(",".join, sets)}),
    "printed": lambda sets: pd.DataFrame({"ingredients": map(str, sets)}),
    "records": lambda sets: pd.DataFrame(nested(sets)),
    "arrow records": lambda sets: pa.Table.from_pylist(nested(sets)),
    "counts": lambda sets: pd.DataFrame(counts(sets)[1], columns=counts(sets)[0]),
    "numbered pairs": lambda sets: pd.DataFrame([(i, x) for i, s in enumerate(sets) for x in s]),
}


EVIDENT = {
    "names and arrows",
    "a total in the first column",
    "printed lists",
    "names and colons",
    "ragged below two names",
    "a saved frame",
    "sizes first",
    "a grand total",
    "records by key.json",
    "amounts by name.json",
    "frame: padded",
    "frame: padded polars",
    "frame: printed",
}
"""These show what they hold, and are never asked about."""


@pytest.mark.parametrize("count", [6, 40])
@pytest.mark.parametrize("spelling", [*FILES, *(f"frame: {name}" for name in FRAMES)])
def test_orders(file, spelling, count):
    sets = orders(count)
    if spelling in FILES:
        data = file(spelling if "." in spelling else "a.csv", FILES[spelling](sets))
    else:
        data = FRAMES[spelling.removeprefix("frame: ")](sets)
    how = assert_right_or_asked(data, lambda h: edges(h) == list(map(set, sets)))
    assert how == "unaided" or spelling not in EVIDENT


RING = [(i, (i + step) % 20) for step in (1, 3) for i in range(20)]


@pytest.mark.parametrize(
    ("name", "content", "weight"),
    [
        ("a.txt", "20 40\n" + text(None, RING, " "), 40),
        ("a.txt", "u v\n" + text(None, RING, " "), 40),
        ("a.txt", text(None, ((u, "->", v) for u, v in RING), " "), 40),
        ("a.txt", text(None, ((u, v, 2) for u, v in RING), " "), 80),
        ("a.txt", text(None, ((u, v, 10**9 + u) for u, v in RING), "\t"), 40),
        ("a.csv", text(["id_1", "id_2"], RING), 40),
        ("a.csv", text(["person1", "person2", "n"], ((f"p{u}", f"p{v}", 3) for u, v in RING)), 120),
        (
            "a.txt",
            text(
                None,
                ([int((u, v) in RING or (v, u) in RING) for v in range(20)] for u in range(20)),
                " ",
            ),
            40,
        ),
    ],
    ids=["sizes", "header", "arrows", "weights", "times", "ids", "people", "matrix"],
)
def test_a_graph(file, name, content, weight):
    assert_right_or_asked(
        file(name, content),
        lambda h: (h.n_vertices, h.n_edges, h.rank, h.total_weight) == (20, 40, 2, weight),
    )


@pytest.mark.parametrize(
    ("name", "content", "options"),
    [
        ("a.txt", "1 2 3\n", {}),
        ("a.txt", "1 2 3\n2 3 4\n1 3 4\n1 2 4\n", {}),
        ("a.txt", "u1 7\nu2 7\nu1 8\n", {}),
        ("a.txt", "a b 1\nb c 1\nx y 5\n", {"format": "lines"}),
        ("a.txt", "A: fig\nB: fig\n", {"format": "lines"}),
        ("a.txt", "[ 1 ]\n[ 2 ]\n", {"format": "lines"}),
        ("a.csv", '"Jam, fig","Cake, oat"\n"Jam, fig"\n"Cake, oat",tea,bun\n', {}),
        ("a.csv", "Jam: fig,Cake: oat\nCake: oat\n", {}),
        ("a.txt", "user:1 tea\nuser:2 tea\n", {}),
        ("a.csv", "Total,milk\nmilk\n", {}),
        ("a.csv", '"fig,oat"\n"oat,fig"\n"fig,oat,nut"\n', {"split": False}),
    ],
)
def test_honest_rows_are_read_as_they_stand(load, name, content, options):
    import csv

    rows = csv.reader(content.splitlines(), delimiter="," if name == "a.csv" else " ")
    assert edges(load(name, content, **options)) == list(map(set, rows))


def test_a_last_line_with_no_line_feed_is_evidence_too(file):
    path = file("a.txt", "1 2 2\n1 3 4\n2 3 3")
    assert assert_right_or_asked(path, lambda h: h.total_weight == 9) == "asked"


def test_a_table_of_words_between_blanks_is_not_read_with_its_header(file):
    rows = [(("wet", "dry")[i % 2], ("hot", "mild", "cold")[i % 3], "yes") for i in range(14)]
    assert_right_or_asked(
        file("a.txt", text(["air", "heat", "play"], rows, " ")),
        lambda h: h.n_edges == 14 and edges(h)[0] == {"air=wet", "heat=hot", "play=yes"},
    )


def test_named_columns_are_obeyed_but_a_whole_list_is_still_asked_about(load):
    lines = text(
        ["order", "item", "what"], ((i, j + 1, "x") for i in range(30) for j in range(1 + i % 3))
    )
    assert load("a.csv", lines, edge_column="order", vertex_column="item").n_vertices == 3
    content, columns = (
        listed(";".join)(orders(9)),
        {"edge_column": "dish", "vertex_column": "made of"},
    )
    with pytest.raises(hd.InputError, match=r"(?s)looks like a list.*--no-split.*split=';'"):
        load("a.csv", content, **columns)
    assert load("a.csv", content, split=False, **columns).rank == 1


@pytest.mark.parametrize(
    ("content", "sign"),
    [
        (
            "order,item\n" + "".join(f"{i},{j}0\n" for i in range(30) for j in range(1, 2 + i % 3)),
            "line numbers",
        ),
        ("order,item\n" + "".join(f"{i},{WORDS[i % 9]}\n" for i in range(30)), "only one vertex"),
        ("the end of the road and of the map\nto the sea and back\nof mice and men\n", "prose"),
        ("def f ( x ) :\n  y = g ( x )\n  z = 1\n", "markup"),
        ("NODES:\n1 a\n2 b\nEDGES:\n1 2\n", "markup"),
        ("2 sets\n0 1 0 0 1 0\n1 1 0 0 0 0\n0 0 0 1 1 1\n", "as those of a matrix"),
        ("fig oat 3\nnut 2\nfig oat nut 1\n", "ends in a number"),
    ],
    ids=lambda value: value[:12],
)
def test_an_implausible_reading_with_no_better_one_is_refused_without_advice(load, content, sign):
    with pytest.raises(hd.InputError, match=sign) as raised:
        load("a.txt", content)
    assert not raised.value.advice
