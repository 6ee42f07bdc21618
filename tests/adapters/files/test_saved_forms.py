"""Tables as spreadsheets, Windows and people save them: each gives the clean file's result."""

from fractions import Fraction

import pytest

import hyperdense as hd
from tests.adapters.files.support import content, costs, notes, weights

TABLES = {
    "pairs": "edge,vertex,weight\n1,café,1250.5\n1,oat milk,1250.5\n2,tea,3\n",
    "onehot": "order,café,tea\nA,1,0\nB,1,1\n",
    "edges": "source,target,weight\ncafé,tea,1250.5\ntea,jam,3\n",
    "costs": "item,price\ncafé,1250.5\ntea,3\n",
    "names": "vertex,cost\ncafé,1\ntea,3\n",
    "intervals": "name,start,end,weight\ncafé,1,4,1250.5\ntea,2,3,3\n",
}
DOCUMENTS = {
    "a.txt": "café tea\ntea\n",
    "a.csv": "café,oat milk\ntea\n",
    "a.json": '[["café", "tea"],\n["tea"]]\n',
    "a.jsonl": '["café"]\n["tea"]\n',
    "a.hif": '{"incidences":\n[{"edge": 1, "node": "café"}]}\n',
    "a.hgr": "% café\n1 2\n1 2\n",
    "a.clq": "c café\np edge 2 1\ne 1 2\n",
    "a.mtx": "%%MatrixMarket matrix coordinate pattern general\n% café\n1 2 1\n1 2\n",
    "a.graphml": '<graphml>\n<graph><edge source="café" target="tea"/></graph></graphml>\n',
}
BYTE_FORMS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
}
TABLE_FORMS = BYTE_FORMS | {
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "declared delimiter": lambda text: "sep=|\n" + text.replace(",", "|"),
    "title": lambda text: "Report for March,,\n,,\n" + text,
    "comments": lambda text: "# Exported today\n\n# by the till\n" + text,
    "blank rows": lambda text: text.replace("\n", "\n,,\n"),
    "trailing delimiter": lambda text: text.replace("\n", ",\n"),
    "padding": lambda text: text.replace(",", " , "),
    "all quoted": lambda text: ('"' + text.replace(",", '","').replace("\n", '"\n"'))[:-1],
    "capitals": lambda text: text[:4].upper() + text[4:],
    "currency": lambda text: text.replace("1250.5", '"$1,250.50"'),
    "repeated header": lambda text: text + text.split("\n")[0],
}


@pytest.fixture
def read(file):
    def read(kind, text, **options):
        path = file("table.csv", text)
        if kind == "costs":
            return hd.load([["café", "tea"]], costs=path, **options)
        return hd.load(path, format=kind if kind in ("names", "intervals") else None, **options)

    return read


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize("form", TABLE_FORMS)
def test_a_table_in_any_form(read, kind, form):
    clean = TABLES[kind]
    assert content(read(kind, TABLE_FORMS[form](clean))) == content(read(kind, clean))


@pytest.mark.parametrize("name", DOCUMENTS)
@pytest.mark.parametrize("form", BYTE_FORMS)
def test_any_text_in_any_encoding_and_line_end(load, name, form):
    clean = DOCUMENTS[name]
    assert content(load(name, BYTE_FORMS[form](clean))) == content(load(name, clean))


@pytest.mark.parametrize("kind", TABLES)
def test_a_legacy_code_page_is_asked_for_and_then_read(read, kind):
    legacy = TABLES[kind].encode("cp1252")
    with pytest.raises(hd.InputError, match=r"table\.csv, line [12]: .*--encoding: cp1252"):
        read(kind, legacy)
    assert content(read(kind, legacy, encoding="cp1252")) == content(read(kind, TABLES[kind]))


@pytest.mark.parametrize(("label", "encoding"), [("café", "cp1252"), ("чай", "cp1251")])
def test_a_code_page_is_advised_only_where_it_fits(load, label, encoding):
    with pytest.raises(hd.InputError, match="--encoding") as raised:
        load("a.txt", f"{label} tea\n".encode(encoding))
    assert raised.value.advice == ({"encoding": "cp1252"},) * (encoding == "cp1252")


@pytest.mark.parametrize("kind", ["pairs", "edges", "costs"])
def test_group_names_above_the_header_are_skipped(read, kind):
    groups = "Details,Values\n" if kind == "costs" else "Details,,Values\n"
    assert content(read(kind, groups + TABLES[kind])) == content(read(kind, TABLES[kind]))


@pytest.mark.parametrize(("mark", "weight"), [(",", Fraction("1.234")), (".", 1234)])
def test_a_comma_that_may_group_thousands_is_asked_about(read, mark, weight):
    text = "edge;vertex;weight\n1;a;1,234\n"
    with pytest.raises(hd.InputError, match=r"line 2: .*--decimal-mark"):
        read("pairs", text)
    assert weights(read("pairs", text, decimal_mark=mark)) == [weight]


def test_costs_need_no_header_and_say_what_they_leave_open(read):
    h = read("costs", "café,2.5\nrum,9\n")
    assert costs(h) == {"café": 2.5, "tea": 1}
    assert "Ignored 1 cost" in notes(h) and "No cost is given for 1 vertex" in notes(h)
    assert "costs from 'n/a'" in notes(read("costs", "café,n/a\ntea,2\n"))


def test_a_saved_pair_table_gives_the_costs_of_guarded_labels(tmp_path):
    sets = [["=a", "b"], ["b"]]
    hd.save(hd.load(sets, costs={"=a": 5, "b": 2}), tmp_path / "a.csv")
    assert costs(hd.load(sets, costs=tmp_path / "a.csv")) == {"=a": 5, "b": 2}


def test_costs_from_text_find_numbered_vertices(file):
    path = file("costs.csv", "code,shelf,eur\n1,9,2\n2,9,3\n")
    assert costs(hd.load([[1, 2]], costs=path, cost_key="code", cost_column="eur")) == {1: 2, 2: 3}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("item,price\ntea,1\ntea,2\n", "line 3: 'tea'.*another cost.*line 2"),
        ("item,price\ntea,\n", "line 2: The cost is missing"),
        ("item,price\ntea,$1\ncafé,€2\n", "line 3: The costs mix"),
        ("item,price\nrum,1\n", "None of the costs.*--cost-key"),
        ("item,price\n", "no costs below the header"),
        ("a,b,c\ntea,1,2\n", "--cost-key and --cost-column"),
        ("tea\n", "needs two columns"),
    ],
)
def test_faulty_costs_are_refused(read, text, message):
    with pytest.raises(hd.InputError, match=message):
        read("costs", text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "\ufeffsalt, coarse \r\n\r\n007\r\n007"),
        ("a.csv", '"salt, coarse"\n007\n'),
        ("a.csv", "shelf;SKU\n1;salt, coarse\n2;007\n"),
    ],
)
def test_names_are_whole_lines_or_a_column(load, name, text):
    assert load(name, text, format="names").vertex_labels == ["salt, coarse", "007"]


def test_a_saved_answer_can_be_included_in_the_next_question(cli, file, tmp_path):
    source, chosen = file("a.txt", "=tea\n=tea\n=tea\njam bun\njam bun\n"), tmp_path / "chosen.csv"
    assert cli("dksh", source, "-k", 1, "-o", chosen).exit_code == 0
    assert '["jam", "bun"]' in cli("min-exp", source, "--exclude-file", chosen, "--json").stdout
    assert '"=tea"' in cli("mpu", source, "-p", 1, "--include-file", chosen, "--json").stdout
