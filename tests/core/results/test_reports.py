import os
import re
import shutil
from contextlib import contextmanager
from xml.etree import ElementTree

import numpy as np
import pytest

import hyperdense as hd

pytestmark = pytest.mark.xdist_group("chromium")

SCRIPT = "</script><script>window.ran = 1</script><!--"
IMAGE = '<img src=x onerror="window.ran = 1"> $x^$'
ORDERS = [[SCRIPT, IMAGE]] * 3 + [[SCRIPT], ["jam", "tea"], ["jam", "tea", "bun"]]


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        quiet = ["--host-resolver-rules=MAP * ~NOTFOUND"]
        chromium = playwright.chromium.launch(executable_path=program, args=quiet)
        yield chromium
        chromium.close()


@contextmanager
def opened(browser, value, folder, width=1100):
    """The report, which must make no request and log nothing while it is used."""
    hd.save(value, path := folder / "report.html")
    page = browser.new_page(viewport={"width": width, "height": 900}, offline=True)
    requests, messages = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: messages.append(message.text))
    page.on("pageerror", lambda error: messages.append(str(error)))
    page.goto(path.as_uri())
    yield page
    assert page.evaluate("window.ran") is None
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert (requests, messages) == ([path.as_uri()], [])
    page.close()


def searched(page, title, query):
    section = page.locator("section", has=page.get_by_role("heading", name=title))
    section.get_by_role("searchbox").fill(query)
    return [row.split("\t") for row in section.locator("tbody tr").all_inner_texts()]


def hovered(page):
    texts = page.locator(".tip > *").all_inner_texts()
    assert page.locator(".tip").is_visible()
    return dict(zip(texts[::2], texts[1::2], strict=True))


@pytest.mark.parametrize("width", [1100, 360])
def test_a_frontier_page_hovers_searches_and_keeps_labels_as_text(browser, tmp_path, width):
    with opened(browser, hd.frontier(ORDERS).with_holdout(ORDERS[3:]), tmp_path, width) as page:
        assert "takes 2 vertices" in page.inner_text(".headline")
        chart = page.locator(".chart svg")
        chart.hover(position={"x": chart.bounding_box()["width"] - 15, "y": 100})
        assert hovered(page).items() >= {"k": "5", "covered": "6", "share": "100%"}.items()
        chart.press("ArrowLeft")
        assert hovered(page).items() >= {"k": "4", "covered": "5", "holdout": "66.67%"}.items()
        page.get_by_label("log scale").check()
        assert searched(page, "Add them", "<SCRIPT>") == [["1", SCRIPT, "1"]]
        assert searched(page, "Add them", "nothing like it") == []
        assert [row[:2] for row in searched(page, "All rows", "2")] == [["2", "4"]]


def test_an_answer_page_lists_what_is_chosen_and_covered(browser, tmp_path):
    with opened(browser, hd.dksh(ORDERS, 2).with_explanation(), tmp_path) as page:
        assert page.inner_text(".headline") == "2 vertices cover 4 of 6 hyperedges (66.7%)."
        assert searched(page, "Chosen vertices", "</script>") == [[SCRIPT, "4", "4"]]
        assert "this answer" in page.text_content(".chart")
        assert searched(page, "Chosen vertices", "onerror") == [[IMAGE, "3", "3"]]
        page.get_by_role("button", name="hyperedge").first.dblclick()
        assert [row[0] for row in searched(page, re.compile("Covered"), "onerror")] == [
            "3",
            "2",
            "1",
        ]


def test_a_page_of_100_000_vertices_keeps_its_document_small(browser, tmp_path):
    n = 100_000
    weights = hd.Amounts(np.arange(n) % 7 + 1)
    h = hd.Hypergraph.from_csr(
        np.arange(n + 1), np.arange(n), [f"sku-{v}" for v in range(n)], weights=weights
    )
    with opened(browser, hd.frontier(h), tmp_path) as page:
        assert [row[1] for row in searched(page, "Add them", "sku-99999")] == ["sku-99999"]
        page.hover(".chart svg")
        assert 40_000 < int(hovered(page)["k"].replace(",", "")) < 60_000
        assert page.locator("*").count() < 1000


