"""The summaries that sample pairs, on a real network."""

import math

import h5py
import numpy as np
import pytest
from scipy.special import digamma, polygamma

from support import fit_files, pexsbm, rows, shared_data, write


@pytest.fixture(scope="module")
def blogs(tmp_path_factory):
    """Short chains from random starts, which tell nearly all nodes apart."""
    folder, real = tmp_path_factory.mktemp("blogs"), shared_data() / "real"
    study = write(folder / "study.toml", f"""
        [[data]]
        networks = '{real / "polblogs.csv"}'
        nodes = '{real / "polblogs_nodes.csv"}'
        [sampler]
        init = "random"
        chains = 12
        sweeps = 2
        burn_in = 0
        [[method]]
        prior = "hdp"
        [[method]]
        prior = "hnsp"
        """)
    pexsbm("run", study, "--out", folder / "out")
    return folder / "out"


def waic_terms(path):
    """Of every pair, under Beta(1, 1)."""
    with h5py.File(path) as file:
        z = file["posterior/z"][...]
        source, target = (file[f"observed_data/{end}"][...] - 1 for end in ("source", "target"))
    size = z.shape[2]
    adjacency = np.zeros((size, size), int)
    adjacency[source, target] = adjacency[target, source] = 1
    u, v = np.triu_indices(size, 1)
    y = adjacency[u, v]
    means = np.zeros((3, len(y)))
    draws = z.reshape(-1, size).astype(int)
    for groups in draws:
        block = np.minimum(groups[u], groups[v]) * (groups.max() + 1) + np.maximum(groups[u],
                                                                                   groups[v])
        cell = 2 * block + y
        own = 1 + np.bincount(cell, minlength=2 * block.max() + 2)
        total = own.reshape(-1, 2).sum(axis=1).repeat(2)
        log = digamma(own) - digamma(total)
        squared = polygamma(1, own) - polygamma(1, total) + log ** 2
        means += np.array([own / total, log, squared])[:, cell] / len(draws)
    return -2 * (np.log(means[0]) - (means[2] - means[1] ** 2))


def test_a_sampled_waic_lies_within_its_error_and_the_ranking_counts_that(blogs):
    found = {row["method"]: row for row in rows(blogs / "replicates.csv")}
    terms = {path.parent.name: waic_terms(path) for path in fit_files(blogs)}
    errors = [float(row["waic_error"]) for row in found.values()]
    for (method, row), error in zip(found.items(), errors, strict=True):
        assert 0 < error < 1e-3 * float(row["waic"])
        assert abs(float(row["waic"]) - terms[method].sum()) < 4.5 * error
    differences = terms["hdp"] - terms["hnsp"]
    over_pairs = differences.std(ddof=1) * math.sqrt(len(differences))
    # The spread over the pairs without an edge comes from a sample of them too.
    assert float(rows(blogs / "waic_ranking.csv")[1]["se"]) == pytest.approx(
        math.hypot(over_pairs, *errors), rel=0.05)
