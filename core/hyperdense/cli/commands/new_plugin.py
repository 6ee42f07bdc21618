"""`new-plugin`."""

import shlex
from pathlib import Path

from hyperdense.cli import terminal
from hyperdense.cli.line import CommandLine
from hyperdense.model.text import printable
from hyperdense.scaffold import Package


def new_plugin(line: CommandLine) -> None:
    package = Package(Path(line.get("folder")))
    files = package.write(line.registry)
    module = shlex.quote(str(package.folder / f"{package.module}.py"))
    # pip would look a bare name up in the index.
    place = package.folder if package.folder.is_absolute() else f"./{package.folder}"
    lines = [
        *(f"Wrote {file}" for file in files),
        "",
        "Edit the solver, check it, and install it:",
        f"  hyperdense check {package.solver} --plugin {module}",
        f"  python -m pip install -e {shlex.quote(str(place))}",
    ]
    for text in lines:
        terminal.console().print(printable(text), soft_wrap=True)
