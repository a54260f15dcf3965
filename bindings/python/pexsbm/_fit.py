"""A fit, and what it predicts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _arviz, _engine, _plots
from ._cached import cached_property
from ._call import Call, fresh_seed, takes_options
from ._errors import InputError
from ._models import Simulation, simulation_of
from ._options import PredictOptions
from ._outputs import Frame, NodeIndex, row_of, table_of
from ._values import FilePath, Labels

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Prediction:
    """What a fit expects of new nodes.

    Attributes:
        groups: Of the new nodes. A number beyond the fit's own is a new group.
        similarity: The probability that a new node, in a row, shares a group with each node.
        edges: `source`, `target` and the `probability` of an edge, for each pair with a new node.
        scores: With `observed`: `edge_auc`, `log_predictive` and its `log_predictive_se`.
    """

    groups: pd.Series[int]
    similarity: pd.DataFrame
    edges: pd.DataFrame
    scores: dict[str, float]


class Text(str):
    """Text that a console shows as it is."""

    def __repr__(self) -> str:
        return str(self)


class Fit:
    """Draws of the groups, with their summaries. `fit`, `summarize` and `load` make one.

    Tables have the columns of the program's CSV files of the same names. Groups count from 1.
    """

    def __init__(self, engine: _engine.Fit, labels: Labels, options: Mapping[str, Any]) -> None:
        self._engine = engine
        self._labels = labels
        self._options = {name: options.get(name) for name in ("threads", "quiet")}

    def _call(self, **arguments: Any) -> Call:
        return Call(self._options | arguments)

    def _table(self, name: str) -> Frame:
        return self._engine.table(name, self._call())

    def _by_chain(self, name: str) -> dict[str, NDArray[np.float64]]:
        return {key: values.reshape(self.chains, -1) for key, values in self._table(name)}

    @cached_property
    def _nodes(self) -> Frame:
        return self._table("nodes")

    @cached_property
    def _index(self) -> NodeIndex:
        return NodeIndex(self._nodes, self._labels)

    @cached_property
    def groups(self) -> pd.Series[int]:
        """The estimate: each node's group."""
        return self._index.groups(self._nodes)

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """Each node's `layer`, `group` and any `mode`, in the order of `draws`."""
        return self._index.table(self._nodes)

    @cached_property
    def measures(self) -> dict[str, float]:
        """`loo`, `waic`, `rhat`, `ess` and the others that apply, named as in replicates.csv."""
        return row_of(self._table("measures"))

    @cached_property
    def warnings(self) -> list[str]:
        """Why not to trust the fit yet. Empty if the checks pass."""
        return list(self._table("warnings")[0][1])

    @cached_property
    def similarity(self) -> pd.DataFrame:
        """The probability that two nodes share a group."""
        return self._index.matrix(self._table("similarity")[0][1])

    @cached_property
    def certainty(self) -> pd.DataFrame:
        """The `probability` of each node's group, its `runner_up`, and the `chain_gap`."""
        return self._index.table(self._table("certainty"))

    @cached_property
    def credible_ball(self) -> pd.DataFrame:
        """The three bounds of the 95% credible ball, a partition in each column."""
        return self._index.table(self._table("credible_ball"))

    @cached_property
    def blocks(self) -> pd.DataFrame:
        """The edge probability or mean weight from `group` to `other_group`, with its interval."""
        return table_of(self._table("blocks"), {})

    @cached_property
    def propensities(self) -> pd.DataFrame:
        """Each node's `propensity` for edges, with its interval, if the degrees are corrected."""
        return table_of(self._table("propensities"), self._labels)

    @cached_property
    def unobserved(self) -> pd.DataFrame:
        """The `probability` of an edge for each pair that is unobserved or hidden."""
        whatever_its_size = self._call(similarity=True)
        return table_of(self._engine.table("unobserved", whatever_its_size), self._labels)

    @cached_property
    def model(self) -> str | None:
        """As in `models`: "paper", "learnt+corrected" and so on. None for another sampler's."""
        name = row_of(self._table("about")).get("model")
        return None if name is None else str(name)

    @cached_property
    def models(self) -> pd.DataFrame:
        """The `score` of each candidate `model`, and which was `chosen`. Empty if it was stated."""
        return table_of(self._table("models"), {})

    @cached_property
    def fit_checks(self) -> pd.DataFrame:
        """Each `statistic` as `observed`, with its interval in networks drawn from the fit."""
        return table_of(self._table("fit_checks"), {})

    @cached_property
    def details(self) -> dict[str, float]:
        """Each R-hat and effective sample size, and the rest of details.csv."""
        columns = dict(self._table("details"))
        return (
            dict(zip(columns["quantity"], columns["value"].tolist(), strict=True))
            if columns
            else {}
        )

    @cached_property
    def chains(self) -> int:
        """How many there are."""
        return int(row_of(self._table("about"))["chains"])

    @cached_property
    def seed(self) -> int | None:
        """Gives the same draws again. None for those of another sampler."""
        seed = row_of(self._table("about")).get("seed")
        return None if seed is None else int(seed)

    @cached_property
    def draws(self) -> NDArray[np.uint16]:
        """Each draw's groups, by chain, draw and node. Labels count in order of appearance."""
        labels: NDArray[np.uint16] = self._table("draws")[0][1]
        return labels.reshape(self.chains, -1, len(self._index.keys))

    @cached_property
    def traces(self) -> dict[str, NDArray[np.float64]]:
        """What the checks look at, and the log posterior `lp`, by chain and draw."""
        return self._by_chain("traces")

    def summary(self) -> str:
        """The answer, the groups and the measures, as the program prints them."""
        return Text(self._engine.text("summary", self._call()))

    def report(self) -> str:
        """The page of report.html, which is also what a notebook shows."""
        return self._engine.text("report", self._call())

    def plot(
        self,
        kind: Literal["network", "similarity", "adjacency", "trace"] = "network",
        *,
        relation: str | None = None,
        ax: Axes | None = None,
    ) -> Axes:
        """Draws with Matplotlib, on `ax` or a new figure. Above 300 nodes it shows a sample.

        The network has the edges of all relations and the adjacency matrix those of the first,
        unless `relation` names one. Unobserved pairs are grey in the matrix.
        """
        if kind == "trace":
            return _plots.plot_trace(self._by_chain("warmup"), self.traces, ax)
        picture = _plots.Picture(self._engine.picture(self._call()), self._nodes)
        return _plots.plot_nodes(kind, picture, relation, ax)

    @takes_options("predict")
    def predict(
        self,
        new: Any = None,
        *,
        layers: Any = None,
        observed: Any = None,
        **options: Unpack[PredictOptions],
    ) -> Prediction:
        """Predicts the groups and edges of new nodes from their layers, as `pexsbm predict` does.

        Args:
            new: Their layers, as a list or by name; or a data frame or file with the columns
                `node`, `layer` and, if the network is bipartite, `mode`.
            layers: The column of `new` that has the layers; or without `new`, the layers.
            observed: A network with the new nodes' edges, to score the prediction against. The
                other arguments say how it is read.
        """
        arguments: dict[str, Any] = {"new": new, "layers": layers, "observed": observed, **options}
        if new is None and layers is None:
            raise InputError("give the layers of the new nodes, as `new`")
        if new is None:
            arguments |= {"new": [layers] if isinstance(layers, str) else layers, "layers": None}
        elif layers is not None and not isinstance(layers, str):
            raise InputError("beside `new`, `layers` can only name one of its columns")
        elif isinstance(new, str) and new in dict(self._nodes)["layer"]:
            arguments["new"] = [new]
        call = Call(self._options | arguments, self._labels)
        frames = self._engine.predict(call)
        index = NodeIndex(frames["nodes"], call.labels)
        added = list(range(len(self._index.keys), len(index.keys)))
        return Prediction(
            index.groups(frames["nodes"], added),
            index.matrix(frames["similarity"][0][1], added),
            table_of(frames["edges"], call.labels),
            _scores_of(dict(frames["scores"])),
        )

    def simulate(self, *, seed: int | None = None, replicate: int | None = None) -> Simulation:
        """Draws a network on the same nodes from the posterior predictive.

        Its `truth` is the groups of one draw. Each `seed` or `replicate` gives another network.
        """
        call = self._call(seed=seed, replicate=replicate, **fresh_seed())
        return simulation_of(self._engine.simulate(call), self._labels)

    def to_arviz(self, *, z: bool = False) -> Any:
        """The traces, as ArviZ's DataTree or, before its version 1, its InferenceData.

        Its R-hat and effective sample sizes of `posterior` are those of `details`. There is no
        pointwise log-likelihood, so its WAIC and LOO refuse: use `measures["loo"]` and `compare`.

        Args:
            z: Adds each draw's groups. They are labels, whose mean or R-hat says nothing.
        """
        labels = (self.draws, self._index.keys) if z else None
        return _arviz.to_arviz(self.traces, self._by_chain("warmup"), labels)

    def save(self, path: FilePath) -> None:
        """Writes a results directory, or a lone file if `path` ends in .h5. `load` opens either.

        Nothing else is ever overwritten. The files have the names of nodes as text.
        """
        self._engine.save(self._call(path=path))

    def __repr__(self) -> str:
        lines = [self._engine.text("answer", self._call())]
        return "\n".join(lines + [f"Warning: {warning}" for warning in self.warnings])

    def _repr_html_(self) -> str:
        return _engine.embedded(self.report())

    def __reduce__(self) -> tuple[Callable[..., Fit], tuple[Any, ...]]:
        stored = self._engine.stored_bytes(self._call())
        if not stored:
            raise TypeError(
                "the summary of other draws cannot be pickled; give `summarize` an `out`"
            )
        return _restore, (stored, self._labels)


def _scores_of(columns: Mapping[str, Any]) -> dict[str, float]:
    rows: Iterable[Any] = zip(
        *(columns.get(name, []) for name in ("measure", "value", "se")), strict=True
    )
    scores = {}
    for measure, value, error in rows:
        scores[measure] = float(value)
        if not np.isnan(error):
            scores[measure + "_se"] = float(error)
    return scores


# Pickles name this function and its module, so both must stay.
def _restore(stored: bytes, labels: Labels) -> Fit:
    return Fit(_engine.restore_fit(stored, Call({})), labels, {"quiet": True})


def load(path: FilePath, *, threads: int | None = None, quiet: bool = False) -> Fit:
    """Opens a fit that `Fit.save` or the program wrote: its directory, or any fit's .h5 file.

    Summaries beyond `groups` and `measures` are made from the draws when they are first needed.
    """
    options = {"threads": threads, "quiet": quiet}
    return Fit(_engine.open_fit(Call({"path": path, **options})), {}, options)
