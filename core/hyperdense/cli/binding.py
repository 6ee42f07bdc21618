"""Lets a command take a dataclass of flags as one parameter, so that each flag is written once."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import is_dataclass
from functools import wraps
from typing import Any


def spread(command: Callable[..., None]) -> Callable[..., None]:
    """`command` with the signature that Typer needs: every group replaced by its fields."""

    @wraps(command)
    def flat(**values: Any) -> None:
        _call(command, values)

    parameters = list(_leaves(command))
    flat.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    flat.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return flat


def _leaves(function: Callable[..., Any]) -> Iterator[inspect.Parameter]:
    for parameter in inspect.signature(function).parameters.values():
        if is_dataclass(parameter.annotation) and callable(parameter.annotation):
            yield from _leaves(parameter.annotation)
        else:
            yield parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)


def _call(function: Callable[..., Any], values: Mapping[str, Any]) -> Any:
    return function(
        **{
            name: _call(group, values)
            if is_dataclass(group := parameter.annotation) and callable(group)
            else values[name]
            for name, parameter in inspect.signature(function).parameters.items()
        }
    )
