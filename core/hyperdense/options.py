"""A plugin's own options: a frozen dataclass, filled from Python values or from text."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from numbers import Integral, Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

from hyperdense.errors import InputError

_TRUTH = {"true": True, "yes": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "off": False, "0": False}
_KIND_NAMES = {int: "whole number", float: "number", bool: "true or false", str: "text"}


class Option(NamedTuple):
    name: str
    kind: Any
    default: Any
    """`dataclasses.MISSING` if the option must be given."""
    help: str


def declared(plugin: object) -> dict[str, Option]:
    """The options of a solver, source or sink, by name."""
    holder = getattr(plugin, "options", None)
    if holder is None:
        return {}
    kinds = get_type_hints(holder)
    return {
        field.name: Option(
            field.name,
            kinds[field.name],
            field.default if field.default_factory is MISSING else field.default_factory(),
            field.metadata.get("help", ""),
        )
        for field in fields(holder)
    }


def build(plugin: Any, given: Mapping[str, Any]) -> Any:
    """The plugin's options object with `given` applied, or None if it has no options."""
    options, values = declared(plugin), {}
    for name, value in given.items():
        if name not in options:
            raise InputError.unknown(f"option of {plugin.name!r}:", name, options)
        try:
            values[name] = _convert(value, options[name].kind)
        except (TypeError, ValueError, KeyError):
            raise InputError(
                f"The option {name} of {plugin.name!r} cannot be {value!r}. "
                f"It takes: {describe(options[name].kind)}."
            ) from None
    for name, option in options.items():
        if option.default is MISSING and name not in values:
            raise InputError(f"{plugin.name!r} needs the option {name}: --set {name}=VALUE.")
    try:
        return plugin.options(**values) if options else None
    except ValueError as error:
        raise InputError(f"Bad option for {plugin.name!r}: {error}") from error


def describe(kind: Any) -> str:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Literal:
        return " or ".join(map(str, arguments))
    if origin in (Union, UnionType):
        return " or ".join(describe(part) for part in arguments if part is not NoneType)
    if origin is tuple:
        return f"{describe(arguments[0])}, one or several"
    return _KIND_NAMES.get(kind) or str(getattr(kind, "__name__", kind))


def _convert(value: Any, kind: Any) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Literal:
        return {str(choice): choice for choice in arguments}[str(value)]
    if origin in (Union, UnionType):
        if type(value) in arguments:
            return value
        for part in arguments:
            try:
                return _convert(value, part)
            except (TypeError, ValueError, KeyError):
                continue
    elif origin is tuple:
        items = value if isinstance(value, list | tuple) else [value]
        return tuple(_convert(item, arguments[0]) for item in items)
    elif kind is bool:
        return _TRUTH[str(value).lower()]
    elif kind in (int, float):
        number = Integral if kind is int else Real
        if not isinstance(value, bool) and isinstance(value, str | number):
            return kind(value)
    elif kind is Path:
        return Path(value)
    elif kind is Any or isinstance(value, origin or kind):
        return value
    raise TypeError(kind)
