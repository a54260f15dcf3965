"""Python's values as the engine's text and numbers."""

import math
import numbers
import os
import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]
Column: TypeAlias = list[str] | NDArray[np.float64]
# The user's own names of nodes, by the text that the engine knows them by.
Labels: TypeAlias = Mapping[str, Hashable]
NewLabels: TypeAlias = dict[str, Hashable]
# The engine's text for a missing value. "NA" is a name.
MISSING = "<NA>"


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def is_instance(value: object, module: str, name: str) -> bool:
    """Without importing the module: if it is not loaded, nothing is of its classes."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _is_missing(value: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return (
        value is None
        or (isinstance(value, float | np.floating) and math.isnan(value))
        or (pandas is not None and (value is pandas.NA or value is pandas.NaT))
    )


def text_of(value: Any) -> str:
    if isinstance(value, str):
        return str.__str__(value)
    if _is_missing(value):
        return MISSING
    if isinstance(value, float | np.floating):
        return (
            str(int(value))
            if float(value).is_integer() and abs(float(value)) < 1e15
            else repr(float(value))
        )
    if isinstance(value, tuple):
        return "(" + ", ".join(map(text_of, value)) + ")"
    return str(value)


def texts_of(argument: str, values: Iterable[Any], labels: NewLabels) -> list[str]:
    """Notes in `labels` what each text stands for."""
    texts = []
    own: dict[str, Hashable] = {}
    for value in values:
        text = text_of(value)
        texts.append(text)
        if not isinstance(value, Hashable):
            raise InputError(f"`{argument}` has {value!r} where a name belongs")
        if not _is_missing(value) and own.setdefault(text, value) != value:
            raise InputError(f"`{argument}` has both {own[text]!r} and {value!r}; rename one")
    for text, value in own.items():
        labels.setdefault(text, value.item() if isinstance(value, np.generic) else value)
    return texts


def column_of(values: list[Any]) -> Column:
    """Numbers stay numbers unless they could lose digits, as long ids would."""
    if all(isinstance(value, float) for value in values):
        return np.array(values, dtype=np.float64)
    return [text_of(value) for value in values]


def numbers_of(argument: str, values: Any) -> NDArray[Any]:
    """An array of real numbers or booleans, with not a number for what is missing."""
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"`{argument}` has rows of different lengths") from error
    if array.dtype == object:
        cells = [math.nan if _is_missing(cell) else cell for cell in array.flat]
        if all(isinstance(cell, numbers.Real | np.bool_) for cell in cells):
            array = np.array(cells, dtype=np.float64).reshape(array.shape)
    if array.dtype.kind not in "biuf":
        raise InputError(f"`{argument}` must hold real numbers, not {array.dtype.name}")
    return np.where(np.ma.getmaskarray(values), np.nan, array) if np.ma.is_masked(values) else array
