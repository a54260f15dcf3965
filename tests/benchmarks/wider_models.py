"""Measures the tables of docs/models.md and docs/choosing.md, for scripts/benchmark.sh wider."""

import argparse
import csv
import statistics
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from measuring import Usage, measure, only_row, processor
from real_networks import NETWORKS

PLANTED = {"hubs": [], "hubs_only": [], "many_groups": [], "uneven": [],
           "bursty_counts": ["--edges", "counts"], "sparse_amounts": ["--edges", "real"]}
REAL: dict[str, list[str]] = {name: [] for name in NETWORKS} | {
    "school_counts": ["--edges", "counts"], "brain_real": ["--edges", "real"],
    "summits": [], "managers": ["--structure", "directed"],
    "email_directed": ["--structure", "directed"]}
# The network, its nodes, and the further arguments of wider_costs.
TIMED = [("lazega", "lazega", "binary"), ("jazz", "jazz", "binary"), ("email", "email", "binary"),
         ("email_directed", "email", "binary directed"), ("polblogs", "polblogs", "binary"),
         ("hep-th", "hep-th", "binary"), ("school_counts", "school", "counts"),
         ("brain_real", "brain", "real")]


def fit(program: Path, files: tuple[Path, Path], *flags: object) -> tuple[Usage, dict[str, str]]:
    """What it took, and its measures with the `model` that it chose."""
    with tempfile.TemporaryDirectory() as out:
        usage = measure(program, "fit", files[0], "--nodes", files[1], *flags, "--out", out)
        found = only_row(Path(out, "replicates.csv"))
        for path in Path(out).glob("models.csv"):
            models = csv.DictReader(path.read_text().splitlines())
            found["model"] = next(row["model"] for row in models if row["chosen"] == "1")
    return usage, found


def cell_of(fits: list[dict[str, str]]) -> str:
    """The median adjusted Rand index, and the median number of groups."""
    ari, groups = (statistics.median(float(each[name]) for each in fits)
                   for name in ("ari", "groups"))
    return f"{ari:.3f} ({groups:.0f})"


def print_recovery(arguments: argparse.Namespace, scratch: Path) -> None:
    def row(name: str, networks: Sequence[tuple[Path, Path]], *flags: object) -> None:
        paper, chosen = ([fit(arguments.build / "pexsbm", files, *flags, "--model", model)[1]
                          for files in networks] for model in ("paper", "auto"))
        models = ", ".join(f"{model} ({times})" for model, times
                           in Counter(each["model"] for each in chosen).most_common())
        print(f"| `{name}` | {cell_of(paper)} | {cell_of(chosen)} | {models} |", flush=True)

    print("| Network | The paper's | Default | Chosen models |\n|---|--:|--:|---|")
    folders = [scratch / str(seed) for seed in range(1, 6)] if arguments.planted else []
    for folder in folders:
        measure(sys.executable, arguments.planted, folder, folder.name)
    for name, flags in PLANTED.items() if folders else []:
        row(name, [(folder / f"{name}.csv", folder / f"{name}_nodes.csv") for folder in folders],
            *flags, "--sweeps", 1000)
    challenge = arguments.data / "challenge"
    for size in (1000, 5000):
        row(f"challenge {size}", [(challenge / f"{size}.csv.gz", challenge / f"{size}_nodes.csv")],
            "--structure", "directed", "--sweeps", 250)


def print_choices(arguments: argparse.Namespace) -> None:
    print("| Network | Chosen model | Groups | Converges | Misfit | CPU seconds | Extra cost |\n"
          "|---|---|--:|---|---|--:|--:|")
    real, program = arguments.data / "real", arguments.build / "pexsbm"
    for name, flags in REAL.items():
        files = (real / f"{name}.csv", real / f"{name.split('_')[0]}_nodes.csv")
        whole, found = fit(program, files, *flags)
        # It has the same pilots and as many replicated networks, and little else.
        extra, _ = fit(program, files, *flags, "--chains", 1, "--sweeps", 125)
        passes, misfit = ("yes" if found[key] == "1" else "no" for key in ("converged", "misfit"))
        print(f"| `{name}` | {found['model']} | {found['groups']} | {passes} | {misfit} | "
              f"{whole.cpu_seconds:.0f} | "
              f"{extra.cpu_seconds / (whole.cpu_seconds - extra.cpu_seconds):.2f}× |", flush=True)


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
    parser.add_argument("--only", choices=["recovery", "choices", "costs"])
    arguments = parser.parse_args()
    print(f"On {processor()}:\n")
    if arguments.only in (None, "recovery"):
        with tempfile.TemporaryDirectory() as scratch:
            print_recovery(arguments, Path(scratch))
    if arguments.only in (None, "choices"):
        print_choices(arguments)
    if arguments.only in (None, "costs"):
        print_costs(arguments)


if __name__ == "__main__":
    main()
