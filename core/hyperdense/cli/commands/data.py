"""`info` and `convert`."""

import shlex
from functools import partial
from typing import Any

import hyperdense as hd
from hyperdense.cli import terminal
from hyperdense.cli.line import CommandLine
from hyperdense.io.sample import announce, quoted, sample_in_words
from hyperdense.model.errors import blamed_on
from hyperdense.model.text import counted, printable
from hyperdense.options.catalogue import options_of
from hyperdense.options.flags import Flags
from hyperdense.plugin.options import declared


def info(line: CommandLine) -> None:
    from hyperdense.analysis.census import census

    line.prepare(None)
    with line.running("reading") as update:
        if (entries := _catalogue(line)) is None:
            h = _load(line)
            update("counting")
            found = census(h, line.registry)
    if line.get("json"):
        terminal.print_json(found if entries is None else {"catalogue": entries})
    elif entries is None:
        _show(found, h)
    else:
        _show_catalogue(entries, line)


def convert(line: CommandLine) -> None:
    outputs = line.prepare(hd.Hypergraph)
    with line.running("reading"):
        h = _load(line)
    for output in outputs:
        with terminal.status("writing"):
            output.write(h, line.registry)
        sizes = f"{counted(h.n_vertices, 'vertex')} and {counted(h.n_edges, 'hyperedge')}"
        terminal.say(f"Wrote {sizes} as {output.sink.name}.")


def _load(line: CommandLine) -> "hd.Hypergraph":
    h = hd.load(*line.inputs, **line.keywords())
    announce(h.origin, partial(sample_in_words, h))
    return h


def _catalogue(line: CommandLine) -> list[dict[str, Any]] | None:
    """What the input holds, if it holds several hypergraphs and the flags pick none."""
    given = {name: x for name, x in line.keywords().items() if name not in options_of("load")}
    request, format = hd.Request(tuple(line.inputs), given), line.get("format")
    for name, source in line.registry.sources.items():
        if hasattr(source, "catalogue"):
            with blamed_on("source", name):
                if name == format or (not format and source.recognise(request)):
                    entries = source.catalogue(request, request.options_of(source))
                    if entries is None:
                        return None
                    return [_with_line(each, line, source) for each in entries]
    return None


def _show_catalogue(entries: list[dict[str, Any]], line: CommandLine) -> None:
    """Unwrapped, so that a line can be pasted whole."""
    write = partial(terminal.console().print, soft_wrap=True)
    if asked := [entry for entry in entries if "question" in entry]:
        for number, entry in enumerate(asked, 1):
            write(printable(f"# {number}. {entry['question']}"))
            write(printable(entry["line"]), end="\n\n")
        terminal.say("With --json, this lists every way to read the input.")
        return
    terminal.say("Add one of these to a command:" if entries else "The input holds no hypergraph.")
    for entry in entries:
        size = f"  # {counted(entry['incidences'], 'incidence')}" if "incidences" in entry else ""
        write(printable(shlex.join(line.flags.spell(entry["options"])) + size))


def _with_line(entry: dict[str, Any], line: CommandLine, source: Any) -> dict[str, Any]:
    """The whole command for its question, with the login that was given, but for any secret."""
    if "question" not in entry:
        return entry
    own, flags = declared(source), Flags(entry["command"]).gather(line.registry)
    login = {k: x for k, x in line.keywords().items() if k in own and not own[k].secret}
    words = ["hyperdense", flags.command, *line.inputs, *flags.spell(login | entry["options"])]
    for name, value in entry.get("asking", {}).items():
        words += [flags.own[name].metadata.get("short", flags.own[name].word), str(value)]
    plugins = (word for file in line.get("plugin", ()) for word in ("--plugin", file))
    return entry | {"line": shlex.join([*words, *plugins])}


def _show(found: dict[str, Any], h: "hd.Hypergraph") -> None:
    number = terminal.number
    commonest = (f"{quoted(each['vertex'])} in {each['edges']:,}" for each in found["commonest"])
    rows = [
        ("Read as", ": ".join(filter(None, (found["format"], found["reading"])))),
        ("Sample", sample_in_words(h)),
        ("Commonest", ", ".join(commonest)),
        ("Vertices", f"{found['vertices']:,}, of total cost {number(found['total_cost'])}"),
        ("Hyperedges", f"{found['edges']:,}, of total weight {number(found['total_weight'])}"),
        ("Incidences", f"{found['incidences']:,}"),
        ("Sizes", ", ".join(f"{name} {size:,}" for name, size in found["edge_sizes"].items())),
        ("Repeats", f"{found['repeats']:,}"),
        ("Singletons", f"{found['singletons']:,}"),
        *((f"For {problem}", ", ".join(names)) for problem, names in found["solvers"].items()),
    ]
    terminal.print_fields((name, value or "none") for name, value in rows)
