"""Returns, and a holdout among the rows of one table."""

import json
import random

import pandas as pd
import pytest

import hyperdense as hd

COLUMNS = ["Invoice", "Product", "Quantity", "Price", "Customer", "Date"]
REVENUE = {"weight_column": "Quantity*Price", "sum_weights": True}


def orders(h):
    labels, weights = h.vertex_labels, h.weights.tolist()
    return {
        name: ({labels[v] for v in h.edge(e)}, weights[e]) for e, name in enumerate(h.edge_labels)
    }


def netted(rows):
    """The rule of the manual, a return at a time."""
    sales, matched = [row for row in rows if row[2] > 0], 0
    for _, product, quantity, price, customer, date in sorted(rows, key=lambda row: row[5]):
        alike = [x for x in sales if x[1:5] == (product, -quantity, price, customer)]
        if earlier := [x for x in alike if x[5] <= date]:
            sales.remove(max(earlier, key=lambda row: row[5]))
            matched += 1
    return sales, matched


@pytest.mark.parametrize("seed", range(20))
def test_each_return_cancels_the_latest_sale_like_it_and_the_rest_are_counted(tmp_path, seed):
    rng, rows = random.Random(seed), []
    for number, day in enumerate(rng.sample(range(300), 60)):
        sign, customer = rng.choice([1, 1, -1]), rng.choice(["ann", "bo"])
        date = str(pd.Timestamp("2026-01-01") + pd.Timedelta(days=day))[:10]
        rows += [
            (f"n{number}", x, sign * rng.randint(1, 2), rng.choice([3, 4]), customer, date)
            for x in rng.sample(["jam", "tea", "bun", "egg"], rng.randint(1, 3))
        ]
    pd.DataFrame(rows, columns=COLUMNS).to_csv(path := tmp_path / "sales.csv", index=False)
    h, (sales, matched) = hd.load(path, net_returns=True, **REVENUE), netted(rows)
    left = pd.DataFrame(sales, columns=COLUMNS).groupby("Invoice")
    assert orders(h) == {n: (set(x.Product), (x.Quantity * x.Price).sum()) for n, x in left}
    count, said = sum(row[2] < 0 for row in rows), " ".join(h.origin.notes)
    assert 0 < matched < count
    assert f"Matched {matched} of {count} returns" in said and f"other {count - matched}," in said


SALES = """Invoice,Product,Quantity,Price,Date
1,urn,900,2,2026-01-05
2,jam,1,3,2026-01-06
2,tea,1,2,2026-01-06
C1,urn,-900,2,2026-01-07
3,jam,2,3,2026-02-01
4,tea,1,2,2026-02-02
4,bun,1,1,2026-02-02
"""
FLAGS = "--weight-column", "Quantity*Price", "--sum-weights", "-k", 1


def test_netting_is_advised_first_and_verify_nets_again(cli, file, tmp_path):
    path, saved = file("sales.csv", SALES), tmp_path / "result.json"
    refused = cli("dksh", path, *FLAGS)
    assert refused.exit_code == 2
    assert 0 < refused.stderr.index("--net-returns") < refused.stderr.index("--where")
    kept = cli("dksh", path, *FLAGS, "--where", "Quantity>0", "--json")
    assert json.loads(kept.stdout)["vertices"] == ["urn"]
    cli("dksh", path, *FLAGS, "--net-returns", "-o", saved)
    assert json.loads(saved.read_text())["vertices"] == ["jam"]
    assert cli("verify", path, saved).exit_code == 0


def test_a_return_without_dates_prefers_its_own_order_and_needs_no_weights():
    rows = [(1, "jam", 1), (1, "tea", 1), (2, "jam", 1), (2, "bun", 1), (1, "jam", -1)]
    h = hd.load(pd.DataFrame(rows, columns=["Order", "Product", "Quantity"]), net_returns=True)
    assert orders(h) == {1: ({"tea"}, 1), 2: ({"jam", "bun"}, 1)}


def test_a_table_with_no_sign_of_returns_refuses_to_net_them(file):
    with pytest.raises(hd.InputError, match="which column is negative"):
        hd.load(file("a.csv", "order,product\n1,a\n1,b\n2,a\n"), net_returns=True)


def test_a_holdout_by_a_test_is_the_same_as_two_files(cli, file, tmp_path):
    header, *rows = SALES.splitlines(keepends=True)
    both, saved = file("both.csv", SALES), tmp_path / "result.json"
    past, new = (file(f"{i}.csv", header + "".join(x)) for i, x in enumerate((rows[:4], rows[4:])))
    keys = "--edge-column", "Invoice", "--vertex-column", "Product"
    flags = *FLAGS[:-1], 2, *keys, "--net-returns"
    apart = json.loads(cli("dksh", past, *flags, "--holdout", new, "--json").stdout)
    cli("dksh", both, *flags, "--holdout-where", "Date>=2026-02-01", "-o", saved)
    together = json.loads(saved.read_text())
    assert (together["holdout"]["covered_weight"], together["holdout"]["total_weight"]) == (6, 9)
    for field in ("vertices", "objective", "holdout", "fingerprint"):
        assert together[field] == apart[field]
    assert cli("verify", both, saved).exit_code == 0


@pytest.mark.parametrize("test", ["Date>2030-01-01", "Date<2030-01-01"])
def test_a_holdout_of_nothing_or_of_everything_is_refused(cli, file, test):
    run = cli("dksh", file("a.csv", SALES), *FLAGS, "--net-returns", "--holdout-where", test)
    assert run.exit_code == 2 and "--holdout-where" in run.stderr


def test_a_filter_that_removed_the_returns_is_pointed_out(cli, file):
    path = file("a.csv", SALES + "5,fee,1,-9,2026-02-03\n")
    assert "--net-returns" not in cli("dksh", path, *FLAGS, "--where", "Quantity>0").stderr
    said = cli("dksh", path, *FLAGS, "--where", "Quantity>0", "--net-returns").stderr
    assert "adds up to 9. A return that --where 'Quantity>0' left out" in " ".join(said.split())


def test_a_month_is_not_compared_as_text_with_dates_that_do_not_sort(cli, file):
    path = file("a.csv", "order,product,day\n1,a,21/05/2019\n1,b,21/05/2019\n2,a,13/07/2019\n")
    for source, test in (path, "day>=2019-06"), (file("b.csv", SALES), "Date<yesterday"):
        run = cli("dksh", source, "-k", 1, "--holdout-where", test)
        assert run.exit_code == 2 and "would compare it as text" in run.stderr
