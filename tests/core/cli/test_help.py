"""Help that starts with what most people need, for every command."""

import shlex
import subprocess
import sys

import pytest
from typer.main import get_command

from hyperdense.cli.main import app

COMMANDS = get_command(app).commands


@pytest.mark.parametrize("name", COMMANDS)
def test_help_is_short_and_starts_with_examples_that_parse(cli, name):
    lines = cli(name, "--help").stdout.splitlines()
    assert len(lines) <= 36
    assert next(line for line in lines if line.endswith(":") and line[0] != " ") == "Examples:"
    command = COMMANDS[name]
    assert 1 <= len(command.examples) <= 2
    for example in command.examples:
        assert f"  {example}" in lines
        program, asked, *words = shlex.split(example)
        assert (program, asked) == ("hyperdense", name)
        command.make_context(name, words)


@pytest.mark.parametrize("name", COMMANDS)
def test_every_flag_is_explained_on_request(cli, name):
    shown = cli(name, "--help-all").stdout.replace(",", " ").split()
    for flag in COMMANDS[name].params:
        assert flag.help
        assert flag.param_type_name == "argument" or flag.hidden or set(flag.opts) <= set(shown)


@pytest.mark.parametrize("words", [["--help"], ["dksh", "--help"]])
def test_help_imports_no_numerical_library(words):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "hyperdense", *words],
        capture_output=True,
        text=True,
        check=True,
    )
    assert "--help" in done.stdout
    assert not {"numpy", "neo4j", "rich"} & set(done.stderr.split())


@pytest.mark.parametrize("flag", [["--plugin", "mine.py"], ["--plugin=mine.py"]])
def test_a_flag_before_its_command_is_told_where_to_go(cli, flag):
    done = cli("--debug", *flag, "solvers")
    assert done.exit_code == 2
    assert "hyperdense solvers ... --plugin" in done.stderr
