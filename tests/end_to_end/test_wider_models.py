"""The wider models, all the way from a file to the tables."""

import csv
import io
import shutil
import signal

import h5py
import numpy as np
import pytest
from pytest import approx

from support import (FERRIES, by_groups, draws, fit_files, measures, pexsbm, plant, rows,
                     same_results, shared_data, write)

CORRECTED = ["--block-prior", "learnt", "--degrees", "corrected"]


def fitted(out, *words, sweeps=400):
    """What is not stated is the paper's."""
    pexsbm("fit", *words, "--model", "paper", "--sweeps", sweeps, "--chains", 2, "--out", out)
    return measures(out)


def test_hubs_get_propensities_and_no_groups_of_their_own(tmp_path):
    truth = np.arange(240) // 80
    sent, received = np.random.default_rng(2).lognormal(0, 0.8, (2, 240))
    rates = np.outer(sent, received) * by_groups(truth, 0.15, 0.015)
    words = [*plant(tmp_path, truth, rates, directed=True), "--structure", "directed"]
    assert fitted(tmp_path / "paper", *words)["groups"] > 8
    assert not (tmp_path / "paper/propensities.csv").exists()
    assert fitted(tmp_path / "out", *words, *CORRECTED)["ari"] > 0.95
    lines = rows(tmp_path / "out/propensities.csv")
    assert list(lines[0]) == ["node", "layer", "propensity", "lower", "upper", "direction"]
    for direction, true in (("out", sent), ("in", received)):
        mean, lower, upper = (np.array([float(line[name]) for line in lines
                                        if line["direction"] == direction])
                              for name in ("propensity", "lower", "upper"))
        assert np.corrcoef(np.log(mean), np.log(true))[0, 1] > 0.9
        # Of 240 intervals that each cover with probability 0.95, within four standard errors.
        assert np.mean((lower < true) & (true < upper)) > 0.89
    with h5py.File(fit_files(tmp_path / "out")[0]) as file:
        assert file["posterior/degree_spread"][...].mean() == approx(0.8, abs=0.11)
        assert file["posterior/b_within"][...].mean() < file["posterior/b_between"][...].mean()


def test_a_learnt_prior_affords_many_groups(tmp_path):
    truth = np.arange(480) // 8
    words = plant(tmp_path, truth, by_groups(truth, 1.5, 0.002))
    assert fitted(tmp_path / "paper", *words, sweeps=100)["ari"] < 0.7
    assert fitted(tmp_path / "out", *words, "--block-prior", "learnt", sweeps=100)["ari"] > 0.97


@pytest.mark.parametrize("law, draw, mean", [
    ("negative-binomial", lambda rng, size: rng.geometric(1 / size), 20),
    ("lognormal", lambda rng, size: np.ceil(rng.lognormal(np.log(size), 1)), 20 * np.e**0.5 + 0.5),
    ("lognormal", lambda rng, size: rng.lognormal(np.log(size), 1), 20 * np.e**0.5),
    ("sparse-normal", lambda rng, size: rng.normal(size - 8, 8), 12)])
def test_groups_that_show_in_the_weights_alone_are_found_in_any_unit(tmp_path, law, draw, mean):
    truth = np.arange(90) // 30
    weights = draw(np.random.default_rng(3), by_groups(truth, 20, 3))
    tables = []
    for unit in (1, 1000):
        out = tmp_path / str(unit)
        words = plant(tmp_path, truth, np.full((90, 90), 0.5), weights * unit)
        assert fitted(out, *words, "--weights", law)["ari"] == 1
        tables.append([line for line in rows(out / "blocks.csv")
                       if line["group"] == line["other_group"]])
    for line, rescaled in zip(*tables, strict=True):
        # A block has about 170 edges, so these are four standard errors.
        assert float(line["edge_probability"]) == approx(-np.expm1(-0.5), abs=0.1)
        assert float(line["edge_mean"]) == approx(mean, rel=0.4)
        assert float(line["lower"]) < float(line["mean"]) < float(line["upper"])
        assert float(rescaled["mean"]) == approx(1000 * float(line["mean"]), rel=1e-6)


def test_an_outlier_spoils_neither_the_groups_nor_the_tables(tmp_path):
    truth = np.arange(45) // 15
    weights = np.random.default_rng(6).lognormal(by_groups(truth, 2, 0), 0.3)
    weights[0, 1] = 1e6
    words = plant(tmp_path, truth, np.full((45, 45), 50), weights)
    for flags in (["--weights", "lognormal"], ["--weights", "normal", "--block-prior", "learnt"]):
        out = tmp_path / flags[1]
        assert fitted(out, *words, *flags)["ari"] > 0.85
        for line in rows(out / "blocks.csv"):
            if line["mean"]:
                assert float(line["lower"]) <= float(line["mean"]) <= float(line["upper"]) < np.inf