def test_a_page_of_groups_draws_each_and_keeps_labels_as_text(browser, tmp_path):
    found = hd.groups({SCRIPT: [IMAGE, "a"], "b": [IMAGE, "c"], "d": ["a", "c"]})
    with opened(browser, found, tmp_path, 360) as page:
        assert page.inner_text(".group h2") == "1. 3 hyperedges share 3 vertices"
        assert {SCRIPT, IMAGE} <= set(page.locator(".group th").all_text_contents())
        assert page.inner_text(".group").count("●") == 6
        assert searched(page, "Every member", "onerror") == [
            ["1", "vertex", IMAGE, "1", found[0].id]
        ]
        (row, _) = searched(page, "What is shared, and by whom", "script")
        assert SCRIPT in row[-1]
    with opened(browser, hd.levels(ORDERS), tmp_path) as page:
        assert searched(page, "Every vertex", "bun") == [["bun", "2", "0.6666666667"]]


def test_groups_and_levels_are_drawn(tmp_path):
    edges = [["$x^$", "a"], ["$x^$", "c"], ["a", "c"]]
    for found, text in [
        (hd.groups(edges), "$x^$"),
        (hd.groups(edges, min_edges=4), "No group of 4 hyperedges or more was found."),
        (hd.levels(edges), "density of the level"),
    ]:
        hd.save(found, path := tmp_path / "picture.svg")
        assert text in svg_texts(path)


def svg_texts(path):
    return {text.strip() for text in ElementTree.parse(path).getroot().itertext()}


def test_a_small_answer_is_drawn_with_its_labels_as_text(tmp_path):
    hd.save(hd.dksh([["<b>$x^$</b>", "日本"]], 2), path := tmp_path / "answer.svg")
    assert {"<b>$x^$</b>", "日本"} <= svg_texts(path)


def test_a_large_answer_is_drawn_on_its_frontier(tmp_path):
    hd.save(hd.dksh([[v] for v in range(80)], 60), path := tmp_path / "answer.svg")
    assert "this answer" in svg_texts(path)


def test_an_unproven_frontier_has_its_bound_as_a_band(cli, tmp_path):
    cycle = "\n".join(f"{v} {(v + 1) % 8}" for v in range(8))
    svg, png = tmp_path / "curve.svg", tmp_path / "curve.png"
    run = cli("frontier", "-", "--set", "search=no", "--plot", svg, "--plot", png, input=cycle)
    assert run.exit_code == 0
    assert {"up to the proven bound", "strongest simple ranking", "50% at 5"} <= svg_texts(svg)
    assert png.read_bytes().startswith(b"\x89PNG")


def test_a_comparison_is_drawn_with_its_failures(tmp_path):
    trials = (hd.Trial("good", "optimal", 1234, 1234, 0, None, 0.5), hd.Trial("bad", "crashed"))
    hd.save(hd.Comparison("dksh", {"k": 2}, True, trials), path := tmp_path / "solvers.svg")
    assert {"good", "1,234", "bad", "crashed"} <= svg_texts(path)


def test_a_picture_of_unknown_format_is_refused_before_reading(cli, tmp_path):
    run = cli("frontier", tmp_path / "absent.txt", "--plot", tmp_path / "curve.bmp")
    assert run.exit_code == 2 and "must end in .png" in run.stderr


def test_a_report_leads_with_its_caveat_and_prints_whole_tables(browser, tmp_path):
    names = {v: f"Extraordinarily-long-name of product {v}" for v in range(60)}
    result = hd.dksh([[v] for v in range(60)], 40, names=names, words="products,orders")
    with opened(browser, result, tmp_path, 390) as page:
        assert page.inner_text("h1") == "Which products to stock"
        assert "usually fills less" in page.inner_text(".headline + .caveats")
        chosen = page.locator("section", has=page.get_by_role("heading", name="Chosen products"))
        headers = chosen.locator("th button").all_inner_texts()
        assert chosen.locator(".meanings dt").all_inner_texts() == headers
        assert chosen.locator("td.text").first.bounding_box()["height"] < 35
        assert chosen.locator("tbody tr").count() == 15
        page.emulate_media(media="print")
        chosen.locator("tbody tr").nth(39).wait_for(timeout=20_000)


def test_the_chart_of_an_answer_shows_no_bound_but_its_own(browser, tmp_path):
    problem = hd.DkSH(hd.load([[v, (v + 1) % 8] for v in range(8)]), 4)
    result = hd.Result.of(problem, hd.Solution(np.arange(4), 3, 4), {"k": 4}, "mine", 0)
    with opened(browser, result, tmp_path) as page:
        assert "no choice covers more than 4" in page.inner_text(".facts")
        assert page.evaluate("curve.marks[0].bound * curve.total") == 4
        assert (page.locator("svg .band").count(), page.locator(".bar-to-bound").count()) == (0, 1)
