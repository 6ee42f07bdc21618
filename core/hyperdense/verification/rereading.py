"""Reading the data for `verify` in the way that the result remembers."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from hyperdense.io.inputs import Scan
from hyperdense.io.memory import FILES
from hyperdense.io.recall import Stored, ways
from hyperdense.model.errors import InputError
from hyperdense.model.fingerprint import fingerprint
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.options.flags import spelling
from hyperdense.plugin.registry import Registry
from hyperdense.verification.claims import Claims


class Reread(NamedTuple):
    hypergraph: Hypergraph
    lacking: dict[str, Any]
    """Those of the result that it was not read with. A value that is not known is None."""


def reread(
    inputs: Sequence[Any],
    result: Any,
    claims: Claims,
    given: Mapping[str, Any],
    registry: Registry,
) -> Reread:
    """The first way of reading that gives the data that was solved, or else the first that reads.

    What a result in memory remembers is the caller's own, and is trusted; what a file or a dict
    says is not.
    """
    own = getattr(result, "hypergraph", None)
    if trusted := isinstance(own, Hypergraph):
        stored = Stored({**own.origin.guessed, **own.origin._keywords}, {})
    else:
        stored = Stored.of(claims.fields.get("reading"), inputs, result)
    wanted = (claims.get("fingerprint", dict, optional=True) or {}).get("content")
    candidates = [*ways(inputs, stored.keywords, given, registry, trusted=trusted)]
    if isinstance(inputs[0], Hypergraph):
        candidates.insert(0, {})

    spell = spelling.get()

    def read(way: Mapping[str, Any]) -> Hypergraph:
        if way:
            level = logging.WARNING if way.keys() & set(FILES) and not trusted else logging.INFO
            logging.getLogger("hyperdense").log(level, "Reading as the result says: %s", spell(way))
        return Scan(tuple(inputs), {**way, **given}).read(registry)

    def lacking(way: Mapping[str, Any]) -> dict[str, Any]:
        """A file that the user names in place of the remembered one may well be the same."""
        differing = {
            name: value
            for name, value in stored.keywords.items()
            if name not in way
            and not (name in given and (name in FILES or _texts(given[name]) == _texts(value)))
        }
        return differing | {k: v for k, v in stored.lacking.items() if k not in given}

    first, failure = None, None
    for way in candidates:
        try:
            found = Reread(read(way), lacking(way))
        except InputError as error:
            failure = failure or (error, lacking(way))
            continue
        if wanted is None or fingerprint(found.hypergraph)["content"] == wanted:
            return found
        first = first or found
    if first:
        return first
    assert failure
    if failure[1]:
        raise InputError(f"{failure[0]}\nThe result was solved with {spell(failure[1])}.")
    raise failure[0]


def _texts(value: Any) -> list[str]:
    return [str(each) for each in (value if isinstance(value, list | tuple) else [value])]
