"""`generate`."""

from pathlib import Path

import hyperdense as hd
from hyperdense.cli import terminal
from hyperdense.cli.line import CommandLine
from hyperdense.plugin import roles


def generate(line: CommandLine) -> None:
    kind, seed, targets = line.get("kind"), line.get("seed", 0), line.get("output", [])
    if not targets:
        raise hd.InputError("Name the file to write with -o, such as -o instance.txt.")
    if kind == "intervals" and all({".csv", ".tsv"} & set(Path(x).suffixes) for x in targets):
        line.own.setdefault("output_format", roles.INTERVALS)
    outputs = line.prepare(hd.Intervals if kind == "intervals" else hd.Hypergraph)
    if strays := [*line.routed.solver, *line.routed.source]:
        raise hd.InputError(f"--set {strays[0]} is no option of the format to write.")
    with terminal.status("generating"):
        made = hd.generate(**line.keywords())
        for output in outputs:
            output.write(made.hypergraph, line.registry)

    h = made.hypergraph
    weight = h.covered_weight([label - 1 for label in made.planted])
    sizes = {"vertices": h.n_vertices, "edges": h.n_edges, "incidences": h.n_incidences}
    if line.get("json"):
        found = {"planted": list(map(str, made.planted)), "planted_weight": weight}
        terminal.print_json({"schema_version": 1, "kind": kind, "seed": seed, **sizes, **found})
        return
    rows = [("Wrote", ", ".join(f"{output.target} as {output.sink.name}" for output in outputs))]
    rows.append(("Size", "{:,} vertices, {:,} hyperedges, {:,} incidences".format(*sizes.values())))
    if made.planted:
        rows.append(("Planted", " ".join(map(str, made.planted))))
        rows.append(("Covers", f"weight {weight:,} with k = {len(made.planted):,}"))
    terminal.print_fields(rows)
