"""Measures the tables of docs/convergence.md. Run it through scripts/benchmark.sh real."""

import argparse
import importlib
import itertools
import math
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from measuring import Usage, measure, only_row, processor

NETWORKS = ["lazega", "hospital", "football", "brain", "jazz", "school", "celegans", "usair",
            "caltech", "email", "polblogs", "hep-th"]


@dataclass
class Fitted:
    path: Path
    usage: Usage
    measures: dict[str, str]
    estimate: list[int]
    chains: int
    is_pool: bool
    scores: list[float]

    @property
    def passes(self) -> bool:
        return "may not describe the posterior" not in self.usage.output


def score(log_likelihood: float, groups: list[int]) -> float:
    """The log posterior under a Dirichlet process with concentration 4, less its constant."""
    return log_likelihood + sum(math.log(4) + math.lgamma(n) for n in Counter(groups).values())


def vi_bits(first: list[int], second: list[int]) -> float:
    def entropy(counts: Counter[int] | Counter[tuple[int, int]]) -> float:
        return -sum(n / len(first) * math.log2(n / len(first)) for n in counts.values())
    joint = Counter(zip(first, second, strict=True))
    return 2 * entropy(joint) - entropy(Counter(first)) - entropy(Counter(second))


def fit(program: Path, data: Path, name: str, seed: int, scratch: Path) -> Fitted:
    out = scratch / f"{name}-{seed}"
    usage = measure(program, "fit", data / f"{name}.csv", "--nodes", data / f"{name}_nodes.csv",
                    "--model", "paper", "--seed", seed, "--out", out, "--quiet")
    (path,) = out.rglob("*.h5")
    # It has no type annotations.
    with importlib.import_module("h5py").File(path) as file:
        ends = zip(file["sample_stats/total_log_likelihood"][:, -1], file["posterior/z"][:, -1],
                   strict=True)
        scores = [score(value, groups.tolist()) for value, groups in ends]
        estimate = file["summary/estimate"][...].tolist()
    return Fitted(path, usage, only_row(out / "replicates.csv"), estimate, len(scores),
                  "short chains" in usage.output, scores)


def span(values: list[float], decimals: int) -> str:
    low, high = (f"{value:,.{decimals}f}".replace("-", "−") for value in (min(values), max(values)))
    return low if low == high else f"{low} to {high}"


def row_of(name: str, fits: list[Fitted]) -> str:
    def over_seeds(column: str, decimals: int) -> str:
        return span([float(each.measures[column]) for each in fits], decimals)
    distances = [vi_bits(a.estimate, b.estimate) for a, b in itertools.combinations(fits, 2)]
    cells = [f"`{name}`", str(len(fits[0].estimate)),
             f"{sum(each.passes for each in fits)} of {len(fits)}",
             span([each.usage.seconds for each in fits], 0),
             span([each.chains for each in fits], 0), over_seeds("similarity_gap", 2),
             over_seeds("settled", 2), span(distances, 2) if distances else "",
             span([value for each in fits if each.is_pool for value in each.scores], 0)
             if any(each.is_pool for each in fits) else ""]
    return f"| {' | '.join(cells)} |"


def longer_row(build: Path, name: str, fits: list[Fitted]) -> str:
    """The shortest of the fits is lengthened, and all are compared with that."""
    paths = [each.path for each in sorted(fits, key=lambda each: int(each.measures["sweeps"]))]
    lines = measure(build / "tests/longer_fit", *paths).output.splitlines()
    gaps, distances, losses, passes = ([float(line.split()[i]) for line in lines] for i in range(4))
    return (f"| `{name}` | {span(gaps, 2)} | {span(distances, 2)} | {span(losses, 3)} | "
            f"{'yes' if passes[0] else 'no'} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--data", type=Path, required=True, help="has NAME.csv and NAME_nodes.csv")
    parser.add_argument("--only", default=",".join(NETWORKS), help="default: %(default)s")
    parser.add_argument("--seeds", type=int, default=3, help="from 1 to this; default 3")
    parser.add_argument("--longer", action="store_true",
                        help="compare the fits that pass with one ten times as long")
    arguments = parser.parse_args()
    print(f"On {processor()}:\n\n| Network | Nodes | Pass | Seconds | Chains | Gap | Settled | "
          f"VI between seeds | Pooled chains' scores |\n|---|{'--:|' * 8}")
    with tempfile.TemporaryDirectory() as scratch:
        passed = {}
        for name in arguments.only.split(","):
            fits = [fit(arguments.build / "pexsbm", arguments.data, name, seed, Path(scratch))
                    for seed in range(1, arguments.seeds + 1)]
            print(row_of(name, fits), flush=True)
            if any(each.passes for each in fits):
                passed[name] = [each for each in fits if each.passes]
        if not arguments.longer:
            return
        print("\n| Network | Largest difference in similarity | VI between estimates | Extra loss "
              "| The long run passes |\n|---|--:|--:|--:|---|")
        for name, fits in passed.items():
            print(longer_row(arguments.build, name, fits), flush=True)


if __name__ == "__main__":
    main()
