"""A table that is kept as a folder of Parquet parts: its parts, and the columns in their paths."""

import os
import re
import stat
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

import hyperdense as hd

Partition = dict[str, tuple[bool, str | None]]
"""For each column in the folders' names: whether it holds whole numbers, and this part's value."""

_NULL = ("__HIVE_DEFAULT_PARTITION__", "")
_WHOLE = re.compile("0|-?[1-9][0-9]{0,17}")
_MANAGED = {
    "_delta_log": ("a Delta table", "deltalake.DeltaTable(path).to_pyarrow_table()"),
    ".hoodie": ("a Hudi table", "Spark or Hudi's own reader"),
    "metadata/*.metadata.json*": ("an Iceberg table", "pyiceberg's table.scan().to_arrow()"),
}


def contents(folder: Path, above: tuple[Path, ...] = ()) -> tuple[list[Path], list[Path]]:
    """The files below a folder, through links, and what is passed over.

    Writers keep their bookkeeping and unfinished parts under names that start with . or _.
    """
    if (real := folder.resolve()) in above:
        raise hd.InputError(f"{folder}: This link leads round in a circle. Remove it.")
    files: list[Path] = []
    others: list[Path] = []
    path = folder
    try:
        names = sorted(os.listdir(folder))
        if {"_delta_log", ".hoodie", "metadata"} & set(names):
            _refuse_managed(folder)
        for path in (folder / name for name in names):
            is_partition = path.name[0] == "_" and "=" in path.name and not path.is_file()
            if path.name[0] in "._" and not is_partition:
                others.append(path)
            elif stat.S_ISDIR(mode := path.stat().st_mode):
                inner, passed = contents(path, (*above, real))
                files += inner
                others += passed
            else:
                (files if stat.S_ISREG(mode) else others).append(path)
    except OSError as error:
        what = "follow this link" if os.path.islink(path) else "read it"
        raise hd.InputError(
            f"{path}: Cannot {what}: {error.strerror}. Rows of the table may be missing. Mend it, "
            "or name the parts to read."
        ) from None
    return files, others


def on_others(folder: Path, others: Sequence[Path]) -> list[str]:
    """Those that are not hidden come first, as they are more likely to hold rows."""
    ordered = sorted(others, key=lambda path: (path.name[0] in "._", path))
    shown = ", ".join(hd.printable(path.relative_to(folder)) for path in ordered[:5])
    return [
        f"Skipped {hd.counted(len(others), 'item')} in {folder}, as hidden or not Parquet: "
        f"{shown}{', ...' * (len(others) > 5)}."
    ] * bool(others)


def refuse_managed_parts(parts: Sequence[Path]) -> None:
    """Such parts lie in the table's folder, or in 'data', below any folders of partitions."""
    for folder in dict.fromkeys(part.absolute().parent for part in parts):
        while "=" in folder.name or folder.name == "data":
            _refuse_managed(folder)
            folder = folder.parent
        _refuse_managed(folder)


def _refuse_managed(folder: Path) -> None:
    for mark, (name, reader) in _MANAGED.items():
        if next(folder.glob(mark), None):
            raise hd.InputError(
                f"{folder}: This is {name}, whose Parquet files may hold rows that were deleted "
                f"or replaced. Read it with {reader}, and save that as Parquet or pass it to "
                "hd.load."
            )


def partitions(parts: Sequence[tuple[Path, Path]]) -> list[Partition]:
    """The columns of each part, given with the path under which the user named it.

    A folder 'key=value' gives a column if it is below that path, or if it tells the parts apart.
    """
    values = [_pairs(Path(os.path.abspath(part))) for part, _ in parts]
    below = {key for part, named in parts for key in _pairs(part.relative_to(named))}
    found: list[Partition] = [{} for _ in parts]
    for key in dict.fromkeys(key for own in values for key in own):
        column = [own.get(key) for own in values]
        if key in below or len(set(column)) > 1:
            whole = all(_WHOLE.fullmatch(value) for value in column if value is not None)
            for partition, value in zip(found, column, strict=True):
                partition[key] = whole, value
    return found


def _pairs(part: Path) -> dict[str, str | None]:
    named = (folder.partition("=") for folder in part.parts[:-1])
    return {
        unquote(key): None if value in _NULL else unquote(value)
        for key, sign, value in named
        if key and sign
    }
