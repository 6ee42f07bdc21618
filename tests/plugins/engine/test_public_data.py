import json
from fractions import Fraction

import pytest

import hyperdense as hd
from benchmarks.instances import covered_weight, instance_path, read_cases

DENSITIES = {
    "groceries": "260/1",
    "boston": "274/40",
    "retail": "860/1",
    "walmart": "679/2",
    "cooking": "17453/1154",
    "tags-math": "16230/1",
    "threads-math": "466/1",
    "ndc-substances": "2419/1",
    "primary-school": "10895/200",
    "high-school": "6041/236",
    "facebook": "15624/202",
    "brock200-2": "9876/200",
    "c125-9": "6963/125",
}


@pytest.mark.parametrize("name", DENSITIES)
def test_known_densities_and_cases(data, name):
    path = instance_path(data, name)
    h = hd.load(path)
    densest = hd.min_exp(h)
    assert (densest.density, densest.status) == (Fraction(DENSITIES[name]), "optimal")
    for case in read_cases(data):
        if case.instance == name:
            result = hd.dksh(h, case.k, time_limit=0.5)
            assert result.objective == covered_weight(path, map(int, result.vertices))
            assert result.objective <= case.upper_bound
            assert result.bound >= case.best_known


def test_retail_both_ways(data, cli):
    path = instance_path(data, "retail")
    for question, objective in ((["dksh", "-k", 100], 5610), (["mpu", "-p", 5610], 100)):
        answer = json.loads(cli(*question, path, "--json", "--time-limit", 100).stdout)
        assert (answer["objective"], answer["status"]) == (objective, "optimal")


@pytest.mark.parametrize(("name", "k"), [("c125-9", 34), ("brock200-2", 12)])
def test_a_largest_clique_is_found_and_proven(data, name, k):
    result = hd.dksh(instance_path(data, name), k, time_limit=100, workers=2)
    assert (result.objective, result.status) == (k * (k - 1) // 2, "optimal")


def test_a_knapsack_file_brings_its_own_budget(data):
    path = sorted((data / "sukp").glob("sukp*"))[0]
    result = hd.dksh(hd.load(path, format="sukp"), time_limit=0.2)
    assert 0 < result.cost <= result.parameters["budget"]
