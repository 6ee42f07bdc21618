"""Notes on the values that a later one replaces. Typer drops them in silence."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from hyperdense.options.assignments import bare_name, key_of


def replaced(order: Iterable[Any], parsed: Mapping[str, Any]) -> Iterator[str]:
    """`order` has a flag for each time that it was typed, and `parsed` the text that it kept."""
    for flag, times in Counter(order).items():
        if flag.param_type_name != "option":
            continue
        value = parsed[flag.name]
        if flag.metavar == "NAME=VALUE" and flag.multiple:
            for name, count in Counter(map(key_of, value)).items():
                if count > 1:
                    yield f"{flag.opts[0]} {name} is given {count} times. Only the last counts."
        elif times > 1 and flag.is_flag and flag.secondary_opts:
            either = f"{flag.opts[0]} or {flag.secondary_opts[0]}"
            yield f"{either} is given {times} times. Only the last counts."
        elif times > 1 and not flag.is_flag and not flag.multiple:
            yield f"{flag.opts[0]} is given {times} times. It takes one value: the last."


def overridden(assignments: Iterable[str], flags: Mapping[str, str]) -> Iterator[str]:
    """`flags` has the spelling of each plugin's flag that was given, by the option's name."""
    for name in dict.fromkeys(map(key_of, assignments)):
        if word := flags.get(bare_name(name)):
            yield f"{word} and --set {name} are both given. Where both apply, only --set counts."
