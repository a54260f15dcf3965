import math

import h5py
import numpy as np
import pytest
from pytest import approx

from support import FERRIES, fit_files, pexsbm, rows, snapshot, write


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    out = tmp_path_factory.mktemp("fit")
    pexsbm("fit", *FERRIES, "--sweeps", 1500, "--out", out)
    return out


def test_outputs_cover_old_then_new_nodes(fit, tmp_path):
    new = write(tmp_path / "new.csv", "node,layer\nOslo,north\nTunis,africa\nRiga,north\n")
    pexsbm("predict", fit, "--new", new, "--out", tmp_path / "out")
    edges = rows(tmp_path / "out/edges.csv")
    assert list(edges[0]) == ["source", "target", "probability"] and len(edges) == 3 * 12 + 3
    partition = rows(tmp_path / "out/partition.csv")
    assert partition[:12] == rows(fit / "partition.csv")
    assert [row["node"] for row in partition[12:]] == ["Oslo", "Tunis", "Riga"]

    def matrix(folder):
        return np.array([list(r.values())[1:] for r in rows(folder / "similarity.csv")], float)
    similarity = matrix(tmp_path / "out")
    assert (similarity == similarity.T).all() and (similarity[:12, :12] == matrix(fit)).all()
    assert (similarity[12, :12] == similarity[14, :12]).all()
    assert similarity[12, 14] > similarity[12, 13] > 0


def test_observed_edges_are_scored(tmp_path):
    network = write(tmp_path / "network.csv", "0,1\n1,0\n")
    pexsbm("fit", network, "--out", tmp_path / "fit")
    new = write(tmp_path / "new.csv", "node\nx\n")
    total = 0
    for seen in ["x,1", "x,1\nx,2"]:
        observed = write(tmp_path / "seen.csv", f"source,target\n{seen}\n")
        pexsbm("predict", tmp_path / "fit", "--new", new, "--observed", observed,
               "--out", tmp_path / "out")
        scores = {row["measure"]: row["value"] for row in rows(tmp_path / "out/scores.csv")}
        total += math.exp(float(scores["log_predictive"]))
    # With one new node nothing is simulated, so the joint probabilities add up to the marginal.
    assert total == approx(float(rows(tmp_path / "out/edges.csv")[0]["probability"]))


@pytest.mark.parametrize("text, cause", [
    ("node,layer\nOslo,north\nKiel,north\n", "new.csv:3: the fitted network already has a node"),
    ("node,layer\nOslo,north\nRiga,\n", "new.csv:3:"),
    ("node\nOslo\n", "need a layer column")])
def test_bad_new_nodes_are_refused(fit, tmp_path, text, cause):
    new = write(tmp_path / "new.csv", text)
    said = pexsbm("predict", fit, "--new", new, "--out", tmp_path / "out", status=2).stderr
    assert cause in said and not (tmp_path / "out").exists()


def test_esbm_refuses_and_nothing_is_overwritten(fit, tmp_path):
    new = write(tmp_path / "new.csv", "node,layer\nOslo,north\n")
    pexsbm("fit", *FERRIES, "--prior", "esbm", "--sweeps", 100, "--out", tmp_path / "esbm")
    said = pexsbm("predict", tmp_path / "esbm", "--new", new, "--out", tmp_path / "out", status=2)
    assert "not projective" in said.stderr
    write(tmp_path / "edges.csv", "the user's network")
    before = snapshot(tmp_path), snapshot(fit)
    for out in (tmp_path, fit):
        pexsbm("predict", fit_files(fit)[0], "--new", new, "--out", out, status=2)
    assert (snapshot(tmp_path), snapshot(fit)) == before


def test_holdout_is_the_same_for_every_method_and_scored_where_it_can_be(reference):
    held_out = set()
    for path in (reference / "fits/held-out").rglob("001.h5"):
        with h5py.File(path) as file:
            held_out.add(tuple(file["held_out/node"]))
            assert not set(file["held_out/node"]) & set(file["posterior/node"])
    assert len(held_out) == 1
    for row in rows(reference / "replicates.csv"):
        predicts = row["data"] == "held-out" and row["method"] == "model_prior=hdp"
        assert bool(row["edge_mse"]) == bool(row["misallocated"]) == predicts
