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


def _table_column(argument: str, name: Any, values: Any, labels: _Labels) -> Column:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"`{argument}`: the column {name!r} is no sequence")
    if isinstance(getattr(values, "dtype", None), np.dtype):
        array = np.asarray(values)
        if array.dtype.kind == "f":
            return array.astype(float)
        # Longer ids would lose digits.
        if array.dtype.kind in "iu" and np.all(abs(array) < 10**15):
            texts_of(argument, np.unique(array), labels)
            return array.astype(float)
    return texts_of(argument, values, labels)


def _table(
    argument: str, columns: Iterable[tuple[Any, Any]], labels: _Labels, index: Any = None
) -> _engine.Object:
    columns = list(columns)
    of_cells: _Labels = {}
    cells = [_table_column(argument, name, values, of_cells) for name, values in columns]
    if len({len(column) for column in cells}) > 1:
        raise InputError(f"`{argument}` has columns of different lengths")
    of_sides: _Labels = {}
    count = len(cells[0]) if cells else 0
    rows = texts_of(argument, range(count) if index is None else index, of_sides)
    headings = texts_of(argument, (name for name, _ in columns), of_sides)
    # Rows that were never named have whole numbers, even after filtering.
    is_named = index is not None and (index.name is not None or index.dtype.kind not in "iu")
    # Where 1 and "1" both occur, a matrix has its nodes on its sides and a list in its cells.
    is_like_a_matrix = is_named or set(rows) == set(headings)
    for text, label in (of_cells | of_sides if is_like_a_matrix else of_sides | of_cells).items():
        labels.setdefault(text, label)
    return _engine.table(list(zip(headings, cells, strict=True)), rows, is_named)


def _frame(argument: str, frame: Any, labels: _Labels) -> _engine.Object | None:
    """None unless it is a data frame, or a Series of weights by their two ends."""
    if is_instance(frame, "polars", "DataFrame"):
        return _table(argument, frame.to_dict(as_series=False).items(), labels)
    if is_instance(getattr(frame, "index", None), "pandas", "MultiIndex") and argument != "nodes":
        frame = (frame if _is_frame(frame) else frame.to_frame("weight")).reset_index()
    return _table(argument, frame.items(), labels, frame.index) if _is_frame(frame) else None


def _is_matrix(value: Any) -> bool:
    if isinstance(value, Sequence):
        return (
            len(value) > 0
            and isinstance(value[0], Sequence | np.ndarray)
            and not isinstance(value[0], str)
        )
    return getattr(value, "ndim", 0) == 2


def _pairs(argument: str, rows: list[Any], labels: _Labels) -> _engine.Object:
    if any(len(row) != 2 for row in rows):
        raise InputError(
            f"`{argument}`: a list of edges has only pairs; give weights in a data frame or a graph"
        )
    ends = (("source", [row[0] for row in rows]), ("target", [row[1] for row in rows]))
    return _table(argument, ends, labels)


def _array(argument: str, value: Any, labels: _Labels) -> _engine.Object:
    is_texts = isinstance(value, np.ndarray) and value.dtype.kind == "U"
    array = value if is_texts else numbers_of(argument, value)
    if (
        array.ndim == 2
        and array.shape[1] == 2
        and (is_texts or (len(array) > 2 and array.max() > 1))
    ):
        return _pairs(argument, array.tolist(), labels)
    if array.ndim != 3:
        return _matrices(argument, {"": array}, labels)
    if array.shape[0] == array.shape[1] != array.shape[2]:
        raise InputError(f"`{argument}` must have its relations first; give them as a dict")
    return _matrices(argument, dict(enumerate(array)), labels)


def network_object(argument: str, value: Any, labels: _Labels) -> _engine.Object:
    if is_instance(value, "networkx", "Graph"):
        return _networkx_graph(argument, value, labels)
    if is_instance(value, "igraph", "Graph"):
        return _igraph_graph(argument, value, labels)
    if _is_sparse(value):
        return _matrices(argument, {"": value}, labels)
    if (frame := _frame(argument, value, labels)) is not None:
        return frame
    if isinstance(value, dict) and value:
        if all(map(_is_matrix, value.values())):
            return _matrices(argument, value, labels)
        if all(isinstance(name, str) for name in value):
            return _table(argument, value.items(), labels)
    elif hasattr(value, "__array__"):
        return _array(argument, value, labels)
    elif isinstance(value, Iterable):
        rows = list(value)
        # Rows of numbers, as many as they are long, are a matrix's.
        is_square = len(rows) > 3 and all(
            isinstance(row, tuple) and len(row) == len(rows) for row in rows
        )
        if not is_square and all(isinstance(row, tuple) for row in rows):
            return _pairs(argument, rows, labels)
        if all(map(_is_matrix, rows)):
            return _matrices(argument, dict(enumerate(rows)), labels)
        return _array(argument, rows, labels)
    raise InputError(
        f"`{argument}` must be a graph, a matrix, a data frame of edges or a file's path, "
        f"not this {type(value).__name__}"
    )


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
    if (frame := _frame(argument, value, labels)) is not None:
        return frame
    if isinstance(value, Mapping) and all(np.ndim(each) == 1 for each in value.values()):
        return _table(argument, value.items(), labels)
    return layers_object(argument, value, labels)


def draws_object(value: Any, labels: _Labels) -> _engine.Object:
    draws = numbers_of("draws", value)
    if draws.ndim not in (1, 2, 3):
        raise InputError(f"`draws` has {draws.ndim} dimensions, and needs a partition in each row")
    names = value.keys() if hasattr(value, "keys") else range(draws.shape[-1])
    has_names = list(names) != list(range(draws.shape[-1]))
    return _engine.draws(texts_of("draws", names, labels), draws.astype(float).ravel(), has_names)
