"""Tells a file's format from its name and its first lines, or refuses it by name."""

import re
from weakref import WeakKeyDictionary

import hyperdense as hd
from hyperdense_adapters.files import foreign
from hyperdense_adapters.files.adjacency import is_metis
from hyperdense_adapters.files.counts import refuse_count_line
from hyperdense_adapters.files.signatures import C_COMMENTS, XML_PROLOGUE
from hyperdense_adapters.reading.files import HEAD, File, files_of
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
_PACE = "hs|ds|td|tw|tdp|htd|cep|tww|vc|fvs|ocr"
_COMMENTS = r"\s*+(?:[#%].*\n\s*+)*+"
_BY_START = {
    "mtx": r"(?i)\s*%+MatrixMarket",
    "dimacs": C_COMMENTS
    + r"p[ \t]+((edges?|col)[ \t]+\d+[ \t]+\d+\s|\w+[ \t]+\d+[ \t]+\d+\s"
    + C_COMMENTS
    + r"e[ \t]+\d+[ \t]+\d)",
    "pace": C_COMMENTS + rf"p[ \t]+({_PACE})[ \t]+\d+[ \t]+\d+\s",
    "sukp": r"(?i)\s*m\s*=\s*\d+\s+n\s*=\s*\d+\s+knapsack",
    "graphml": r"(?s)\s*+(<[?!].*)?<graphml",
    "gexf": XML_PROLOGUE + "<gexf",
    "gml": _COMMENTS + r'([A-Za-z]\w*\s+("[^"]*"|[\d.]+)\s++(#.*\n\s*+)*+)*+'
    r"graph\s*\[\s*[A-Za-z#\]]",
    # In a partition or a vector, single numbers follow *Vertices.
    "pajek": r"(?i)(.*\n)*?[ \t]*\*(vertices[ \t]+\d++(?!\s+([\d.e-]+\s*\n\s*+)++(\Z|\*[pv]))"
    r"|(arcs|edges)\s*\n\s*\d+[ \t]+\d)",
    "arff": _COMMENTS + r"(?i:@relation\s.*\s" + _COMMENTS + r"@attribute\s)",
    "spmf": _COMMENTS + r"(@(CONVERTED_FROM_|ITEM=\d|(FILETYPE|SOURCE)=)"
    # Utilities, of which some line has several, so that times of day are not taken for them.
    r"|(?=(.*\n)*?\d+( \d+)+ ?:[\d.-]+: ?[\d.-]+ [\d.-])(\d[\d ]*:[\d. -]+:[\d. :-]+\s*+)++\Z"
    r"|(.* -1 +-2( +SUtility:\d+)? *\n\s*+|(?=.* -1 )[\d -]+ -2 *\n\s*+)++\Z"
    r"|((\d+\([\d.]+\) *)+\n\s*+){2,}+\Z)",
    "snap": r"(#.*\n)*?#\s*Nodes: *\d+\s+Edges: *\d+",
    "konect": r"(?i)\s*+(%.*\n\s*+)*?%[ \t]*(a?sym|bip)\b[ \t,]*"
    r"((un|pos|multi|multipos)?weighted|positive|(multi)?signed|dynamic|\n)",
    "edgelist": _COMMENTS
    + r"""([^{\n]++(?<=[ \t,;|])\{(['"].*)?\}[ \t]*\n\s*+(#.*\n\s*+)*+)++\Z""",
    "json": r'\s*(\{\s*["}]|\[\s*([\[\]{]|("[^"\n]*"|-?\d+)\s*[,\]]))',
}
_BY_SUFFIX_AT_LAST = {".hgr": "hmetis", ".hmetis": "hmetis", ".clq": "dimacs", ".col": "dimacs"}
_BY_SUFFIX_UNLESS_NUMBERS = {".gml": "gml", ".gexf": "gexf", ".arff": "arff", ".paj": "pajek"}
_ONLY_NUMBERS = re.compile(r"[0-9 \t\n,;.]*")
_PLAIN_TABLE = re.compile(r'(["\w][^\n<{]*[,;][^\n<{]*\n){2}')
"""Rows that no signature starts with, which spares most tables the search."""
_KONECT_NAME = re.compile(r"out\.[A-Za-z0-9]+[_-][\w-]+")
_OUR_LINES = b"# hyperdense lines "
_told: WeakKeyDictionary[hd.Request, str] = WeakKeyDictionary()


