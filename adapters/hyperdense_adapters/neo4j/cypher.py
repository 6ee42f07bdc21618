"""Users' names in Cypher. Values never pass through here: they travel as parameters."""

import re
from collections.abc import Iterable

import hyperdense as hd


def checked(text: str) -> str:
    """The server decodes \\uXXXX even within backticks, so no quoting makes a backslash safe."""
    if not text or re.search(r"[\\\0\ud800-\udfff]", text):
        raise hd.InputError(
            f"{text!r} cannot be a name in Neo4j: use some text without a backslash or NUL."
        )
    return text


def name(text: str) -> str:
    """A label, type or property name."""
    if re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", text):
        return text
    return "`" + checked(text).replace("`", "``") + "`"


def any_of(names: Iterable[str]) -> str:
    """Labels or types, of which one must match."""
    return ":" + "|".join(map(name, names))


def first_of(variable: str, properties: Iterable[str]) -> str:
    """The first of `properties` that is set, and null if there is none."""
    parts = [f"{variable}.{name(text)}" for text in properties] or ["null"]
    return parts[0] if len(parts) == 1 else f"coalesce({', '.join(parts)})"


def quoted(text: str) -> str:
    """A name as a string literal, for Cypher that is shown to the user."""
    return "'" + checked(text).replace("'", "\\'") + "'"
