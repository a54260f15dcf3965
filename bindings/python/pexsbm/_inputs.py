"""A network in any form as one of the engine's objects. The engine decides what it means."""

import sys
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from . import _engine
from ._errors import InputError
from ._graphs import graph_object
from ._tables import columns_object, frame_object, is_frame, pairs_in, stacked_edges, table_object
from ._values import NewLabels, numbers_of, text_of, texts_of


def _is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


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


def _matrices(argument: str, matrices: Mapping[Any, Any], labels: NewLabels) -> _engine.Object:
    sides = []
    relations = []
    for name, matrix in matrices.items():
        shape, rows, columns, weights = _cells(argument, matrix)
        axes = matrix.axes if is_frame(matrix) else map(range, shape)
        sides.append([texts_of(argument, axis, labels) for axis in axes])
        if sides[-1] != sides[0]:
            raise InputError(f"`{argument}`: relation {name!r} has other nodes than the first")
        relations.append(
            (text_of(name), rows.astype(np.int32), columns.astype(np.int32), weights.astype(float))
        )
    return _engine.matrix(sides[0][0], sides[0][1], relations)


def _is_matrix(value: Any) -> bool:
    if isinstance(value, Sequence):
        return (
            len(value) > 0
            and isinstance(value[0], Sequence | np.ndarray)
            and not isinstance(value[0], str)
        )
    return len(getattr(value, "shape", ())) == 2


def _array(argument: str, value: Any, labels: NewLabels) -> _engine.Object:
    if (pairs := pairs_in(argument, value)) is not None:
        return table_object(argument, pairs.items(), labels)
    array = numbers_of(argument, value)
    if array.ndim != 3:
        return _matrices(argument, {"": array}, labels)
    if array.shape[0] == array.shape[1] != array.shape[2]:
        raise InputError(f"`{argument}` must have its relations first; give them as a dict")
    return _matrices(argument, dict(enumerate(array)), labels)


def _relations(argument: str, parts: Mapping[Any, Any], labels: NewLabels) -> _engine.Object | None:
    """None unless each part is a network."""
    graphs = [(text_of(name), graph_object(argument, part, labels)) for name, part in parts.items()]
    found = [(name, graph) for name, graph in graphs if graph is not None]
    if found and len(found) < len(graphs):
        raise InputError(f"`{argument}`: either all of its relations are graphs, or none")
    if found:
        return _engine.relations(found)
    parts = {name: list(part) if isinstance(part, Set) else part for name, part in parts.items()}
    if not all(map(_is_matrix, parts.values())):
        return None
    if (edges := stacked_edges(argument, parts)) is not None:
        return table_object(argument, edges.items(), labels)
    return _matrices(argument, parts, labels)


def network_object(argument: str, value: Any, labels: NewLabels) -> _engine.Object:
    if (graph := graph_object(argument, value, labels)) is not None:
        return graph
    if _is_sparse(value):
        return _matrices(argument, {"": value}, labels)
    if (frame := frame_object(argument, value, labels)) is not None:
        return frame
    if isinstance(value, dict) and value:
        if (relations := _relations(argument, value, labels)) is not None:
            return relations
        if all(isinstance(name, str) for name in value):
            return columns_object(argument, value, labels)
    elif hasattr(value, "__array__"):
        return _array(argument, np.asanyarray(value), labels)
    elif isinstance(value, Iterable):
        rows = list(value)
        # A node may be a tuple, so a tuple of tuples is an edge and not a relation.
        if not all(isinstance(row, tuple) for row in rows):
            if (relations := _relations(argument, dict(enumerate(rows)), labels)) is not None:
                return relations
        return _array(argument, rows, labels)
    raise InputError(
        f"`{argument}` must be a graph, a matrix, a data frame of edges or a file's path, "
        f"not this {type(value).__name__}"
    )
