"""What every file sink shares: `hd.Target` for text and JSON, and CSV that is safe to open."""

import io
import json
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import IO, Any

import hyperdense as hd
from hyperdense_adapters.reading.files import is_file, plain_suffix

_FORMULA = re.compile(r"'*[=@+\-\t\r]")
_SIGNED_NUMBER = re.compile(r"[+-]\d+(\.\d+)?", re.ASCII)
_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]')


def suffix_of(target: object) -> str:
    """The ending that tells a target's format, as '.csv' for 'a.CSV.gz'. '' if it is no path."""
    is_path = isinstance(target, str | os.PathLike) and is_file(target)
    return plain_suffix(os.fspath(target)) if is_path else ""  # type: ignore[call-overload]


def check_target(target: Any) -> None:
    """Raise if `replacing(target)` is sure to fail. A sink's `check` calls this."""
    if not isinstance(target, str | os.PathLike) or not is_file(target):
        raise hd.InputError("This format is written to a file: give a path, or - for stdout.")
    hd.Target(target).check()


def replacing(target: Any) -> AbstractContextManager[IO[bytes]]:
    check_target(target)
    return hd.Target(target).open()


@contextmanager
def replacing_text(target: Any) -> Iterator[IO[str]]:
    """As `replacing`, for UTF-8 text with line feeds."""
    with replacing(target) as stream:
        text = io.TextIOWrapper(stream, "utf-8", "backslashreplace", newline="")
        try:
            yield text
            text.flush()
        finally:
            # After a failure, what is left in its buffer must not fail again.
            with suppress(OSError):
                text.detach()


def write_json(target: Any, value: Any) -> None:
    with replacing_text(target) as file:
        file.write(json.dumps(value, ensure_ascii=False) + "\n")


def write_csv(target: Any, header: Sequence[str], rows: Iterable[Iterable[Any]]) -> None:
    """CSV, or TSV where the name says so. No cell can act as a formula, and None is blank."""
    delimiter = delimiter_of(target)
    with replacing_text(target) as file:
        file.write(delimiter.join(map(csv_cell, header)) + "\n")
        file.writelines(delimiter.join(map(csv_cell, row)) + "\n" for row in rows)


def delimiter_of(target: Any) -> str:
    return "\t" if suffix_of(target) == ".tsv" else ","


def label_text(label: object) -> str:
    return " / ".join(map(str, label)) if isinstance(label, tuple) else str(label)


def csv_cell(value: object) -> str:
    """Text that a spreadsheet would evaluate gets a leading apostrophe."""
    text = "" if value is None else label_text(value)
    if _FORMULA.match(text.lstrip(" ")) and not _SIGNED_NUMBER.fullmatch(text):
        text = "'" + text
    return quoted(text) if _NEEDS_QUOTES.search(text) else text


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def unguarded(texts: Any) -> Any:
    """An Arrow array of cells without the apostrophes that `csv_cell` added."""
    from hyperdense_adapters.reading import arrow

    if ord("'") not in arrow.text_bytes(texts)[1]:
        return texts
    plain = arrow.replaced(texts, f"^'({_FORMULA.pattern})", r"\1")
    merges = len(arrow.call("unique", plain)) < len(arrow.call("unique", texts))
    return texts if merges else plain
