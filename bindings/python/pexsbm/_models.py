"""What the model gives before any data: a prior's implications, and simulated networks."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

from . import _engine
from ._call import Call, fresh_seed, takes_options
from ._options import PriorOptions, SimulateOptions
from ._outputs import Frame, row_of, table_of
from ._values import FilePath, Labels

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Prior:
    """What a prior implies before any edge is seen.

    Attributes:
        options: The prior and its parameters, for `fit(network, **options)`.
        mean_groups: The mean number of groups.
        together_within: The probability that two nodes of a layer share a group.
        together_across: The same for nodes of two layers.
        groups: The `probability` of each number of `groups`.
        homophily: The `probability` that each of the paper's conditions holds in each layer.
    """

    options: dict[str, float | str]
    mean_groups: float
    together_within: float
    together_across: float
    groups: pd.DataFrame
    homophily: pd.DataFrame


@dataclass(frozen=True)
class Simulation:
    """A simulated network, which `fit` takes as it is.

    Attributes:
        edges: `source`, `target`, `weight` and any `relation`.
        nodes: `node`, `layer`, the `truth` and any `mode`.
        options: The `edges` and `structure` of the fit that suits it.
        seed: Gives the same network again.
    """

    edges: pd.DataFrame
    nodes: pd.DataFrame
    options: dict[str, str]
    seed: int | None = None


def simulation_of(frames: Mapping[str, Frame], labels: Labels) -> Simulation:
    return Simulation(
        table_of(frames["edges"], labels),
        table_of(frames["nodes"], labels),
        row_of(frames["options"]),
        int(row_of(frames["seed"])["seed"]),
    )


@takes_options("prior")
def prior(
    layers: int | Iterable[int] | Mapping[Any, int], **options: Unpack[PriorOptions]
) -> Prior:
    """Works out exactly what a prior implies, as `pexsbm prior` does.

    Args:
        layers: The number of nodes in each layer.
    """
    sizes = layers.values() if isinstance(layers, Mapping) else layers
    frames = _engine.describe_prior(Call({"layer_sizes": sizes, **options}))
    return Prior(
        row_of(frames["parameters"]),
        **row_of(frames["implied"]),
        groups=table_of(frames["groups"], {}),
        homophily=table_of(frames["homophily"], {}),
    )


@takes_options("simulate")
def simulate(scenario: FilePath, **options: Unpack[SimulateOptions]) -> Simulation:
    """Draws the network that `pexsbm simulate` would write.

    Args:
        scenario: paper-1, paper-2, counts-1, real-1, a study file, or a stored fit's path. For
            a fit in memory, use `Fit.simulate`.
        seed: By default the one that a study file states, or else a fresh one. With `replicate`
            it is the study's, which is 1 unless the study says otherwise.
    """
    return simulation_of(
        _engine.simulate(Call({"scenario": scenario, **options, **fresh_seed()})), {}
    )
