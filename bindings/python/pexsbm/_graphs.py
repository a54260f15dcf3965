"""Graphs, and dicts of each node's neighbours, as the engine's objects."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._errors import InputError
from ._tables import names_ends
from ._values import Column, NewLabels, column_of, is_instance, text_of, texts_of


def _positions(values: Iterable[int]) -> NDArray[np.int32]:
    return np.fromiter(values, dtype=np.int32)


def _attributes(items: list[Mapping[Any, Any]]) -> list[tuple[str, Column]]:
    names = dict.fromkeys(name for item in items for name in item)
    return [(text_of(name), column_of([item.get(name, "") for item in items])) for name in names]


def _networkx_graph(argument: str, graph: Any, labels: NewLabels) -> _engine.Object:
    position = {node: index for index, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    if graph.is_multigraph():
        edges = [
            (u, v, {"key": key} | data) for u, v, key, data in graph.edges(keys=True, data=True)
        ]
    return _engine.graph(
        texts_of(argument, graph, labels),
        _positions(position[edge[0]] for edge in edges),
        _positions(position[edge[1]] for edge in edges),
        graph.is_directed(),
        _attributes([attributes for _, attributes in graph.nodes(data=True)]),
        _attributes([edge[2] for edge in edges]),
    )


def _igraph_graph(argument: str, graph: Any, labels: NewLabels) -> _engine.Object:
    # Graph.from_networkx keeps the names in the second.
    naming = [name for name in ("name", "_nx_name") if name in graph.vs.attributes()]
    names = graph.vs[naming[0]] if naming else range(graph.vcount())
    edges = graph.get_edgelist()
    return _engine.graph(
        texts_of(argument, names, labels),
        _positions(edge[0] for edge in edges),
        _positions(edge[1] for edge in edges),
        graph.is_directed(),
        [(name, column_of(graph.vs[name])) for name in graph.vs.attributes() if name not in naming],
        [(name, column_of(graph.es[name])) for name in graph.es.attributes()],
    )


def _lists_neighbours(value: Any) -> bool:
    """Whether it is a dict from nodes to nodes, and not one of columns or of relations."""
    # networkx's views of nodes and edges are both.
    if not isinstance(value, Mapping) or isinstance(value, Set) or names_ends(value):
        return False
    lists = value.values()
    if not all(
        isinstance(each, list | tuple | set | frozenset | Mapping) or getattr(each, "ndim", 0) == 1
        for each in lists
    ):
        return False
    members = [member for each in lists for member in each]
    if not all(isinstance(member, Hashable) for member in members):
        return False
    are_keys = [member in value for member in members]
    could_be_columns = len(set(map(len, lists))) == 1 and all(isinstance(key, str) for key in value)
    return any(are_keys) and (all(are_keys) or not could_be_columns)


def _arcs_from(argument: str, node: Any, neighbours: Collection[Any]) -> dict[Any, Any]:
    """The attributes of the arc to each neighbour."""
    if not isinstance(neighbours, Mapping):
        if len(set(neighbours)) < len(neighbours):
            raise InputError(
                f"`{argument}` repeats a neighbour of {node!r}; "
                "give a matrix as an array, and repeated edges as a graph or a data frame"
            )
        return {other: {} for other in neighbours}
    arcs = {
        other: data if isinstance(data, Mapping) else {"weight": data}
        for other, data in neighbours.items()
    }
    if any(isinstance(each, Mapping) for data in arcs.values() for each in data.values()):
        raise InputError(f"`{argument}` has parallel edges at {node!r}; give the multigraph itself")
    return arcs


def _neighbours_graph(argument: str, lists: Mapping[Any, Any], labels: NewLabels) -> _engine.Object:
    """As a matrix does, it has arcs unless it is symmetric."""
    arcs = {
        (node, other): data
        for node, neighbours in lists.items()
        for other, data in _arcs_from(argument, node, neighbours).items()
    }
    nodes = dict.fromkeys([*lists, *(other for _, other in arcs)])
    position = {node: index for index, node in enumerate(nodes)}
    texts = {ends: {key: text_of(data[key]) for key in data} for ends, data in arcs.items()}
    is_directed = any(texts.get((v, u)) != data for (u, v), data in texts.items())
    kept = [(u, v) for u, v in arcs if is_directed or position[u] <= position[v]]
    return _engine.graph(
        texts_of(argument, nodes, labels),
        _positions(position[u] for u, _ in kept),
        _positions(position[v] for _, v in kept),
        is_directed,
        [],
        _attributes([arcs[ends] for ends in kept]),
    )


def graph_object(argument: str, value: Any, labels: NewLabels) -> _engine.Object | None:
    """None unless it is a graph."""
    if is_instance(value, "networkx", "Graph"):
        return _networkx_graph(argument, value, labels)
    if is_instance(value, "igraph", "Graph"):
        return _igraph_graph(argument, value, labels)
    return _neighbours_graph(argument, value, labels) if _lists_neighbours(value) else None
