"""A small, valid input for each parser that we wrote, and how to read it."""

import gzip
import io
import json
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import openpyxl

import hyperdense as hd
from hyperdense_adapters.neo4j.conditions import Predicate
from hyperdense_adapters.neo4j.pattern import Pattern
from tests.adapters.files.test_workbooks import ods

HYPERGRAPH = hd.Hypergraph.from_edges(
    {"A": ["a", "b"], "B": ["b"]}, weights=[2.5, 1], costs={"c": 2}
)
TEXTS = {
    "lines.txt": 'a b\n# note\n"c d" a\nb\n',
    "baskets.csv": 'a,b\n"c,d",a,b\nb\n',
    "onehot.csv": "order,a,b\nA,1,0\nB,1,1\n",
    "edges.csv": "source,target,weight\na,b,1.5\nb,c,2\n",
    "snap.txt": "# Nodes: 3 Edges: 2\n1\t2\n2\t3\n",
    "sets.json": '{"edges": [["a", 1], [2.5]], "title": "x"}',
    "records.jsonl": '{"id": 1, "items": ["a", 2]}\n{"id": 2, "items": ["b"]}\n',
    "pairs.json": '[{"edge": 1, "vertex": "a", "weight": 2}, {"edge": 1, "vertex": 3}]',
    "xgi.json": '{"node-data": {"1": {"cost": 2}}, "edge-data": {}, "edge-dict": {"0": ["1", 2]}}',
    "pace.hgr": "c note\np hs 3 2\n1 2\n2 3\n",
    "a.clq": "p edge 3 2\nn 1 4\ne 1 2 5\ne 2 3 6\n",
    "sparse.mtx": "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 2 2\n",
    "dense.mtx": "%%MatrixMarket matrix array real general\n2 2\n1\n0\n1\n1\n",
    "sukp.txt": "m=2 n=2 knapsack size=5\nProfits\n4 5\nWeights\n1 2\nMatrix\n1 1\n0 1\n",
    "x-nverts.txt": "2\n1\n",
    "a.gml": 'graph [ directed 1\nnode [ id 1 label "a" ] node [ id 2 cost 2 ]\n'
    "edge [ source 1 target 2 value 1.5 ] ]\n",
    "a.gexf": '<gexf><graph><attributes class="edge"><attribute id="0" title="weight"/>'
    '</attributes><node id="1" label="a"/><edge source="1" target="2"><attvalues>'
    '<attvalue for="0" value="2"/></attvalues></edge></graph></gexf>',
    "a.net": '*Vertices 2\n1 "a"\n*Arcs :1\n1 2 3\n*Edgeslist\n2 1\n*Matrix\n0 1\n2 0\n',
    "modes.net": "*Vertices 3 1\n*Edges\n1 2\n*Matrix\n0 1\n",
    "a.edgelist": "a b {'weight': 2}\nb c {}\n",
    "a.graph": "% x\n3 2 11\n4 2 5\n4 1 5 3 7\n4 2 7\n",
    "plain.graph": "4 1\n\n3\n2\n",
    "out.a": "% bip posweighted\n% 2 2 2\n1 1 2 9\n2 1 3 9\n",
    "out.b": "% sym dynamic\n1 2 +1 8\n2 3 +1 8\n2 1 -1 9\n",
    "names.spmf": "@ITEM=1=a\n1 -1 2 3 -1 -2\n2 -1 -2\n",
    "utility.spmf": "1 2:9:4 5\n2:1:1\n",
    "a.arff": "@relation r\n@attribute a {t}\n@attribute 'b' real\n@attribute c {x,y}\n@data\n"
    "t,1,x,{2}\n{1 2,2 y}\n",
    "htd.hgr": "p htd 3 2\n1 1 2\n2 3\n",
    "a.gr": "p ocr 1 1 1 1\n1\n2\n1 2\n",
}
WRITTEN = ["pairs.csv", "a.parquet", "a.hif", "a.hgr", "a.graphml", "a.csv.zip", "a.csv.xz"]
BY_FORMAT = {
    "costs": "item;price\na;1,5\nb;2\n",
    "names": "vertex,cost\na,1\nb,2\n",
    "hyperedge-names": "account,why\nA,x\n",
    "vertex-names": "sku,name\na,Jam\nb,Tea\n",
    "merges": "old,new\na,b\n",
    "intervals": "name,start,end,weight\nA,2026-03-01,14 Mar 2026 9:30,2\n",
}
SALES = "order,item,qty,price,day\n1,a,2,1.5,2026-03-01\n1,b,1,2,2026-03-01\n2,b,3,2,2026-03-09\n"
CATALOG = "item,zone,kg\na,dry,1.5\nb,cold,2\n"
TABLES = {
    "catalog": CATALOG,
    "requires": "item,requires\na,b\n",
    "substitutes": "wanted,substitute,order\na,c,1\nb,a,\n",
    "made_from": "item,part\na,c\na,b\n",
}
FLAGS = [
    ("rule", "sum(kg) <= 3.5 per zone where zone!='a b' and kg>=1"),
    ("rule", "count >= 1 where zone=cold"),
    ("where", "day>=2026-03-01 09:30"),
    ("where", "qty>1.5"),
    ("where", "item!=a"),
    ("weight_column", "price*qty"),
    ("allow_missing", "12.5%"),
    ("budget", "2.5"),
    ("holdout", "50%"),
    ("half_life", "30d"),
]
PATTERN = "(c:Customer)-[:PLACED]->(o:`An order`)<-[l:IN|OF]-(p:Product|Part)"
CONFIG = """schema-version = 1
source = "sales.csv"
edge-column = "order"
vertex-column = "item"
where = ["qty>0"]
[dksh]
k = 1
seed = 3
explain = true
set = {"search.patience" = 3}
"""
QUICK = {"time_limit": 0.05, "workers": 1}
PAIRS = {"edge_column": "order", "vertex_column": "item"}


