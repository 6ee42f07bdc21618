"""`publish`: send on a saved answer, once it is checked against the data."""

import logging
from typing import Any

from hyperdense.api.saving import find_sink, save
from hyperdense.io.inputs import Scan, sorted_out
from hyperdense.model.errors import InputError
from hyperdense.model.question import CHOICES
from hyperdense.options.catalogue import taking_keywords
from hyperdense.options.reading import reading_with
from hyperdense.plugin.options import declared
from hyperdense.plugin.registry import Registry
from hyperdense.results.answer.result import Result
from hyperdense.verification.restoring import restored
from hyperdense.verification.verdict import same_data

_log = logging.getLogger("hyperdense")


@taking_keywords("publish")
def publish(data: Any = None, result: Any = None, to: Any = None, **keywords: Any) -> Result:
    """Check a saved answer against the data without solving again, send it on, and return it.

    `result` is as for `verify`, and so is the reading of the data. That must be the data that was
    solved, and must bear out the answer's figures. The bound is taken on trust: `verify` checks it.

    The answer is saved `to` a file or a database. Keywords of a sink, such as `write_property`,
    go to that, or without `to` write the answer back to the data.

    >>> orders = [["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]
    >>> hd.publish(orders, hd.dksh(orders, k=2).to_dict(), "stock.csv").vertices
    ('jam', 'tea')
    """
    scan, own = sorted_out("publish", data, keywords)
    registry: Registry = own["registry"]
    reading = {*reading_with(), *(x for each in registry.sources.values() for x in declared(each))}
    writing = {x for each in registry.sinks.values() for x in declared(each)} - reading
    sent = {name: x for name, x in scan.options.items() if name in writing}
    scan = Scan(scan.inputs, {k: x for k, x in scan.options.items() if k not in sent})
    if to is None and sent and scan.inputs:
        to = _way_back(scan.inputs[0], registry)
    sink = None if to is None else find_sink(Result, to, None, registry)
    claims, h, same, rearranged = same_data(scan, result, registry, CHOICES)
    if same.verdict == "refuted":
        raise InputError(f"Nothing was published, since {same.detail}.")
    found = restored(h, claims, rearranged)
    _log.info("The answer agrees with the data. Its bound is the saved one, which `verify` checks.")
    if sink:
        # A login is for the way there and for the way back.
        shared = scan.options if getattr(sink, "writes_back", False) else {}
        options = {name: x for name, x in shared.items() if name in declared(sink)}
        save(found, to, format=sink.name, registry=registry, **options, **sent)
    return found


def _way_back(source: Any, registry: Registry) -> Any:
    sinks = (sink for sink in registry.sinks.values() if getattr(sink, "writes_back", False))
    if not any(sink.recognise(source) for sink in sinks):
        raise InputError("Nothing writes back to this input. Say where to publish with `to`.")
    return source
