"""A fit's file as other software reads it."""

import math
import re
import sys

import h5py
import numpy as np
import pytest
import xarray
from pytest import approx

from support import FERRIES, ROOT, fit_files, need, pexsbm, rows, run, write


@pytest.fixture(scope="module")
def mine(tmp_path_factory):
    """A fit where the manual's examples expect it."""
    out = tmp_path_factory.mktemp("user") / "results/mine"
    pexsbm("fit", *FERRIES, "--sweeps", 5000, "--burn-in", 100, "--thin", 2, "--chains", 3,
           "--seed", 2 ** 64 - 1, "--out", out)
    return out


def log_likelihood(adjacency, z):
    total = 0
    for h in set(z):
        for k in range(1, h + 1):
            block = adjacency[np.ix_(z == h, z == k)]
            edges, dyads = block.sum(), block.size
            if h == k:
                edges, dyads = edges / 2, (dyads - len(block)) / 2
            total -= math.log((dyads + 1) * math.comb(int(dyads), int(edges)))
    return total


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_xarray_reads_the_right_values(mine, engine):
    def group(name):
        return xarray.load_dataset(fit_files(mine)[0], group=name, engine=engine)
    posterior, edges = group("posterior"), group("observed_data")
    assert dict(posterior.z.sizes) == {"chain": 3, "draw": 2450, "node": 12}
    assert list(posterior.node.values) == [row["node"] for row in rows(FERRIES[2])]
    assert list(group("constant_data").layer.values) == [r["layer"] for r in rows(FERRIES[2])]
    assert group("warmup_sample_stats").lp.shape == (3, 50)
    assert group("/").attrs["seed"] == str(2 ** 64 - 1)

    z = posterior.z.values.astype(int)
    for labels in (z, posterior.w.values.astype(int)):
        assert (np.diff(np.maximum.accumulate(labels, axis=2), prepend=0) <= 1).all()
    assert (z.max(axis=2) == posterior.groups).all()
    similarity = np.array([list(r.values())[1:] for r in rows(mine / "similarity.csv")], float)
    assert (z[..., None] == z[..., None, :]).mean(axis=(0, 1)) == approx(similarity)
    adjacency = np.loadtxt(FERRIES[0], delimiter=",")
    assert edges.sizes["edge"] == 17 and adjacency[edges.source - 1, edges.target - 1].all()
    stored = group("sample_stats").total_log_likelihood.values[2, -20:]
    assert stored == approx([log_likelihood(adjacency, draw) for draw in z[2, -20:]])


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_every_group_of_every_kind_of_fit_opens(reference, tmp_path, engine):
    pexsbm("fit", write(tmp_path / "n.csv", "0,0\n0,0\n"), "--burn-in", 0, "--out", tmp_path / "o")
    for path in [*(reference / "fits/held-out").rglob("001.h5"), *fit_files(tmp_path / "o")]:
        with h5py.File(path) as file:
            shapes = {name: {key: array.shape for key, array in group.items()}
                      for name, group in file.items()}
        for name, expected in shapes.items():
            found = xarray.load_dataset(path, group=name, engine=engine)
            assert {key: array.shape for key, array in found.variables.items()} == expected


@pytest.mark.parametrize("language", ["python", "r"])
def test_the_manual_s_examples_print_the_stored_similarity(mine, tmp_path, language):
    program = sys.executable if language == "python" else "Rscript"
    need(program)
    code = re.search(f"```{language}\n(.*?)```", (ROOT / "docs/store.md").read_text(), re.S)[1]
    printed = run(program, write(tmp_path / "example", code), cwd=mine.parents[1]).stdout.split()
    assert printed[0] == str(2 ** 64 - 1) and printed[1:3] == ["Århus", "Bergen"]
    assert float(printed[3]) == approx(float(rows(mine / "similarity.csv")[0]["Bergen"]), abs=1e-6)