class Sample(NamedTuple):
    clean: bytes
    read: Callable[[bytes], object]


def samples():
    """It writes into the working folder."""
    Path("x-simplices.txt").write_text("1\n2\n2\n")
    Path("sales.csv").write_text(SALES)
    Path("listed.csv").write_text(CATALOG)
    for name in WRITTEN:
        hd.save(HYPERGRAPH, name)
    files = {name: text.encode() for name, text in TEXTS.items()}
    files |= {name: Path(name).read_bytes() for name in WRITTEN}
    files["a.txt.gz"] = gzip.compress(b"a b\nb\n", mtime=0)
    found = {name: Sample(clean, partial(loaded, name)) for name, clean in files.items()}
    for format, text in BY_FORMAT.items():
        found[format] = Sample(text.encode(), partial(loaded, "side.csv", format=format))
    for keyword, text in TABLES.items():
        found[keyword] = Sample(text.encode(), partial(with_table, keyword))
    for keyword, text in FLAGS:
        found[f"{keyword} {text}"] = Sample(text.encode(), partial(with_flag, keyword))
    found["pattern"] = Sample(PATTERN.encode(), lambda text: str(Pattern.parse(typed(text))))
    for text in b"o.`the day`>=2026-03-01", b"l.qty<1.5":
        found[f"predicate {text.decode()}"] = Sample(text, predicate)
    found["config"] = Sample(CONFIG.encode(), configured)
    return found | workbooks() | documents()


def workbooks():
    book = openpyxl.Workbook()
    for row in (["order", "item"], [1, "a"], [2, 2.5]):
        book.active.append(row)
    book.save("clean.xlsx")
    ods(Path("clean.ods"), ["jam"])

    def sample(ending, member):
        with zipfile.ZipFile(f"clean.{ending}") as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}

        def read(damaged):
            with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
                for name, part in (parts | {member: damaged}).items():
                    archive.writestr(name, part)
            loaded(f"a.{ending}", copy.getvalue())

        return Sample(parts[member], read)

    return {"xlsx": sample("xlsx", "xl/worksheets/sheet1.xml"), "ods": sample("ods", "content.xml")}


def documents():
    """What `verify` and `--since` read."""
    h = hd.load("sales.csv", **PAIRS)
    results = {
        "answer": hd.dksh(h, 1, substitutes=[("a", "b")], rule="count <= 1"),
        "frontier": hd.frontier(h),
        "plan": hd.plan(h, waves=[1]),
        "levels": hd.levels(h),
        "groups": hd.groups(h, known=h.edge_labels[:1]),
    }
    saved = {name: json.dumps(x.to_dict() | {"seconds": 1}).encode() for name, x in results.items()}

    def read(function, content):
        Path("saved.json").write_bytes(content)
        function("saved.json")

    verify = partial(read, partial(hd.verify, h, time_limit=0.05))
    since = partial(read, lambda file: hd.groups(h, since=file).present())
    return {f"saved {name}": Sample(x, verify) for name, x in saved.items()} | {
        "since": Sample(saved["groups"], since)
    }


def typed(content):
    """As Python gets it from a command line."""
    return content.decode(errors="surrogateescape")


def loaded(name, content, **options):
    Path(name).write_bytes(content)
    try:
        h = hd.load(name, **options)
    except hd.InputError as error:
        assert name in str(error), "the message does not name the file"
        raise
    assert len(set(h.vertex_labels)) == h.n_vertices
    assert h.edge_sizes.min(initial=1) > 0


def with_table(keyword, content):
    Path("table.csv").write_bytes(content)
    rule = ["sum(kg) <= 3 per zone"] * (keyword == "catalog")
    hd.dksh("sales.csv", 1, rule=rule, **PAIRS, **QUICK, **{keyword: "table.csv"}).to_dict()


def with_flag(keyword, content):
    asked = {"k": None if keyword == "budget" else 1, keyword: typed(content)}
    dated = {"date_column": "day"} if keyword in ("holdout", "half_life") else {}
    summed = {"sum_weights": True} if keyword == "weight_column" else {}
    hd.dksh("sales.csv", catalog="listed.csv", **PAIRS, **QUICK, **asked, **dated, **summed)


def predicate(content):
    return Predicate.parse(typed(content), Pattern.parse(PATTERN), "value", False).value


def configured(content):
    Path("a.toml").write_bytes(content)
    hd.dksh(config="a.toml", **QUICK)