def test_weights_that_are_nearly_all_tied_give_the_groups_of_the_edges(tmp_path):
    truth = np.arange(45) // 15
    rng = np.random.default_rng(8)
    weights = np.where(rng.random((45, 45)) < 0.9, 1, 1 + rng.lognormal(size=(45, 45)))
    words = plant(tmp_path, truth, by_groups(truth, 1.2, 0.1), weights)
    # A node with an outlying weight may stand alone, but the groups must not shatter.
    assert fitted(tmp_path / "out", *words, "--weights", "lognormal")["ari"] > 0.9


def test_large_counts_with_corrected_degrees_give_their_groups(tmp_path):
    truth = np.arange(45) // 15
    rng = np.random.default_rng(9)
    propensities = rng.lognormal(0, 0.5, 45)
    counts = rng.poisson(np.outer(propensities, propensities) * by_groups(truth, 1e5, 2e4))
    words = plant(tmp_path, truth, np.full((45, 45), 50), counts)
    found = fitted(tmp_path / "out", *words, "--edges", "counts", "--degrees", "corrected")
    assert found["ari"] == 1


def test_the_graph_challenge_and_the_school_s_contacts(tmp_path):
    challenge, real = shared_data() / "challenge", shared_data() / "real"
    assert fitted(tmp_path / "arcs", challenge / "1000.csv.gz", "--nodes",
                  challenge / "1000_nodes.csv", "--structure", "directed", *CORRECTED,
                  sweeps=100)["ari"] > 0.99
    assert fitted(tmp_path / "counts", real / "school_counts.csv", "--nodes",
                  real / "school_nodes.csv", "--weights", "lognormal")["groups"] < 45


@pytest.mark.parametrize("flags, cause", [
    ("--model paper --edges real --degrees corrected", "no meaning for normal weights"),
    ("--weights normal --degrees corrected", "use --weights sparse-normal"),
    ("--edges binary --weights lognormal", "needs --edges counts or --edges real, not binary"),
    ("--edges real --weights negative-binomial", "needs --edges counts, not real"),
    ("--edges counts --weights normal", "needs --edges real, not counts"),
    ("--block-prior learnt --b 2", "--block-prior learnt learns --b"),
    ("--weights lognormal --kappa 2", "--kappa does not apply to lognormal weights"),
    ("--scale 2", "--scale does not apply to binary edges"),
    ("--model best", "paper")])
def test_a_combination_without_meaning_is_refused_before_any_work(tmp_path, flags, cause):
    assert cause in pexsbm("fit", *FERRIES, *flags.split(), "--out", tmp_path / "out",
                           status=2).stderr
    assert not (tmp_path / "out").exists()


def test_negative_weights_are_not_lognormal(tmp_path):
    network = write(tmp_path / "n.csv", "source,target,weight\na,b,2\nb,c,-1\n")
    study = write(tmp_path / "s.toml", """[[data]]\nnetworks = "n.csv"
        [[method]]\nprior = "hdp"\nweights = "lognormal"\n""")
    for words in (["fit", network, "--weights", "lognormal"], ["run", study]):
        assert "sparse-normal" in pexsbm(*words, "--out", tmp_path / "out", status=2).stderr
        assert not (tmp_path / "out").exists()


def test_naming_the_parts_of_the_paper_s_model_changes_nothing_but_another_is_another_fit(tmp_path):
    words = ["fit", *FERRIES, "--edges", "counts", "--model", "paper", "--sweeps", 50,
             "--out", tmp_path]
    pexsbm(*words)
    before = draws(tmp_path)
    pexsbm(*words, "--block-prior", "fixed", "--degrees", "equal", "--weights", "poisson")
    assert draws(tmp_path) == before
    assert "degrees is not set there" in pexsbm(*words, "--degrees", "corrected", status=2).stderr


