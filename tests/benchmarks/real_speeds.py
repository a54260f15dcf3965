"""The parts of docs/performance.md on real networks, and on planted ones that are as uncertain."""

import statistics
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from measuring import Rows, Usage, graph_tool_seconds, measure, only_row, planted_study

FIRST_RELEASE = "6c30539"
SOURCE = Path(__file__).resolve().parents[2]
WEIGHTED = {"school_counts": "counts", "brain_real": "real"}


@dataclass
class Fitted:
    usage: Usage
    out: Path

    def measure(self, name: str) -> float:
        return float(only_row(self.out / "replicates.csv")[name])

    @property
    def summary_share(self) -> float:
        seconds = only_row(self.out / "timings.csv")
        return float(seconds["summary_seconds"]) / float(seconds["sampling_seconds"])


def there_and_back(*steps: Callable[[], Fitted], rounds: int = 1) -> list[tuple[Fitted, float]]:
    """Each step's result and mean seconds. A drift in the machine's speed tells on all alike."""
    turns: list[list[Fitted]] = []
    for _ in range(rounds):
        turns += [[step() for step in steps], [step() for step in reversed(steps)][::-1]]
    return [(fits[0], statistics.mean(fit.usage.seconds for fit in fits))
            for fits in zip(*turns, strict=True)]


class RealSpeeds:
    def __init__(self, build: Path, data: Path | None, scratch: Path) -> None:
        self.program, self.costs_program = build / "pexsbm", build / "tests/sweep_costs"
        self.real, self.scratch = data and data / "real", scratch

    def files(self, name: str) -> list[Path]:
        """Empty where the data lack that network."""
        if not self.real or not (self.real / f"{name}.csv").exists():
            return []
        return [self.real / f"{name}.csv", self.real / f"{name.split('_')[0]}_nodes.csv"]

    def fit(self, files: list[Path], sweeps: int, *flags: object, threads: int = 1,
            program: Path | None = None) -> Fitted:
        out = Path(tempfile.mkdtemp(dir=self.scratch))
        # Release 0.1 has the paper's model only.
        model = [] if program else ["--model", "paper"]
        return Fitted(measure(program or self.program, "fit", files[0], "--nodes", files[1], *model,
                              "--sweeps", sweeps, "--burn-in", sweeps // 5, *flags, "--threads",
                              threads, "--out", out, "--quiet"), out)

    def first_command(self, commit: str) -> Fitted:
        """Runs it in a fresh clone, with the system's packages already there."""
        clone = Path(tempfile.mkdtemp(dir=self.scratch))
        measure("git", "clone", "--quiet", SOURCE, clone)
        measure("git", "-C", clone, "checkout", "--quiet", commit)
        return Fitted(measure("env", "-C", clone, f"CCACHE_DIR={clone}/build-cache",
                              "scripts/reproduce.sh"), clone)

    def against_release(self) -> Rows:
        (release, before), (_, now) = there_and_back(lambda: self.first_command(FIRST_RELEASE),
                                                     lambda: self.first_command("HEAD"))
        released = release.out / "build/pexsbm"
        yield ("The README's first command with nothing built, against release 0.1",
               f"{now / before:.2f}× ({now:.0f} s against {before:.0f})")
        for name, sweeps in {"polblogs": 10000, "email": 10000, "caltech": 10000,
                             "hep-th": 1000}.items():
            if files := self.files(name):
                yield f"`{name}`, 4 chains of {sweeps:,}", self.compare(files, sweeps, released)

    def compare(self, files: list[Path], sweeps: int, released: Path) -> str:
        (random, of_random), (old, of_old), (searched, of_searched) = there_and_back(
            lambda: self.fit(files, sweeps, "--init", "random", threads=2),
            lambda: self.fit(files, sweeps, threads=2, program=released),
            lambda: self.fit(files, sweeps, threads=2), rounds=2)
        cells = [f"0.1: {of_old:.0f} s, {old.measure('groups_median'):.0f} groups"]
        cells += [f"{label} starts: {of_old / seconds:.1f}× as fast "
                  f"({seconds:.1f} s, {new.measure('groups_median'):.0f} groups)"
                  for label, new, seconds in [("random", random, of_random),
                                              ("searched", searched, of_searched)]]
        theirs = graph_tool_seconds(sweeps // 100, files[0], searched.out / "partition.csv")
        cells.append(f"{theirs * 400 / searched.usage.cpu_seconds:.0f}× graph-tool's sweeps"
                     if theirs else "graph-tool is not installed")
        return "; ".join(cells)

    def summaries(self) -> Rows:
        """From random starts where a search would count as sampling."""
        runs: dict[str, tuple[int, list[str]]] = {
            name: (10000, []) for name in ("managers", "lazega", "hospital", "football", "summits",
                                           "brain", "jazz", "school", "celegans", "usair")}
        runs |= {name: (2000, ["--edges", edges]) for name, edges in WEIGHTED.items()}
        runs |= {name: (2000, ["--init", "random"]) for name in ("caltech", "email", "polblogs")}
        runs["email_directed"] = (1000, ["--init", "random", "--structure", "directed"])
        runs["hep-th"] = (1000, ["--init", "random"])
        names = [name for name in runs if self.files(name)]
        with ThreadPoolExecutor(2) as pool:
            fits = pool.map(lambda name: self.fit(self.files(name), runs[name][0], *runs[name][1]),
                            names)
            for name, fitted in zip(names, fits, strict=True):
                yield (f"Summaries against sampling: `{name}`, {runs[name][0]:,} sweeps",
                       f"{fitted.summary_share:.2f}×")

    def weights(self) -> Rows:
        for name, edges in WEIGHTED.items():
            if files := self.files(name):
                lines = measure(self.costs_program, *self.files(name.split("_")[0]), "auto",
                                files[0], edges).output.splitlines()
                yield (f"A sweep of `{name}`: binary; as many groups; default",
                       "; ".join(f"{ratio}× ({groups} groups)"
                                 for ratio, groups in map(str.split, lines)))

    def growth(self) -> Rows:
        sizes = [6553, 65535]
        study = planted_study(self.scratch, f"blocks = BLOCKS\nmean_degree = 8\nsizes = {sizes}",
                              inside=0.02, between=0.0007)
        folders = [self.scratch / f"growth-{size}" for size in sizes]
        for size, folder in zip(sizes, folders, strict=True):
            measure(self.program, "simulate", study, "--size", size, "--out", folder)

        def at_each_size(start: str) -> list[Fitted]:
            return [self.fit([folder / "network.csv", folder / "nodes.csv"], 250, "--init", start)
                    for folder in folders]

        starts = ["spread", "random"]
        with ThreadPoolExecutor(2) as pool:
            for start, (few, many) in zip(starts, pool.map(at_each_size, starts), strict=True):
                small, large = few.usage, many.usage
                yield (f"65,535 uncertain nodes against 6,553, `--init {start}`",
                       f"{large.cpu_seconds / small.cpu_seconds:.1f}× the CPU time "
                       f"({large.cpu_seconds:.0f} s) and {large.megabytes / small.megabytes:.1f}× "
                       f"the memory ({large.megabytes:.0f} MB); summaries "
                       f"{many.summary_share:.2f}× the sampling; {many.measure('groups'):.0f} "
                       f"groups, with a loss of {many.measure('loss'):.2f} bits")
