"""Limits far above real use, so that a damaged file is refused before it fills the memory."""

LINE_BYTES = 128 << 20
"""One line, or one row of a table with its quoted line breaks."""

DOCUMENT_BYTES = 1 << 30
"""A format that is parsed whole: JSON, GraphML or a workbook, once decompressed."""

FREE_BYTES = 64 << 20
EXPANSION = 500
"""Beyond `FREE_BYTES`, a compressed file may grow to this many times its size."""

NESTING = 100
"""Levels of JSON or XML."""

DECLARED, FREELY_DECLARED, SPARSITY = 100_000_000, 10_000_000, 100
FREELY_NAMED = 1_000_000
"""In place of `FREELY_DECLARED`, where each vertex that is declared gets a name in memory."""


def declared(held: int, freely: int = FREELY_DECLARED) -> int:
    """The most that a header may count, or a sheet may span, in a file of so many values."""
    return min(max(freely, SPARSITY * held), DECLARED)


def in_words(size: int) -> str:
    return f"{size >> 30} GiB" if size >= 1 << 30 else f"{size >> 20} MiB"
