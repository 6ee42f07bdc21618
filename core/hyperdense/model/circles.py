"""Putting things after those that they need, where some need one another."""

from collections.abc import Collection, Mapping
from graphlib import CycleError, TopologicalSorter


def needs_first(needs: Mapping[int, Collection[int]]) -> list[list[int]]:
    """All that `needs` names. A circle is one list, in which few come before what they need."""
    try:
        return [[v] for v in TopologicalSorter(needs).static_order()]
    except CycleError:
        import networkx as nx
    graph = nx.DiGraph({v: list(each) for v, each in needs.items()})
    place = {v: at for at, v in enumerate(nx.dfs_postorder_nodes(graph))}
    circles = [
        sorted(each, key=place.__getitem__) for each in nx.strongly_connected_components(graph)
    ]
    return sorted(circles, key=lambda circle: place[circle[-1]])
