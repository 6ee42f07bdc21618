"""A configuration file: TOML whose keys are the flags' names, and `source` for the inputs."""

import logging
import os
from collections.abc import Collection, Mapping
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hyperdense.model.errors import InputError
from hyperdense.model.text import joined
from hyperdense.options.assignments import key_of, options_named
from hyperdense.options.flag import Entry, Flag
from hyperdense.options.flags import Flags
from hyperdense.options.paths import absolute, names_file, relative, with_paths
from hyperdense.options.reading import READERS

if TYPE_CHECKING:
    from hyperdense.plugin.registry import Registry

VERSION_KEY, VERSION = "schema-version", 1
NO_KEYS = ("config", "save-config", "result")
"""What is about one run alone."""

_log = logging.getLogger("hyperdense")


class Config:
    """What a file or a mapping says. The paths in a mapping start at the working folder."""

    def __init__(self, given: str | os.PathLike[str] | Mapping[str, Any]) -> None:
        self.name, self.path = "the configuration", None
        if isinstance(given, str | os.PathLike):
            self.name, self.path = os.fspath(given), Path(given).expanduser()
            given = _parsed(self.path)
        elif not isinstance(given, Mapping):
            raise InputError(f"config takes a file or a mapping, not a {type(given).__name__}.")
        self.values = {str(key).replace("_", "-"): value for key, value in given.items()}
        if len(self.values) < len(given):
            raise InputError(f"{self.name} has one key twice, with '-' and with '_'. Keep one.")
        self.is_versioned = VERSION_KEY in self.values
        if (version := self.values.pop(VERSION_KEY, VERSION)) != VERSION:
            raise InputError(
                f"{self.name} has {VERSION_KEY} {version!r}, and this release reads {VERSION}. "
                "Upgrade hyperdense."
            )

    @property
    def plugins(self) -> list[str]:
        """They may bring flags, so they are needed before any other key can be read."""
        files = self.values.get("plugin", [])
        return [
            self._located(str(file)) for file in (files if isinstance(files, list) else [files])
        ]

    def entries(self, flags: Flags, registry: "Registry") -> dict[str, Entry]:
        """Every value as if it were typed, also those that are for other commands."""
        known = flags.by_key
        if not self.values.keys() <= known.keys() - set(NO_KEYS):
            known = every_flag(registry) | known
        found: dict[str, Entry] = {}
        for key, value in self.values.items():
            if key not in known or key in NO_KEYS:
                raise self._unknown(key, known.keys() - set(NO_KEYS), registry)
            entry = self._entry(known[key], value, several=key not in flags.by_key)
            found[key] = with_paths(known[key], entry, registry, self._located)
        return {key: entry for key, entry in found.items() if entry != []}

    def beside(
        self, typed: Mapping[str, Entry], flags: Flags, registry: "Registry"
    ) -> dict[str, Entry]:
        """The entries with those that are `typed`, which win, also over what they exclude."""
        entries, known = self.entries(flags, registry), flags.by_key
        given = [known[key] for key in typed]
        rivals = {name for flag in given for name in flag.metadata.get("excludes", ())}
        names = {flag.name for flag in given}
        for key, flag in known.items():
            if flag.name in rivals or names & set(flag.metadata.get("excludes", ())):
                entries.pop(key, None)
        assigned = _texts(typed.get("set", []))
        names |= set(map(_assigned_name, assigned))
        kept = [
            each for each in _texts(entries.pop("set", [])) if _assigned_name(each) not in names
        ]
        return entries | dict(typed) | ({"set": kept + assigned} if kept or assigned else {})

    def only(
        self, entries: Mapping[str, Entry], usable: Collection[str], by: str
    ) -> dict[str, Entry]:
        """One file may serve several commands, so a key of another is noted, and is no error."""
        if others := [key for key in entries if key not in usable]:
            _log.info(
                "Left out of %s, as %s takes no such flag: %s.",
                self.name,
                by,
                joined(others, "and"),
            )
        return {key: entry for key, entry in entries.items() if key in usable}

    def _entry(self, flag: Flag, value: Any, several: bool) -> Entry:
        """`several` allows a list, for a flag that may repeat in the command that it is for."""
        if isinstance(value, bool) and (flag.is_switch or (flag.has_negation and not value)):
            return value
        if isinstance(value, Mapping) and flag.metavar == "NAME=VALUE":
            return [f"{name}={text}" for name, text in _assignments(value, as_json=flag.is_mapping)]
        is_list = isinstance(value, list | tuple)
        values = list(value) if is_list else [value]
        if flag.is_switch:
            wanted = "true or false"
        elif is_list and not (flag.repeats or several):
            wanted = "one value, and not a list"
        elif any(x is None or isinstance(x, bool | list | tuple | Mapping) for x in values):
            wanted = f"text or a number, as {flag.word} {flag.metavar} does"
        else:
            return list(map(str, values)) if flag.repeats or is_list else str(value)
        raise InputError(f"In {self.name}, {flag.key} takes {wanted}.")

    def _unknown(self, key: str, known: Collection[str], registry: "Registry") -> InputError:
        if any(option.secret for option in options_named(key, registry)):
            return InputError(f"{self.name} has the key {key}, which is a secret. Take it out.")
        if key.startswith("no-") and key[3:] in known:
            return InputError(f"In {self.name}, write {key[3:]} = false in place of {key}.")
        error = InputError.unknown(f"key in {self.name}:", key, sorted(known))
        lead = str(error).partition(" Choose from")[0]
        return InputError(f"{lead} The keys are source and the flags of --help-all.")

    def _located(self, name: str) -> str:
        """From the working folder, as it would be typed."""
        if self.path is None or os.path.isabs(name):
            return name
        folder = os.path.realpath(self.path.parent)
        if not names_file(name, folder):
            return name
        full = absolute(name, folder)
        is_below = Path(full).is_relative_to(os.getcwd())
        return relative(full, os.getcwd()) if is_below or not self.path.is_absolute() else full


def _parsed(path: Path) -> dict[str, Any]:
    import tomllib

    try:
        # A Decimal keeps every digit that was written.
        return tomllib.loads(path.read_bytes().decode("utf-8-sig"), parse_float=Decimal)
    except OSError as error:
        raise InputError(f"Cannot read the configuration {path}: {error.strerror}.") from None
    except UnicodeError:
        raise InputError(f"The configuration {path} is not UTF-8. Save it as that.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            f"The configuration {path} is not TOML: {error}. Each line is such as "
            "edge-column = 'Order', with text in quotes."
        ) from None


def _assignments(table: Mapping[str, Any], as_json: bool) -> list[tuple[str, str]]:
    """TOML makes `search.patience = 3` a table within the table."""
    if as_json:
        import json

        def plain(value: Any) -> Any:
            return float(value) if isinstance(value, Decimal) else str(value)

        return [(name, json.dumps(value, default=plain)) for name, value in table.items()]
    found = []
    for name, value in table.items():
        if isinstance(value, Mapping):
            found += [(f"{name}.{inner}", text) for inner, text in _assignments(value, False)]
        else:
            found.append(
                (name, ",".join(map(str, value)) if isinstance(value, list) else str(value))
            )
    return found


def _texts(entry: Entry) -> list[str]:
    return entry if isinstance(entry, list) else []


def _assigned_name(assignment: str) -> str:
    return key_of(assignment).removeprefix("source.").removeprefix("sink.")


def every_flag(registry: "Registry") -> dict[str, Flag]:
    """By their keys, for all the commands that take a configuration."""
    own = {key: flag for command in READERS for key, flag in Flags(command).by_key.items()}
    return Flags(READERS[0]).gather(registry).by_key | own
