"""Files that are recognisably in a format that is not read, or are not data, each with a way out.

Read as lines they would give a hypergraph of their markup, and a proof about it.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

C_COMMENTS = r"\s*+(?:(?:c(?:[ \t*=-].*)?|[#%].*)\n\s*+)*+"
XML_PROLOGUE = r"\s*+(?:(?:<\?[^>]*+>|<!--(?s:.*?)-->|<!DOCTYPE(?:[^>\[]|\[[^\]]*+\])*+>)\s*+)*+"
_COMMENTS = r"\s*+(?:(?:(?:#|//|--).*+|/\*(?s:.*?)\*/)\s*+)*+"
_ORANGE_TYPE = r"(discrete|continuous|string|time|basket|[^\t\n]* [^\t\n]*|[dcst])?"
_ORANGE_ROLE = r"((class|meta|ignore|weight|\w+=\S+|[cmiw]) *)*+"

_TABLE = "Export its table as CSV or Parquet."
_GRAPH = "Save the graph as GraphML, GML, Pajek or an edge list."
_SETS = "Write each set that it holds on a line of its own."
_NO_DATA = "Name the file that holds the data."
_UNPACK = "Unpack it and name the files."


class Signature(NamedTuple):
    name: str
    way: str
    suffixes: str = ""
    """Separated by blanks."""
    magic: tuple[bytes, ...] = ()
    """What the bytes start with."""
    start: str = ""
    """A pattern for the first lines that no data starts with, whatever the file's name."""
    likely: str = ""
    """A pattern that data is unlikely to match. A name that tells the format outranks it."""
    numeric: bool = False
    """Whether its files may hold nothing but numbers, so that only the ending tells."""
    ways: Mapping[str, Mapping[str, Any]] = MappingProxyType({})