def test_chains_with_latent_variables_resume_to_the_same_results(tmp_path):
    truth = np.arange(40) // 10
    counts = np.random.default_rng(4).geometric(0.3, (40, 40))
    words = ["fit", *plant(tmp_path, truth, by_groups(truth, 0.7, 0.25), counts), *CORRECTED,
             "--edges", "counts", "--weights", "lognormal", "--sampler", "tempered", "--chains", 2,
             "--hide", 0.1, "--sweeps", 1500]
    pexsbm(*words, "--out", tmp_path / "steady")
    out = tmp_path / "out"
    for _ in range(2):
        pexsbm(*words, "--out", out, "--max-time", 0.1, status=128 + signal.SIGALRM)
    assert list(out.rglob("*.checkpoint"))
    pexsbm(*words, "--out", out, "--threads", 1)
    assert same_results(out, tmp_path / "steady")
    shutil.copytree(out / "fits", tmp_path / "again/fits")
    pexsbm("summarize", tmp_path / "again")
    for name in ("replicates.csv", "blocks.csv", "propensities.csv", "unobserved.csv"):
        assert (tmp_path / "again" / name).read_text() == (tmp_path / "steady" / name).read_text()


def test_rounds_with_jumps_go_on_under_a_larger_effort_as_if_never_stopped(tmp_path):
    truth = np.arange(24) // 6
    words = ["fit", *plant(tmp_path, truth, by_groups(truth, 4, 1)), *CORRECTED, "--chains", 2,
             "--burn-in", 20, "--thin", 200]
    for effort in (0.001, 0.04):
        pexsbm(*words, "--effort", effort, "--out", tmp_path / "out")
    pexsbm(*words, "--effort", 0.04, "--out", tmp_path / "steady")
    assert same_results(tmp_path / "out", tmp_path / "steady")
    with h5py.File(fit_files(tmp_path / "out")[0]) as file:
        rounds = list(csv.DictReader(io.StringIO(file.attrs["rounds"])))
    assert any(each["jumps"] == "1" for each in rounds[:-1])


def test_a_study_meets_every_structure_prior_and_sampler(tmp_path):
    blocks = 'edges = "counts"\nblocks = [[4, 0.3], [0.3, 4]]\ncomposition = [[8, 2], [2, 8]]'
    study = write(tmp_path / "s.toml", f"""[sampler]\nchains = 2\nsweeps = 100
        [[data]]\nname = "arcs"\n{blocks}\nstructure = "directed"\nholdout = 2
        [[data]]\nname = "roles"\n{blocks}\nstructure = "two-role"\nhide = 0.2
        [[data]]\nname = "modes"\n{blocks}\nstructure = "bipartite"\ncomposition2 = [[9, 9]]
        holdout = 2
        [[data]]\nname = "relations"\n{blocks.replace("blocks", "blocks.x")}
        blocks.y = [[2, 0], [0, 2]]\nhide = 0.2
        [[method]]\nname = "hurdle"\nprior = "hpy"\ndegrees = "corrected"\nblock_prior = "learnt"
        weights = ["negative-binomial", "lognormal", "sparse-normal"]
        [[method]]\nname = "counts"\nprior = ["esbm", "hngg"]\ndegrees = "corrected"\nkind = "gibbs"
        [[method]]\nname = "normal"\nprior = "hnsp"\nweights = "normal"\nblock_prior = "learnt"
        kind = "tempered"\n""")
    pexsbm("run", study, "--out", tmp_path / "out")
    lines = rows(tmp_path / "out/replicates.csv")
    assert len(lines) == 24
    for line in lines:
        assert float(line["ari"]) > 0.7 and np.isfinite(float(line["waic"])), line
        if line["data"] in ("roles", "relations"):
            assert float(line["hidden_auc"]) > 0.75, line
        elif "esbm" not in line["method"]:
            assert np.isfinite(float(line["edge_mse"])), line
    pexsbm("run", tmp_path / "out/study.toml", "--out", tmp_path / "again")
    assert same_results(tmp_path / "again", tmp_path / "out")


def test_a_new_node_is_likelier_to_meet_a_hub(tmp_path):
    propensities = np.random.default_rng(5).lognormal(0, 1, 60)
    words = plant(tmp_path, np.zeros(60, int), 0.15 * np.outer(propensities, propensities))
    fitted(tmp_path / "fit", *words, *CORRECTED)
    new = write(tmp_path / "new.csv", "node,layer\nx,a\n")
    scores = []
    for name, ends in (("hubs", np.argsort(-propensities)), ("leaves", np.argsort(propensities))):
        seen = write(tmp_path / "seen.csv", "source,target\n"
                     + "".join(f"x,n{end}\n" for end in ends[:5]))
        pexsbm("predict", tmp_path / "fit", "--new", new, "--observed", seen,
               "--out", tmp_path / name)
        scores.append({line["measure"]: float(line["value"])
                       for line in rows(tmp_path / name / "scores.csv")})
    assert scores[0]["edge_auc"] > 0.9 and scores[1]["edge_auc"] < 0.2
    assert scores[0]["log_predictive"] > scores[1]["log_predictive"] + 10
