"""What a plugin provides. Nothing is inherited: any object of the right shape will do.

Each kind may also have `options`, a frozen dataclass whose fields users set with `--set` or from
Python. Give a field its help text as `field(default=..., metadata={"help": "..."})`. The fields of
a source, a sink or a command are also flags, which help lists under its optional `title`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Protocol

from hyperdense.model.errors import InputError
from hyperdense.plugin.options import build

if TYPE_CHECKING:
    from hyperdense.model.answers import Answer
    from hyperdense.model.hypergraph import Hypergraph
    from hyperdense.model.problems import Problem


class _Named(Protocol):
    @property
    def name(self) -> str:
        """The name by which users ask for it, in letters, digits, "-" and "_"."""

    @property
    def summary(self) -> str:
        """One line that says what it does, for listings."""


class Solver(_Named, Protocol):
    """The shape of a solver. Any object with these members will do; nothing is inherited.

    Attributes
    ----------
    name : str
        Its value for `--solver`, in letters, digits, "-" and "_".
    summary : str
        One line for listings.
    options : dataclass, optional
        Its fields are the settings that users give with `--set`.
    guarantee : str, optional
        Its worst case in words, for listings. `check` holds it to "exact".
    decline : callable, optional
        ``decline(problem)`` returns the reason why it does not take an input, or None.

    Examples
    --------
    >>> class Busiest:
    ...     name, summary, problems = "busiest", "The vertices of highest degree.", (hd.DkSH,)
    ...
    ...     def solve(self, problem, context):
    ...         return hd.Answer(problem.filled([]))
    >>> registry = hd.Registry()
    >>> _ = registry.add(Busiest())
    >>> hd.dksh([["jam", "tea"], ["tea"]], k=1, solver="busiest", registry=registry).vertices
    ('tea',)
    """

    @property
    def problems(self) -> tuple[type[Problem], ...]:
        """The types of problem that it takes, such as ``(hd.DkSH, hd.MpU)``."""

    def solve(self, problem: Any, context: Any) -> Answer | Iterator[Any]:
        """Answer a problem of one of the types in `problems`, given its `Context`.

        For a `Sweep`, a `Decomposition` or a `Grouping`, this method is a generator instead, as
        that class describes.
        """


@dataclass(frozen=True, eq=False)
class Request:
    """What the user asked to load. One object serves every `recognise` call and the `read`.

    Parameters
    ----------
    inputs : tuple
        Paths, URIs or Python objects, to be read as one hypergraph. "-" is standard input.
    given : mapping, optional
        The options as the user gave them, which may tell a source that it is the one meant.
    decimals : int, optional
        The decimal places to round to. Pass it on to `Hypergraph.from_edges` or `Amounts.of`.
    """

    inputs: tuple[Any, ...]
    given: Mapping[str, Any] = field(default_factory=dict, repr=False)
    decimals: int | None = None

    @property
    def input(self) -> Any:
        """The only input, for a source that takes one. More or fewer are an `InputError`."""
        if len(self.inputs) != 1:
            raise InputError(f"This format takes one input, not {len(self.inputs)}.")
        return self.inputs[0]

    def options_of(self, source: Source) -> Any:
        """Fill in the `options` that a source declares from those that were given.

        One that is unknown, or whose value is of the wrong type, is an `InputError`.
        """
        return build(source, self.given)


class Source(_Named, Protocol):
    """The shape of a reader. Any object with these members will do; nothing is inherited.

    Attributes
    ----------
    name : str
        Its value for `--format`.
    summary : str
        One line for listings.
    options : dataclass, optional
        Its fields are flags on the command line, and keywords of `load`.
    priority : int, optional
        Sources are asked to `recognise` an input from the highest priority down. It is 0 by
        default. The built-in file formats, which take almost any text, are below 0.
    catalogue : callable, optional
        For an input that holds several hypergraphs. ``catalogue(request, options)`` returns None if
        the options pick one of them. Otherwise it returns a list for `info` to show, with a dict
        for each. That has "options", the options that read it, and "incidences", its size, if
        known. One that has a "question" in words, the "command" that answers it, and perhaps that
        command's own keywords as "asking", is shown as a whole command, in place of the others.
    stored, drop : callable, optional
        For an input in which hypergraphs are saved by name. ``stored(request, options)`` returns a
        list for `graphs` to show, with a dict for each: "name" first, and then the same other keys
        in each. ``drop(request, options, name)`` deletes one.
    shards : callable, optional
        For an input in several parts. If there is a cluster, ``shards(request, options)`` is asked
        first. It returns None to be read as usual, or a list of `dask.delayed` hypergraphs that
        each hold whole hyperedges. Their vertices are matched by label.

    Examples
    --------
    >>> class Words:
    ...     name, summary = "words", "Each word is a hyperedge of its letters."
    ...
    ...     def recognise(self, request):
    ...         return str(request.inputs[0]).startswith("words:")
    ...
    ...     def read(self, request, options):
    ...         words = request.input.removeprefix("words:").split()
    ...         return hd.Hypergraph.from_edges({word: list(word) for word in words})
    >>> registry = hd.Registry()
    >>> _ = registry.add(Words())
    >>> hd.load("words: tea eat jam", registry=registry)
    Hypergraph(5 vertices, 3 hyperedges, 9 incidences)
    """

    def recognise(self, request: Request) -> bool:
        """Tell whether this source reads the inputs, without raising, whatever they are.

        If the user names the format, this is not asked.
        """

    def read(self, request: Request, options: Any) -> Hypergraph:
        """Read the inputs as one hypergraph, or raise `InputError` if they cannot be used.

        `options` are the source's own, if it has any, with the user's values filled in. The
        hypergraph's `origin` should name the files that were read, and note whatever was dropped.
        """


class Sink(_Named, Protocol):
    """The shape of a writer. Any object with these members will do; nothing is inherited.

    Attributes
    ----------
    name : str
        Its value for `--output-format`.
    summary : str
        One line for listings.
    options : dataclass, optional
        Its fields are flags on the command line, and keywords of `save`.
    priority : int, optional
        Sinks are asked to `recognise` a target from the highest priority down. It is 0 by default.
    check : callable, optional
        ``check(target, options)`` is called before any solving, and raises if the write is sure to
        fail.
    draws : callable, optional
        ``draws(result)`` says whether it will draw the result's `chart`, which `save` then works
        out first. A sink never solves.
    writes_back : bool, optional
        If true, a flag that only this sink has sends the answer to the input, unless `-o` names a
        target for the sink.

    Examples
    --------
    >>> class Shopping:
    ...     name, summary, writes = "shopping", "A shopping list.", (hd.Result,)
    ...
    ...     def recognise(self, target):
    ...         return target == "shopping:"
    ...
    ...     def write(self, value, target, options):
    ...         print("Buy", *value.vertices)
    >>> registry = hd.Registry()
    >>> _ = registry.add(Shopping())
    >>> hd.save(hd.dksh([["jam", "tea"], ["tea"]], k=1), "shopping:", registry=registry)
    Buy tea
    """

    @property
    def writes(self) -> tuple[type, ...]:
        """The types that it writes. A sink of hypergraphs gets a result's sub-hypergraph."""

    def recognise(self, target: Any) -> bool:
        """Tell whether what the user gave to `-o` or `save`, such as a path, is for this sink.

        If the user names the format, this is not asked.
        """

    def write(self, value: Any, target: Any, options: Any) -> None:
        """Write a value of one of the types in `writes` to what the user gave to `-o` or `save`.

        `options` are the sink's own, if it has any, with the user's values filled in. If the format
        cannot hold something, raise `InputError` or log a warning to the logger "hyperdense".
        """


class Command(_Named, Protocol):
    """The shape of a command, which is run as `hyperdense NAME`. Nothing is inherited.

    Attributes
    ----------
    name : str
        The word that users type.
    summary : str
        One line for the list of commands.
    options : dataclass, optional
        Its fields are the command's flags. A field whose metadata has ``"argument": True`` is an
        argument instead.
    examples : tuple of str, optional
        Whole command lines, with which its help starts.

    Examples
    --------
    >>> class Count:
    ...     name, summary = "count", "Count the solvers."
    ...
    ...     def run(self, options, registry):
    ...         print(hd.counted(len(registry.solvers), "solver"))
    >>> class Plugin:
    ...     @hd.hookimpl
    ...     def hyperdense_commands(self):
    ...         return [Count()]
    >>> hd.Registry().add(Plugin()).commands
    ('count',)
    """

    def run(self, options: Any, registry: Any) -> None:
        """Do the command's work and print its result, or raise `InputError` for bad input.

        `options` are the command's own, if it has any, with the user's values filled in. Pass
        `registry`, the plugins of this run, on to `load`, `dksh` and the like. Whatever it logs to
        the logger "hyperdense" goes to standard error.
        """