SIGNATURES = (
    Signature(
        "a Git LFS pointer, not the file itself",
        "Fetch the file with 'git lfs pull'.",
        magic=(b"version https://git-lfs.", b"version https://hawser."),
    ),
    Signature(
        "an HTML page",
        "If it is a failed download, get the raw file. If it shows a table, save that as CSV.",
        ".html .htm .xhtml",
        start=r"(?i)\s*+(<\?xml[^>]*+>\s*+|<!--(?s:.*?)-->\s*+)*+"
        r"<(!doctype\s+html|(html|head|body|table|meta|div)(\s+[\w:-]+=|\s*>(?s:.*?)</))",
    ),
    Signature(
        "RDF",
        "Select pairs with SPARQL, and save them as CSV.",
        ".rdf .owl .ttl .nt .nq .n3 .trig",
        start=XML_PROLOGUE + r"<rdf:RDF|" + _COMMENTS + r"((?i:@?prefix\s+[\w.-]*:|@?base)\s*<"
        r"|(<\w+:[^\s>]*>|_:\w+)\s+<\w+:[^\s>]*>\s.*\.\s*\n)",
    ),
    Signature(
        "XML, but neither GraphML nor GEXF",
        "Save a graph as one of those, or a table as CSV.",
        ".xml .svg .xgmml .gxl .kml",
        start=r"\s*+<(\?xml\s|!DOCTYPE\s|!--|[\w:.-]+\s+[\w:.-]+=[\"'])",
        likely=r"\s*+<([\w:.-]+)>(\s*<[\w:.-]+(\s+[\w:.-]+=|/>)|(?s:.*?)</[\w:.-]+>)",
    ),
    Signature("a PDF document", _TABLE, ".pdf", (b"%PDF-",)),
    Signature("a PostScript document", _NO_DATA, ".eps", (b"%!PS",)),
    Signature("a text document", _TABLE, ".doc .docx .odt .rtf .pptx", (b"{\\rtf",)),
    Signature(
        "an image",
        _NO_DATA,
        ".png .jpg .jpeg .gif .bmp .tif .tiff .webp",
        (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"),
    ),
    Signature("an SQLite database", _TABLE, ".sqlite .sqlite3", (b"SQLite format 3\0",)),
    Signature("a DuckDB database", _TABLE, ".duckdb"),
    Signature("an Access database", _TABLE, ".mdb .accdb", (b"\0\1\0\0Standard ",)),
    Signature(
        "a Python pickle, which can run code when it is opened",
        "If you trust it, open it in Python and pass the object to hd.load.",
        ".pkl .pickle .gpickle .joblib",
        (b"\x80\x02", b"\x80\x03", b"\x80\x04\x95", b"\x80\x05\x95"),
        likely=r"\((lp|dp)\d+\n|ccopy_reg\n",
    ),
    Signature(
        "a NumPy file",
        "Open it with numpy.load or scipy.sparse.load_npz, and pass the matrix to hd.load.",
        ".npy .npz",
        (b"\x93NUMPY",),
    ),
    Signature(
        "a Feather or Arrow file",
        "Save it as Parquet, or pass pyarrow.feather.read_table(path) to hd.load.",
        ".feather .arrow .arrows",
        (b"ARROW1\0", b"FEA1\0"),
    ),
    Signature(
        "R data (RData or RDS)",
        "Save the table from R with write.csv.",
        ".rdata .rda .rds",
        (b"RDX2\nX", b"RDX3\nX", b"RDA2\nA", b"RDA3\nA", b"X\n\0\0\0"),
    ),
    Signature(
        "a MATLAB file",
        "Save the matrix as Matrix Market.",
        magic=(b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"),
    ),
    Signature("an HDF5 file", _TABLE, ".h5 .hdf5", (b"\x89HDF",)),
    Signature("an Avro or ORC file", _TABLE, ".avro .orc", (b"Obj\x01",)),
    Signature(
        "an SPSS, SAS or Stata file", _TABLE, ".sav .sas7bdat .dta", (b"$FL2@", b"<stata_dta>")
    ),
    Signature("a graph-tool file", _GRAPH, magic=("⛾ gt".encode(),)),
    Signature("a tar archive", _UNPACK, ".tar .tgz"),
    Signature(
        "a Zstandard, LZ4, 7z or RAR archive",
        _UNPACK,
        magic=(b"\x28\xb5\x2f\xfd", b"\x04\x22\x4d\x18", b"7z\xbc\xaf", b"Rar!\x1a"),
    ),
    Signature("a program", _NO_DATA, ".exe .dll .so .pyc .jar", (b"\x7fELF",)),
    Signature(
        "a Jupyter notebook",
        _NO_DATA,
        ".ipynb",
        start=r'\{\s*"cells":\s*\[\s*\{\s*"(cell_type|attachments)"',
    ),
    Signature(
        "a Graphviz DOT graph",
        "Convert it with Graphviz: gv2gml FILE > graph.gml.",
        ".dot .gv",
        start=_COMMENTS + r'(?i:(strict\s+)?(di)?graph)\b\s*("[^"]*"|[\w.]+)?\s*\{',
    ),
    Signature("a LEDA graph", _GRAPH, ".gw .leda", start=_COMMENTS + r"LEDA\.GRAPH"),
    Signature(
        "a UCINET DL network",
        _GRAPH,
        ".dl",
        start=r"(?i)\s*dl[\s,]+(n[rcm]?\s*=\s*\d|format\s*=|n\s+\d+[\s,]+(format|data|labels))",
    ),
    Signature(
        "a Pajek partition or vector, not a network",
        "Name the .net file that it belongs to.",
        ".clu",
        numeric=True,
        start=r"(?i)\s*+((%|\*partition|\*vector).*\n\s*+)*+"
        r"\*vertices[ \t]+\d+\s+[\d.e-]+\s*\n",
    ),
    Signature("a GEDCOM family tree", _GRAPH, ".ged", start=r"\s*0 HEAD\s+1 [A-Z]{4}"),
    Signature(
        "a set of sequences with itemsets in brackets",
        "Write each itemset's end as -1 and each sequence's as -2, as SPMF does.",
        likely=r"(\((\d+ )*\d+\) ?){2,}\n(\((\d+ )*\d+\) ?)+\n",
    ),
    Signature(
        "a networkx adjacency list",
        "Pass networkx.read_adjlist(path) to hd.load, or save it with write_edgelist.",
        ".adjlist",
        likely=r"#.*\n# GMT \w{3} \w{3} .*\n#",
        numeric=True,
    ),
    Signature(
        "a METIS mesh, whose first line is a count",
        "For a hyperedge per element, say --format lines --skip 1.",
        ".mesh",
        numeric=True,
        ways={"a count, then elements with no weights": {"format": "lines", "skip": 1}},
    ),
    Signature("a PaToH hypergraph", "Save it as hMETIS.", ".patoh", numeric=True),
    Signature(
        "a GMT file of gene sets, with a name and a description before each",
        "Leave those out: cut -f 3- FILE > sets.tsv.",
        ".gmt",
    ),
    Signature("a GDF graph", _GRAPH, ".gdf", start=r"(?i)\s*nodedef>"),
    Signature("a Tulip graph", _GRAPH, ".tlp", start=r'\s*\(tlp\s+"'),
    Signature("a VNA network", _GRAPH, ".vna", start=r"(?i)\s*\*(node|tie) data\s"),
    Signature("a GraphStream DGS file", _GRAPH, ".dgs", start=r"DGS00\d\n"),
    Signature("a Ligra graph", _GRAPH, start=r"(Weighted)?Adjacency(Hyperg|G)raph\s+\d+\s+\d+\s"),
    Signature("a graph6 or sparse6 graph", _GRAPH, ".g6 .s6 .d6", start=">>((di)?graph|sparse)6<<"),
    Signature("a Cytoscape SIF network", _GRAPH, ".sif"),
    Signature("a Trivial Graph Format file", _GRAPH, ".tgf"),
    Signature("a Large Graph Layout file", _GRAPH, ".lgl"),
    Signature(
        "a list of labelled graphs, as gSpan reads",
        _GRAPH,
        start=r"\s*t (# )?\d+( \d+)?\s*\nv 0 \S+( \d+)?\s*\nv 1 ",
    ),
    Signature(
        "a Harwell-Boeing matrix",
        "Save it as Matrix Market.",
        likely=r".*\n( +\d+){4,5} *\n(?i:[rcpi][suhzr][ae])( +\d+){3,4} *\n *\(",
    ),
    Signature(
        "a DIMACS CNF formula",
        "For its clauses as hyperedges, write each one's variables on a line, with no signs or 0.",
        ".cnf .wcnf .qdimacs",
        start=C_COMMENTS + r"p[ \t]+w?cnf[ \t]+\d+[ \t]+\d",
    ),
    Signature(
        "a DIMACS flow, path or assignment problem",
        "Write each arc's two ends on a line.",
        start=C_COMMENTS + r"p[ \t]+(sp|max|min|asn)[ \t]+\d+[ \t]+\d+\s" + C_COMMENTS + r"[an]\s",
    ),
    Signature(
        "a PACE tree decomposition, not a graph",
        "Name the .gr or .hgr file that it solves.",
        start=C_COMMENTS + r"s[ \t]+h?td([ \t]+\d+){3,4}\s" + C_COMMENTS + r"b\s",
    ),
    Signature(
        "a PACE or DIMACS file of an unknown problem",
        "If each line after the 'p' line is nothing but a hyperedge's vertices, say --format pace.",
        start=C_COMMENTS
        + r"p[ \t]+[A-Za-z][\w-]*([ \t]+\d+)+[ \t]*\n"
        + C_COMMENTS
        + r"([a-z][ \t]+)?-?\d[\d \t.-]*\n",
    ),
    Signature(
        "a Steiner tree problem (STP)",
        "Write the two ends of each 'E' line on a line.",
        ".stp",
        start=r"(?i)\s*(33D32945 STP|SECTION\s+(Graph\s+Nodes\s+\d|Comments?\s+Name\s))",
    ),
    Signature(
        "a TSPLIB problem",
        "It holds distances, not sets. Write the edges that matter as an edge list.",
        ".tsp .atsp .vrp .hcp",
        start=r"\s*(?=[A-Z_]+ *:)(?:[A-Z_]+ *:.*\n\s*+)*?"
        r"(DIMENSION *: *\d+|TYPE *: *(A?TSP|CVRP|HCP|SOP))\s",
    ),
    Signature(
        "a set of Newick trees",
        _SETS,
        ".nw .nwk .newick",
        likely=_COMMENTS + r"\(\(\S*,\S*\)\S*;\s",
    ),
    Signature(
        "a HyperBench hypergraph",
        _SETS,
        likely=r"\s*+(%.*\n\s*+)*+[\w:]+ ?\([\w:]+(, ?[\w:]+)+\),\s*[\w:]+ ?\([\w:, ]+\)[,.]",
    ),
    Signature(
        "a LIBSVM table",
        "Write each row's feature numbers on a line, with no class or values.",
        ".libsvm .svmlight",
        likely=r"(?=.* \d:)([+-]?[\d.,]+( +[1-9]\d*:[\d.e+-]+)+ *\n){3}",
    ),
    Signature(
        "an Orange table, with rows of types and roles below the names",
        "Delete its second and third lines, or save it from Orange as CSV with no annotations.",
        # Letters alone could be labels, so a whole word or a repeated letter must bear them out.
        start=r".*\n(?=.*(discrete|continuous|\b([dcs])\t(.*\t)?\2\b|\n.*\b(class|meta)\b))"
        rf"{_ORANGE_TYPE}(\t{_ORANGE_TYPE})++\n{_ORANGE_ROLE}(\t{_ORANGE_ROLE})*+\n",
    ),
    Signature(
        "SQL",
        "Run it, and export the table as CSV.",
        ".sql",
        likely=_COMMENTS + r"(?i:create\s+(table|database|schema|view)\s+(if\s|\S+\s*[(;])"
        r"|insert\s+into\s+\S+\s*(\(|values\b)|drop\s+(table|database)\s.*;|begin( transaction)?;"
        r"|pragma\s+\w+\s*=|set\s+@*\w+\s*=.*;|use\s+\S+;|select\s[^;]*\sfrom\s[^;]*;\s*\n)",
    ),
    Signature(
        "Cypher",
        "Run it in Neo4j, and give the database's address.",
        ".cypher .cql",
        likely=_COMMENTS + r"(CREATE|MERGE|MATCH) ?\(\w*:\w",
    ),
    Signature(
        "source code",
        _NO_DATA,
        ".py .r .js .ts .java .c .cc .cpp .hpp .cs .go .rs .jl .sh .bat .ps1 .php .tex .css",
        start=r"#! ?/(usr|bin)/|<\?php\s|\\documentclass\b",
        likely=r"(?m)(?s:.*?)^(#include *[<\"]|from [\w.]+ import [\w*(]|import [\w.]+( as \w+$|;)"
        r"|package [\w.]+;|(def|function|func|fn) \w+\(.*[:{]$|library\(\w+\)"
        r"|public class \w+.*\{|#(ifndef|pragma|define) \w|(const|let|var) \w+ = |/\*[*! ].*\*/$"
        r"| ?\*/$|[\"']use strict[\"'];|\{% ?\w+ .*%\})",
    ),
    Signature(
        "YAML",
        "Convert it to JSON.",
        ".yaml .yml",
        likely=_COMMENTS + r"(%YAML|---\s*\n\s*(- |[\w\"' -]+:\s)|- +(\[|- |[\w-]+:\s)"
        r"|([\w-]+: .*\n)*[\w\"' -]+: *\n( *- | +[\w\"' -]+:\s))",
    ),
    Signature(
        "a settings file (TOML or INI)",
        f"{_NO_DATA} A configuration of hyperdense goes after --config.",
        ".toml .ini .cfg",
        likely=_COMMENTS + r"\[[\w. -]+\]\s*\n" + _COMMENTS + r"[\w.-]+ *=",
    ),
    Signature(
        "Markdown or other marked-up text",
        "If it shows a table, save that as CSV.",
        ".md .markdown .rst .rmd",
        likely=r"(?m)(?s:.*?)^(```|\|? *:?-{3,}:? *\| *:?-{3,}|[^#%\n].*\]\(https?://)",
    ),
)
