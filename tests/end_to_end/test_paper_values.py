"""The paper's printed values and those of other software, each within its stated tolerance."""

import h5py
import numpy as np
import pytest
from pytest import approx

from support import fit_files, means, measures, pexsbm, rows

THREE = ["hdp", "hnsp", "hdp-hyper"]
SIZES = range(40, 161, 20)
MEASURES = ["vi", "groups", "groups_median", "expected_vi", "ball_radius", "waic"]
TOLERANCES = {1: [0.03, 0.3, 0.4, 0.02, 0.05, 4], 2: [0.10, 0.5, 0.5, 0.07, 0.12, 12]}
TABLE_1 = {
    (1, "hdp"): [0.00, 8.0, 8.0, 0.02, 0.12, 3508],
    (1, "hnsp"): [0.00, 8.0, 8.2, 0.04, 0.17, 3510],
    (1, "hdp-hyper"): [0.00, 8.0, 8.0, 0.03, 0.14, 3509],
    (1, "esbm"): [0.02, 8.1, 8.1, 0.06, 0.18, 3512],
    (2, "hdp"): [0.45, 7.1, 7.5, 0.62, 0.82, 4046],
    (2, "hnsp"): [0.39, 7.3, 8.2, 0.60, 0.84, 4049],
    (2, "hdp-hyper"): [0.43, 7.0, 7.6, 0.63, 0.85, 4045],
    (2, "esbm"): [0.74, 6.3, 7.2, 0.98, 1.14, 4082],
}
# The original software's mean VI, its tolerance, and its mean number of groups.
BASELINES = {
    (1, "louvain"): (1.27, 0.18, 3.7), (2, "louvain"): (2.38, 0.45, 3.9),
    (1, "greed"): (0.08, 0.05, 7.5), (2, "greed"): (2.21, 0.30, 2.7),
    (1, "jcdc-5"): (1.52, 0.15, 6.4), (2, "jcdc-5"): (2.40, 0.15, 7.7),
    (1, "jcdc-1.5"): (1.43, 0.10, 4.5), (2, "jcdc-1.5"): (1.59, 0.15, 4.4),
    (1, "casc"): (0.83, 0.10, 8.0), (2, "casc"): (1.51, 0.10, 8.0),
}


@pytest.fixture(scope="module")
def paper(paper_data, tmp_path_factory):
    out = tmp_path_factory.mktemp("paper")
    pexsbm("run", "paper", "--data", paper_data, "--out", out)
    return means(out)


@pytest.mark.parametrize("scenario, method", TABLE_1)
def test_table_1(paper, scenario, method):
    printed = zip(MEASURES, TABLE_1[scenario, method], TOLERANCES[scenario], strict=True)
    for measure, value, tolerance in printed:
        assert paper[f"scenario{scenario}", 80, method, measure] == approx(value, abs=tolerance)


@pytest.mark.parametrize("scenario, method", BASELINES)
def test_table_1_baselines(paper, scenario, method):
    vi, tolerance, groups = BASELINES[scenario, method]
    assert paper[f"scenario{scenario}", 80, method, "vi"] == approx(vi, abs=tolerance)
    assert paper[f"scenario{scenario}", 80, method, "groups"] == approx(groups, abs=0.6)


@pytest.mark.parametrize("check, scenario, values", [
    ("initialization", 1, [0.03, 0.04, 0.03]), ("initialization", 2, [0.62, 0.61, 0.62]),
    ("hyperparameters", 1, [0.07, 0.07, 0.05]), ("hyperparameters", 2, [0.67, 0.61, 0.63])])
def test_table_s1(paper, check, scenario, values):
    found = [paper[f"scenario{scenario}", 80, f"{check}-{name}", "expected_vi"] for name in THREE]
    assert found == approx(values, abs=0.07)


@pytest.mark.parametrize("scenario, method, values", [
    (1, "hdp", [0.81, 0.08, 0.02, 0.01, 0.00, 0.00, 0.01]),
    (2, "hdp", [1.76, 1.15, 0.43, 0.14, 0.04, 0.06, 0.03]),
    (1, "casc", [1.42, 1.14, 0.66, 0.50, 0.43, 0.24, 0.24]),
    (2, "casc", [1.94, 1.86, 1.62, 1.44, 1.23, 1.03, 0.97])])
def test_consistency(paper, scenario, method, values):
    found = [paper[f"consistency-scenario{scenario}", size, method, "vi"] for size in SIZES]
    assert found == approx(values, abs=0.12 if method == "casc" else TOLERANCES[2][0])


