"""Commands, flags and JSON fields, as facts."""

import json
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from typer.main import get_command
from typer.testing import CliRunner

from hyperdense.cli.main import app
from tests.contract.facts import default, obligation

FILES = {
    "orders.txt": "jam tea\njam tea\ntea\nbun egg ham\nbun tea\n",
    "costs.csv": "vertex,cost\njam,2\ntea,1\nbun,1\negg,3\nham,1\n",
    "spans.csv": "start,end\n1,2\n2,4\n",
    "names.csv": "vertex,name\ntea,Green tea\n",
    "stock.txt": "bun\ntea\n",
    "first.txt": "1\n",
    "many.txt": "jam tea\njam tea\ntea\nbun egg ham\nbun tea\n" * 10,
}
# Each is run with --json, in this order. Add a line for a flag that brings new fields.
RUNS = [
    "dksh orders.txt -k 2 --include tea --exclude ham -o answer.json",
    "dksh orders.txt --budget 3 --costs costs.csv",
    "dksh orders.txt -k 2 --explain --holdout orders.txt",
    "dksh orders.txt -k 2 --current stock.txt --max-changes 2 --holdout orders.txt --uncovered",
    "dksh orders.txt -k 2 --names names.csv --decimals 0",
    "dksh orders.txt -k 2 --proof shop",
    "dksh many.txt -k 2 --smooth auto",
    "mpu orders.txt -p 50%",
    "mpu many.txt -p 50% --smooth auto --current stock.txt",
    "mpu spans.csv --format intervals -p 1",
    "min-exp orders.txt",
    "frontier orders.txt --holdout orders.txt",
    "frontier orders.txt --costs costs.csv",
    "frontier many.txt --smooth auto",
    "levels orders.txt",
    "groups orders.txt --min-edges 1 -o groups.json",
    "groups orders.txt --min-edges 1 --known first.txt --since groups.json",
    "groups orders.txt --min-edges 9 --since groups.json",
    "verify orders.txt answer.json",
    "info orders.txt",
    "generate planted --vertices 9 --edges 9 -o made.txt",
    "compare orders.txt -k 2 --solver popular",
    "bench orders.txt -k 2 --solver popular",
    "solvers search",
    "plugins intervals",
    "check popular --instances 0",
]


def flag_facts():
    """Asked for as Click asks, so that commands and flags which are made on demand count too."""
    root = get_command(app)
    context = root.context_class(root, **root.context_settings)
    yield from of_command("command hyperdense", root.get_params(context))
    for name in root.list_commands(context):
        command = root.get_command(context, name)
        inner = command.context_class(command, parent=context, info_name=name)
        yield from of_command(f"command {name}", command.get_params(inner))


def of_command(title, parameters):
    arguments = [p for p in parameters if p.param_type_name == "argument"]
    flags = [p for p in parameters if p not in arguments]
    for index, argument in enumerate(arguments, 1):
        yield f"{title} argument {index}"
        if argument.nargs == -1:
            yield f"{title} argument {index} repeats"
    for flag in flags:
        yield from of_flag(title, flag)
    required = [f"argument {index}" for index, p in enumerate(arguments, 1) if p.required]
    required += sorted(flag.opts[0] for flag in flags if flag.required)
    yield obligation(title, "requires", required)


def of_flag(title, flag):
    for spelling in (*flag.opts, *flag.secondary_opts):
        yield f"{title} {spelling}{'' if flag.is_flag else ' VALUE'}"
    for spelling in flag.opts:
        if flag.multiple:
            yield f"{title} {spelling} repeats"
        if not flag.required and flag.default is not False and flag.default not in (None, (), []):
            yield default(f"{title} {spelling}", flag.default)


def json_facts():
    with TemporaryDirectory() as folder, chdir(folder):
        for name, text in FILES.items():
            Path(name).write_text(text)
        for line in RUNS:
            done = CliRunner().invoke(app, [*line.split(), "--json"], catch_exceptions=False)
            assert done.exit_code == 0, f"{line}: {done.stderr}"
            yield from of_json(f"json {line.split()[0]} ", json.loads(done.stdout))


def of_json(path, value):
    if isinstance(value, list):
        for item in value:
            yield from of_json(f"{path}[]", item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}" + (f" = {item}" if key == "schema_version" else "")
            yield from of_json(f"{path}.{key}", item)
