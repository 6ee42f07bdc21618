"""The arguments of the commands, and the options that are about a command and not its question."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from hyperdense.model.option import option
from hyperdense.model.question import Question
from hyperdense.options.reading import READERS

_flag = partial(option, keyword=False)
_argument = partial(_flag, argument=True)
_WRITERS = (*Question.of, "convert", "generate", "publish")


@dataclass(frozen=True)
class Arguments:
    applies_to, of = "", READERS

    source: Any = _argument(
        "Files, a database's URI, or - for standard input.", None, "SOURCE", repeats=True
    )
    result: Any = _argument(
        "A saved result.", None, "RESULT.json", of=("verify", "publish"), required=True
    )
    solver_name: Any = _argument("Show this solver's options.", None, "NAME", of=("solvers",))
    plugin_name: Any = _argument(
        "Show the options of all that this plugin adds.", None, "NAME", of=("plugins",)
    )
    folder: Any = _argument(
        "The new folder. Its last part names the solver.",
        None,
        "NAME",
        of=("new-plugin",),
        required=True,
    )


@dataclass(frozen=True)
class Writing:
    applies_to, of = "the output", _WRITERS

    json: bool = _flag(
        "Print JSON instead of a summary.",
        False,
        common=True,
        of=(*Question.of, "generate", "info", "verify", "publish", "solvers", "plugins", "check"),
    )
    output: Any = _flag(
        "Write a file, by its extension.", None, "FILE", short="-o", repeats=True, common=True
    )
    output_format: str | None = _flag("The format of -o, whatever its extension.", None, "NAME")
    plot: Any = _flag(
        "Draw a picture: .png, .svg or .pdf.",
        None,
        "FILE",
        repeats=True,
        of=(*Question.of, "publish"),
    )


@dataclass(frozen=True)
class General:
    applies_to, of = "the command", None

    config: Any = option(
        "Take the input and any flags from a TOML file. What is given here wins.",
        metavar="FILE",
        common=True,
        of=READERS,
        python="It may be a mapping.",
        yields=True,
    )
    save_config: Any = _flag(
        "Save the input and the flags as such a file.", None, "FILE", of=READERS, yields=True
    )
    set: Any = _flag(
        "An option of the solver, source or sink. SOLVER.NAME sets one of a subroutine. "
        "compare and bench run with each of several values, such as heat=0.1,1,10.",
        metavar="NAME=VALUE",
        repeats=True,
        of=(*READERS, "generate", "check"),
    )
    plugin: Any = _flag("Load a plugin from a .py file.", None, "FILE", repeats=True)
    debug: bool = _flag("Show the traceback of an error.", False)
