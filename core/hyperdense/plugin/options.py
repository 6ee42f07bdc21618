"""A plugin's own options: a frozen dataclass, filled from Python values or from text."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import MISSING, Field, fields
from enum import Enum
from functools import lru_cache
from inspect import get_annotations
from numbers import Integral, Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

from hyperdense.model.errors import InputError, blamed_on

_TRUTH = {"true": True, "yes": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "off": False, "0": False}
_KIND_NAMES = {int: "whole number", float: "number", bool: "true or false", str: "text"}
_KIND_NAMES |= {Path: "path"}
_UNFIT = (TypeError, ValueError, KeyError, OverflowError)


class Option(NamedTuple):
    name: str
    kind: Any
    default: Any
    """`dataclasses.MISSING` if the option must be given."""
    help: str
    secret: bool
    """Set by `field(repr=False)`: no value of it is ever shown."""
    metadata: Mapping[str, Any]
    applies_to: str | None
    """Its heading in help, if the class that declares it has one."""


class UnknownOptionError(InputError):
    """`option` was given to the solver, source or sink called `part`, which does not have it."""

    option: str
    part: str


def declared(plugin: object) -> dict[str, Option]:
    """The options of a solver, source or sink, by name."""
    holder = getattr(plugin, "options", None)
    return {} if holder is None else dict(declared_in(holder))


@lru_cache(maxsize=256)
def declared_in(holder: Any) -> Mapping[str, Option]:
    # Kept on the class: sent to a worker by value, it has no module to resolve its hints in.
    if "_hyperdense_kinds" not in vars(holder):
        holder._hyperdense_kinds = get_type_hints(holder)
    return {
        field.name: Option(
            field.name,
            holder._hyperdense_kinds[field.name],
            _default(field),
            field.metadata.get("help", ""),
            not field.repr,
            field.metadata,
            _applies_to(holder, field.name),
        )
        for field in fields(holder)
        if field.init
    }


def _applies_to(holder: type, name: str) -> str | None:
    owner = next((kind for kind in holder.__mro__ if name in get_annotations(kind)), holder)
    heading = vars(owner).get("applies_to")
    return heading if isinstance(heading, str) else None


def _default(field: Field[Any]) -> Any:
    """Unpickling makes a copy of MISSING, so it is told by its type."""
    if callable(field.default_factory):
        return field.default_factory()
    return MISSING if isinstance(field.default, type(MISSING)) else field.default


def build(plugin: Any, given: Mapping[str, Any]) -> Any:
    """The plugin's options object with `given` applied, or None if it has no options."""
    options, values = declared(plugin), {}
    for name, value in given.items():
        if name not in options:
            unknown = UnknownOptionError.unknown(f"option of {plugin.name!r}:", name, options)
            unknown.option, unknown.part = name, plugin.name
            raise unknown
        try:
            values[name] = _convert(value, options[name].kind)
        except _UNFIT:
            shown = "what was given" if options[name].secret else repr(value)
            raise InputError(
                f"The option {name} of {plugin.name!r} cannot be {shown}. "
                f"It takes: {describe(options[name].kind)}."
            ) from None
    for name, option in options.items():
        if option.default is MISSING and name not in values:
            raise InputError(f"{plugin.name!r} needs the option {name}: --set {name}=VALUE.")
    with blamed_on("options of", plugin.name):
        try:
            return plugin.options(**values) if options else None
        except ValueError as error:
            raise InputError(f"Bad option for {plugin.name!r}: {error}") from error


def takes(option: Option, value: Any) -> bool:
    """Whether the value is of the option's type, or is text for such a value."""
    try:
        _convert(value, option.kind)
    except _UNFIT:
        return False
    return True


def canonical(option: Option, value: Any) -> Any:
    """One form for a value, whether it was typed as text or given in Python."""
    with suppress(*_UNFIT):
        typed = _convert(value, option.kind)
        if isinstance(typed, int | float):
            return typed
        if isinstance(value, list | tuple) and len(value) == 1:
            return value[0] if _convert(value[0], option.kind) == typed else value
    return value


def listing(plugin: object) -> list[dict[str, Any]]:
    """The options as JSON holds them."""
    return [
        {
            "name": option.name,
            "type": describe(option.kind),
            "default": None if option.secret else _plain(option.default),
            "required": option.default is MISSING,
            "help": str(option.help),
        }
        for option in declared(plugin).values()
    ]


def _plain(value: Any) -> Any:
    if value is None or value is MISSING:
        return None
    if isinstance(value, Enum):
        return _plain(value.value)
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    is_finite = isinstance(value, float) and math.isfinite(value)
    return value if is_finite or isinstance(value, int) else str(value)


def describe(kind: Any) -> str:
    origin, arguments = get_origin(kind), get_args(kind)
    if choices := _choices(kind):
        return " or ".join(choices)
    if origin in (Union, UnionType):
        return " or ".join(describe(part) for part in arguments if part is not NoneType)
    if origin in (tuple, list) and arguments:
        if _is_fixed(kind):
            return ", then ".join(map(describe, arguments))
        return f"{describe(arguments[0])}, one or several"
    return _KIND_NAMES.get(kind) or str(getattr(kind, "__name__", kind))


def _choices(kind: Any) -> dict[str, Any]:
    """The values of a Literal or an Enum, by how they are typed."""
    if isinstance(kind, type) and issubclass(kind, Enum):
        return {str(member.value): member for member in kind}
    return {str(choice): choice for choice in get_args(kind)} if get_origin(kind) is Literal else {}


def _is_fixed(kind: Any) -> bool:
    return get_origin(kind) is tuple and ... not in get_args(kind)


def _convert(value: Any, kind: Any) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if choices := _choices(kind):
        return choices[str(_plain(value) if isinstance(value, Enum) else value)]
    if origin in (Union, UnionType):
        if type(value) in arguments and value == value:
            return value
        # None goes last, so that the text 'none' stays text wherever text will do.
        for part in sorted(arguments, key=lambda part: part is NoneType):
            with suppress(*_UNFIT):
                return _convert(value, part)
    elif origin in (tuple, list) and arguments:
        return origin(_items(value, kind))
    elif kind is NoneType:
        return {"none": None}[str(value).lower()]
    elif kind is bool:
        return _TRUTH[str(value).lower()]
    elif kind in (int, float):
        is_number = isinstance(value, str | (Integral if kind is int else Real))
        if is_number and not isinstance(value, bool) and not math.isnan(number := kind(value)):
            return number
    elif kind is Path:
        return Path(value)
    elif kind is Any or isinstance(value, origin or kind):
        return value
    raise TypeError(kind)


def _items(value: Any, kind: Any) -> list[Any]:
    """Commas separate the items of a text, unless the whole text is one item."""
    arguments = get_args(kind)
    items = value if isinstance(value, list | tuple) else [value]
    try:
        kinds = arguments if _is_fixed(kind) else arguments[:1] * len(items)
        return [_convert(item, part) for item, part in zip(items, kinds, strict=True)]
    except _UNFIT:
        if not isinstance(value, str) or "," not in value:
            raise
    return _items([item.strip() for item in value.split(",")], kind)
