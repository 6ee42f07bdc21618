"""`plugins`."""

from dataclasses import asdict

from hyperdense.cli import terminal
from hyperdense.cli.flags.general import AsJson, General


def plugins(*, as_json: AsJson = False, general: General) -> None:
    """List the plugins, what each adds, and any that failed to load."""
    from rich.table import Table

    found = general.registry.plugins
    if as_json:
        terminal.print_json({"plugins": [asdict(plugin) for plugin in found]})
        return
    table = Table("plugin", "distribution", "adds", box=None, pad_edge=False)
    for plugin in found:
        kinds = {"solvers": plugin.solvers, "sources": plugin.sources, "sinks": plugin.sinks}
        adds = "\n".join(f"{kind}: {', '.join(names)}" for kind, names in kinds.items() if names)
        table.add_row(
            plugin.name,
            f"{plugin.distribution or ''} {plugin.version or ''}",
            f"skipped: {plugin.error}" if plugin.error else adds,
        )
    terminal.console().print(table)
