"""`--save-config`."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hyperdense.cli import terminal
from hyperdense.io.output import Target
from hyperdense.model.errors import InputError
from hyperdense.model.text import joined
from hyperdense.options.assignments import key_of, options_named
from hyperdense.options.config import NO_KEYS, VERSION, VERSION_KEY, Config, every_flag
from hyperdense.options.flag import Flag
from hyperdense.options.flags import Flags
from hyperdense.options.layers import SHARED, Entries, Tables
from hyperdense.options.paths import absolute, names_file, relative, with_paths

if TYPE_CHECKING:
    from hyperdense.plugin.registry import Registry

_LOGIN = re.compile(r"(?<=://)\S*@")
_TOKEN = re.compile(r"(?<=[?&;])[\w.-]*(pass|pwd|secret|token|key|sig)[\w.-]*=[^&;]*[&;]?", re.I)


def check(target: str, read: Config | None, others: Iterable[str]) -> None:
    """Raise if it is sure to fail, or would replace anything but a configuration."""
    path = Path(target).expanduser()
    if target == "-" or path.is_dir() or not path.parent.is_dir():
        raise InputError(f"Cannot save the configuration as {target}. Name a file in a folder.")
    named = [os.path.abspath(os.path.expanduser(x)) for x in others]
    if os.path.abspath(path) in named or Target(target)._is_among(named):
        raise InputError(
            f"{target} is also an input or an output. Give --save-config another file."
        )
    if not path.exists() or (read and read.path and path.samefile(read.path)):
        return
    with suppress(InputError):
        if path.is_file() and (not path.stat().st_size or Config(path).is_versioned):
            return
    raise InputError(f"{target} exists, and is no saved configuration. Name another file.")


def save(target: str, tables: Tables, flags: Flags, registry: "Registry") -> None:
    import tomli_w

    known = every_flag(registry) | flags.by_key
    folder, hidden = os.path.realpath(Path(target).expanduser().parent), list[str]()

    def moved(name: str) -> str:
        if os.path.isabs(name) or not names_file(name, os.getcwd()):
            return name
        return Path(relative(absolute(name, os.getcwd()), folder)).as_posix()

    def public(key: str, texts: list[str]) -> Iterable[str]:
        for text in texts:
            if key == "set" and any(option.secret for option in options_named(text, registry)):
                hidden.append(key_of(text))
                continue
            yield (bare := _TOKEN.sub("", _LOGIN.sub("", text)) if _is_address(text) else text)
            hidden.extend([f"the login in {key}"] * (bare != text))

    def written(entries: Entries) -> dict[str, Any]:
        table: dict[str, Any] = {}
        for key in sorted((key for key in entries if key not in NO_KEYS), key="source".__ne__):
            entry = with_paths(known[key], entries[key], registry, moved)
            if isinstance(entry, bool):
                table[key] = entry
            elif texts := [*public(key, entry if isinstance(entry, list) else [entry])]:
                values = [_natural(text, known[key]) for text in texts]
                table[key] = values if len(values) > 1 else values[0]
        return table

    by_command = {command: written(entries) for command, entries in tables.items()}
    document = {VERSION_KEY: VERSION, **by_command.pop(SHARED)}
    document |= {command: table for command, table in by_command.items() if table}
    try:
        content = tomli_w.dumps(document).encode()
    except UnicodeError:
        message = f"Cannot save the configuration as {target}: a value is not valid text."
        raise InputError(message) from None
    with Target(target).open() as file:
        file.write(content)
    without = f", without {joined(hidden, 'and')}" if hidden else ""
    terminal.say(f"Saved the configuration as {target}{without}.", "warning" if hidden else "quiet")


def _is_address(text: str) -> bool:
    return bool(re.fullmatch(r"([\w.-]+=)?[\w+.-]+://\S*", text))


def _natural(text: str, flag: Flag) -> Any:
    """A number where that is read back as the same text."""
    for kind in () if flag.is_path else (int, float):
        with suppress(ValueError):
            if re.fullmatch(r"-?[\d.]{1,16}", text) and str(number := kind(text)) == text:
                return number
    return text
