"""The built-in commands. A command's module is imported only when it is the one asked for."""

from typing import NamedTuple


class Builtin(NamedTuple):
    """Its flags are the options that name it in `of`."""

    name: str
    address: str
    """'module:function' in this package. The function is given the parsed `CommandLine`."""
    summary: str
    examples: list[str]
    """One or two whole command lines, with which the command's help starts."""


SECTIONS = {
    "Questions": [
        Builtin(
            "dksh",
            "asking:ask",
            "The k vertices, or those within a budget, that cover the most.",
            [
                "hyperdense dksh orders.csv --edge-column order --vertex-column item -k 10",
                "hyperdense dksh baskets.txt --costs costs.csv --budget 25 --explain",
            ],
        ),
        Builtin(
            "mpu",
            "asking:ask",
            "The cheapest vertices that cover at least p.",
            ["hyperdense mpu orders.csv --edge-column order --vertex-column item -p 80%"],
        ),
        Builtin(
            "min-exp",
            "asking:ask",
            "The vertices that cover the most per cost.",
            ["hyperdense min-exp orders.csv --edge-column order --vertex-column item"],
        ),
        Builtin(
            "frontier",
            "asking:ask",
            "Covered weight against every k, or against the budget if there are costs.",
            [
                "hyperdense frontier orders.csv --edge-column order --vertex-column item",
                "hyperdense frontier baskets.txt -k 2,5,10 -o report.html",
            ],
        ),
        Builtin(
            "plan",
            "asking:ask",
            "The order in which to get vertices, and what each step unlocks.",
            [
                "hyperdense plan orders.csv --edge-column order --vertex-column item",
                "hyperdense plan baskets.txt --waves 2,5 -o plan.html",
            ],
        ),
        Builtin(
            "groups",
            "asking:ask",
            "The dense groups, ranked: hyperedges that have few vertices between them.",
            [
                "hyperdense groups bank.csv --edge-column account --vertex-column identifier",
                "hyperdense groups friends.txt --cliques 3 --rank-by density --top 5",
            ],
        ),
        Builtin(
            "levels",
            "asking:ask",
            "The dense decomposition: every vertex's level, and each level's density.",
            ["hyperdense levels baskets.txt -o levels.csv"],
        ),
        Builtin(
            "verify",
            "asking:verify",
            "Check a saved result against the data. Exits with 1 if a claim is false.",
            ["hyperdense verify baskets.txt answer.json"],
        ),
        Builtin(
            "publish",
            "asking:publish",
            "Check a saved answer against the data, without solving again, and send it on.",
            [
                "hyperdense publish baskets.txt answer.json -o report.html",
                "hyperdense publish bolt://localhost:7687 answer.json --write-property stocked",
            ],
        ),
    ],
    "Data": [
        Builtin(
            "info",
            "data:info",
            "How an input is read, what it holds, and which solvers take it.",
            ["hyperdense info orders.csv --edge-column order --vertex-column item"],
        ),
        Builtin(
            "convert",
            "data:convert",
            "Save a hypergraph in another format, or in a database: convert SOURCE TARGET.",
            ["hyperdense convert baskets.txt baskets.parquet"],
        ),
        Builtin(
            "generate",
            "generate:generate",
            "Write a seeded random instance, and print its planted set.",
            ["hyperdense generate planted --vertices 200 --edges 1000 --planted 10 -o made.txt"],
        ),
    ],
    "Solvers and plugins": [
        Builtin(
            "solvers",
            "solvers:solvers",
            "List the solvers, or the options of one.",
            ["hyperdense solvers", "hyperdense solvers search"],
        ),
        Builtin(
            "compare",
            "asking:compare",
            "Run every solver on one input: on min-exp, unless -k, --budget or -p is given.",
            ["hyperdense compare baskets.txt -k 5 --solver peel,search --time-limit 2"],
        ),
        Builtin(
            "bench",
            "asking:bench",
            "Run solvers on many instances, sizes and seeds, and write a table for a paper.",
            ["hyperdense bench instances/ -k 10,30 --solver peel,search -o table.csv -o table.tex"],
        ),
        Builtin(
            "plugins",
            "plugins:plugins",
            "List the plugins, what each adds, and any that failed to load.",
            ["hyperdense plugins", "hyperdense plugins files"],
        ),
        Builtin(
            "new-plugin",
            "new_plugin:new_plugin",
            "Write an installable package with a working solver, its tests and a README.",
            ["hyperdense new-plugin my-solver"],
        ),
        Builtin(
            "check",
            "check:check",
            "Try a solver's claims against brute force, or a source and its sink.",
            ["hyperdense check my-solver --plugin my_solver.py", "hyperdense check --format hif"],
        ),
    ],
}
