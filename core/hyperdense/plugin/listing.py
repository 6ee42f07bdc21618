"""The installed commands alone, found quickly enough for `hyperdense --help`.

Importing every plugin would double its time, and importing `importlib.metadata` would add a fifth.
A plugin that is missed here, such as one in a zip file, is only missing from that list.
"""

import re
import sys
from contextlib import redirect_stdout, suppress
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from hyperdense.plugin.registry import PluginInfo, Registry, is_turned_off


class _CommandsAlone(Registry):
    _kinds = ("commands",)


def installed_commands() -> Registry:
    found: dict[PluginInfo, Any] = {}
    for file in (
        file for folder in sys.path for file in Path(folder).glob("*-info/entry_points.txt")
    ):
        distribution = file.parent.stem.partition("-")[0]
        with suppress(OSError):
            group = file.read_text("utf-8", "replace").partition("[hyperdense]")[2].split("\n[")[0]
            for name, target in re.findall(r"^\s*([^\s#=]+)\s*=\s*([\w.:]+)", group, re.MULTILINE):
                info = PluginInfo(name, distribution)
                if not is_turned_off(info) and _may_have_commands(target.partition(":")[0]):
                    found.setdefault(info, partial(resolve_name, target))
    return _CommandsAlone()._with_installed(found.items())


def _may_have_commands(module: str) -> bool:
    """Unless its source shows that it has no such hook. Loading reports whatever is wrong."""
    with suppress(Exception), redirect_stdout(sys.stderr):
        spec: Any = find_spec(module)
        return bool(re.search(r"hyperdense_commands|import \*", spec.loader.get_source(module)))
    return True
