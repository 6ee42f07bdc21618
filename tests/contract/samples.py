"""The invented data that a release is asked to store, and the commands that store it."""

from datetime import date, datetime
from decimal import Decimal

INPUTS = {
    "orders.csv": """order,item,total
A,jam,4.5
A,tea,4.5
B,jam,3.25
B,tea,3.25
C,tea,1
D,bun,12.75
D,egg,12.75
D,"ham, smoked",12.75
E,bun,2
E,tea,2
F,crème fraîche,6.1
F,jam,6.1
F,bun,6.1
G,=SUM(A1),0.05
G,007,0.05
H,jam,0.7
H,tea,0.7
""",
    "costs.csv": """item,cost
jam,2.5
tea,1
bun,0.75
egg,3
"ham, smoked",4.2
crème fraîche,1.9
""",
    "later.csv": "order,item,total\nP,jam,2\nP,tea,2\nQ,bun,5\nQ,rye,5\nR,tea,1.5\n",
    "plain.txt": "jam tea\njam tea\ntea\nbun egg ham\nbun tea\njam bun tea\n",
    # Written as lines, these rows would pass for a table with a header.
    "headerlike.json": '[["order", "item"], ["jam", "tea"], ["bun", "tea"], ["jam", "tea"]]\n',
    "typed.json": '{"A": [1, 2], "B": [2, 30], "C": [1, 2, 30], "D": [4]}\n',
    "names.csv": "item,name\njam,Plum jam\ntea,Green tea\n",
    "stock.txt": "bun\ntea\n",
    "many.txt": "jam tea\njam tea\ntea\nbun egg ham\nbun tea\n" * 10,
    "recipes.csv": "recipe,ingredients\nA,jam|tea\nB,jam|tea|bun\nC,tea|salt\nD,bun|salt\n",
    # These weights do not add up in 64 bits.
    "wide.csv": "order,item,total\nA,jam,1e-20\nB,tea,1e20\nC,jam,2.5\nC,tea,2.5\n",
    "shifts.csv": "name,start,end,weight\nA,1,3,2.5\nB,2,4,1\nC,9,9,0.25\n",
    "bookings.csv": """name,start,end
A,2026-03-02,2026-03-04
B,2026-03-03,2026-03-05
C,2026-03-14,2026-03-14
D,2026-03-01,2026-03-20
""",
}

_COLUMNS = "--edge-column order --vertex-column item"
_WEIGHTED = f"orders.csv {_COLUMNS} --weight-column total"
_COSTED = f"{_WEIGHTED} --costs costs.csv"
_BOOKINGS = "bookings.csv --format intervals"

_SHOP = ("orders.csv", {"weight_column": "total", "costs": "costs.csv"})

# A file to write: the input and the keywords that load it, and a format that no ending tells.
HYPERGRAPHS = {
    **{
        f"shop.{ending}": (*_SHOP, None)
        for ending in ("hif", "json", "graphml", "parquet", "csv", "tsv", "hgr", "txt")
    },
    **{f"shop.csv.{ending}": (*_SHOP, None) for ending in ("gz", "bz2", "xz", "zip")},
    **{f"typed.{end}": ("typed.json", {}, None) for end in ("hif", "graphml", "parquet", "hgr")},
    **{
        f"wide.{ending}": ("wide.csv", {"weight_column": "total"}, None)
        for ending in ("hif", "graphml", "parquet", "tsv")
    },
    "marked.txt": ("headerlike.json", {}, None),
    "spans.csv": ("shifts.csv", {"format": "intervals"}, "intervals"),
}

