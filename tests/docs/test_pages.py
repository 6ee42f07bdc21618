import shutil
from pathlib import Path

import pytest

from tests.docs.runner import PageError, follow

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/reference/configuration.md",
        "docs/tutorial.md",
        "docs/how-to/bar.md",
        "docs/how-to/roadmap.md",
        "docs/how-to/fraud.md",
        "docs/how-to/pandas.md",
        "docs/how-to/rules.md",
    ],
)
def test_the_code_that_uses_the_examples_runs(page, tmp_path):
    (tmp_path / "docs").mkdir()
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    assert follow(ROOT / page, tmp_path)


@pytest.mark.parametrize(
    "page",
    ["how-to/plugin.md", "reference/bench.md", "reference/intervals.md", "reference/plugin-api.md"],
)
def test_the_code_in_the_docs_runs_from_an_empty_folder(page, tmp_path):
    assert follow(ROOT / "docs" / page, tmp_path)


def fenced(language, text, mark=""):
    return f"{mark and f'<!-- {mark} -->'}\n```{language}\n{text}\n```\n"


def followed(tmp_path, *blocks):
    (tmp_path / "page.md").write_text("".join(blocks))
    return follow(tmp_path / "page.md", tmp_path)


def test_blocks_build_on_each_other(tmp_path):
    count = followed(
        tmp_path,
        fenced("sh", "mkdir inner; cd inner; export WORD=tea"),
        fenced("csv", "jam", "file: words.csv"),
        fenced("python", "import os\nword = os.environ['WORD']"),
        fenced("python", "print(word, 'and', open('words.csv').read())"),
        fenced("text", "tea ... jam", "output"),
        fenced("sh", "false", "not run"),
        fenced("sh", "false", "fails"),
        fenced("cypher", "RETURN 1"),
        fenced("sh", "false", "installs"),
        fenced("sh", "false"),
    )
    assert count == 4
    assert (tmp_path / "inner" / "words.csv").exists()


@pytest.mark.parametrize(
    ("blocks", "message"),
    [
        ([fenced("sh", "false | cat\ntrue")], "line 2: exit code 1"),
        ([fenced("python", "1 / 0")], "ZeroDivisionError"),
        ([fenced("sh", "true", "fails")], "exit code 0"),
        ([fenced("sh", "echo a; echo b"), fenced("text", "b\na", "output")], "lacks 'a'"),
        ([fenced("sh", "echo pip install tea")], "mark this block"),
    ],
)
def test_a_page_that_is_wrong_fails(tmp_path, blocks, message):
    with pytest.raises(PageError, match=message):
        followed(tmp_path, *blocks)