def format_of(request: hd.Request) -> str:
    if request not in _told:
        encoding = request.given.get("encoding")
        settled = bool(request.given.get("skip")) or request.given.get("header") is not None
        found = {
            _format(file, encoding and str(encoding), settled): file for file in files_of(request)
        }
        if "benson" in found:
            return "benson"
        if len(found) > 1 and not found.keys() <= {"text", "excel"}:
            listed = " and ".join(f"{file.name} is {name}" for name, file in found.items())
            raise hd.InputError(f"The files of one input need one format, but {listed}.")
        _told[request] = max(found)
    return _told[request]


def _format(file: File, encoding: str | None, settled: bool = False) -> str:
    """`settled` is whether the user has said what the first line is."""
    foreign.refuse_by_magic(file)
    if file.is_parquet:
        if not file.head.startswith(b"PAR1"):
            foreign.refuse_by_start(file, file.head.decode("latin-1"))
        return "parquet"
    if file.is_workbook:
        return "excel"
    if file.head.startswith(_OUR_LINES):
        return "text"
    start = Text(file, encoding).start()
    whole = len(file.head) < HEAD
    # The head may end inside a line.
    start = start + "\n" if whole or "\n" not in start else start[: start.rfind("\n") + 1]
    if file.suffix in _BY_SUFFIX:
        # The ending holds, unless the content is beyond doubt.
        if "<graphml" not in start:
            foreign.refuse_by_start(file, start)
        return _BY_SUFFIX[file.suffix]
    tabular, found = file.suffix in (".csv", ".tsv"), None
    if _ONLY_NUMBERS.fullmatch(start):
        foreign.refuse_numbers(file)
    elif not (tabular and _PLAIN_TABLE.match(start)):
        found = _by_start(file, start, tabular)
    found = found or ("text" if tabular else _unmarked(file, start, whole))
    if found in ("text", "snap") and not settled:
        refuse_count_line(Text(file, encoding), start)
    return found


def _by_start(file: File, start: str, tabular: bool) -> str | None:
    found = next((name for name, pattern in _BY_START.items() if re.match(pattern, start)), None)
    if found in (None, "json"):
        foreign.refuse_by_start(file, start)
    if tabular:  # Its cells may be JSON, and its comments may be SNAP's.
        return None if found in ("json", "snap") else found
    found = found or _BY_SUFFIX_UNLESS_NUMBERS.get(file.suffix)
    if not found and file.suffix not in _BY_SUFFIX_AT_LAST:
        foreign.refuse_by_likeness(file, start)
    return found


def _unmarked(file: File, start: str, whole: bool) -> str:
    """The formats that are nothing but numbers."""
    part = BENSON_PART.fullmatch(file.path.name)
    if part and part[2] in ("nverts", "simplices") and re.fullmatch(r"(\s*+\d+ *\n)*\s*", start):
        return "benson"
    if (
        part
        and part[2] == "node-labels"
        and file.path.with_name(f"{part[1]}nverts{part[3]}").exists()
    ):
        return "benson"
    if file.suffix in _BY_SUFFIX_AT_LAST:
        return _BY_SUFFIX_AT_LAST[file.suffix]
    if is_metis(start, whole, file.suffix):
        return "metis"
    return "konect" if _KONECT_NAME.fullmatch(file.path.name) and _are_links(start) else "text"


def _are_links(start: str) -> bool:
    """Whether the rows are like KONECT's: two nodes, and in all or none a weight and a time."""
    rows = [line.split() for line in start.splitlines() if line.strip()[:1] not in ("", "%")]
    return {len(row) for row in rows} in ({2}, {3}, {4}) and all(
        row[0].isdecimal() and row[1].isdecimal() for row in rows
    )
