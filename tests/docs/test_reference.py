import re

import pytest
from typer.main import get_command

import hyperdense as hd
from hyperdense.cli.main import app
from tests.docs.reference import FILES, ROOT


@pytest.mark.parametrize("name", FILES)
def test_what_is_generated_is_current(name):
    assert (ROOT / name).read_text("utf-8") == FILES[name](), "Run `make reference`."


def test_the_reference_has_every_flag_and_every_name():
    flags, names = ((ROOT / name).read_text("utf-8") for name in list(FILES)[:2])
    for command in get_command(app).commands.values():
        for parameter in command.params:
            if parameter.param_type_name == "option" and parameter.name != "help_all":
                assert any(re.search(f"`{word}[ `]", flags) for word in parameter.opts)
    assert [name for name in hd.__all__ if not re.search(f"`{name}[`(]", names)] == []
