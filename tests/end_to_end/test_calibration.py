"""Simulation-based calibration."""

import shutil
from collections import defaultdict

import numpy as np
import pytest
import xarray
from pytest import approx
from scipy import stats

from support import pexsbm, rows, write


def failures(out):
    return {(line["method"], line["quantity"]) for line in rows(out / "calibration.csv")
            if line["passes"] != "1"}


@pytest.fixture(scope="module")
def built_in(tmp_path_factory):
    out = tmp_path_factory.mktemp("calibration")
    done = pexsbm("run", "calibration", "--replicates", 100, "--chains", 1, "--out", out)
    return out, done.stdout


def test_every_model_passes_at_40_nodes_and_a_mismatched_one_fails(built_in):
    out, printed = built_in
    tested = defaultdict(list)
    for line in rows(out / "calibration.csv"):
        assert line["size"] == "40" and line["n"] == "100"
        tested[line["method"]].append(line["quantity"])
    assert set(tested) == {"hdp", "hnsp", "hpy", "hngg", "learnt", "corrected", "corrected-counts",
                           "negative-binomial", "lognormal", "sparse-normal", "mismatched"}
    assert tested["corrected"][2:] == ["b_within", "b_between", "degree_spread", "degree_skew"]
    assert tested["hpy"] == ["groups", "log_likelihood", "theta", "theta0", "sigma", "sigma0"]
    assert {method for method, _ in failures(out)} == {"mismatched"}
    assert "Calibration fails in 1 of 11 cases: mismatched" in printed
    assert len(list((out / "figures").glob("*ranks*"))) == 11


def test_ranks_and_tests_follow_from_the_stored_draws(built_in):
    out, _ = built_in
    ranks = defaultdict(list)
    for line in rows(out / "ranks.csv"):
        ranks[line["method"], line["quantity"]].append(int(line["rank"]))
    for line in rows(out / "calibration.csv"):
        bins = np.bincount(np.array(ranks[line["method"], line["quantity"]]) // 10, minlength=10)
        assert float(line["p_value"]) == approx(stats.chisquare(bins).pvalue)
    for replicate in range(1, 6):
        path = out / f"fits/hdp/40/hdp/{replicate:03}.h5"
        constant, posterior = (xarray.load_dataset(path, group=name, engine="netcdf4")
                               for name in ("constant_data", "posterior"))
        kept = posterior.theta0.values[0, np.arange(1, 100) * 1000 // 99 - 1]
        truth = float(constant.true_parameters.sel(parameter="theta0"))
        assert ranks["hdp", "theta0"][replicate - 1] == np.sum(kept < truth)


def test_fits_alone_give_the_same_ranks(built_in, tmp_path):
    shutil.copytree(built_in[0] / "fits", tmp_path / "fits")
    pexsbm("summarize", tmp_path, "--reuse")
    assert rows(tmp_path / "ranks.csv") == rows(built_in[0] / "ranks.csv")


@pytest.mark.parametrize("data, model, wrong", [
    ("structure = 'directed'\nhide = 0.2", "a = { shape = 8, rate = 8 }\nb = 3",
     "a = { shape = 8, rate = 8 }\nb = 0.3"),
    ("holdout = 2", "edges = 'counts'\nb = { shape = 8, rate = 8 }",
     "edges = 'counts'\nb = { shape = 8, rate = 1 }"),
    ("", "edges = 'real'\na = 3\nb = 2\nmean = 1", "edges = 'real'\na = 3\nb = 20\nmean = 1")])
def test_other_edges_and_structures_are_calibrated_too(tmp_path, data, model, wrong):
    study = write(tmp_path / "s.toml", f"""[sampler]\nkind = "gibbs"\nchains = 1\nsweeps = 1200
        burn_in = 200\n[[data]]\nprior = "hdp"\nlayers = [5, 3]\nreplicates = 200\n{data}\n{model}
        [[method]]\nname = "hdp"\n{model}\n[[method]]\nname = "wrong"\nprior = "hdp"\n{wrong}""")
    pexsbm("run", study, "--out", tmp_path / "out")
    assert {method for method, _ in failures(tmp_path / "out")} == {"wrong"}
