"""The dense decomposition, the groups that are read from it, and the cliques of a graph."""

from collections.abc import Iterator

import hyperdense as hd


class Decompose:
    name = "decompose"
    summary = "The dense decomposition, from the top down, by minimum cuts."
    problems = (hd.Decomposition,)
    guarantee = "exact"

    def solve(self, problem: hd.Decomposition, context: hd.Context) -> Iterator[hd.LevelIds]:
        with hd.off_clock():
            from hyperdense_plugins.groups.descent import descend
        return descend(problem.hypergraph, context.stop_flag)

    def certify(self, h: hd.Hypergraph, stop: hd.Ints) -> tuple[hd.Ints, hd.Ints]:
        """Share out each weight among its vertices, none of which gets more than its cost.

        Returns a share for each incidence, and some vertices that are too dense if that fails.
        """
        with hd.off_clock():
            from hyperdense_plugins.groups.descent import shared_out
        return shared_out(h, stop)


class RankGroups:
    name = "groups"
    summary = "The connected parts of the decomposition's levels, ranked."
    problems = (hd.Grouping,)
    guarantee = "exact, when ranked by density"

    def solve(self, problem: hd.Grouping, context: hd.Context) -> Iterator[hd.GroupIds]:
        with hd.off_clock():
            from hyperdense_plugins.groups.ranking import best_groups
        return best_groups(problem, context)


class Cliques:
    """The source that `hd.load` hands a graph to for `cliques=R`, with R and a time limit."""

    name = "cliques"
    summary = "The cliques of a graph that has been read. --cliques R uses it."

    def recognise(self, request: hd.Request) -> bool:
        return False

    def read(self, request: hd.Request, options: None) -> hd.Hypergraph:
        from hyperdense_plugins.groups.cliques import cliques

        match request.inputs:
            case (hd.Hypergraph() as graph, int(size), *seconds) if size >= 2:
                return cliques(graph, size, *seconds)
        raise hd.InputError("'cliques' is not a format of files. Say --cliques R, such as 3.")
