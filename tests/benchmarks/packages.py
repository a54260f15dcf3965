"""Measures a fit from R and from Python against the same fit through the C++ library."""

import argparse
import os
import statistics
import tempfile
from pathlib import Path

from measuring import measure, processor

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SWEEPS = {"lazega": 10000, "football": 10000, "usair": 1000, "polblogs": 200}
REPEATS = 11
THREADS = 2


def install(scratch: Path) -> dict[str, list[object]]:
    """Returns the command that fits from each language."""
    measure(ROOT / "scripts/build_wheel.sh", scratch)
    measure(ROOT / "scripts/build_r_package.sh", scratch)
    measure("/usr/bin/python3", "-m", "venv", scratch / "python")
    measure(scratch / "python/bin/pip", "install", *scratch.glob("*.whl"), "networkx", "pandas")
    measure("R", "CMD", "INSTALL", "--library=" + str(scratch), *scratch.glob("*.tar.gz"))
    os.environ["R_LIBS"] = str(scratch)
    return {
        "Python": [scratch / "python/bin/python", HERE / "package_fit.py"],
        "R": ["Rscript", HERE / "package_fit.R"],
    }


def printed(*words: object) -> tuple[float, float]:
    seconds, waic = measure(*words).output.split()[-2:]
    return float(seconds), float(waic)


def files_of(data: Path, name: str) -> list[Path]:
    return [data / f"{name}.csv", data / f"{name}_nodes.csv"]


def print_costs(library: Path, commands: dict[str, list[object]], data: Path) -> None:
    for name, sweeps in SWEEPS.items():
        work = [*files_of(data, name), sweeps, THREADS]
        # In turns, so that a change in the machine's pace meets all three.
        turns = [
            [printed(library, *work), *(printed(*each, *work, 0) for each in commands.values())]
            for _ in range(REPEATS)
        ]
        if len({waic for turn in turns for _, waic in turn}) > 1:
            raise SystemExit(f"the fits of {name} differ")
        seconds = statistics.median(turn[0][0] for turn in turns)
        ratios = [statistics.median(turn[i][0] / turn[0][0] for turn in turns) for i in (1, 2)]
        cells = " | ".join(f"{ratio:.2f}×" for ratio in ratios)
        print(f"| `{name}`, {sweeps:,} sweeps | {seconds:.1f} s | {cells} |", flush=True)


def print_stops(commands: dict[str, list[object]], data: Path) -> None:
    delays = []
    for command in commands.values():
        stops = [
            printed(*command, *files_of(data, name), 20000, THREADS, after)[0]
            for name in ("polblogs", "hep-th")
            for after in (0.3, 2, 6, 15)
        ]
        delays.append(f"{max(stops):.2f} s")
    print(
        f"| The slowest of 8 stops by Ctrl-C, on `polblogs` and `hep-th` | | {' | '.join(delays)} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--data", type=Path, required=True, help="the real networks")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        commands = install(Path(scratch))
        print(f"On {processor()}:\n\n| Fit | C++ library | Python | R |\n|---|--:|--:|--:|")
        print_costs(arguments.build / "tests/library_fit", commands, arguments.data)
        print_stops(commands, arguments.data)


if __name__ == "__main__":
    main()
