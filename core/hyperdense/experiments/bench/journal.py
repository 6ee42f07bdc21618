"""The resume file: a line for each finished run, under a digest of all that the run depends on."""

import inspect
import json
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from hashlib import blake2b
from pathlib import Path
from typing import Any

import hyperdense
from hyperdense.experiments.standings import Trial
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.solve.parcels import packed

ENDING = ".resume.jsonl"
_HEADER = {"format": "hyperdense-bench-resume", "version": 1}


class Journal:
    """With no path, it keeps nothing. A line that a crash has cut short is passed over."""

    def __init__(self, path: str | os.PathLike[str] | None) -> None:
        self.path = None if path is None else Path(os.path.expanduser(path))
        self.trials: dict[str, Trial] = {}
        self._before = json.dumps(_HEADER) + "\n"
        """What the next line must be preceded by."""
        if self.path is None:
            return
        if not self.path.parent.is_dir() or self.path.is_dir():
            raise InputError(f"Cannot keep the runs in {path}. Name a file in an existing folder.")
        if text := self.path.read_bytes() if self.path.exists() else b"":
            first, *lines = text.splitlines()
            self._require_header(first)
            self._before = "" if text.endswith(b"\n") else "\n"
            for line in lines:
                with suppress(ValueError, KeyError, TypeError, AttributeError):
                    entry = json.loads(line)
                    after = {"found_after": entry.get("found_after")}
                    self.trials[entry["key"]] = Trial(**entry["trial"], **after)

    def _require_header(self, line: bytes) -> None:
        header = None
        with suppress(ValueError):
            header = json.loads(line)
        if not isinstance(header, dict) or header.get("format") != _HEADER["format"]:
            raise InputError(f"{self.path} is no resume file of bench. Name another with --resume.")
        if header.get("version") != _HEADER["version"]:
            raise InputError(
                f"{self.path} has version {header.get('version')}, and this release reads version "
                f"{_HEADER['version']}. Upgrade hyperdense, or name another file with --resume."
            )

    def add(self, key: str, run: dict[str, Any], trial: Trial) -> None:
        """`run` is only for people who read the file."""
        if self.path is None:
            return
        fields = asdict(trial)
        # An older release would pass over a line whose trial has a field that it does not know.
        after = fields.pop("found_after")
        line = json.dumps({"key": key, **run, "trial": fields, "found_after": after})
        try:
            with self.path.open("a", encoding="ascii", newline="") as file:
                file.write(f"{self._before}{line}\n")
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise InputError(f"Cannot write {self.path}: {error.strerror}.") from error
        self._before = ""


def digest(*facts: Any) -> str:
    """Of plain data. Any other object counts by its pickle, since a repr may leave parts out."""

    def pickled(value: Any) -> str:
        parcel = packed(value)
        return parcel.hex() if isinstance(parcel, bytes) else os.urandom(16).hex()

    try:
        text = json.dumps(facts, default=pickled)
    except (TypeError, ValueError):
        text = pickled(facts)
    return _hashed([hyperdense.__version__.encode(), text.encode()])


def instance_digest(h: Hypergraph) -> str:
    """Unlike a fingerprint, it covers lone vertices and all orders, by which ties are broken."""
    arrays = (h.first, h.last) if isinstance(h, Intervals) else (h.edge_ptr, h.edge_vertices)
    parts = [array.astype("<i8").tobytes() for array in arrays]
    for amounts in h.weight_amounts, h.cost_amounts:
        exact = amounts.numerators
        parts.append(f"{amounts.denominator:x}".encode())
        if exact.dtype == object:
            parts.append(",".join(f"{each:x}" for each in exact).encode())
        else:
            parts.append(exact.astype("<i8").tobytes())
    return _hashed(parts)


def solver_digest(solver: Any) -> str:
    """Of its plain attributes, and the source of its package or file, so that an edit shows."""
    module = getattr(solver.solve, "__module__", None) or type(solver).__module__
    root = sys.modules.get(module.partition(".")[0]) or sys.modules.get(module)
    files = [
        file for top in getattr(root, "__path__", ()) for file in sorted(Path(top).rglob("*.py"))
    ]
    with suppress(TypeError):
        files.append(Path(inspect.getfile(solver.solve)))
    sources = [file.read_bytes() for file in files if file.is_file()]
    state = getattr(solver, "__dict__", {}).items()
    plain = {name: value for name, value in state if isinstance(value, int | float | str)}
    # One that was typed into a notebook has no file.
    return digest(plain, _hashed(sources) if sources else solver)


def _hashed(parts: Iterable[bytes]) -> str:
    hashed = blake2b(digest_size=16)
    for part in parts:
        hashed.update(len(part).to_bytes(8))
        hashed.update(part)
    return hashed.hexdigest()