def test_permuted_layers_and_prediction(paper):
    found = [paper["layers-scenario1", 80, name, "vi"] for name in THREE]
    assert found == approx([0.16, 0.16, 0.14], abs=0.07)
    assert paper["layers-scenario1", 80, "casc", "vi"] == approx(2.90, abs=0.25)
    # Three standard errors of a mean over ten splits.
    mse = paper["prediction-scenario1", 80, "hdp", "edge_mse"]
    assert mse == approx(0.031, abs=3 * 0.009 / 10 ** 0.5)
    assert 0.82 < paper["infinito-holdout", 84, "infinito-hdp-hyper", "edge_auc"] < 0.97


def summarize_draws(paper_data, out, *flags):
    pexsbm("summarize", "--draws", paper_data / "summaries/draws.csv", "--out", out,
           "--network", paper_data / "table1/scenario2_rep01.csv",
           "--nodes", paper_data / "table1/nodes.csv", *flags)
    return measures(out) | {r["quantity"]: float(r["value"]) for r in rows(out / "details.csv")}


def test_summaries_match_mcclust_and_posterior(paper_data, tmp_path):
    found = summarize_draws(paper_data, tmp_path, "--estimate", "bound", "--chains", 4)
    from_mcclust = dict(
        groups=8, vi_lower_bound=0.2945724622, vi=0.2248148392, expected_vi=0.4316378061,
        loss=0.3887373687, ball_radius=0.6920234443, upper_vertical_groups=7,
        upper_vertical_distance=0.6900222562, lower_vertical_groups=11,
        lower_vertical_distance=0.4416270638)
    from_r = dict(
        log_likelihood_first=-2014.688421, log_likelihood_mean=-2022.173267,
        log_likelihood_rhat=1.002804278, log_likelihood_ess_bulk=1060.174027,
        log_likelihood_ess_tail=460.8584661, groups_rhat=1.005971139,
        groups_ess_bulk=957.2645019, groups_ess_tail=1673.770947)
    for values, tolerance in [(from_mcclust, 1e-8), (from_r, 1e-6), ({"waic": 4025.1148}, 0.01)]:
        assert {name: found[name] for name in values} == approx(values, abs=tolerance)


def test_search_reaches_the_independent_loss(paper_data, tmp_path):
    assert summarize_draws(paper_data, tmp_path)["loss"] <= 0.3767468


def fit_infinito(paper_data, out, *flags):
    return pexsbm("fit", paper_data / "infinito/adjacency.csv", "--out", out,
                  "--nodes", paper_data / "infinito/nodes.csv", "--model", "paper",
                  "--theta", "gamma:10,2.5", "--theta0", "gamma:5,0.45", *flags)


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 5])
def test_infinito_converges(paper_data, tmp_path, seed):
    assert "warning" not in fit_infinito(paper_data, tmp_path, "--seed", seed).stderr
    found = measures(tmp_path)
    assert (found["waic"], found["loss"]) == (approx(1275, abs=8), approx(0.188, abs=0.01))
    assert found["groups"] in (14, 15)
    assert found["ball_radius"] == approx(0.38, abs=0.05)
    ours = np.loadtxt(tmp_path / "similarity.csv", delimiter=",", skiprows=1)[:, 1:]
    converged = np.loadtxt(paper_data / "infinito/similarity.csv", delimiter=",")
    assert np.abs(ours - converged).max() <= 0.10


def test_fit_and_summarize_find_the_same_estimate_and_rival(paper_data, tmp_path):
    said = fit_infinito(paper_data, tmp_path / "fit", "--sweeps", 3000).stdout
    with h5py.File(fit_files(tmp_path / "fit")[0]) as file:
        np.savetxt(tmp_path / "z.csv", file["posterior/z"][...].reshape(-1, 84), "%d", ",")
    pexsbm("summarize", "--draws", tmp_path / "z.csv", "--chains", 4, "--out", tmp_path / "again",
           "--network", paper_data / "infinito/adjacency.csv",
           "--nodes", paper_data / "infinito/nodes.csv")
    for name in ("partition.csv", "certainty.csv", "blocks.csv", "details.csv"):
        # A file of partitions has no hyperparameters to diagnose.
        assert rows(tmp_path / "again" / name) == [
            row for row in rows(tmp_path / "fit" / name) if "theta" not in row.get("quantity", "")]
    details = {r["quantity"]: float(r["value"]) for r in rows(tmp_path / "fit/details.csv")}
    assert details["rival_extra_loss"] >= 0 and details["rival_groups"] in (13, 14, 15)
    assert measures(tmp_path / "fit")["near_tie"] == ("near tie" in said)


def test_plain_gibbs_warns_on_infinito(paper_data, tmp_path):
    said = fit_infinito(paper_data, tmp_path, "--sampler", "gibbs").stderr
    assert "warning: " in said and "--sampler auto" in said
    assert "a pool of 4 chains that do not mix" in said
    assert "do not rely on this answer" in (tmp_path / "report.html").read_text()