# A result to write: the question, and how its data is read.
RESULTS = {
    "dksh.json": ("dksh -k 2", "plain.txt"),
    "dksh-weighted.json": ("dksh -k 3 --explain --holdout later.csv", _WEIGHTED),
    "dksh-budget.json": ("dksh --budget 6.5 --explain --holdout later.csv", _COSTED),
    "dksh-fixed.json": ("dksh -k 3 --include bun --exclude jam", _WEIGHTED),
    "dksh-unproven.json": ("dksh -k 2 --solver popular", "plain.txt"),
    "dksh-guaranteed.json": ("dksh -k 3 --solver dksh3", "plain.txt"),
    "dksh-rounded.json": ("dksh --budget 6", f"{_COSTED} --decimals 1"),
    "dksh-typed.json": ("dksh -k 2", "typed.json"),
    "dksh-wide.json": ("dksh -k 1", f"wide.csv {_COLUMNS} --weight-column total"),
    "dksh-smoothed.json": ("dksh -k 2 --smooth auto", "many.txt"),
    "dksh-changes.json": ("dksh -k 2 --current stock.txt --max-changes 2 --uncovered", _WEIGHTED),
    "dksh-named.json": ("dksh -k 2", f"{_WEIGHTED} --names names.csv --where 'total>0.5'"),
    "dksh-lists.json": ("dksh -k 2", "recipes.csv --split '|' --ignore salt"),
    "mpu.json": ("mpu -p 14.5 --explain --holdout later.csv", _COSTED),
    "mpu-share.json": ("mpu -p 50%", "plain.txt --distinct --min-edge-size 2"),
    "mpu-intervals.json": ("mpu -p 3", _BOOKINGS),
    "min-exp.json": ("min-exp --explain --holdout later.csv", _COSTED),
    "frontier.json": ("frontier --holdout later.csv", _WEIGHTED),
    "frontier-budgets.json": ("frontier --budgets 1,3.5,6.5,12", _COSTED),
}

TABLES = {
    "answer.csv": f"dksh {_COSTED} --budget 6.5",
    "frontier.csv": f"frontier {_WEIGHTED} --holdout later.csv",
    "levels.csv": f"levels {_WEIGHTED}",
    "groups.csv": f"groups {_WEIGHTED} --min-edges 1",
    # It also leaves runs.resume.jsonl.
    "runs.csv": "bench plain.txt -k 2,3 --solver popular",
}

_LABELS = [
    "tea",
    7,
    2.5,
    ("User", 7),
    date(2026, 3, 1),
    datetime(2026, 3, 1, 9, 30),
    Decimal("1.10"),
]
GRAPHS = {
    "shop": ("shop.hif", {}),
    "wide": ("wide.hif", {}),
    "every label": ({("day", 1): _LABELS[:4], 2: _LABELS[3:], "again": _LABELS[:4]}, {}),
}

SHOP = """
CREATE (jam:Product {sku: 'jam', shelf: 2.5}), (tea:Product {sku: 'tea', shelf: 1}),
       (bun:Product {sku: 'bun', shelf: 0.75}), (egg:Product {sku: 'egg', shelf: 3}),
       (jam)-[:GOES_WITH]->(tea), (tea)-[:GOES_WITH]->(bun), (bun)-[:GOES_WITH]->(jam),
       (egg)-[:GOES_WITH]->(bun)
WITH [[jam, tea], [jam, tea], [tea], [bun, egg], [bun, tea, egg]] AS orders
UNWIND range(1, size(orders)) AS number
CREATE (o:Order {number: number, total: number * 1.25})
FOREACH (product IN orders[number - 1] | CREATE (o)-[:CONTAINS]->(product))
"""
_PATTERN = "--pattern '(:Order)-[:CONTAINS]->(:Product)' --vertex-key sku"
_PRICED = f"{_PATTERN} --edge-key number --weight-property total --cost-property shelf"

# A name that is both a mark and a stored result: the question, and the part of the database.
WRITES = {
    name: (question, source, f"--write-property {name} --write-result {name}")
    for name, (question, source) in {
        "keyed": ("dksh --budget 4", _PRICED),
        "unkeyed": ("dksh -k 2", _PATTERN),
        "linked": ("dksh -k 3", "--relationship GOES_WITH --vertex-key sku"),
        "stored": ("mpu -p 14.5", "--graph shop"),
    }.items()
}

# A property that holds ranks, and the command that sets it.
RANKS = {
    "ring": f"groups neo4j: {_PRICED} --min-edges 1 --rank-by density --write-property ring",
    "depth": f"levels neo4j: {_PRICED} --write-property depth",
}
