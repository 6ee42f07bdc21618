"""The public Python names, as facts that stay true under any compatible change."""

import dataclasses
import dis
import inspect
from dataclasses import MISSING
from importlib import import_module
from typing import Unpack, get_args, get_origin

from tests.contract.facts import default, obligation

MODULES = [
    "hyperdense",
    "hyperdense.testing",
    "hyperdense_adapters.interop",
    "hyperdense_adapters.neo4j",
]
# Only hyperdense builds these, so their constructors are free to change.
HANDED_OUT = {"Check", "Comparison", "ConformanceError", "Context", "Explanation", "Frontier"}
HANDED_OUT |= {"Generated", "Holdout", "Hypergraph", "Interrupted", "Point", "Progress", "Report"}
HANDED_OUT |= {"Pool", "Program", "Result", "Solution", "Trial", "Verification"}
HANDED_OUT |= {"Benchmark", "Changes", "Group", "Groups", "Level", "Levels", "Smoothing"}
POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def python_facts():
    for module in map(import_module, MODULES):
        for name in module.__all__:
            yield from of_object(f"python {module.__name__}.{name}", getattr(module, name))


def of_object(title, value):
    yield title
    if inspect.isfunction(value):
        yield from of_function(title, value)
    elif inspect.isclass(value) and value.__module__.startswith("hyperdense"):
        yield from of_class(title, value)


def of_class(title, kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith("hyperdense")]
    names = {name for base in own for name in members(base)}
    names = sorted(name for name in names if not name.startswith("_"))
    if getattr(kind, "_is_protocol", False):
        yield obligation(title, "demands", names)
    elif kind.__name__ not in HANDED_OUT and not issubclass(kind, BaseException):
        yield from of_function(title, kind)
    for base in kind.__mro__[1:-1]:
        if base.__module__ == "builtins" or base.__name__ in import_module("hyperdense").__all__:
            yield f"{title} is a {base.__name__}"
    for name in names:
        yield f"{title}.{name}"
        if inspect.isroutine(member := getattr(kind, name, None)) and callable(member):
            yield from of_function(f"{title}.{name}", member)


def members(kind):
    yield from (*vars(kind), *inspect.get_annotations(kind))
    if inspect.isfunction(constructor := vars(kind).get("__init__")):
        steps = dis.get_instructions(constructor)
        yield from (step.argval for step in steps if step.opname == "STORE_ATTR")


def of_function(title, function):
    parameters = [
        spelt
        for parameter in inspect.signature(inspect.unwrap(function)).parameters.values()
        if parameter.name != "self" and not parameter.name.startswith("_")
        for spelt in spelt_out(parameter, function)
    ]
    for index, parameter in enumerate(parameters):
        yield from of_parameter(title, index, parameter)
    named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    yield obligation(f"{title}()", "requires", [p.name for p in named if p.default is p.empty])


def spelt_out(parameter, function):
    """`**settings` is the keywords of its TypedDict, or else of the dataclass `Settings`."""
    if parameter.kind is not parameter.VAR_KEYWORD:
        return [parameter]
    filled = inspect.unwrap(function).__globals__.get(parameter.name.title())
    fields = dataclasses.fields(filled) if dataclasses.is_dataclass(filled) else ()
    defaults = {field.name: field.default for field in fields}
    names = defaults
    if get_origin(parameter.annotation) is Unpack:
        names = get_args(parameter.annotation)[0].__annotations__
    return [
        inspect.Parameter(name, parameter.KEYWORD_ONLY, default=defaults.get(name, MISSING))
        for name in names
    ] or [parameter]


def of_parameter(title, index, parameter):
    if parameter.kind is parameter.VAR_POSITIONAL:
        yield f"{title}(*)"
    elif parameter.kind is parameter.VAR_KEYWORD:
        yield f"{title}(**)"
    else:
        title = f"{title}({parameter.name})"
        yield title
        if parameter.kind in POSITIONAL:
            yield f"{title} is argument {index + 1}"
        if parameter.default is not parameter.empty and parameter.default is not MISSING:
            yield default(title, parameter.default)
