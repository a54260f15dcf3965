"""Data frames and lists of edges as the engine's tables."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from . import _engine
from ._errors import InputError
from ._values import Column, NewLabels, is_instance, text_of, texts_of

Columns = dict[Any, list[Any]]


def is_frame(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def names_ends(headings: Iterable[Any]) -> bool:
    names = {name.lower() for name in headings if isinstance(name, str)}
    return {"source", "target"} <= names or {"from", "to"} <= names


def _table_column(argument: str, name: Any, values: Any, labels: NewLabels) -> Column:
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


def table_object(
    argument: str, columns: Iterable[tuple[Any, Any]], labels: NewLabels, index: Any = None
) -> _engine.Object:
    columns = list(columns)
    of_cells: NewLabels = {}
    cells = [_table_column(argument, name, values, of_cells) for name, values in columns]
    if len({len(column) for column in cells}) > 1:
        raise InputError(f"`{argument}` has columns of different lengths")
    of_sides: NewLabels = {}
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


def frame_object(argument: str, frame: Any, labels: NewLabels) -> _engine.Object | None:
    """None unless it is a data frame, or a Series of weights by their two ends."""
    if is_instance(frame, "polars", "DataFrame"):
        return table_object(argument, frame.to_dict(as_series=False).items(), labels)
    if is_instance(getattr(frame, "index", None), "pandas", "MultiIndex") and argument != "nodes":
        frame = (frame if is_frame(frame) else frame.to_frame("weight")).reset_index()
    return table_object(argument, frame.items(), labels, frame.index) if is_frame(frame) else None


def columns_object(argument: str, columns: Mapping[str, Any], labels: NewLabels) -> _engine.Object:
    """Of a dict of edges' columns. Each may be a dict by row, as from DataFrame.to_dict."""
    first = next(iter(columns.values()))
    if isinstance(first, Mapping):
        rows = first.keys()
        if any(not isinstance(each, Mapping) or each.keys() != rows for each in columns.values()):
            raise InputError(f"`{argument}` has columns with different rows")
        columns = {name: [each[row] for row in rows] for name, each in columns.items()}
    table = table_object(argument, columns.items(), labels)
    # No node lists a neighbour twice.
    has_repeats = any(len(set(map(text_of, each))) < len(list(each)) for each in columns.values())
    if not (has_repeats or names_ends(columns)):
        raise InputError(
            f"`{argument}` could hold columns of edges or each node's neighbours; "
            'call the columns "source" and "target", or give a data frame or a graph'
        )
    return table


def _is_row(value: Any) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) == 1


def pairs_in(argument: str, value: Any) -> Columns | None:
    """None unless the rows of this array or list are the ends of edges."""
    if isinstance(value, np.ndarray):
        if value.ndim != 2 or (value.shape[1] != 2 and value.dtype.kind in "biuf"):
            return None
        rows = value.tolist()
    elif isinstance(value, Sequence) and all(map(_is_row, value)):
        rows = value
    else:
        return None
    are_pairs = all(len(row) == 2 for row in rows)
    # Tuples of numbers, as many as they are long, are a matrix's rows.
    is_square = len(rows) > 3 and all(len(row) == len(rows) for row in rows)
    are_tuples = not is_square and all(isinstance(row, tuple) for row in rows)
    has_names = any(isinstance(cell, str) for row in rows for cell in row)
    if not are_pairs and (are_tuples or (has_names and all(len(row) == 3 for row in rows))):
        raise InputError(
            f"`{argument}`: a list of edges has only pairs; give weights in a data frame or a graph"
        )
    if not are_pairs:
        return None
    has_ids = len(rows) > 2 and any(
        isinstance(cell, Real) and float(cell) > 1 for row in rows for cell in row
    )
    if not (are_tuples or has_names or has_ids):
        return None
    return {"source": [row[0] for row in rows], "target": [row[1] for row in rows]}


def _edges_in(argument: str, value: Any) -> Columns | None:
    """None unless it lists edges, which a matrix of that shape and content is unlikely to do."""
    if is_instance(value, "polars", "DataFrame"):
        return dict(value.to_dict(as_series=False))
    if not is_frame(value):
        is_list = isinstance(value, list | tuple) and all(map(_is_row, value))
        is_square = is_list and value and all(len(row) == len(value) for row in value)
        has_numbers = is_square and isinstance(value[0][0], Real)
        return None if has_numbers else pairs_in(argument, value)
    is_narrow = value.shape[1] <= 3 and value.index.dtype.kind in "iu"
    could_be_matrix = set(value.index) == set(value.columns) or value.isin([0, 1]).all(axis=None)
    is_list = names_ends(value.columns) or (is_narrow and not could_be_matrix)
    return dict(value.to_dict("list")) if is_list else None


def stacked_edges(argument: str, relations: Mapping[Any, Any]) -> Columns | None:
    """One table with a column of relations, or None unless each of these lists edges."""
    parts = [_edges_in(argument, value) for value in relations.values()]
    tables = [part for part in parts if part is not None]
    if len(tables) < len(parts):
        return None
    if any(set(table) != set(tables[0]) or "relation" in table for table in tables):
        raise InputError(f"`{argument}`: its tables need the same columns, and none for relations")
    stacked = {name: [cell for table in tables for cell in table[name]] for name in tables[0]}
    stacked["relation"] = [
        text_of(name)
        for name, table in zip(relations, tables, strict=True)
        for _ in next(iter(table.values()))
    ]
    return stacked
