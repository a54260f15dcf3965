"""A fit's traces for ArviZ."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import optional_module

_Traces = Mapping[str, NDArray[Any]]


def to_arviz(
    traces: _Traces, warmup: _Traces, labels: tuple[NDArray[Any], list[Hashable]] | None
) -> Any:
    arviz = optional_module("arviz", "to_arviz")
    xarray = optional_module("xarray", "to_arviz")

    def dataset(source: _Traces, is_statistic: bool) -> Any:
        # Before version 1, ArviZ takes sample_stats.log_likelihood for pointwise values. Ours is
        # their sum, so it goes among the quantities of the posterior.
        own = {name: values for name, values in source.items() if (name == "lp") == is_statistic}
        data = xarray.Dataset({name: (("chain", "draw"), values) for name, values in own.items()})
        return data.assign_coords({axis: np.arange(size) for axis, size in data.sizes.items()})

    groups = {
        "posterior": dataset(traces, False),
        "sample_stats": dataset(traces, True),
        "warmup_posterior": dataset(warmup, False),
        "warmup_sample_stats": dataset(warmup, True),
    }
    if labels is not None:
        draws, nodes = labels
        names = [node if isinstance(node, str | int) else str(node) for node in nodes]
        groups["posterior"]["z"] = xarray.DataArray(
            draws, {"node": names}, ("chain", "draw", "node")
        )
    groups = {name: data for name, data in groups.items() if data.data_vars}
    for data in groups.values():
        data.attrs["inference_library"] = "pexsbm"
    if arviz.__version__.startswith("0."):
        return arviz.InferenceData(**groups)
    return xarray.DataTree.from_dict(groups)
