"""Files as sources and sinks."""

import hyperdense as hd
from hyperdense_adapters.files import options
from hyperdense_adapters.files.plugin import FileSink, FileSource, TableSource, VertexSource
from hyperdense_adapters.tables.options import (
    CatalogOptions,
    CostOptions,
    NameOptions,
    ShapeOptions,
    TextOptions,
)

_TABLES = {
    "text": "Delimited text of any shape, told from its content.",
    "csv": "CSV of any shape, told from its content.",
    "tsv": "Tab-separated text of any shape, told from its content.",
    "excel": "A sheet of a workbook, of any shape.",
    "parquet": "Parquet with pairs or a list column; also a folder of parts.",
    "lines": "A hyperedge per line, separated by spaces.",
    "baskets": "A hyperedge per CSV row, perhaps with its name first.",
    "pairs": "A table with a (hyperedge, vertex) pair per row.",
    "onehot": "A table with a row per hyperedge and a 0/1 column per vertex.",
    "edges": "A table with the two ends of a graph's edge in each row.",
    "snap": "A SNAP edge list.",
}
_DOCUMENTS = [
    ("json", "JSON lists of vertices, or records.", "json_sets:read_json", options.JsonFile),
    ("jsonl", "A JSON list or record per line.", "json_sets:read_jsonl", options.JsonFile),
    ("xgi", "The JSON of xgi.", "json_sets:read_xgi", options.AttributedFile),
    ("hif", "The Hypergraph Interchange Format.", "hif:read", options.AttributedFile),
    ("graphml", "GraphML: a graph or an incidence graph.", "graphml:read", options.GraphFile),
]
_UNTYPED = [
    ("hmetis", "hMETIS, in any weight mode.", "hmetis:read", options.WeightedFile),
    ("pace", "A graph or hypergraph of a PACE challenge.", "dimacs:read_pace", TextOptions),
    ("dimacs", "A DIMACS graph.", "dimacs:read_dimacs", options.WeightedFile),
    ("metis", "A METIS graph, in any weight mode.", "metis:read", options.WeightedFile),
    ("konect", "A KONECT network, with one side or two.", "konect:read", options.MatrixFile),
    ("pajek", "A Pajek network, with one mode or two.", "pajek:read", options.PajekFile),
    ("gml", "A GML graph.", "gml:read", options.GraphFile),
    ("gexf", "A GEXF graph, as Gephi writes it.", "gexf:read", options.GraphFile),
    ("edgelist", "A networkx edge list with attributes.", "edgelist:read", options.AttributedFile),
    ("spmf", "SPMF transactions or sequences.", "spmf:read", options.SpmfFile),
    ("arff", "Weka's ARFF, dense or sparse.", "arff:read", options.ArffFile),
    ("mtx", "Matrix Market: a graph or an incidence matrix.", "mtx:read", options.MatrixFile),
    ("sukp", "A set-union knapsack instance.", "sukp:read", TextOptions),
]
_RESULT_SINKS = [
    ("json", "The answer as --json prints it.", "results:write_json", (".json",)),
    ("csv", "The chosen vertices.", "results:write_csv", (".csv", ".tsv")),
]
_HYPERGRAPH_SINKS = [
    ("lines", _TABLES["lines"], "writers:write_lines", (".txt", ".dat")),
    ("pairs", _TABLES["pairs"], "writers:write_pairs", (".csv", ".tsv")),
    ("parquet", "The pair table as Parquet.", "writers:write_parquet", (".parquet",)),
    ("hif", "The Hypergraph Interchange Format.", "hif:write", (".hif", ".json")),
    ("hmetis", "hMETIS, with numbered vertices.", "hmetis:write", (".hgr", ".hmetis")),
    ("graphml", "The bipartite incidence graph.", "graphml:write", (".graphml",)),
]
_PROGRAM_SINKS = [
    ("lp", "The question as an integer program, in CPLEX's format.", "programs:write_lp", (".lp",)),
    ("mps", "The question as an integer program, in free MPS.", "programs:write_mps", (".mps",)),
]


@hd.hookimpl
def hyperdense_sources() -> list[hd.Source]:
    return [
        *(
            (FileSource if name in ("excel", "snap") else TableSource)(
                name, summary, f"tabular:read_{name}", ShapeOptions
            )
            for name, summary in _TABLES.items()
        ),
        *(FileSource(*row, one_by_one=True, typed=True) for row in _DOCUMENTS),
        *(FileSource(*row, one_by_one=True) for row in _UNTYPED),
        FileSource("benson", "Benson's nverts and simplices files.", "benson:read"),
        VertexSource("costs", "Rows of a vertex and its cost.", "vertices:read_costs", CostOptions),
        VertexSource("vertex-names", "Rows of a vertex and its name.", "titles:read", NameOptions),
        VertexSource("names", "A vertex per line, or a table's vertices.", "vertices:read_names"),
        VertexSource("hyperedge-names", "The same for hyperedges.", "vertices:read_edge_names"),
        VertexSource(
            "catalog", "A row of columns for each vertex.", "catalogs:read", CatalogOptions
        ),
        VertexSource(
            "requires", "Rows of a vertex and one that it needs.", "relations:read_prerequisites"
        ),
        VertexSource(
            "substitutes", "Rows of a vertex and its stand-in.", "relations:read_substitutes"
        ),
        VertexSource("made-from", "Rows of a vertex and one of its parts.", "relations:read_parts"),
        FileSource("merges", "Rows of a label and the vertex that it is.", "vertices:read_merges"),
    ]


@hd.hookimpl
def hyperdense_sinks() -> list[hd.Sink]:
    return [
        *(FileSink(*row, writes=(hd.Result,)) for row in _RESULT_SINKS),
        *(FileSink(*row, writes=(hd.Hypergraph,)) for row in _HYPERGRAPH_SINKS),
        *(FileSink(*row, writes=(hd.Program,)) for row in _PROGRAM_SINKS),
    ]
