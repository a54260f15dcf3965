"""The two ways to make a fit: by sampling, and from another sampler's draws."""

from typing import Any, Unpack

import numpy as np

from . import _engine
from ._call import Call, fresh_seed, takes_options
from ._errors import InputError
from ._fit import Fit
from ._models import Simulation
from ._options import FitOptions, SummarizeOptions
from ._values import numbers_of


def _call_of(arguments: dict[str, Any]) -> Call:
    """A simulated network brings its own nodes and options."""
    simulation = arguments["network"]
    if isinstance(simulation, Simulation):
        arguments["network"] = simulation.edges
        for name, value in {"nodes": simulation.nodes, **simulation.options}.items():
            if arguments.get(name) is None:
                arguments[name] = value
    return Call(arguments)


@takes_options("fit")
def fit(
    network: Any, layers: Any = None, *, nodes: Any = None, **options: Unpack[FitOptions]
) -> Fit:
    """Finds the groups of a network, with the draws that `pexsbm fit` gives for the same seed.

    It chooses the model, and samples until the checks of convergence pass, for some minutes at
    most. It gives a CheckWarning if they do not, or if the model fits badly. None leaves an option
    at the program's default, and an argument that cannot be used raises InputError.

    Args:
        network: A networkx or igraph graph; a dense or sparse matrix; a data frame or list of
            edges; a dict or list of one of those for each relation; a dict of each node's
            neighbours; or a file's path. A weight that is not a number marks a pair as unobserved.
        layers: The name of a node attribute or of a column of `nodes`; or each node's layer, in
            order or by name. By default the attribute "layer", or else one layer for all.
        nodes: A data frame or file with the columns node, layer and any mode and truth. Its order
            becomes that of the results.
        columns: The column or edge attribute in each role, as in {"weight": "calls"}. The role
            None ignores the weights or relations. Positions count from 1.
        missing: Pairs that were not observed, in any form that `network` may have.
        seed: By default a fresh one, or that of the fit in `out`. `Fit.seed` gives it.
        out: A directory for the results. The chains are saved there as they run, and the same call
            resumes them.
        max_time: With `out`: saves and raises TimeoutError after so many seconds, or as in "15m".
    """
    if network is None:
        raise InputError("`network` is None")
    call = _call_of(dict(options, network=network, layers=layers, nodes=nodes) | fresh_seed())
    return Fit(_engine.fit(call), call.labels, options)


@takes_options("summarize")
def summarize(
    draws: Any,
    network: Any = None,
    layers: Any = None,
    *,
    nodes: Any = None,
    **options: Unpack[SummarizeOptions],
) -> Fit:
    """Summarises another sampler's partitions, as `pexsbm summarize --draws` does.

    `layers` and `nodes` are as in `fit`. The result cannot predict, and only `out` stores it.

    Args:
        draws: Whole numbers by draw and node, or by chain, draw and node; or a file's path. The
            columns of a data frame are matched to the nodes by name, unless they are 0, 1, ...
        network: Without it there is no WAIC.
    """
    if isinstance(draws, list | tuple):
        draws = numbers_of("draws", draws)
    if options.get("chains") is None and np.ndim(draws) == 3:
        options["chains"] = len(draws)
    call = _call_of(dict(options, draws=draws, network=network, layers=layers, nodes=nodes))
    return Fit(_engine.summarize_draws(call), call.labels, options)
