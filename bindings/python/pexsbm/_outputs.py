"""The engine's frames as pandas' objects or, where that is not installed, as dicts and arrays."""

from __future__ import annotations

import importlib.util
import re
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import NDArray

from ._values import Labels

if TYPE_CHECKING:
    import pandas as pd

Frame = list[tuple[str, Any]]


def _pandas() -> Any:
    return importlib.import_module("pandas") if importlib.util.find_spec("pandas") else None


def _own_names(texts: list[str], labels: Labels) -> list[Hashable]:
    # A list of numeric ids may imply nodes that it does not name.
    is_numbered = bool(labels) and all(isinstance(labels.get(text, 0), int) for text in texts)
    return [
        labels.get(text, int(text) if is_numbered and re.fullmatch("0|[1-9][0-9]*", text) else text)
        for text in texts
    ]


class NodeIndex:
    """Labels rows and columns by node: by name or, where two modes share any, by mode too."""

    def __init__(self, nodes: Frame, labels: Labels) -> None:
        columns = dict(nodes)
        self.keys = _own_names(columns["node"], labels)
        self._has_modes = "mode" in columns and len(set(self.keys)) < len(self.keys)
        if self._has_modes:
            self.keys = list(zip(columns["mode"].tolist(), self.keys, strict=True))

    def _keys(self, rows: list[int] | None) -> list[Hashable]:
        return self.keys if rows is None else [self.keys[row] for row in rows]

    def _index(self, rows: list[int] | None = None) -> Any:
        keys = self._keys(rows)
        if self._has_modes:
            return _pandas().MultiIndex.from_tuples(keys, names=["mode", "node"])
        return _pandas().Index(keys, name="node", tupleize_cols=False)

    def groups(self, nodes: Frame, rows: list[int] | None = None) -> pd.Series[int]:
        groups = dict(nodes)["group"].astype(np.int64)[slice(None) if rows is None else rows]
        if _pandas() is None:
            return cast("pd.Series[int]", dict(zip(self._keys(rows), groups.tolist(), strict=True)))
        return cast("pd.Series[int]", _pandas().Series(groups, self._index(rows), name="group"))

    def matrix(self, cells: NDArray[Any], rows: list[int] | None = None) -> pd.DataFrame:
        grid = cells.reshape(-1, len(self.keys))
        if _pandas() is not None:
            grid = _pandas().DataFrame(grid, self._index(rows), self._index(), copy=False)
        return cast("pd.DataFrame", grid)

    def table(self, frame: Frame) -> pd.DataFrame:
        """Of a frame with a row for each node, or with no columns."""
        if _pandas() is None or not frame:
            return table_of(frame, {})
        dropped = ("node", "mode") if self._has_modes else ("node",)
        columns = {name: values for name, values in frame if name not in dropped}
        return cast("pd.DataFrame", _pandas().DataFrame(columns, self._index()))


def table_of(frame: Frame, labels: Labels) -> pd.DataFrame:
    columns = {
        name: _own_names(values, labels) if name in ("node", "source", "target") else values
        for name, values in frame
    }
    return cast("pd.DataFrame", columns if _pandas() is None else _pandas().DataFrame(columns))


def square_of(frame: Frame) -> pd.DataFrame:
    """Of similarity.csv, whose first column names the rows."""
    cells = np.column_stack([values for _, values in frame[1:]])
    return NodeIndex([("node", frame[0][1])], {}).matrix(cells)


def row_of(frame: Frame) -> dict[str, Any]:
    """Of a frame with one row."""
    return {
        name: values[0] if isinstance(values, list) else values.item() for name, values in frame
    }
