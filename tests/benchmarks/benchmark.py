"""Measures the figures of docs/performance.md. Run it through scripts/benchmark.sh."""

import argparse
import json
import re
import shutil
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import Rows, Usage, graph_tool_seconds, measure, only_row, planted_study, processor
from real_speeds import RealSpeeds

THREE = ["--only", "hdp,hnsp,hdp-hyper"]


class Bench:
    def __init__(self, build: Path, data: Path | None, scratch: Path) -> None:
        self.program, self.sweeps_program = build / "pexsbm", build / "tests/sampler_benchmark"
        self.costs_program = build / "tests/sweep_costs"
        self.data, self.scratch, self.out = data, scratch, scratch / "out"
        self.data_flags: list[object] = ["--data", data] if data else []
        self.scenario = ([data / "table1/scenario2_rep01.csv", data / "table1/nodes.csv"] if data
                         else self.simulate("paper-2", 80))
        self.infinito = ([data / "infinito/adjacency.csv", data / "infinito/nodes.csv"] if data
                         else [])

    def simulate(self, scenario: object, size: int) -> list[Path]:
        folder = self.scratch / str(size)
        measure(self.program, "simulate", scenario, "--size", size, "--out", folder)
        return [folder / "network.csv", folder / "nodes.csv"]

    def run(self, *words: object, threads: int = 2) -> Usage:
        shutil.rmtree(self.out, ignore_errors=True)
        return measure(self.program, *words, "--out", self.out, "--threads", threads, "--quiet")

    def fit(self, files: list[Path], *flags: object) -> tuple[Usage, str]:
        usage = self.run("fit", files[0], "--nodes", files[1], "--model", "paper", *flags)
        vi = only_row(self.out / "replicates.csv")["vi"]
        notes = [f"VI to the truth {float(vi):.3f}"] if vi else []
        notes.append("flagged" if "warning" in usage.output else "not flagged")
        return usage, f"{usage.seconds:.1f} s, {usage.megabytes:.0f} MB; {', '.join(notes)}"

    def google_benchmark(self, pattern: str, field: str, *flags: str) -> dict[str, float]:
        results = self.scratch / "results.json"
        measure(self.sweeps_program, f"--benchmark_filter={pattern}", f"--benchmark_out={results}",
                *flags, *self.scenario, *self.infinito)
        found: dict[str, list[float]] = {}
        for run in json.loads(results.read_text())["benchmarks"]:
            if run["run_type"] == "iteration":
                found.setdefault(run["run_name"].split("/iterations")[0], []).append(run[field])
        return {name: statistics.median(values) for name, values in found.items()}

    def sweeps(self) -> Rows:
        rates = self.google_benchmark("^sweeps/", "items_per_second", "--benchmark_repetitions=5",
                                      "--benchmark_enable_random_interleaving=true")
        tuned = rates["sweeps/tuned"]
        yield ("Algorithm 1 on scenario 2, 80 nodes, against the plain twin",
               f"{tuned / rates['sweeps/plain']:.0f}× ({1e9 / tuned:.0f} ns a node update against "
               f"{1e9 / rates['sweeps/plain']:.0f})")
        seconds = graph_tool_seconds(10000, self.scenario[0])
        yield ("The same against graph-tool's Gibbs sweep",
               f"{seconds * tuned / 800_000:.0f}×" if seconds else "graph-tool is not installed")
        yield ("Recording, summarising and storing that fit, against its sweeps",
               f"{tuned / rates['sweeps/whole_fit'] - 1:.2f}×")

    def mixing(self) -> Rows:
        for name, rate in self.google_benchmark("^mixing/", "ess_per_second").items():
            yield f"Effective samples a CPU second: {name.removeprefix('mixing/')}", f"{rate:.0f}"

    def threads(self) -> Rows:
        ratios, shares = [], []
        for _ in range(9):
            words = ["run", "table1", *THREE, *self.data_flags, "--profile"]
            one = self.run(*words, threads=1)
            ratios.append(one.seconds / self.run(*words).seconds)
            in_tasks, locked = re.findall(r"[\d.]+(?= s )", one.output.split("profile:")[1])
            shares.append([(one.seconds - float(in_tasks) + float(locked)) / one.seconds,
                           float(locked) / one.seconds,
                           measure(self.program, "--version").seconds / one.seconds])
        yield ("Table 1's three pEx-SBM rows, 2 threads against 1",
               f"{statistics.median(ratios):.2f}×")
        share, in_lock, loading = map(statistics.median, zip(*shares, strict=True))
        yield ("Share of that run's work under a lock or on one thread",
               f"{share:.1%} (HDF5's lock {in_lock:.1%}, loading libraries {loading:.1%})")

    def paper(self) -> Rows:
        usage = self.run("run", "paper", *self.data_flags)
        yield f"`run paper{' --data' if self.data else ''}`", f"{usage.seconds:.0f} s"
        if self.infinito:
            flags = ["--theta", "gamma:10,2.5", "--theta0", "gamma:5,0.45"]
            yield "Default `fit` of Infinito", self.fit(self.infinito, *flags)[1]

    def large(self) -> Rows:
        small = self.simulate("paper-2", 160)
        base, text = self.fit(small)
        yield "Default `fit` of scenario 2 at 160 nodes", text
        for label, files, sweeps in [
                ("The same with 100,000 sweeps", small, 100000),
                ("The same at 1,600 nodes", self.simulate("paper-2", 1600), 10000)]:
            usage, text = self.fit(files, "--sweeps", sweeps)
            yield label, (f"{text}; {usage.cpu_seconds / base.cpu_seconds:.1f}× the CPU time and "
                          f"{usage.megabytes / base.megabytes:.1f}× the memory")
        yield ("10,000 nodes, 100,000 edges, 20 groups; 4 chains of 1,000 sweeps",
               self.fit(self.sparse("blocks = BLOCKS"), "--sweeps", 1000)[1])

    def sparse(self, keys: str) -> list[Path]:
        # 60% of the edges lie inside the groups.
        study = planted_study(self.scratch, keys, 60000 / 2495000, 40000 / 47.5e6)
        shutil.rmtree(self.scratch / "10000", ignore_errors=True)
        return self.simulate(study, 10000)

    def structures(self) -> Rows:
        networks = {"scenario 2": self.scenario}
        for name in ("lazega", "football", "jazz", "usair", "email"):
            if self.data and (self.data / f"real/{name}.csv").exists():
                networks[f"`{name}`"] = [self.data / f"real/{name}{end}.csv"
                                         for end in ("", "_nodes")]
        for name, files in networks.items():
            for sampler in ("auto", "gibbs"):
                lines = measure(self.costs_program, *files, sampler).output.splitlines()
                ratios, groups = zip(*map(str.split, lines), strict=True)
                yield (f"A sweep of {name} under `{sampler}`: arcs, 2 and 5 relations, hidden",
                       f"{'×, '.join(ratios[1:])}×; {', '.join(groups)} groups")
        for label, keys in [("undirected", "blocks = BLOCKS"),
                            ("directed", "structure = 'directed'\nblocks = BLOCKS"),
                            ("two relations", "blocks.x = BLOCKS\nblocks.y = BLOCKS")]:
            yield (f"10,000 sparse nodes, {label}; 4 chains of 200 sweeps",
                   self.fit(self.sparse(keys), "--sweeps", 200)[1])

    def grid(self, replicates: int, sweeps: int) -> Usage:
        """1,000 cells of tiny fits."""
        study = self.scratch / "grid.toml"
        study.write_text(
            f"[[data]]\nscenario = 'paper-1'\nsizes = [10, 12]\nreplicates = {replicates}\n"
            f"signal = {[i / 25 for i in range(25)]}\nlayer_noise = {[i / 10 for i in range(10)]}\n"
            "[[method]]\nprior = 'hdp'\ntheta = [0.5, 2]\nkind = 'gibbs'\nchains = 1\n"
            f"sweeps = {sweeps}\nburn_in = 0\nestimate = 'bound'\n")
        return self.run("run", study)

    def many(self) -> Rows:
        few, longer, more = self.grid(10, 50), self.grid(10, 1000), self.grid(100, 50)
        yield ("A grid of 100,000 tiny fits against 10,000",
               f"{more.seconds / few.seconds:.1f}× the time ({more.seconds:.0f} s) and "
               f"{more.megabytes / few.megabytes:.1f}× the memory ({more.megabytes:.0f} MB)")
        yield ("The 10,000 with twenty times the draws",
               f"{longer.megabytes / few.megabytes:.2f}× the memory")
        yield "`status` on those", f"{measure(self.program, 'status', self.out).seconds:.1f} s"
        label = "Starting Chromium on their report, against a blank page"
        if not shutil.which("chromium"):
            yield label, "not measured, since Chromium is not installed"
            return
        report = self.out / "report.html"
        blank, full = (self.browse(page) for page in ("about:blank", report.as_uri()))
        yield label, f"{full / blank:.1f}× ({full:.1f} s; {report.stat().st_size / 1e6:.1f} MB)"

    def browse(self, page: str) -> float:
        return statistics.median(
            measure("chromium", "--headless", "--no-sandbox", "--disable-gpu",
                    "--disable-background-networking", f"--user-data-dir={self.scratch}/browser",
                    f"--screenshot={self.scratch}/page.png", page).seconds for _ in range(5))

    def simulation(self) -> Rows:
        few, more = (measure(self.program, "simulate", "paper-1", "--size", size, "--mean-degree",
                             50, "--out", self.scratch / str(size)) for size in (6500, 65000))
        yield ("`simulate` of 65,000 nodes against 6,500, at a mean degree of 50",
               f"{more.cpu_seconds / few.cpu_seconds:.1f}× the time ({more.cpu_seconds:.1f} s)")

    def studies(self) -> Rows:
        for name in ("detectability", "misleading-layers", "calibration"):
            yield f"`run {name}`", f"{self.run('run', name).seconds:.0f} s"


def parts_of(bench: Bench, real: RealSpeeds) -> dict[str, Callable[[], Rows]]:
    return dict(release=real.against_release, summaries=real.summaries, weights=real.weights,
                growth=real.growth, sweeps=bench.sweeps, threads=bench.threads, paper=bench.paper,
                large=bench.large, many=bench.many, simulation=bench.simulation,
                studies=bench.studies, mixing=bench.mixing, structures=bench.structures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--data", type=Path, help="the authors' networks, and others in real/")
    parser.add_argument("--only", help="parts, with commas; default: all")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        places = arguments.build, arguments.data, Path(scratch)
        parts = parts_of(Bench(*places), RealSpeeds(*places))
        chosen = arguments.only.split(",") if arguments.only else list(parts)
        if unknown := set(chosen) - set(parts):
            parser.error(f"unknown part {unknown.pop()}; there are {', '.join(parts)}")
        print(f"On {processor()}:\n\n| Measure | Result |\n|---|---|")
        for part in chosen:
            for label, result in parts[part]():
                print(f"| {label} | {result} |", flush=True)


if __name__ == "__main__":
    main()
