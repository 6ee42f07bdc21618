"""What every file sink shares: replacing a file atomically, and CSV that is safe to open."""

import io
import json
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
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
    if target == "-" or _is_device(target):
        return
    path = _resolved(target)
    if os.path.isdir(path):
        raise hd.InputError(f"Cannot write {target}: it is a folder. Name a file.")
    if not os.path.isdir(path.parent):
        raise hd.InputError(f"Cannot write {target}: there is no folder {path.parent}.")
    if not os.access(path.parent, os.W_OK):
        raise hd.InputError(f"Cannot write {target}: permission denied.")
    if os.path.exists(path):
        # Only opening it shows that a spreadsheet on Windows holds it.
        try:
            os.close(os.open(path, os.O_WRONLY))
        except OSError as error:
            raise hd.InputError(_refusal(target, error)) from error


@contextmanager
def replacing(target: Any) -> Iterator[IO[bytes]]:
    """A stream that replaces `target` only if the block ends well. '-' is standard output.

    A name that ends in .gz, .bz2, .xz or .zip is compressed.
    """
    check_target(target)
    if target == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    if _is_device(target):
        with open(target, "wb") as device:
            yield device
        return
    path = _resolved(target)
    draft = path.with_name(f".hyperdense-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as raw:
            if path.exists():
                draft.chmod(stat.S_IMODE(path.stat().st_mode))
            with _packed(raw, Path(target)) as stream:
                yield stream
            raw.flush()
            os.fsync(raw.fileno())
        draft.replace(path)
    except OSError as error:
        raise hd.HyperdenseError(_refusal(target, error)) from error
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def replacing_text(target: Any) -> Iterator[IO[str]]:
    """As `replacing`, for UTF-8 text with line feeds."""
    with replacing(target) as stream:
        text = io.TextIOWrapper(stream, "utf-8", "backslashreplace", newline="")
        try:
            yield text
        finally:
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


def _refusal(target: Any, error: OSError) -> str:
    if isinstance(error, PermissionError):
        return (
            f"Cannot write {target}: permission denied. If another program has it open, close it."
        )
    return f"Cannot write {target}: {error.strerror or error}."


def _resolved(target: Any) -> Path:
    return Path(os.path.realpath(os.path.expanduser(target)))


def _is_device(target: Any) -> bool:
    """A pipe or a device is written in place, since replacing it would remove it."""
    return os.path.exists(target) and not os.path.isfile(target) and not os.path.isdir(target)


@contextmanager
def _packed(raw: IO[bytes], name: Path) -> Iterator[Any]:
    import bz2
    import gzip
    import lzma
    import zipfile

    suffix = name.suffix.lower()
    if suffix == ".zip":
        with (
            zipfile.ZipFile(raw, "w", zipfile.ZIP_DEFLATED) as archive,
            archive.open(name.stem, "w", force_zip64=True) as member,
        ):
            yield member
        return
    packers: dict[str, Any] = {
        ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
        ".bz2": lambda file: bz2.BZ2File(file, "wb"),
        ".xz": lambda file: lzma.LZMAFile(file, "wb"),  # noqa: SIM115
    }
    with packers.get(suffix, nullcontext)(raw) as stream:
        yield stream
