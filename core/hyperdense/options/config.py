"""A configuration file: TOML whose keys are the flags' names, and `source` for the inputs."""

import logging
import os
from collections.abc import Collection, Mapping
from datetime import date, time
from decimal import Decimal
from numbers import Number
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hyperdense.model.errors import InputError
from hyperdense.model.question import refuse_rules
from hyperdense.model.text import joined
from hyperdense.options.assignments import options_named
from hyperdense.options.flag import Entry, Flag
from hyperdense.options.flags import Flags
from hyperdense.options.layers import SHARED, Entries, Tables, overlaid
from hyperdense.options.paths import absolute, names_file, relative, with_paths
from hyperdense.options.reading import READERS

if TYPE_CHECKING:
    from hyperdense.plugin.registry import Registry

VERSION_KEY, VERSION = "schema-version", 1
NO_KEYS = ("config", "save-config", "result")
"""What is about one run alone."""

_SCALARS = (str, Number, os.PathLike, date, time)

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
        values = self._keyed(given)
        self.is_versioned = VERSION_KEY in values
        if (version := values.pop(VERSION_KEY, VERSION)) != VERSION:
            raise InputError(
                f"{self.name} has {VERSION_KEY} {version!r}, and this release reads {VERSION}. "
                "Upgrade hyperdense."
            )
        commands = [key for key in values if key in READERS and isinstance(values[key], Mapping)]
        self._tables = {SHARED: values} | {key: self._keyed(values.pop(key)) for key in commands}

    def _keyed(self, table: Mapping[str, Any]) -> dict[str, Any]:
        values = {str(key).replace("_", "-"): value for key, value in table.items()}
        if len(values) < len(table):
            raise InputError(f"{self.name} has one key twice, with '-' and with '_'. Keep one.")
        return values

    def has(self, key: str, command: str) -> bool:
        return any(key in self._tables.get(name, ()) for name in (SHARED, command))

    @property
    def plugins(self) -> list[str]:
        """They may bring flags, so they are needed before any other key can be read."""
        named = (table.get("plugin", []) for table in self._tables.values())
        files = (file for each in named for file in (each if isinstance(each, list) else [each]))
        return [self._located(str(file)) for file in files]

    def tables(self, flags: Flags, registry: "Registry") -> Tables:
        """Every value as if it were typed, also those that are for other commands."""
        found: Tables = {}
        for command, values in self._tables.items():
            own = flags if command in (SHARED, flags.command) else Flags(command).gather(registry)
            known, entries = own.by_key, found.setdefault(command, {})
            if command == SHARED and not values.keys() <= known.keys() - set(NO_KEYS):
                known = every_flag(registry) | known
            for key, value in values.items():
                if key not in known or key in NO_KEYS:
                    raise self._unknown(key, command, known.keys() - set(NO_KEYS), registry)
                entry = self._entry(known[key], value, several=key not in own.by_key)
                if entry != []:
                    entries[key] = with_paths(known[key], entry, registry, self._located)
        return found

    def beside(self, typed: Mapping[str, Entry], flags: Flags, registry: "Registry") -> Entries:
        """The entries for this command, with those that are `typed`."""
        tables, known = self.tables(flags, registry), flags.by_key
        entries = overlaid(tables[SHARED], tables.get(flags.command, {}), flags)
        lists = (known[key] for key in typed if key in entries and known[key].repeats)
        if lost := [x.key for x in lists if not (x.is_path or x.assigns)]:
            _log.info("What is given replaces all of %s in %s.", joined(lost, "and"), self.name)
        return overlaid(entries, typed, flags)

    def only(
        self, entries: Mapping[str, Entry], usable: Collection[str], by: str
    ) -> dict[str, Entry]:
        """One file may serve several commands, so a key of another is noted, and is no error.

        A rule is the exception, since an answer without it would be to another question.
        """
        if others := [key for key in entries if key not in usable]:
            refuse_rules(by, others, f" In {self.name}, move it under each of those, as in [dksh].")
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
        if isinstance(value, Mapping) and flag.assigns:
            return [f"{name}={text}" for name, text in _assignments(value, as_json=flag.is_mapping)]
        is_list = isinstance(value, list | tuple)
        values = list(value) if is_list else [value]
        if flag.is_switch:
            wanted = "true or false"
        elif is_list and not (flag.repeats or several):
            wanted = "one value, and not a list"
        elif any(isinstance(x, bool) or not isinstance(x, _SCALARS) for x in values):
            wanted = "text or a number"
        else:
            return list(map(str, values)) if flag.repeats or is_list else str(value)
        raise InputError(f"In {self.name}, {flag.key} takes {wanted}.")

    def _unknown(
        self, key: str, table: str, known: Collection[str], registry: "Registry"
    ) -> InputError:
        if any(option.secret for option in options_named(key, registry)):
            return InputError(f"{self.name} has the key {key}, which is a secret. Take it out.")
        if key.startswith("no-") and key[3:] in known:
            return InputError(f"In {self.name}, write {key[3:]} = false in place of {key}.")
        place = self.name if table == SHARED else f"[{table}] of {self.name}"
        error = InputError.unknown(f"key in {place}:", key, sorted(known))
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
            "edge-column = 'Order', with text in quotes. A backslash needs single ones."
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


def every_flag(registry: "Registry") -> dict[str, Flag]:
    """By their keys, for all the commands that take a configuration."""
    own = {key: flag for command in READERS for key, flag in Flags(command).by_key.items()}
    return Flags(READERS[0]).gather(registry).by_key | own
