"""The names under which core looks for the parts that it calls on. Any plugin may supply them."""

DEFAULT = "auto"
BASELINE = "popular"
SEARCHER = "search"
"""It finds good answers in a moment, without a bound."""
PROVER = "bound"
"""It gives the bound of the dense decomposition, without search."""
DENSEST = "flow"
FRONTIER, PLAN, LEVELS, GROUPS = "levels", "sequence", "decompose", "groups"
"""The solvers of a `Sweep`, an `Ordering`, a `Decomposition` and a `Grouping`."""
PROOF, PROOF_ENDINGS = "proof", (".opb", ".pbp")
"""The solver of a `Program`, which is behind `--proof`, and the endings of its model and steps."""

COSTS, NAMES, LABELS, MERGES, CLIQUES = "costs", "vertex-names", "names", "merges", "cliques"
CATALOG, EDGE_LABELS = "catalog", "hyperedge-names"
TABLES = {"requires": "requires", "substitutes": "substitutes", "made_from": "made-from"}
"""The sources that serve the keywords of `load` and of the questions."""
ANY_TEXT = "text"
"""The source of a text file that shows no sign of another format."""
PICTURE, INTERVALS = "plot", "intervals"
"""The sinks behind `--plot`, and behind `generate intervals -o FILE.csv`."""


def solver_for(kind: str, named: str | None) -> str:
    """The solver of a kind of question, where the default one stands for what suits it."""
    own = {"frontier": FRONTIER, "plan": PLAN, "levels": LEVELS, "groups": GROUPS}.get(
        kind, DEFAULT
    )
    return own if named in (None, DEFAULT) else str(named)
