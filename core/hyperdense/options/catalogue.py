"""Which of core's options each command, and the function of the same name, takes."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import fields
from functools import cache
from textwrap import fill
from typing import Any, TypeVar

from hyperdense.model.question import Question
from hyperdense.options.experiments import Checking, Comparing, Generating
from hyperdense.options.general import Arguments, General, Writing
from hyperdense.options.reading import Reading
from hyperdense.options.solving import Deciding, Solving
from hyperdense.plugin.options import Option, declared_in

_Function = TypeVar("_Function", bound=Callable[..., Any])
_GROUPS: tuple[Any, ...] = (Arguments, Question, Deciding, Comparing, Generating, Checking)
_GROUPS += (Solving, Reading, Writing, General)
_OF_TABLES = ["edge_column", "vertex_column", "weight_column", "sum_weights", "cost_column"]
_OF_TABLES += ["name_column", "date_column", "split", "where"]
"""The usual options of sources, which a question's signature shows. Any other works too."""


@cache
def options_of(command: str) -> Mapping[str, Option]:
    return {
        name: option
        for group in _GROUPS
        for name, option in declared_in(group).items()
        if option.help and ((of := option.metadata.get("of", group.of)) is None or command in of)
    }


@cache
def keywords_of(command: str) -> Mapping[str, Option]:
    options = options_of(command).items()
    return {name: option for name, option in options if option.metadata.get("keyword", True)}


def part_for(group: Any, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the keywords that are fields of this class."""
    return {each.name: keywords[each.name] for each in fields(group) if each.name in keywords}


def taking_keywords(command: str, **kept: Any) -> Callable[[_Function], _Function]:
    """Spell out a function's `**keywords` in its signature and its docstring, for `help`.

    `kept` are further ones that its signature must show, with their defaults.
    """

    def spell_out(function: _Function) -> _Function:
        options = keywords_of(command)
        defaults = {name: option.default for name, option in options.items()} | kept
        if "format" in options:
            defaults |= dict.fromkeys(_OF_TABLES)
        *own, rest = inspect.signature(function).parameters.values()
        # Annotations would bury the names.
        shown = [
            each.replace(annotation=each.empty, default=defaults.pop(each.name, each.default))
            if each.default is not each.empty
            else each.replace(annotation=each.empty)
            for each in own
        ]
        named = {each.name for each in own}
        shown += [
            inspect.Parameter(name, rest.KEYWORD_ONLY, default=default)
            for name, default in defaults.items()
            if name not in named
        ]
        shown += [inspect.Parameter("reading", rest.kind)] * ("format" in options)
        vars(function)["__signature__"] = inspect.Signature(shown)
        entries = "\n".join(map(_entry, options.values()))
        if "format" in options:
            entries += "\n**reading\n    The source's own options, which are its flags."
        function.__doc__ = f"{inspect.getdoc(function)}\n\nParameters\n----------\n{entries}"
        return function

    return spell_out


def _entry(option: Option) -> str:
    text = f"{option.help} {option.metadata.get('python', '')}"
    return f"{option.name}\n" + fill(text, 92, initial_indent="    ", subsequent_indent="    ")
