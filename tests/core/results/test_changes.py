import json
import random
from itertools import combinations

import pytest

import hyperdense as hd

ORDERS = {"A": ["jam", "tea"], "B": ["tea"], "C": ["tea", "bun", "egg"], "D": ["bun", "tea"]}


@pytest.mark.parametrize("seed", range(24))
def test_a_limit_on_changes_gives_the_optimum_within_it(seed):
    rng, n = random.Random(seed), 8
    edges = [rng.sample(range(n), rng.randint(1, 3)) for _ in range(14)]
    weights = [rng.randint(0, 9) + seed % 3 * 2**62 for _ in edges]
    costs = [rng.choice([0, 0.5, 1, 2, 3]) for _ in range(n)]
    h = hd.Hypergraph.from_edges(edges, weights=weights, costs=costs, vertices=range(n))
    current, most = set(rng.sample(range(n), 4)), rng.randint(0, 4)
    limit = {"k": rng.randint(3, 5)} if seed % 2 else {"budget": rng.randint(3, 7)}
    include, exclude = ([0], [1]) if seed % 4 == 0 or seed % 5 == 0 else ([], [])

    def weight(chosen):
        return sum(w for e, w in zip(edges, weights, strict=True) if chosen.issuperset(e))

    allowed = [
        chosen
        for size in ([limit["k"]] if "k" in limit else range(n + 1))
        for chosen in map(set, combinations(range(n), size))
        if len(chosen ^ current) <= most and chosen >= {*include} and not chosen & {*exclude}
        if sum(costs[v] for v in chosen) <= limit.get("budget", 99)
    ]
    asked = {"current": current, "max_changes": most, "include": include, "exclude": exclude}
    if not allowed:
        with pytest.raises(hd.InputError, match="exists"):
            hd.dksh(h, **limit, **asked, time_limit=100)
        return
    result = hd.dksh(h, **limit, **asked, time_limit=100, workers=1)
    assert set(result.vertices) in allowed
    assert result.objective == result.bound == max(map(weight, allowed))
    assert (current | {*result.changes.add}) - {*result.changes.drop} == set(result.vertices)
    assert result.changes.gain == result.objective - weight(current)


@pytest.mark.parametrize("solver", ["mip", "popular", "peel", "budgeted"])
def test_a_limit_on_changes_works_with_any_solver(solver):
    rng = random.Random(0)
    edges = [rng.sample(range(12), 2) for _ in range(30)]
    best = max(
        sum(set(edge) <= set(chosen) for edge in edges)
        for chosen in combinations(range(12), 5)
        if len(set(chosen) ^ set(range(5))) <= 4
    )

    class Budgeted:
        name, summary, problems = "budgeted", "It knows no k.", (hd.BudgetedDkSH,)

        def solve(self, problem, context):
            return hd.Answer([])

    registry = hd.Registry.discover()
    registry.add(Budgeted())
    result = hd.dksh(edges, current=range(5), max_changes=4, solver=solver, registry=registry)
    assert (result.objective, result.bound, result.solver) == (best, best, solver)
    assert len(result.changes.add) == len(result.changes.drop) <= 2
    assert result.to_dict()["schema_version"] == 1 and result.rules is None


def test_verify_holds_an_answer_to_its_limit_on_changes():
    claims = hd.dksh(ORDERS, current=["jam", "egg", "bun"], max_changes=0).to_dict()
    assert claims["objective"] == 0 and hd.verify(ORDERS, claims).passed
    looser = claims | {"parameters": claims["parameters"] | {"max_changes": 2}}
    assert hd.verify(ORDERS, looser).checks[-2][:2] == ("bound", "refuted")
    free = hd.dksh(ORDERS, 3).to_dict() | {"parameters": claims["parameters"]}
    assert hd.verify(ORDERS, free).checks[1].detail == "it breaks --max-changes 0, with 2"


@pytest.mark.parametrize("current", [["tea", "jam"], ["tea", "bun"]])
def test_a_change_that_gains_nothing_is_not_made(current):
    result = hd.dksh(ORDERS, current=current)
    assert (result.changes.add, result.changes.drop, result.status) == ((), (), "optimal")


def test_a_change_that_loses_is_not_made():
    edges = [[1, 2]] * 3 + [[3, v] for v in range(4, 9)]
    for ask, size in (hd.dksh, 2), (hd.mpu, 3):
        assert ask(edges, size, solver="popular").vertices != (1, 2)
        result = ask(edges, size, solver="popular", current=[1, 2])
        assert (result.vertices, result.changes.add, result.changes.gain) == ((1, 2), (), 0)
        assert hd.verify(edges, result).passed


def test_current_vertices_are_known_as_a_file_or_json_spells_them():
    merged = hd.dksh([[1, 2], [3]], current=["1", "3"], merge={1: 2}).changes
    composite = hd.dksh([[("a", 1)], [("b", 2)]], current=[["b", 2]]).changes
    for changes in (merged, composite):
        assert changes.add == changes.drop == changes.unknown == ()


def test_the_command_line_says_what_to_add_drop_and_fill(cli, tmp_path):
    (data := tmp_path / "orders.txt").write_text(
        "".join(" ".join(x) + "\n" for x in ORDERS.values())
    )
    (stock := tmp_path / "stock.txt").write_text("tea\negg\ngone\n")
    found = json.loads(cli("dksh", data, "--current", stock, "--uncovered", "--json").stdout)
    assert found["parameters"] == {"k": 3}
    assert found["changes"]["unknown"] == ["gone"]
    assert found["changes"]["gain"] == found["objective"] - 1 == 2
    (missed,) = found["uncovered"]
    assert set(missed["lacks"]) == set([*ORDERS.values()][missed["edge"] - 1]) - {
        *found["vertices"]
    }
    assert "2 (200%) more than the current" in cli("dksh", data, "--current", stock).stdout
    assert "also an input" in cli("dksh", data, "--current", stock, "-o", stock).stderr
    assert "--current" in cli("dksh", data, "-k", 2, "--max-changes", 1).stderr
