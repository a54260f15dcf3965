"""What is known of each node, as the engine's objects: its layer, or its group in each draw."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from . import _engine
from ._errors import InputError
from ._tables import frame_object, table_object
from ._values import NewLabels, is_instance, numbers_of, text_of, texts_of


def _are_named(layers: list[Any]) -> bool:
    """Whether these are (node, layer), as from `G.nodes(data=...)`. A layer that is itself a pair,
    such as (grade, sex), shares its first part with other nodes."""
    are_pairs = all(
        isinstance(each, tuple | list) and len(each) == 2 and isinstance(each[0], Hashable)
        for each in layers
    )
    return are_pairs and len({each[0] for each in layers}) == len(layers) > 0


def layers_object(argument: str, value: Any, labels: NewLabels) -> _engine.Object:
    is_flat = isinstance(value, Iterable) and getattr(value, "ndim", 1) == 1
    if not is_flat or isinstance(value, set | frozenset):
        raise InputError(
            f"`{argument}` must give each node's layer, in order or by name, "
            f"not as {type(value).__name__}"
        )
    has_keys = isinstance(value, Mapping) or is_instance(value, "pandas", "Series")
    layers = list(value.items() if has_keys else value)
    names = []
    if has_keys or _are_named(layers):
        names, layers = [each[0] for each in layers], [each[1] for each in layers]
    for layer in layers:
        if isinstance(layer, Mapping | list | set | frozenset | np.ndarray):
            raise InputError(
                f"`{argument}` has a {type(layer).__name__} where one node's layer belongs; "
                "name a node attribute, or give a dict from each node to its layer"
            )
    return _engine.layers(texts_of(argument, names, labels), [text_of(layer) for layer in layers])


def nodes_object(argument: str, value: Any, labels: NewLabels) -> _engine.Object:
    if (frame := frame_object(argument, value, labels)) is not None:
        return frame
    if isinstance(value, Mapping) and all(np.ndim(each) == 1 for each in value.values()):
        return table_object(argument, value.items(), labels)
    return layers_object(argument, value, labels)


def draws_object(value: Any, labels: NewLabels) -> _engine.Object:
    draws = numbers_of("draws", value)
    if draws.ndim not in (1, 2, 3):
        raise InputError(f"`draws` has {draws.ndim} dimensions, and needs a partition in each row")
    names = value.keys() if hasattr(value, "keys") else range(draws.shape[-1])
    has_names = list(names) != list(range(draws.shape[-1]))
    return _engine.draws(texts_of("draws", names, labels), draws.astype(float).ravel(), has_names)
