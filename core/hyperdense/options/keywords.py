"""From flags, typed or in a configuration, to the keywords of the function that they are for."""

import logging
import os
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from hyperdense.model.text import joined
from hyperdense.options.assignments import Routed, route
from hyperdense.options.catalogue import keywords_of, options_of
from hyperdense.options.config import Config
from hyperdense.options.flags import Flags
from hyperdense.options.reading import reading_with
from hyperdense.plugin import roles
from hyperdense.plugin.registry import Registry, installed

FOR_SOURCE = "source."
"""It marks a source's option that has the name of one of core's, as in --set."""

_log = logging.getLogger("hyperdense")


def registry_with(files: Iterable[str]) -> Registry:
    """The installed plugins, and those in these files."""
    if not (files := list(dict.fromkeys(files))):
        return installed()
    registry = Registry.discover()
    for file in files:
        registry.add(os.path.expanduser(file))
    return registry


def solvers_in(command: str, values: Mapping[str, Any], registry: Registry) -> list[str]:
    """Those that a command runs."""
    if "solvers" in (options := options_of(command)):
        named = values.get("solvers") or registry.solvers
        return [named] if isinstance(named, str) else list(named)
    return [roles.solver_for(command, values.get("solver"))] * ("solver" in options)


def as_keywords(
    command: str, own: Mapping[str, Any], for_source: Mapping[str, Any], routed: Routed
) -> dict[str, Any]:
    taken = keywords_of(command)
    keywords = {name: value for name, value in own.items() if name in taken and name != "config"}
    for name, value in {**for_source, **routed.source}.items():
        is_ours = name in taken and name not in reading_with()
        keywords[FOR_SOURCE * is_ours + name] = value
    return keywords | ({"options": routed.solver} if routed.solver and "options" in taken else {})


def configured(
    command: str, given: Mapping[str, Any], *, is_read: bool = False
) -> tuple[list[str], dict[str, Any]]:
    """A call's keywords with those of its `config`, and the inputs that this names.

    What is given wins, and None takes a keyword away. An input that `is_read` needs no reading.
    """
    keywords = {name: value for name, value in given.items() if name != "config"}
    if given.get("config") is None:
        return [], keywords
    config = Config(given["config"])
    registry = keywords["registry"] = given.get("registry") or registry_with(config.plugins)
    flags = Flags(command).gather(registry)
    named = {flag.key: flag for flag in flags.by_key.values() if flag.name in keywords}
    set_here = {key: True for key, flag in named.items() if keywords[flag.name] is not None}
    adding = {key for key in set_here if named[key].is_mapping and config.has(key, command)}
    entries = config.beside(set_here, flags, registry)
    entries = {key: entry for key, entry in entries.items() if key not in named.keys() - adding}
    known = flags.by_key
    if writes := [key for key in entries if key in known and known[key].writes]:
        note = "Left out of %s, as only hd.save writes in Python: %s."
        _log.warning(note, config.name, joined(writes, "and"))
    entries = {key: entry for key, entry in entries.items() if key not in writes}
    own, added = flags.values(config.only(entries, known, command))
    assigned: Collection[str] = own.get("set", ())
    routed = route(
        assigned, registry, solvers_in(command, own | keywords, registry), spare=assigned
    )
    if is_read:
        own = {name: value for name, value in own.items() if name not in reading_with()}
        added, routed = {}, routed._replace(source={})
    merged = as_keywords(command, own, added, routed)
    for name in merged.keys() & keywords.keys():
        if isinstance(merged[name], Mapping) and isinstance(keywords[name], Mapping):
            keywords[name] = {**merged[name], **keywords[name]}
    return own.get("source", []), merged | keywords
