"""`check_source`."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import Any

from hyperdense.io.inputs import Scan
from hyperdense.io.sources import can_be_read_again, find_source, is_path
from hyperdense.model.errors import HyperdenseError, InputError, blamed_on
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.text import counted
from hyperdense.plugin.options import build
from hyperdense.plugin.protocols import Request, Source
from hyperdense.plugin.registry import Registry, installed
from hyperdense.testing.damage import damaged
from hyperdense.testing.listening import told, warnings_kept
from hyperdense.testing.report import Check, Report, concluded, wanted
from hyperdense.testing.subjects import enlisted

_CHECKS = ("reading", "repeatability", "origin", "decimals", "bad input", "recognition")


def check_source(
    source: Source | str,
    samples: Any = (),
    *,
    options: Mapping[str, Any] | None = None,
    skip: Iterable[str] = (),
    registry: Registry | None = None,
) -> Report:
    """Test a source that has no sink, on small inputs of your own.

    `samples` is a path or an address, or a list of any inputs. The source must read each of them
    ("reading"), alike each time ("repeatability"), name the files that it read ("origin"), and
    round as asked ("decimals"). A damaged copy of a file must be read, or refused with an
    `InputError` ("bad input"). With no sample, only "recognition" is tried. The report says what
    was read, since only you can tell whether that is what the samples mean.

    The source is the object itself, or its name in `registry`, which by default holds the installed
    plugins. `skip` names checks to leave out. If a check fails, this raises `ConformanceError`.

    Examples
    --------
    >>> from hyperdense.testing import check_source
    >>> hd.save(hd.load([["jam", "tea"], ["tea"]]), "sample.hif")
    >>> check_source("hif", "sample.hif").passed
    True
    """
    __tracebackhide__ = True
    names = wanted(_CHECKS, skip)
    name, registry = enlisted("sources", source, registry or installed())
    samples = list(samples) if isinstance(samples, list | tuple) else [samples]
    for sample in samples:
        if not can_be_read_again(sample):
            raise InputError("A sample is read several times, so it cannot be a stream.")
        if is_path(sample) and not _path(sample).exists():
            raise InputError(f"There is no file or folder {sample}.")
    build(registry.sources[name], options or {})
    # Windows cannot delete a file that the plugin has left open.
    with (
        TemporaryDirectory(prefix="hyperdense-check-", ignore_cleanup_errors=True) as folder,
        warnings_kept(),
    ):
        checks = _Probe(name, options or {}, registry, Path(folder)).checks(names, samples)
    return concluded(f"The source {name!r}", _CHECKS, checks)


def on_strangers(source: Source, file: Path) -> Check:
    """Every source is asked about every input, so one that raises stops all the others."""
    file.write_text("tea jam\ntea\n")
    strangers = [(str(file),), (file, file), ([["tea"]],), ("other://localhost",), (object(),)]
    for inputs in strangers:
        try:
            with blamed_on("source", source.name):
                source.recognise(Request(inputs))
        except Exception as error:
            detail = f"recognise must return False for what is not its own. {error}"
            return Check("recognition", "failed", detail, f"hd.load(*{inputs!r})")
    return Check("recognition", "passed", f"no error on {len(strangers)} inputs of other kinds")


class _BreachError(Exception):
    """The source broke its contract on a sample."""


@dataclass(frozen=True)
class _Probe:
    """A check of one sample says what it showed, or returns None if there was nothing to try."""

    name: str
    options: Mapping[str, Any]
    registry: Registry
    folder: Path

    def checks(self, names: list[str], samples: list[Any]) -> list[Check]:
        tries: dict[str, tuple[Callable[[Any, Hypergraph], str | None], str]] = {
            "reading": (self._reading, ""),
            "repeatability": (self._repeatability, ""),
            "origin": (self._origin, "no sample is a file"),
            "decimals": (self._decimals, "no sample has a fraction"),
            "bad input": (self._bad_input, "no sample is a file"),
        }
        read, checks = list[tuple[str, Any, Hypergraph]](), list[Check]()
        for number, sample in enumerate(samples, 1):
            # An address may hold a password.
            title = _path(sample).name if is_path(sample) else f"sample {number}"
            try:
                read.append((title, sample, self._read(sample)))
            except Exception as error:
                checks = checks or [Check("reading", "failed", f"{title}: {told(error)}")]
        lacking = "no sample was read" if samples else "it needs a sample: --sample FILE"
        for name in (x for x in names if x in tries and not (x == "reading" and checks)):
            attempt, idle = tries[name]
            checks.append(_on_each(name, attempt, read, idle if read else lacking))
        if "recognition" in names:
            checks.append(on_strangers(self.registry.sources[self.name], self.folder / "other.txt"))
        return [check for check in checks if check.name in names]

    def _read(self, data: Any, **more: Any) -> Hypergraph:
        return Scan((data,), {**self.options, "format": self.name, **more}).read(self.registry)

    def _reading(self, sample: Any, h: Hypergraph) -> str:
        if not h.n_edges:
            raise _BreachError("It has no hyperedges.")
        try:
            taker = find_source(Request((sample,), self.options), None, self.registry)
        except HyperdenseError:
            taker = None
        first = [str(label) for label in h.vertex_labels.take(h.edge(0)[:5])]
        shown = ", ".join(first + ["…"] * (len(h.edge(0)) > len(first)))
        size = f"{counted(h.n_vertices, 'vertex')}, {counted(h.n_edges, 'hyperedge')}"
        told_apart = taker is not None and taker.name == self.name
        return f"{size}, the first {{{shown}}}" + ", only with --format" * (not told_apart)

    def _repeatability(self, sample: Any, h: Hypergraph) -> str:
        first, second = _content(h), _content(self._read(sample))
        for part in (part for part in first if first[part] != second[part]):
            raise _BreachError(f"A second reading has other {part}, or another order of them.")
        return "the same twice"

    def _origin(self, sample: Any, h: Hypergraph) -> str | None:
        if not is_path(sample):
            return None
        place = _path(sample).resolve()
        if not any(Path(path).resolve().is_relative_to(place) for path in h.origin.paths):
            raise _BreachError("The `paths` of its origin lack it, so `save` could overwrite it.")
        return "named"

    def _decimals(self, sample: Any, h: Hypergraph) -> str | None:
        if _is_whole(h):
            return None
        if not _is_whole(self._read(sample, decimals=0)):
            raise _BreachError("decimals=0 left fractions. Pass `request.decimals` on.")
        return "rounded"

    def _bad_input(self, sample: Any, h: Hypergraph) -> str | None:
        if not is_path(sample):
            return None
        tried = refused = 0
        for copy in damaged(_path(sample), h.origin.paths, Path(mkdtemp(dir=self.folder))):
            tried += 1
            try:
                self._read(str(copy.path) if isinstance(sample, str) else copy.path)
            except InputError:
                refused += 1
            except Exception as error:
                detail = f"With {copy.fault}, it may raise only InputError. {told(error)}"
                raise _BreachError(detail) from error
        return f"{refused} of {tried} damaged copies refused, and the rest read" if tried else None


def _on_each(
    name: str,
    attempt: Callable[[Any, Hypergraph], str | None],
    read: list[tuple[str, Any, Hypergraph]],
    idle: str,
) -> Check:
    shown = []
    for title, sample, h in read:
        try:
            if (words := attempt(sample, h)) is not None:
                shown.append(f"{title}: {words}")
        except (_BreachError, HyperdenseError) as error:
            return Check(name, "failed", f"{title}: {error}")
    return Check(name, "passed", "; ".join(shown)) if shown else Check(name, "skipped", idle)


def _content(h: Hypergraph) -> dict[str, list[Any]]:
    return {
        "vertices": list(h.vertex_labels),
        "hyperedges": list(h.labelled_edges()),
        "hyperedge names": list(h.edge_labels),
        "weights": h.weight_amounts.texts(),
        "costs": h.cost_amounts.texts(),
    }


def _is_whole(h: Hypergraph) -> bool:
    amounts = h.weight_amounts, h.cost_amounts
    return all(x % each.denominator == 0 for each in amounts for x in each.numerators.tolist())


def _path(sample: Any) -> Path:
    return Path(os.path.expanduser(sample))
