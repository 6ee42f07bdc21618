"""One option as a flag: its spelling, and its value from and to what is typed."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin

from hyperdense.model.errors import InputError
from hyperdense.plugin.options import Option, describe

_METAVARS = {int: "N", float: "NUMBER", Path: "FILE"}
PATHS = ("FILE", "OTHER", "SOURCE")
"""The metavars of values that name files."""

Entry = bool | str | list[str]
"""What was typed for one flag: a list if it repeats, and False for its --no form."""


@dataclass
class Flag:
    option: Option
    plugin: str | None = None
    """The first to declare it, or None for core. Later ones may share it."""
    title: str = ""
    repeats: bool = False
    kinds: set[str] = field(default_factory=set)
    """Of the parts that have it: 'sources', 'sinks' or 'commands'."""
    sinks: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        kind, self.name = self.option.kind, self.option.name
        either = get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)
        self.types = [each for each in either if each not in (NoneType, Literal[False])]
        literals = (each for each in self.types if get_origin(each) is Literal)
        self.choices = dict.fromkeys(str(choice) for each in literals for choice in get_args(each))
        self.metadata = metadata = self.option.metadata
        self.key = str(metadata.get("flag", self.name)).replace("_", "-")
        self.word, self.is_argument = f"--{self.key}", bool(metadata.get("argument"))
        self.is_switch = self.types == [bool]
        self.is_mapping = any(get_origin(each) in (Mapping, dict) for each in self.types)
        self.repeats |= self.is_mapping or any(map(_is_sequence, self.types))
        self.repeats |= self.plugin is None and bool(metadata.get("repeats"))
        self.has_negation = Literal[False] in either or (
            bool in either
            and metadata.get("negatable", True)
            and (self.option.default is not False or not self.is_switch)
        )

    @property
    def words(self) -> list[str]:
        return [self.word, f"--no-{self.word[2:]}"] if self.has_negation else [self.word]

    @property
    def is_spellable(self) -> bool:
        return bool(re.fullmatch(r"--\w[\w-]*", self.word))

    @property
    def metavar(self) -> str:
        first = self.types[0] if self.types else str
        usual = "|".join(self.choices) or _METAVARS.get(first, "TEXT")
        return str(self.metadata.get("metavar", "NAME=VALUE" if self.is_mapping else usual))

    @property
    def is_path(self) -> bool:
        return self.metavar in PATHS or Path in self.types or bool(self.metadata.get("stem"))

    @property
    def assigns(self) -> bool:
        """Whether each of its values is a NAME=VALUE."""
        return self.metavar == "NAME=VALUE"

    @property
    def writes(self) -> bool:
        return self.name in ("output", "plot") if self.plugin is None else self.kinds == {"sinks"}

    def value(self, typed: Entry) -> Any:
        """The keyword's value. A plugin's stays text, to be converted as those of --set are."""
        if isinstance(typed, bool):
            return typed
        if self.plugin is not None:
            if self.is_mapping:
                return dict(map(self._item, typed))
            return typed[0] if self.repeats and len(typed) == 1 else typed
        if parse := self.metadata.get("parse"):
            return parse(typed, self.metadata.get("short", self.word))
        if self.types not in ([int], [float]):
            return typed
        try:
            return self.types[0](typed)
        except ValueError:
            word, number = self.metadata.get("short", self.word), describe(self.types[0])
            raise InputError(f"{word} takes a {number}, not {typed!r}.") from None

    def _item(self, assignment: str) -> tuple[str, Any]:
        name, equals, text = assignment.partition("=")
        if not equals:
            raise InputError(f"{self.word} takes NAME=VALUE, not {assignment!r}.")
        try:
            is_text = get_args(self.types[0]) == (str, str)
            return name.strip(), text if is_text else json.loads(text, parse_constant=str)
        except ValueError:
            return name.strip(), text

    def spell(self, value: Any) -> list[str]:
        """The words that give this value."""
        if isinstance(value, Mapping):
            value = [f"{name}={json.dumps(item)}" for name, item in value.items()]
        if isinstance(value, bool):
            return self.words[:1] if value else self.words[1:]
        values = value if isinstance(value, list | tuple) else [value]
        return [word for each in values for word in (self.word, str(each))]


def _is_sequence(kind: Any) -> bool:
    return get_origin(kind) is list or (get_origin(kind) is tuple and ... in get_args(kind))
