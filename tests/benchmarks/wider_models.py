"""Measures the tables of docs/models.md. Run it through scripts/benchmark.sh wider."""

import argparse
import csv
import statistics
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from measuring import measure, processor

LEARNT = ["--block-prior", "learnt"]
CORRECTED = [*LEARNT, "--degrees", "corrected"]
LOGNORMAL = ["--weights", "lognormal"]
# Each network's flags for the paper's model, and those that a wider model adds.
PLANTED: dict[str, tuple[list[str], list[str]]] = {
    "hubs": ([], CORRECTED),
    "hubs_only": ([], CORRECTED),
    "many_groups": ([], LEARNT),
    "uneven": ([], CORRECTED),
    "bursty_counts": (["--edges", "counts"], LOGNORMAL),
    "sparse_amounts": (["--edges", "real"], LOGNORMAL),
}
# The network, its nodes, and the further arguments of wider_costs.
TIMED = [("lazega", "lazega", "binary"), ("jazz", "jazz", "binary"), ("email", "email", "binary"),
         ("email_directed", "email", "binary directed"), ("polblogs", "polblogs", "binary"),
         ("hep-th", "hep-th", "binary"), ("school_counts", "school", "counts"),
         ("brain_real", "brain", "real")]


def cell_of(program: Path, files: Sequence[tuple[Path, Path]], flags: list[str]) -> str:
    """The median adjusted Rand index, if the truth is known, and the median number of groups."""
    rows = []
    for network, nodes in files:
        with tempfile.TemporaryDirectory() as out:
            measure(program, "fit", network, "--nodes", nodes, *flags, "--out", out, "--quiet")
            with open(Path(out, "replicates.csv"), newline="") as file:
                rows.append(next(csv.DictReader(file)))
    groups = statistics.median(float(row["groups"]) for row in rows)
    if not rows[0]["ari"]:
        return f"({groups:.0f})"
    return f"{statistics.median(float(row['ari']) for row in rows):.3f} ({groups:.0f})"


def print_recovery(arguments: argparse.Namespace, scratch: Path) -> None:
    def row(name: str, files: Sequence[tuple[Path, Path]], common: list[str], wider: list[str],
            sweeps: int = 1000) -> None:
        cells = [cell_of(arguments.build / "pexsbm", files,
                         [*common, *flags, "--sweeps", str(sweeps)])
                 for flags in (["--model", "paper"], wider)]
        print(f"| `{name}` | `{' '.join(wider)}` | {' | '.join(cells)} |", flush=True)

    print("| Network | Flags | The paper's | Wider |\n|---|---|--:|--:|")
    folders = [scratch / str(seed) for seed in range(1, 6)] if arguments.planted else []
    for folder in folders:
        measure(sys.executable, arguments.planted, folder, folder.name)
    for name, (common, wider) in PLANTED.items() if folders else []:
        row(name, [(folder / f"{name}.csv", folder / f"{name}_nodes.csv") for folder in folders],
            common, wider)
    challenge, real = arguments.data / "challenge", arguments.data / "real"
    for size in (1000, 5000):
        row(f"challenge {size}", [(challenge / f"{size}.csv.gz", challenge / f"{size}_nodes.csv")],
            ["--structure", "directed"], CORRECTED, sweeps=250)
    for wider in (LOGNORMAL, ["--weights", "negative-binomial"]):
        row("school_counts", [(real / "school_counts.csv", real / "school_nodes.csv")],
            ["--edges", "counts"], wider)


def print_costs(arguments: argparse.Namespace) -> None:
    print("| Network | Model | Groups | `auto` | `gibbs` |\n|---|---|--:|--:|--:|")
    real = arguments.data / "real"
    for network, nodes, words in TIMED:
        auto, gibbs = ([line.split() for line in measure(
            arguments.build / "tests/wider_costs", real / f"{network}.csv",
            real / f"{nodes}_nodes.csv", sampler, *words.split()).output.splitlines()]
            for sampler in ("auto", "gibbs"))
        for (model, ratio, _, groups), (_, other, _, _) in zip(auto, gibbs, strict=True):
            print(f"| `{network}` | {model} | {float(groups):.0f} | {ratio} | {other} |",
                  flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--data", type=Path, required=True, help="has real/ and challenge/")
    parser.add_argument("--planted", type=Path,
                        help="a Python script that writes the planted networks, given FOLDER SEED")
    parser.add_argument("--only", choices=["recovery", "costs"])
    arguments = parser.parse_args()
    print(f"On {processor()}:\n")
    if arguments.only != "costs":
        with tempfile.TemporaryDirectory() as scratch:
            print_recovery(arguments, Path(scratch))
    if arguments.only != "recovery":
        print_costs(arguments)


if __name__ == "__main__":
    main()
