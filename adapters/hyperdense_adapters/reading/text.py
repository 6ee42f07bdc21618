"""A file as UTF-8 with plain line feeds, whatever its encoding and line ends."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import hyperdense as hd
from hyperdense_adapters.reading import limits
from hyperdense_adapters.reading.files import File

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_DECLARATION = re.compile(rb"""(?i)<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""")
_LATIN, _OLD = ("cp1252", "cp1250", "cp1254"), ("cp850", "mac-roman")
_RARER = ("cp1251", "gbk", "big5", "cp932", "cp949", "cp1253", "cp1256", "cp874")
_END = re.compile(r"[\0-@\[-`{-\x7f]")
_SHORT = 1 << 15
_END_OF_FILE = b"\x1a"


class Text:
    def __init__(self, file: File, encoding: str | None = None) -> None:
        self.file, self.error = file, file.error
        head = file.head
        try:
            self.encoding = _encoding(head, encoding)
        except hd.InputError as error:
            raise file.error(str(error)) from None

    def blocks(self) -> Iterator[tuple[int, bytes]]:
        """Runs of whole lines, each with the number of its first line and a final line feed."""
        line, held = 1, bytearray()
        for chunk in self._chunks():
            if cut := chunk.rfind(b"\n") + 1:
                block = _unmarked(b"".join((held, memoryview(chunk)[:cut])))
                yield line, block
                line, held = line + _line_feeds(block), bytearray(chunk[cut:])
            else:
                held += chunk
                self.check_length(len(held), line)
        if last := _unmarked(bytes(held)).removesuffix(_END_OF_FILE):
            yield line, last + b"\n"

    def short_blocks(self) -> Iterator[tuple[int, bytes]]:
        """As `blocks`, with the first cut in two, for a reader that wants only the first rows."""
        blocks = self.blocks()
        for line, block in islice(blocks, 1):
            cut = block.find(b"\n", _SHORT) + 1 or len(block)
            yield line, block[:cut]
            yield line + block.count(b"\n", 0, cut), block[cut:]
        yield from blocks

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, trimmed, with their numbers."""
        for first, block in self.blocks():
            for number, line in enumerate(block.decode().split("\n"), first):
                if line := line.strip():
                    yield number, line

    def whole(self) -> str:
        return self.file.whole(self._chunks()).decode().removeprefix("\ufeff")

    def start(self) -> str:
        """The first lines, to tell the format from. Faults are left for the reader to report."""
        text = self.file.head.decode(self.encoding, "replace").removeprefix("\ufeff")
        return text.replace("\r\n", "\n").replace("\r", "\n")

    def check_length(self, length: int, line: int, advice: str = "") -> None:
        if length > limits.LINE_BYTES:
            limit = limits.in_words(limits.LINE_BYTES)
            raise self.error(f"The line is longer than the limit of {limit}.{advice}", line)

    def _chunks(self) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(self.encoding)()
        line, after_return = 1, False
        try:
            for chunk in self.file.chunks():
                if self.encoding != "utf-8":
                    chunk = decoder.decode(chunk).encode()
                elif not chunk.isascii() or decoder.getstate()[0]:
                    decoder.decode(chunk)
                if after_return:
                    chunk = chunk.removeprefix(b"\n")
                after_return = chunk.endswith(b"\r")
                if b"\r" in chunk:
                    chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
                if (zero := chunk.find(0)) >= 0:
                    raise self.error(
                        "This is not text: it holds a zero byte. If it is UTF-16, say "
                        "--encoding utf-16-le; if it is another format, name it with --format.",
                        line + chunk.count(b"\n", 0, zero),
                    )
                line += _line_feeds(chunk)
                yield chunk
            decoder.decode(b"", final=True)
        except UnicodeError as error:
            content = b""
            if isinstance(error, UnicodeDecodeError):
                content = error.object if self.encoding == "utf-8" else b""
                line += max(error.object.count(end, 0, error.start) for end in b"\n\r")
            message = (
                f"The text is not valid {self.encoding.upper()}. Name its encoding with "
                "--encoding: cp1252 is usual on Western Windows."
            )
            raise _with_encodings(self.error(message, line), content) from None


def _with_encodings(error: hd.InputError, content: bytes) -> hd.InputError:
    """Only a reader can tell which spelling is right, unless the likely encodings agree."""
    western, texts = _looks_western(content), dict[str, str]()
    content = content[: content.rfind(b"\n") + 1] or content
    for name in _LATIN + _RARER * (not western) + _OLD if content else ():
        with suppress(UnicodeError):
            texts[name] = content.decode(name)
    ways: dict[str, dict[str, str]] = {}
    for name, text in texts.items():
        odd = re.findall(r"[^\0-\x7f]", text)
        if name != "cp1252" and 10 * sum(map(str.isalpha, odd)) < 8 * len(odd):
            continue
        # Each word that is shown brings a new letter.
        starts = (text.index(char) for char in islice(dict.fromkeys(odd), 30))
        words = (
            _END.split(text[max(i - 12, 0) : i])[-1] + _END.split(text[i : i + 12])[0]
            for i in starts
        )
        shown = [*dict.fromkeys(word[:12] for word in words)][:4]
        ways.setdefault(hd.printable(", ".join(shown)), {"encoding": name})
    is_sure = western and "cp1252" in texts and len({texts.get(x) for x in _LATIN}) == 1
    return error.asking(ways).advising(*[{"encoding": "cp1252"}] * is_sure)


def _looks_western(content: bytes) -> bool:
    """Accented letters stand among plain ones. Other scripts and UTF-8 have runs of them."""
    runs = re.findall(rb"[\x80-\xff]+", content)
    odd = sum(len(run) > 1 or run[0] in range(0x81, 0x91) for run in runs)
    return 4 * odd <= len(runs)


def _line_feeds(block: bytes) -> int:
    """Several times faster than `bytes.count`."""
    import numpy as np

    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))


def _unmarked(block: bytes) -> bytes:
    """Without byte-order marks, which files joined with `cat` have on later lines too."""
    if block.isascii():
        return block
    return block.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")


def _encoding(head: bytes, given: str | None) -> str:
    """A byte-order mark outranks `given`, which may be meant for another file of the input."""
    if given is not None:
        try:
            "a".encode(given).decode(given, "replace")
        except (LookupError, ValueError):
            usual = ["utf-8", "utf-16", "cp1252", "latin-1", "mac-roman", "cp1251", "shift-jis"]
            raise hd.InputError.unknown("encoding", given, usual) from None
        given = codecs.lookup(given).name
    for mark, name in _MARKS.items():
        if head.startswith(mark):
            return name
    if given is None and (declared := _XML_DECLARATION.match(head)):
        return _encoding(b"", declared[1].decode())
    if given not in (None, "utf-16"):
        return str(given)
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if given or (max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 40):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
