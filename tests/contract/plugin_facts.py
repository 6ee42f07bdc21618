"""The hooks, and the built-in solvers, sources and sinks with their options, as facts."""

import dataclasses
import inspect
import sys
from enum import Enum
from typing import Any, Literal, get_args, get_origin, get_type_hints

import hyperdense as hd
from tests.contract.facts import default

ONLY_FOR_LOAD = {"catalog", "cliques", "merges", "requires", "vertex-names"}


def plugin_facts():
    registry = hd.Registry.discover()
    yield from hook_facts()
    for plugin in registry.plugins:
        for kind in ("solvers", "sources", "sinks") if plugin.distribution == "hyperdense" else ():
            for name in getattr(plugin, kind):
                if kind == "sources" and name in ONLY_FOR_LOAD:
                    continue
                part, title = getattr(registry, kind)[name], f"{kind[:-1]} {name}"
                yield title
                yield from (f"{title} solves {p.name}" for p in getattr(part, "problems", ()))
                yield from (f"{title} writes {t.__name__}" for t in getattr(part, "writes", ()))
                if options := getattr(part, "options", None):
                    yield from of_options(title, options)


def hook_facts():
    """A hook is told by pluggy's mark, in any module. A plugin may omit any argument."""
    for name, module in list(sys.modules.items()):
        for hook in vars(module).values() if name.startswith("hyperdense.") else ():
            if inspect.isfunction(hook) and hasattr(hook, "hyperdense_spec"):
                title = f"hook {hook.__name__}"
                yield title
                yield from (f"{title}({given})" for given in inspect.signature(hook).parameters)


def of_options(owner, options):
    kinds = get_type_hints(options)
    for field in dataclasses.fields(options):
        title = f"{owner} option {field.name}"
        yield title
        yield from (f"{title} takes {what}" for what in taken(kinds[field.name]))
        value = field.default_factory() if callable(field.default_factory) else field.default
        if value is not dataclasses.MISSING:
            yield default(title, value.value if isinstance(value, Enum) else value)


def taken(kind):
    """An option for several values also takes one, so it has all the facts of that one."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Literal:
        yield from (repr(str(choice)) for choice in arguments)
    elif isinstance(kind, type) and issubclass(kind, Enum):
        yield from (repr(str(choice.value)) for choice in kind)
    elif kind in (str, Any):
        yield "any text"
    elif not (isinstance(origin, type) and hasattr(origin, "keys")):
        if origin is list or ... in arguments:
            yield "several"
        for part in arguments:
            yield from taken(part)
