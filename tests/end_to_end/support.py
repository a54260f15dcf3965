"""What the end-to-end tests share: running the program and reading what it writes."""

import csv
import os
import shutil
import subprocess
import time
from pathlib import Path
from types import SimpleNamespace

import h5py
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "tests/fixtures"
FILES = FIXTURES / "files"
PROGRAM = Path(os.environ.get("PEXSBM", ROOT / "build/pexsbm"))
FERRIES = [FILES / "clean_matrix.csv", "--nodes", FILES / "nodes.csv"]
PRECISE_STUDY = """
[[data]]
name = "d"
blocks = [[0.9, 0.1], [0.1, 0.9]]
composition = [[7, 7]]
signal = [0, 0.7, 1]
replicates = { measure = "vi", se = 0.06, least = 4, most = 40 }
[[method]]
name = "hdp"
chains = 1
sweeps = 100
[[method]]
name = "louvain"
"""


def unavailable(reason):
    """Skips visibly, except in CI, where everything must run."""
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def shared_data():
    folder = Path(os.environ.get("PEXSBM_DATA", ROOT.parent / "shared/data"))
    if not folder.is_dir():
        unavailable(f"the paper's data is not in {folder}; set PEXSBM_DATA")
    return folder


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            unavailable(f"{program} is not installed")


def run(*words, status=0, **options):
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True,
                          errors="replace", timeout=900, **options)
    assert status is None or done.returncode == status, done.stdout + done.stderr
    assert "\ufdd0" not in done.stdout + done.stderr, "a reference to an option was not spelt"
    return done


def pexsbm(*words, **options):
    return run(PROGRAM, *words, **options)


def start(*words, **options):
    return subprocess.Popen([str(word) for word in (PROGRAM, *words)], stdout=subprocess.DEVNULL,
                            stderr=subprocess.PIPE, text=True, **options)


def wait_until(condition, what):
    deadline = time.monotonic() + 100
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)


def write(path, text):
    path.write_text(text)
    return path


def plant(folder, truth, rates, weights=None, directed=False):
    """Writes a network whose pairs have an edge at these Poisson rates."""
    has_edge = np.random.default_rng(1).random(rates.shape) < -np.expm1(-rates)
    np.fill_diagonal(has_edge, False)
    lines = [f"n{u},n{v}" + ("" if weights is None else f",{weights[u, v]}")
             for u, v in np.argwhere(has_edge if directed else np.triu(has_edge))]
    header = "source,target" + ("" if weights is None else ",weight")
    nodes = [f"n{node},{'ab'[node % 2]},{group}" for node, group in enumerate(truth)]
    return [write(folder / "network.csv", "\n".join([header, *lines, ""])), "--nodes",
            write(folder / "nodes.csv", "\n".join(["node,layer,truth", *nodes, ""]))]


def by_groups(truth, within, between):
    return np.where(truth[:, None] == truth, within, between)


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def measures(out):
    """Those of a single fit."""
    (row,) = rows(out / "replicates.csv")
    return {name: float(value) for name, value in list(row.items())[4:] if value}


def means(out):
    return {(row["data"], int(row["size"]), row["method"], row["measure"]): float(row["mean"])
            for row in rows(out / "summary.csv")}


def pairs_in(group):
    axes = [group[name][...] - 1 for name in ("source", "target", "relation") if name in group]
    return list(zip(*(axis.tolist() for axis in axes), strict=True))


def fitted_network(out, *words, cwd=None):
    """The network that a fit stored. A pair is two positions from 0, and any relation."""
    said = pexsbm("fit", *words, "--model", "paper", "--sweeps", 10, "--chains", 1, "--out", out,
                  cwd=cwd).stderr
    nodes = rows(out / "partition.csv")
    (path,) = out.rglob("*.h5")
    with h5py.File(path) as file:
        weights = file["observed_data/weight"][...].tolist()
        return SimpleNamespace(
            names=[node["node"] for node in nodes], layers=[node["layer"] for node in nodes],
            modes="".join(node.get("mode", "") for node in nodes), said=said,
            edges=dict(zip(pairs_in(file["observed_data"]), weights, strict=True)),
            unobserved=pairs_in(file["unobserved"]) if "unobserved" in file else [])


def fit_files(out):
    return sorted((out / "fits").rglob("*.h5"))


def draws(out):
    """Every stored array of draws, as bytes."""
    found = {}
    for path in fit_files(out):
        with h5py.File(path) as file:
            for name in ("posterior/z", "posterior/w", "posterior/theta", "sample_stats/lp"):
                if name in file:
                    found[path.relative_to(out), name] = file[name][...].tobytes()
    assert found
    return found


def same_results(first, second):
    return ((first / "replicates.csv").read_bytes() == (second / "replicates.csv").read_bytes()
            and draws(first) == draws(second))


def snapshot(folder, pattern="*"):
    """Changes when any file is written again, even with the same bytes."""
    return {path: (path.stat().st_ino, path.stat().st_mtime_ns)
            for path in folder.rglob(pattern) if path.is_file()}


def counts(out):
    """What `status` reports."""
    lines = pexsbm("status", out, status=None).stdout.splitlines()
    return {line.split()[0]: int(line.split()[1]) for line in lines[1:6]}
