"""Flags over flags: a command's table over the rest of its file, and what is typed over both."""

from collections.abc import Mapping

from hyperdense.model.question import RULES
from hyperdense.options.assignments import bare_name
from hyperdense.options.flag import Entry
from hyperdense.options.flags import Flags

Entries = dict[str, Entry]
Tables = dict[str, Entries]
"""By the command that they are for."""
SHARED = ""
"""The table of every command."""

_OF_ONE_COMMAND = ("json", "output_format", "resume", "proof")


def overlaid(under: Mapping[str, Entry], over: Mapping[str, Entry], flags: Flags) -> Entries:
    """`over` wins, also over what it excludes. An empty value takes a key away."""
    known, found = flags.by_key, dict(under)
    given = [known[key] for key in over]
    rivals = {name for flag in given for name in flag.metadata.get("excludes", ())}
    names = {flag.name for flag in given}
    together = {"k", "budget"} if {**under, **over}.keys() & set(RULES) and "p" not in names else ()
    for key, flag in known.items():
        if flag.name in together:
            continue
        if flag.name in rivals or names & set(flag.metadata.get("excludes", ())):
            found.pop(key, None)
    found |= over
    for key in (key for key in under if key in found and key in known and known[key].assigns):
        assigned = _texts(over.get(key))
        taken = {*map(bare_name, assigned), *(names if key == "set" else ())}
        found[key] = [x for x in _texts(under[key]) if bare_name(x) not in taken] + assigned
    gone = {key for key in under if over.get(key) in ("", [""])}
    return {key: entry for key, entry in found.items() if entry != [] and key not in gone}


def amended(tables: Tables, typed: Mapping[str, Entry], flags: Flags) -> Tables:
    """What to save. Outputs go in the command's own table, so that no other writes over them."""
    shared, own = tables.get(SHARED, {}), tables.get(flags.command, {})
    mine = own.keys() | {
        key
        for key, flag in flags.by_key.items()
        if flag.writes or (flag.plugin is None and flag.name in _OF_ONE_COMMAND)
    }
    return tables | {
        SHARED: overlaid(shared, {k: x for k, x in typed.items() if k not in mine}, flags),
        flags.command: {k: x for k, x in overlaid(own, typed, flags).items() if k in mine},
    }


def _texts(entry: Entry | None) -> list[str]:
    return entry if isinstance(entry, list) else []
