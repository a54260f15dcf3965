"""Graphs, matrices and data frames as the engine's objects. The engine decides what they mean."""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._errors import InputError
from ._values import Column, column_of, is_instance, numbers_of, text_of, texts_of

_Labels = dict[str, Hashable]


def _is_frame(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def _is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def _positions(values: Iterable[int]) -> NDArray[np.int32]:
    return np.fromiter(values, dtype=np.int32)


def _attributes(items: list[Mapping[Any, Any]]) -> list[tuple[str, Column]]:
    names = dict.fromkeys(name for item in items for name in item)
    return [(text_of(name), column_of([item.get(name, "") for item in items])) for name in names]


def _networkx_graph(argument: str, graph: Any, labels: _Labels) -> _engine.Object:
    position = {node: index for index, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    return _engine.graph(
        texts_of(argument, graph, labels),
        _positions(position[edge[0]] for edge in edges),
        _positions(position[edge[1]] for edge in edges),
        graph.is_directed(),
        _attributes([attributes for _, attributes in graph.nodes(data=True)]),
        _attributes([edge[2] for edge in edges]),
    )


def _igraph_graph(argument: str, graph: Any, labels: _Labels) -> _engine.Object:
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


def _cells(argument: str, matrix: Any) -> tuple[tuple[int, ...], Any, Any, Any]:
    """The shape, and the row, column and weight of each cell that is not 0."""
    if not _is_sparse(matrix):
        matrix = numbers_of(argument, matrix)
    if matrix.ndim != 2:
        raise InputError(f"`{argument}` has {matrix.ndim} dimensions, and a matrix has 2")
    if _is_sparse(matrix):
        cells = matrix.tocoo(copy=True)
        cells.sum_duplicates()
        cells.eliminate_zeros()
        return cells.shape, cells.row, cells.col, numbers_of(argument, cells.data)
    rows, columns = np.nonzero(matrix)
    return matrix.shape, rows, columns, matrix[rows, columns]


def _matrices(argument: str, matrices: Mapping[Any, Any], labels: _Labels) -> _engine.Object:
    sides = []
    relations = []
    for name, matrix in matrices.items():
        shape, rows, columns, weights = _cells(argument, matrix)
        axes = matrix.axes if _is_frame(matrix) else map(range, shape)
        sides.append([texts_of(argument, axis, labels) for axis in axes])
        if sides[-1] != sides[0]:
            raise InputError(f"`{argument}`: relation {name!r} has other nodes than the first")
        relations.append(
            (text_of(name), rows.astype(np.int32), columns.astype(np.int32), weights.astype(float))
        )
    return _engine.matrix(sides[0][0], sides[0][1], relations)


def _only_counts(index: Any) -> bool:
    """Whether a pandas index is that of rows which were never named, filtered or not."""
    return index.name is None and index.dtype.kind in "iu"


def _frame_columns(frame: Any) -> list[tuple[Any, Any]]:
    """The engine takes a first column without a heading for the rows' names."""
    if _only_counts(frame.index):
        return list(frame.items())
    levels = [
        (name or "", frame.index.get_level_values(i)) for i, name in enumerate(frame.index.names)
    ]
    return [*levels, *frame.items()]


def _table(argument: str, columns: Iterable[tuple[Any, Any]], labels: _Labels) -> _engine.Object:
    given: list[tuple[str, Column]] = []
    for name, values in columns:
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError(f"`{argument}`: the column {name!r} is no sequence")
        cells = values.tolist() if hasattr(values, "tolist") else list(values)
        if given and len(cells) != len(given[0][1]):
            raise InputError(f"`{argument}` has columns of different lengths")
        is_real = all(isinstance(cell, float) for cell in cells)
        given.append(
            (text_of(name), column_of(cells) if is_real else texts_of(argument, cells, labels))
        )
    return _engine.table(given)


def network_object(argument: str, value: Any, labels: _Labels) -> _engine.Object:
    if is_instance(value, "networkx", "Graph"):
        return _networkx_graph(argument, value, labels)
    if is_instance(value, "igraph", "Graph"):
        return _igraph_graph(argument, value, labels)
    if _is_sparse(value):
        return _matrices(argument, {"": value}, labels)
    if _is_frame(value) and set(value.index) != set(value.columns):
        return _table(argument, _frame_columns(value), labels)
    if isinstance(value, Mapping) and value:
        if all(_is_sparse(each) or np.ndim(each) == 2 for each in value.values()):
            return _matrices(argument, value, labels)
        return _table(argument, value.items(), labels)
    if isinstance(value, Sequence) and value and all(isinstance(row, tuple) for row in value):
        widths = {len(row) for row in value}
        if widths in ({2}, {3}):
            headings = ("source", "target", "weight")
            return _table(argument, zip(headings, zip(*value, strict=True), strict=False), labels)
    if not isinstance(value, Sequence) and np.ndim(value) == 0:
        raise InputError(
            f"`{argument}` must be a graph, a matrix, a data frame of edges or a file's path, "
            f"not {type(value).__name__}"
        )
    is_listed = isinstance(value, Sequence) or (isinstance(value, np.ndarray) and value.ndim == 3)
    if is_listed and len(value) > 0 and (_is_sparse(value[0]) or np.ndim(value[0]) == 2):
        return _matrices(argument, dict(enumerate(value)), labels)
    return _matrices(argument, {"": value}, labels)


def layers_object(argument: str, value: Any, labels: _Labels) -> _engine.Object:
    if isinstance(value, Mapping) or is_instance(value, "pandas", "Series"):
        names = texts_of(argument, value.keys(), labels)
        return _engine.layers(names, [text_of(layer) for _, layer in value.items()])
    is_flat = isinstance(value, Iterable) and getattr(value, "ndim", 1) == 1
    if not is_flat or isinstance(value, set | frozenset):
        raise InputError(
            f"`{argument}` must give each node's layer, in order or by name, "
            f"not as {type(value).__name__}"
        )
    return _engine.layers([], [text_of(layer) for layer in value])


def nodes_object(argument: str, value: Any, labels: _Labels) -> _engine.Object:
    if _is_frame(value):
        return _table(argument, _frame_columns(value), labels)
    if isinstance(value, Mapping) and all(np.ndim(each) == 1 for each in value.values()):
        return _table(argument, value.items(), labels)
    return layers_object(argument, value, labels)


def draws_object(value: Any, labels: _Labels) -> _engine.Object:
    draws = numbers_of("draws", value)
    if draws.ndim not in (1, 2, 3):
        raise InputError(f"`draws` has {draws.ndim} dimensions, and needs a partition in each row")
    has_names = hasattr(value, "keys") and not is_instance(value.keys(), "pandas", "RangeIndex")
    names = value.keys() if has_names else range(draws.shape[-1])
    return _engine.draws(texts_of("draws", names, labels), draws.astype(float).ravel(), has_names)
