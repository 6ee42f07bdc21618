"""Refuses by name a file that has the signature of a format that is not read."""

import re

import hyperdense as hd
from hyperdense_adapters.files.signatures import SIGNATURES, Signature
from hyperdense_adapters.reading.files import File

_TOP, _TOP_LINES = 1 << 13, 100
_BY_SUFFIX = {suffix: each for each in SIGNATURES for suffix in each.suffixes.split()}
_TAR_MARK = slice(257, 263)


def refuse_by_magic(file: File) -> None:
    found = next((each for each in SIGNATURES if file.head.startswith(each.magic)), None)
    if file.head[_TAR_MARK] in (b"ustar\0", b"ustar ") and b"\0" in file.head[:100]:
        found = _BY_SUFFIX[".tar"]
    if found:
        raise _error(file, found)


def refuse_by_start(file: File, start: str) -> None:
    top = _top(start)
    for each in SIGNATURES:
        if each.start and re.match(each.start, top):
            raise _error(file, each)


def refuse_by_likeness(file: File, start: str) -> None:
    """For a file that nothing else has claimed."""
    top, binary = _top(start), "\0" in start
    likely = (each for each in SIGNATURES if each.likely and re.match(each.likely, top))
    if found := _BY_SUFFIX.get(file.suffix) or next(likely, None):
        if binary:
            raise _error(file, found)
        raise _doubt(file, found)
    if binary and "\ufffd" in start:
        raise file.error("This is not text, nor a binary format that is read. Export it as CSV.")


def refuse_numbers(file: File) -> None:
    """Plain numbers are data under any ending but those of formats that hold nothing else."""
    if (found := _BY_SUFFIX.get(file.suffix)) and found.numeric:
        raise _doubt(file, found).asking(found.ways)


def _doubt(file: File, found: Signature) -> hd.InputError:
    way = "" if found.ways else " If it does hold a hyperedge per line, say --format lines."
    return file.error(f"This looks like {found.name}. {found.way}{way}")


def _top(start: str) -> str:
    return "\n".join(start[:_TOP].split("\n", _TOP_LINES)[:_TOP_LINES]) + "\n"


def _error(file: File, found: Signature) -> hd.InputError:
    return file.error(f"This is {found.name}. {found.way}")
