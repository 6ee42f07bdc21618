"""Help in plain text under headings. Typer's panels take longer to import than all the rest.

`--help` shows a command's examples and the flags that have no `rich_help_panel`. Those under such a
heading are the long tail, which `--help-all` adds.
"""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import typer
from typer.core import TyperCommand


def _show_all(context: typer.Context, asked: bool) -> None:
    if asked:
        context.meta["help_all"] = True
        print(context.get_help())
        raise typer.Exit


HelpAll = Annotated[
    bool,
    typer.Option(
        "--help-all", callback=_show_all, is_eager=True, help="Show the less common flags too."
    ),
]


class Helpful(TyperCommand):
    examples: Sequence[str] = ()

    def format_options(self, ctx: Any, formatter: Any) -> None:
        if self.examples:
            with formatter.section("Examples"):
                # Unwrapped, so that a line can be pasted whole.
                formatter.write("".join(f"  {example}\n" for example in self.examples))
        rows = []
        for parameter in sorted(self.get_params(ctx), key=self._place):
            usual = "Arguments" if parameter.param_type_name == "argument" else "Options"
            heading = getattr(parameter, "rich_help_panel", None)
            record = parameter.get_help_record(ctx)
            if record and (not heading or ctx.meta.get("help_all")):
                # Typer follows an argument with its Python type.
                rows.append((heading or usual, (record[0].partition(" <")[0], record[1])))
        write_sections(formatter, rows)

    def _place(self, parameter: Any) -> tuple[bool, ...]:
        return (
            parameter.param_type_name != "argument",
            bool(getattr(parameter, "rich_help_panel", None)),
            parameter.name in ("help", "help_all"),
        )


def write_sections(formatter: Any, rows: Iterable[tuple[str, tuple[str, str]]]) -> None:
    sections: dict[str, list[tuple[str, str]]] = {}
    for heading, row in rows:
        sections.setdefault(heading, []).append(row)
    for heading, listed in sections.items():
        with formatter.section(heading):
            formatter.write_dl(listed)
