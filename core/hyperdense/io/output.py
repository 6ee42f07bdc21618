"""The one way to write output. This is cheap to import."""

import codecs
import io
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import IO, Any

from hyperdense.model.errors import HyperdenseError, InputError
from hyperdense.model.text import printable

_DESCRIPTOR = re.compile(r"/(?:dev|proc/(?:self|\d+))/fd/(\d{1,9})")
_STANDARD = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}


class Target:
    """Where a sink writes: a file, which is replaced in one step, or a stream, which never is.

    A stream is "-" for standard output, a pipe, a device, `/dev/fd/N`, or the file that is open as
    standard output or error, as with `>> log.txt`. A name that ends in .gz, .bz2, .xz or .zip is
    compressed. On a terminal, control characters are spelt out.

    >>> with hd.Target("list.txt").open() as file:
    ...     _ = file.write(b"tea")
    """

    def __init__(self, name: str | os.PathLike[str]) -> None:
        self._name = os.fspath(name)
        self._path = Path(os.path.realpath(os.path.expanduser(name)))
        self._descriptor = _descriptor(os.path.expanduser(self._name))

    def check(self) -> None:
        """Raise an `InputError` if the write is sure to fail. A sink's own `check` calls this."""
        path = self._path
        if self._is_stream:
            return
        if os.path.isdir(path) or self._name.endswith(("/", os.sep)):
            raise InputError(f"Cannot write {self._name}: it is a folder. Name a file.")
        if not os.path.isdir(path.parent):
            raise InputError(f"Cannot write {self._name}: there is no folder {path.parent}.")
        if not os.access(path.parent, os.W_OK):
            raise InputError(f"Cannot write {self._name}: permission denied.")
        if os.path.exists(path):
            # Only opening it shows that a spreadsheet on Windows holds it.
            try:
                os.close(os.open(path, os.O_WRONLY))
            except OSError as error:
                raise InputError(self._refusal(error)) from error

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """Give a binary stream. A file is replaced only if the `with` block ends well."""
        self.check()
        try:
            with self._streaming() if self._is_stream else self._replacing() as stream:
                yield stream
        except BrokenPipeError:
            raise
        except OSError as error:
            raise HyperdenseError(self._refusal(error)) from error

    @property
    def _is_stream(self) -> bool:
        name = os.path.expanduser(self._name)
        is_device = os.path.exists(name) and not (os.path.isfile(name) or os.path.isdir(name))
        return self._descriptor is not None or is_device

    @property
    def _is_standard(self) -> bool:
        """Whether it is standard output."""
        with suppress(OSError):
            if self._descriptor not in (None, 1, 2):
                return os.path.sameopenfile(self._descriptor or 0, 1)
        return self._descriptor == 1

    def _require_apart(self, inputs: Iterable[Any]) -> None:
        if self._is_among(inputs):
            name = "Standard output" if self._name == "-" else self._name
            raise InputError(f"{name} is also an input. Write to another file.")

    def _is_among(self, inputs: Iterable[Any]) -> bool:
        """Under any name. A file that is open as standard input is always one."""
        own = _identity(self._path if self._descriptor is None else self._descriptor)
        paths = (os.path.expanduser(x) for x in inputs if isinstance(x, str | os.PathLike))
        return own is not None and own in (_identity(0), *map(_identity, paths))

    @contextmanager
    def _streaming(self) -> Iterator[Any]:
        with ExitStack() as stack:
            sys.stdout.flush()
            stream: Any = sys.stdout.buffer if self._descriptor == 1 else None
            if stream is None or isinstance(stream, io.RawIOBase):
                # An unbuffered stream may take only a part of what it is given.
                name = os.path.expanduser(self._name)
                place = name if self._descriptor is None else os.dup(self._descriptor)
                stream = stack.enter_context(open(place, "wb"))
            with _packed(stream, Path(self._name)) as packed:
                yield _ForTerminal(stream) if stream.isatty() else packed
            stream.flush()

    @contextmanager
    def _replacing(self) -> Iterator[IO[bytes]]:
        path = self._path
        draft = path.with_name(f".hyperdense-{os.urandom(8).hex()}.tmp")
        try:
            with draft.open("xb") as raw:
                if path.exists():
                    draft.chmod(stat.S_IMODE(path.stat().st_mode))
                with _packed(raw, Path(self._name)) as stream:
                    yield stream
                raw.flush()
                os.fsync(raw.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)

    def _refusal(self, error: OSError) -> str:
        name = "standard output" if self._name == "-" else self._name
        if isinstance(error, PermissionError):
            return (
                f"Cannot write {name}: permission denied. If another program has it open, close it."
            )
        return f"Cannot write {name}: {error.strerror or error}."


class _ForTerminal(io.BufferedIOBase):
    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self._is_new = stream, True
        self._decoder = codecs.getincrementaldecoder("utf-8")("backslashreplace")

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        if self._is_new and bytes(data[:4]) in (b"PK\3\4", b"PAR1", b"\x89PNG", b"%PDF"):
            raise InputError("This format is not text, so it is not for a terminal. Name a file.")
        text, self._is_new = self._decoder.decode(data), False
        self._stream.write(re.sub(r"[^\t\n]+", lambda run: printable(run[0]), text).encode())
        return len(data)


def _descriptor(name: str) -> int | None:
    """The open file that it names. Opening that again would lose its place, or empty it."""
    if found := _DESCRIPTOR.fullmatch(name) or _DESCRIPTOR.fullmatch(_link(name)):
        return int(found[1])
    if name in _STANDARD or not (own := _identity(name)):
        return _STANDARD.get(name)
    return next((each for each in (1, 2) if _identity(each) == own), None)


def _link(name: str) -> str:
    return os.readlink(name) if os.path.islink(name) else ""


def _identity(file: int | str | os.PathLike[str]) -> tuple[int, int] | None:
    """Of an ordinary file."""
    with suppress(OSError, ValueError):
        if stat.S_ISREG((found := os.stat(file)).st_mode) and found.st_ino:
            return found.st_dev, found.st_ino
    return None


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
