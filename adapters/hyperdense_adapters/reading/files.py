"""An input file as a stream of decompressed bytes that can be read more than once."""

import io
import os
import re
import sys
import weakref
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from itertools import filterfalse
from pathlib import Path
from typing import IO, Any

import hyperdense as hd
from hyperdense_adapters.reading import folders, limits

CHUNK = 1 << 20
HEAD = 1 << 16
_PACKED_SUFFIXES = (".gz", ".gzip", ".bz2", ".xz", ".zip")
_URI = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+://")
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)")
_PARQUET = (b"PAR1\x15", b"PAR1\x00")
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_ZIPPED = {
    "word/document.xml": "a Word document. Export its table as CSV.",
    "indptr.npy": "a SciPy matrix. Pass scipy.sparse.load_npz(path) to hd.load.",
}
_opened: "weakref.WeakKeyDictionary[hd.Request, list[File]]" = weakref.WeakKeyDictionary()


class File:
    """`name` is for messages. `path` holds the bytes: for a stream, it is a temporary copy."""

    def __init__(self, path: Path, name: str | None = None) -> None:
        self.path, self.name = path, name or str(path)
        self.paths = () if name else (path.absolute(),)
        self._inner_name = "" if name else path.name
        self._is_workbook = False
        self.partition: folders.Partition = {}
        self.notes: list[str] = []
        """What was passed over in its folder, of which it is the first part."""

    def __getstate__(self) -> dict[str, Any]:
        """For a worker, which has another working folder and can read the head again."""
        state = {name: value for name, value in vars(self).items() if name != "head"}
        return state | {"path": self.path.absolute()}

    def error(self, message: str, line: int | None = None) -> hd.InputError:
        return hd.InputError(f"{self.name}{f', line {line}' if line else ''}: {message}")

    @cached_property
    def head(self) -> bytes:
        """The first bytes, decompressed."""
        with self._open() as (stream, _):
            return bytes(stream.read(HEAD))

    @property
    def suffix(self) -> str:
        """The ending that tells the format, in lower case: '.csv' for 'A.CSV.gz'."""
        return plain_suffix(self._inner_name) if self.head else ""

    @property
    def is_workbook(self) -> bool:
        return self.head.startswith(b"\xd0\xcf\x11\xe0") or self._is_workbook

    @property
    def is_parquet(self) -> bool:
        return self.head.startswith(_PARQUET) or self.suffix == ".parquet"

    def chunks(self) -> Iterator[bytes]:
        if not self.head:
            raise self.error("The input is empty.")
        total = 0
        with self._open() as (stream, raw):
            while chunk := stream.read(CHUNK):
                total += len(chunk)
                if total > limits.FREE_BYTES and total > limits.EXPANSION * raw.tell():
                    raise self.error(
                        f"It decompresses to over {limits.EXPANSION} times its size, which is the "
                        "limit. If that is right, decompress it first."
                    )
                yield chunk

    def whole(self, chunks: Iterator[bytes] | None = None) -> bytearray:
        """All the bytes, or all of `chunks` that were made from them."""
        content = bytearray()
        for chunk in chunks or self.chunks():
            content += chunk
            self.check_document_size(len(content))
        return content

    def check_document_size(self, size: int) -> None:
        if size > limits.DOCUMENT_BYTES:
            raise self.error(
                f"It holds over {limits.in_words(limits.DOCUMENT_BYTES)}, the limit for this "
                "format. Use lines, a pair table or Parquet, which are streamed."
            )

    @contextmanager
    def _open(self) -> Iterator[tuple[Any, IO[bytes]]]:
        import lzma
        import zipfile
        import zlib

        try:
            with ExitStack() as stack:
                raw = stack.enter_context(self.path.open("rb"))
                yield stack.enter_context(self._unpacked(raw)), raw
        except FileNotFoundError:
            raise self.error("There is no such file.") from None
        except IsADirectoryError:
            raise self.error("This is a folder with no Parquet files. Name its files.") from None
        except (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
            cause = getattr(error, "strerror", None) or f"it is damaged or cut short ({error})"
            raise self.error(f"Cannot read it: {cause}.") from None

    def _unpacked(self, raw: IO[bytes]) -> Any:
        magic = raw.read(10)
        raw.seek(0)
        if magic.startswith(b"\x1f\x8b"):
            import gzip

            return gzip.open(raw)
        if _BZIP2.match(magic):
            import bz2

            return bz2.open(raw)
        if magic.startswith(b"\xfd7zXZ\x00"):
            import lzma

            return lzma.open(raw)
        if magic.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            try:
                return self._zip_member(raw)
            except (RuntimeError, UnicodeError) as error:
                raise self.error(f"Cannot open the archive: {error}. Unpack it first.") from None
        return raw

    def _zip_member(self, raw: IO[bytes]) -> IO[bytes]:
        import zipfile

        archive = zipfile.ZipFile(raw)
        if _WORKBOOK_MEMBERS & set(archive.namelist()):
            self._is_workbook = True
            raw.seek(0)
            return raw
        names = [name for name in archive.namelist() if not re.search(r"/$|(^|/)(\.|__MAC)", name)]
        if len(names) != 1:
            if kind := next(filter(None, map(_ZIPPED.get, names)), None):
                raise self.error(f"This is {kind}")
            held = f"{hd.counted(len(names), 'file')} {names[:5]}"
            raise self.error(f"The archive holds {held}, not one. Unpack it and name the files.")
        self._inner_name = names[0]
        return archive.open(names[0])


def plain_suffix(name: str) -> str:
    path = Path(name.lower())
    if path.suffix in _PACKED_SUFFIXES:
        path = Path(path.stem)
    return ".hif" if path.name.endswith(".hif.json") else path.suffix


def is_file(value: object) -> bool:
    """Whether `value` is a path, '-' or an open file, and not a URI or a Python collection."""
    if isinstance(value, str):
        return not _URI.match(value)
    return isinstance(value, os.PathLike | io.IOBase)


def files_of(request: hd.Request) -> list[File]:
    """The request's files, with each folder replaced by its Parquet parts."""
    if request not in _opened:
        for value in filterfalse(is_file, request.inputs):
            raise hd.InputError(
                f"This format reads files, and not this {type(value).__name__}: give paths, or - "
                "for standard input."
            )
        found = [(file, value) for value in request.inputs for file in _files_at(value)]
        _partition([(file, _path(value)) for file, value in found if _is_stored_part(file)])
        _opened[request] = [file for file, _ in found]
    return _opened[request]


def paths_of(files: list[File]) -> tuple[Path, ...]:
    return tuple(path for file in files for path in file.paths)


def _files_at(value: Any) -> list[File]:
    if isinstance(value, io.IOBase):
        return [_copied(value, "the stream")]
    if value == "-":
        return [_copied(getattr(sys.stdin, "buffer", sys.stdin), "standard input")]
    path = _path(value)
    if "\0" in str(path):
        raise hd.InputError(f"{str(path)!r:.60} cannot be the name of a file.")
    if os.path.isdir(path):
        return _parts_in(path) or [File(path)]
    if os.path.exists(path) and not path.is_file() and os.access(path, os.R_OK):
        with path.open("rb") as pipe:
            return [_copied(pipe, str(path))]
    return [File(path)]


def _parts_in(folder: Path) -> list[File]:
    paths, others = folders.contents(folder)
    parts = list(filter(_is_part, map(File, paths)))
    others += set(paths) - {part.path for part in parts}
    if parts:
        parts[0].notes = folders.on_others(folder, others)
    return parts


def _path(value: Any) -> Path:
    return Path(os.path.expanduser(value))


def _partition(parts: list[tuple[File, Path]]) -> None:
    """Each Parquet part comes with the path that was given for it: its own, or a folder's."""
    paths = [(file.path, named) for file, named in parts]
    if len(paths) > 1 or any(path != named for path, named in paths):
        folders.refuse_managed_parts([path for path, _ in paths])
        for (file, _), partition in zip(parts, folders.partitions(paths), strict=True):
            file.partition = partition


def _is_stored_part(file: File) -> bool:
    return bool(file.paths) and os.path.isfile(file.path) and _is_part(file)


def _is_part(file: File) -> bool:
    """By its ending or its first bytes. An archive of something else is not opened."""
    if plain_suffix(file.path.name) in (".parquet", ".parq", ".pq"):
        return True
    if not file.path.suffix or not os.access(file.path, os.R_OK):
        return file.is_parquet
    with file.path.open("rb") as raw:
        return raw.read(5) in _PARQUET


def _copied(stream: Any, name: str) -> File:
    import tempfile

    try:
        handle, path = tempfile.mkstemp(prefix="hyperdense-")
        file = File(Path(path), name)
        weakref.finalize(file, file.path.unlink, missing_ok=True)
        with open(handle, "wb") as copy:
            while chunk := stream.read(CHUNK):
                is_text = isinstance(chunk, str)
                copy.write(chunk.encode(errors="surrogatepass") if is_text else chunk)
    except OSError as error:
        raise hd.HyperdenseError(
            f"Cannot copy {name} to a temporary file: {error.strerror or error}. Name a file, or "
            "set TMPDIR to a folder that has room."
        ) from None
    return file
