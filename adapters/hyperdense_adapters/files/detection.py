"""Tells a file's format from its name and its first lines."""

import re
from weakref import WeakKeyDictionary

import hyperdense as hd
from hyperdense_adapters.reading.files import File, files_of
from hyperdense_adapters.reading.text import Text

BENSON_PART = re.compile(r"(.*?)(nverts|simplices|node-labels|times)(\.txt(?:\.\w+)?)")

_BY_SUFFIX = {
    ".json": "json",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".hif": "hif",
    ".graphml": "graphml",
    ".mtx": "mtx",
    ".xlsx": "excel",
    ".xls": "excel",
    ".ods": "excel",
}
_DIMACS_COMMENTS = r"\s*+(?:c(?:[ \t].*)?\n\s*+)*+"
_BY_START = {
    "mtx": r"(?i)\s*%%MatrixMarket",
    "pace": _DIMACS_COMMENTS + r"p[ \t]+(hs|ds|td|tw)[ \t]+\d+[ \t]+\d+\s",
    "dimacs": _DIMACS_COMMENTS + r"p[ \t]+(edges?|col)[ \t]+\d+[ \t]+\d+\s",
    "sukp": r"(?i)\s*m\s*=\s*\d+\s+n\s*=\s*\d+\s+knapsack",
    "graphml": r"(?s)\s*+(<[?!].*)?<graphml",
    "snap": r"(#.*\n)*?#\s*Nodes: *\d+\s+Edges: *\d+",
    "json": r'\s*(\{\s*["}]|\[\s*([\[\]{]|("[^"\n]*"|-?\d+)\s*[,\]]))',
}
_BY_SUFFIX_AT_LAST = {".hgr": "hmetis", ".hmetis": "hmetis", ".clq": "dimacs", ".col": "dimacs"}
_told: WeakKeyDictionary[hd.Request, str] = WeakKeyDictionary()


def format_of(request: hd.Request) -> str:
    if request not in _told:
        encoding = request.given.get("encoding")
        found = {_format(file, encoding and str(encoding)): file for file in files_of(request)}
        if "benson" in found:
            return "benson"
        if len(found) > 1 and not found.keys() <= {"text", "excel"}:
            listed = " and ".join(f"{file.name} is {name}" for name, file in found.items())
            raise hd.InputError(f"The files of one input need one format, but {listed}.")
        _told[request] = max(found)
    return _told[request]


def _format(file: File, encoding: str | None) -> str:
    if file.is_parquet:
        return "parquet"
    if file.is_workbook:
        return "excel"
    if file.suffix in _BY_SUFFIX:
        return _BY_SUFFIX[file.suffix]
    if file.suffix in (".csv", ".tsv"):
        return "text"
    start = Text(file, encoding).start() + "\n"
    part = BENSON_PART.fullmatch(file.path.name)
    if part and part[2] in ("nverts", "simplices") and re.fullmatch(r"(\s*+\d+ *\n)*\s*", start):
        return "benson"
    for name, pattern in _BY_START.items():
        if re.match(pattern, start):
            return name
    return _BY_SUFFIX_AT_LAST.get(file.suffix, "text")
