"""Written by scripts/write_package_options.py from the table of options. Do not edit."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from ._values import FilePath


class FitOptions(TypedDict, total=False):
    layer_column: str | None
    format: str | None
    symmetrize: bool
    encoding: str | None
    sheet: str | None
    header: bool | None
    threshold: float | None
    first_id: int | None
    structure: Literal["undirected", "directed", "bipartite", "two-role"] | None
    relations: str | Iterable[str] | None
    merge_relations: bool
    columns: str | Mapping[str, str | int | None] | None
    repeats: Literal["sum", "once", "max"] | None
    missing: Any | None
    hide: float | None
    prior: str | None
    theta: float | str | None
    theta0: float | str | None
    sigma: float | str | None
    sigma0: float | str | None
    edges: Literal["binary", "counts", "real"] | None
    a: float | str | None
    b: float | str | None
    mean: float | str | None
    kappa: float | str | None
    model: Literal["auto", "paper"] | None
    block_prior: Literal["fixed", "learnt", "auto"] | None
    degrees: Literal["equal", "corrected", "auto"] | None
    weights: str | None
    scale: float | str | None
    use_layers: bool | None
    sampler: Literal["auto", "gibbs", "tempered"] | None
    init: Literal["spread", "singletons", "one", "random"] | None
    chains: int | Literal["auto"] | None
    sweeps: int | Literal["auto"] | None
    effort: float | None
    burn_in: int | Literal["auto"] | None
    thin: int | None
    estimate: Literal["vi", "bound"] | None
    max_groups: int | Literal["auto"] | None
    seed: int | None
    out: FilePath | None
    max_time: float | str | None
    checkpoint_every: float | str | None
    threads: int | None
    similarity: bool
    quiet: bool


class SummarizeOptions(TypedDict, total=False):
    layer_column: str | None
    format: str | None
    symmetrize: bool
    encoding: str | None
    sheet: str | None
    header: bool | None
    threshold: float | None
    first_id: int | None
    structure: Literal["undirected", "directed", "bipartite", "two-role"] | None
    relations: str | Iterable[str] | None
    merge_relations: bool
    columns: str | Mapping[str, str | int | None] | None
    repeats: Literal["sum", "once", "max"] | None
    missing: Any | None
    edges: Literal["binary", "counts", "real"] | None
    a: float | str | None
    b: float | str | None
    mean: float | str | None
    kappa: float | str | None
    chains: int | Literal["auto"] | None
    estimate: Literal["vi", "bound"] | None
    max_groups: int | Literal["auto"] | None
    out: FilePath | None
    threads: int | None
    similarity: bool
    quiet: bool


class PredictOptions(TypedDict, total=False):
    format: str | None
    symmetrize: bool
    encoding: str | None
    sheet: str | None
    header: bool | None
    threshold: float | None
    first_id: int | None
    merge_relations: bool
    columns: str | Mapping[str, str | int | None] | None
    repeats: Literal["sum", "once", "max"] | None
    missing: Any | None


class RunOptions(TypedDict, total=False):
    sampler: Literal["auto", "gibbs", "tempered"] | None
    chains: int | Literal["auto"] | None
    sweeps: int | Literal["auto"] | None
    effort: float | None
    burn_in: int | Literal["auto"] | None
    seed: int | None
    data: FilePath | None
    only: str | Iterable[str] | None
    replicates: int | None
    redo: bool
    max_time: float | str | None
    checkpoint_every: float | str | None
    threads: int | None
    similarity: bool
    quiet: bool


class PriorOptions(TypedDict, total=False):
    prior: str | None
    theta: float | str | None
    theta0: float | str | None
    sigma: float | str | None
    sigma0: float | str | None
    target_groups: float | None


class SimulateOptions(TypedDict, total=False):
    seed: int | None
    size: int | None
    replicate: int | None
    name: str | None
    signal: float | None
    density: float | None
    mean_degree: float | None
    layer_noise: float | None
