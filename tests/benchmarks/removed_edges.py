"""Measures how well removed edges are ranked, beside graph-tool. Run it through
scripts/benchmark.sh removed."""

import argparse
import csv
import importlib
import math
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from measuring import measure, processor

NETWORKS = ["lazega", "brain", "jazz", "school", "celegans", "usair", "email", "polblogs"]
CORRECTED = ["--block-prior", "learnt", "--degrees", "corrected"]
# The last is compared with graph-tool.
MODELS = {"The paper's": [], "Corrected": CORRECTED, "Also `a`": [*CORRECTED, "--a", "gamma:1,1"]}
# None of these has type annotations that Debian's mypy accepts.
h5py, np, stats = map(importlib.import_module, ["h5py", "numpy", "scipy.stats"])
Array = Any


class Split:
    """A network less a random tenth of its edges."""

    def __init__(self, data: Path, name: str, seed: int) -> None:
        self.nodes, self.seed = data / f"{name}_nodes.csv", seed
        with open(self.nodes, newline="") as file:
            self.names = [row["node"] for row in csv.DictReader(file)]
        position = {node: index for index, node in enumerate(self.names)}
        with open(data / f"{name}.csv", newline="") as file:
            edges = [sorted(position[row[end]] for end in ("source", "target"))
                     for row in csv.DictReader(file)]
        edges = np.random.default_rng(seed).permutation(edges)
        self.removed, self.kept = np.split(edges, [len(edges) // 10])

    def auc(self, scores: Array) -> float:
        """Of the removed edges against every pair that never had one."""
        is_gap = np.triu(np.ones(scores.shape, bool), 1)
        is_gap[tuple(np.concatenate([self.removed, self.kept]).T)] = False
        count = len(self.removed)
        ranks = stats.rankdata(np.concatenate([scores[tuple(self.removed.T)], scores[is_gap]]))
        return float((ranks[:count].mean() - (count + 1) / 2) / is_gap.sum())

    def ends_between(self, groups: Array) -> Array:
        """The edges between each two groups, with those inside one counted twice."""
        ends = np.zeros((groups.max() + 1,) * 2)
        np.add.at(ends, tuple(groups[self.kept].T), 1)
        return ends + ends.T


def ours(build: Path, split: Split, flags: list[object], scratch: Path) -> tuple[float, float]:
    """The AUC, and the mean number of groups."""
    with open(scratch / "edges.csv", "w", newline="") as file:
        csv.writer(file).writerows([["source", "target"], *np.array(split.names)[split.kept]])
    shutil.rmtree(scratch / "out", ignore_errors=True)
    measure(build / "pexsbm", "fit", scratch / "edges.csv", "--nodes", split.nodes, *flags,
            "--model", "paper", "--seed", split.seed, "--out", scratch / "out", "--quiet")
    stored = next((scratch / "out").rglob("*.h5"))
    subprocess.run([build / "tests/pair_probabilities", stored, scratch / "scores"], check=True)
    scores = np.zeros((len(split.names),) * 2)
    scores[np.triu_indices(len(scores), 1)] = np.fromfile(scratch / "scores")
    with h5py.File(stored) as file:
        return split.auc(scores), float(file["posterior/groups"][...].mean())


def nested_rates(split: Split, levels: list[Array]) -> Array:
    """The posterior mean number of edges of each pair under the nested, degree-corrected model.
    Each level shares out the edges of the one above by a uniform Dirichlet law, and each group its
    edges' ends among its nodes."""
    groups = [np.unique(level, return_inverse=True)[1] for level in levels]
    groups.append(np.zeros_like(groups[0]))
    rates = split.ends_between(groups[-1]) / 2
    for lower, upper in zip(groups[-2::-1], groups[:0:-1], strict=True):
        parent = np.zeros(lower.max() + 1, int)
        parent[lower] = upper
        children = np.bincount(parent)
        blocks = (np.outer(children, children) + np.diag(children) + split.ends_between(upper)
                  ) / (1 + np.eye(len(children)))
        edges = split.ends_between(lower) / (1 + np.eye(len(parent)))
        rates = (rates / blocks)[np.ix_(parent, parent)] * (edges + 1)
    weights = 1.0 + np.bincount(split.kept.ravel(), minlength=len(split.names))
    shares = weights / np.bincount(groups[0], weights)[groups[0]]
    rates *= 1 + np.eye(len(rates))
    return rates[np.ix_(groups[0], groups[0])] * np.outer(shares, shares)


def graph_tool_chain(split: Split, chain: int) -> Array:
    """From its own search, 200 merge-split sweeps of burn-in and then 100 draws, 5 apart."""
    graph_tool = importlib.import_module("graph_tool")
    inference = importlib.import_module("graph_tool.inference")
    graph_tool.openmp_set_num_threads(1)
    graph_tool.seed_rng(100 * split.seed + chain)
    np.random.seed(100 * split.seed + chain)
    graph = graph_tool.Graph(directed=False)
    graph.add_vertex(len(split.names))
    graph.add_edge_list(split.kept)
    state = inference.minimize_nested_blockmodel_dl(graph)
    state.multiflip_mcmc_sweep(niter=200)
    scores = np.zeros((len(split.names),) * 2)
    for _ in range(100):
        state.multiflip_mcmc_sweep(niter=5)
        levels = [np.arange(len(split.names))]
        for groups in state.get_bs():
            levels.append(np.asarray(groups)[levels[-1]])
        scores += nested_rates(split, levels[1:])
    return scores


def theirs(split: Split) -> float:
    with ProcessPoolExecutor() as pool:
        return split.auc(sum(pool.map(graph_tool_chain, [split] * 4, range(4))))


def cells_of(arguments: argparse.Namespace, name: str, scratch: Path) -> Iterator[str]:
    splits = [Split(arguments.data, name, seed) for seed in range(1, arguments.splits + 1)]
    yield f"`{name}`"
    for flags in MODELS.values():
        aucs, groups = zip(*(ours(arguments.build, split,
                                  [*flags, "--sweeps", arguments.sweeps], scratch)
                             for split in splits), strict=True)
        yield f"{statistics.mean(aucs):.3f} | {statistics.mean(groups):.0f}"
    rivals = [theirs(split) for split in splits]
    leads = [own - rival for own, rival in zip(aucs, rivals, strict=True)]
    error = statistics.stdev(leads) / math.sqrt(len(leads)) if len(leads) > 1 else math.nan
    yield f"{statistics.mean(rivals):.3f}"
    yield f"{statistics.mean(leads):+.3f} ({error:.3f})".replace("-", "−")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--data", type=Path, required=True, help="has NAME.csv and NAME_nodes.csv")
    parser.add_argument("--only", default=",".join(NETWORKS), help="default: %(default)s")
    parser.add_argument("--splits", type=int, default=3, help="default: %(default)s")
    parser.add_argument("--sweeps", default="2000", help="or auto; default: %(default)s")
    arguments = parser.parse_args()
    print(f"On {processor()}:\n\n| Network | {' | Groups | '.join(MODELS)} | Groups | graph-tool | "
          f"Difference |\n|---|{'--:|' * (2 * len(MODELS) + 2)}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.only.split(","):
            print(f"| {' | '.join(cells_of(arguments, name, Path(scratch)))} |", flush=True)


if __name__ == "__main__":
    main()
