"""Copies of a sample, each with one of the faults that files come with."""

import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

_MOST_FILES = 5
_FAULTS: dict[str, Callable[[bytes], bytes | None]] = {
    "missing": lambda _: None,
    "empty": lambda _: b"",
    "cut off after a third": lambda content: content[: len(content) // 3],
    "cut off before its last 3 bytes": lambda content: content[:-3],
    "without its first line": lambda content: content.partition(b"\n")[2],
    "with a last line of other text": lambda content: content + b"\nlorem ipsum\n",
    "with x for each digit": lambda content: content.translate(
        bytes.maketrans(b"0123456789", b"x" * 10)
    ),
    "of bytes that are no text": lambda _: bytes(range(255, -1, -1)),
}


class Damaged(NamedTuple):
    path: Path
    """What stands for the sample."""
    fault: str
    """In words, such as "a.txt empty"."""


def damaged(sample: Path, read: Iterable[Path], folder: Path) -> Iterator[Damaged]:
    """One after another in `folder`, each in place of the last.

    The sample may be a folder, and the files that were `read` beside it are copied along.
    """
    sample = Path(os.path.abspath(sample))
    below = sorted(sample.rglob("*")) if sample.is_dir() else []
    files = dict.fromkeys([sample, *(Path(os.path.abspath(path)) for path in read), *below])
    copies = []
    for file in (x for x in files if x.is_file() and x.is_relative_to(sample.parent)):
        copies.append(copy := folder / file.relative_to(sample.parent))
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    for copy in copies[:_MOST_FILES]:
        content = copy.read_bytes()
        for fault, spoil in _FAULTS.items():
            if (spoilt := spoil(content)) is None:
                copy.unlink()
            else:
                copy.write_bytes(spoilt)
            yield Damaged(folder / sample.name, f"{copy.name} {fault}")
        copy.write_bytes(content)
