"""The default choice of a model, and the checks of whether it fits."""

import shutil
import signal

import h5py
import numpy as np
import pytest
from pytest import approx

from support import (FERRIES, FIXTURES, by_groups, counts, fit_files, measures, pexsbm, plant, rows,
                     same_results, shared_data, snapshot, start, wait_until, write)

SHORT = ["--sweeps", 300, "--chains", 2]
THIRDS = np.arange(90) // 30


def chosen(out):
    (name,) = [row["model"] for row in rows(out / "models.csv") if row["chosen"] == "1"]
    return name


def hubs(folder, nodes=180):
    truth = np.arange(nodes) * 3 // nodes
    propensities = np.random.default_rng(2).lognormal(0, 0.7, nodes)
    rates = np.outer(propensities, propensities) * by_groups(truth, 45, 4) / nodes
    return plant(folder, truth, rates)


def amounts(folder, rate):
    weights = np.random.default_rng(3).lognormal(by_groups(THIRDS, 2, 0), 1)
    return [*plant(folder, THIRDS, np.full((90, 90), rate), weights), "--edges", "real"]


def test_hubs_get_corrected_degrees_and_the_output_says_why(tmp_path):
    out = tmp_path / "out"
    lines = pexsbm("fit", *hubs(tmp_path), *SHORT, "--out", out).stdout.splitlines()
    assert chosen(out) == "learnt+corrected" and measures(out)["ari"] > 0.9
    assert "corrected degrees. In short pilot fits it predicted left-out pairs better" in lines[1]
    table = rows(out / "models.csv")
    assert list(table[0]) == ["model", "chosen", "groups", "score", "difference", "se"]
    assert [table[0][name] for name in ("model", "difference", "se")] == ["paper", "0", "0"]
    assert float(table[2]["difference"]) > 3 * float(table[2]["se"]) > 0
    # The draws are those of the same model when it is stated.
    pexsbm("fit", *hubs(tmp_path), "--block-prior", "learnt", "--degrees", "corrected", *SHORT,
           "--out", tmp_path / "stated")
    assert same_results(out, tmp_path / "stated") and not (tmp_path / "stated/models.csv").exists()


def test_a_stated_part_is_kept(tmp_path):
    pexsbm("fit", *hubs(tmp_path), "--degrees", "equal", *SHORT, "--out", tmp_path / "out")
    assert [row["model"] for row in rows(tmp_path / "out/models.csv")] == ["paper", "learnt"]


def test_heavy_counts_give_their_two_groups_and_the_papers_model_its_misfit(tmp_path):
    faults = shared_data() / "faults"
    words = ["fit", faults / "heavy_counts.csv", "--nodes", faults / "heavy_counts_nodes.csv",
             "--edges", "counts", *SHORT]
    pexsbm(*words, "--out", tmp_path / "auto")
    found = measures(tmp_path / "auto")
    assert (found["groups"], found["ari"], found["misfit"]) == (2, 1, 0)
    done = pexsbm(*words, "--model", "paper", "--out", tmp_path / "paper")
    assert measures(tmp_path / "paper")["misfit"] == 1
    assert "the share of zeros" in done.stderr and "Try --weights lognormal" in done.stderr
    assert "pexsbm prior" not in done.stdout and "likelier cause" in done.stdout
    assert 'class="good"' not in (tmp_path / "paper/report.html").read_text()


def test_a_density_is_never_scored_against_a_probability(tmp_path):
    done = pexsbm("fit", *amounts(tmp_path, 0.3), *SHORT, "--out", tmp_path / "sparse")
    assert chosen(tmp_path / "sparse") == "lognormal" and measures(tmp_path / "sparse")["ari"] == 1
    assert rows(tmp_path / "sparse/models.csv")[0]["score"] == "" and "zeros or ties" in done.stdout
    # With a few zeros, all laws are scored on the other pairs.
    pexsbm("fit", *amounts(tmp_path, 6), *SHORT, "--out", tmp_path / "dense")
    assert chosen(tmp_path / "dense") == "lognormal"
    assert float(rows(tmp_path / "dense/models.csv")[0]["score"]) < 0


def test_the_papers_networks_keep_the_papers_model(tmp_path):
    study = "".join(f'[[data]]\nname = "d{n}"\nscenario = "{name}"\nreplicates = {count}\n'
                    for n, (name, count) in enumerate([("paper-1", 10), ("paper-2", 10)]))
    study += '[[method]]\nname = "hdp"\nmodel = "auto"\nsweeps = 300\nchains = 1'
    pexsbm("run", write(tmp_path / "s.toml", study), "--out", tmp_path / "out")
    kept = 0
    for path in fit_files(tmp_path / "out"):
        with h5py.File(path) as file:
            kept += "\npaper,1," in file.attrs["model_choice"]
    # At the 95% that is asked for, four or more of 20 would be lost once in 60 runs.
    assert kept >= 17
    assert {row["misfit"] for row in rows(tmp_path / "out/replicates.csv")} == {"0"}


def test_the_choice_is_the_same_for_any_threads_and_stops_and_is_not_made_again(tmp_path):
    words = ["fit", *hubs(tmp_path, 450), "--sweeps", 1500, "--chains", 1]
    whole, out = tmp_path / "whole", tmp_path / "out"
    pexsbm(*words, "--threads", 3, "--out", whole)
    words += ["--threads", 1, "--checkpoint-every", "0.02s", "--out", out]
    for name, stop in (("*.pilot2.checkpoint", signal.SIGTERM), ("*.choice", signal.SIGKILL)):
        process = start(*words)
        wait_until(lambda name=name: any(out.rglob(name)), name)
        process.send_signal(stop)
        process.communicate()
        assert counts(out)["partial"] == 1
    assert "Choosing" not in pexsbm(*words).stderr
    assert same_results(out, whole) and rows(out / "models.csv") == rows(whole / "models.csv")
    assert [path.suffix for path in (out / "fits").rglob("*.*")] == [".h5"]
    # The fit's file alone has the choice.
    (tmp_path / "copy").mkdir()
    shutil.copytree(out / "fits", tmp_path / "copy/fits")
    pexsbm("summarize", tmp_path / "copy")
    assert rows(tmp_path / "copy/models.csv") == rows(whole / "models.csv")


def test_a_directory_of_the_papers_model_says_so(tmp_path):
    words = ["fit", *FERRIES, "--sweeps", 50, "--out", tmp_path]
    pexsbm(*words, "--model", "paper")
    before = snapshot(tmp_path)
    assert 'model is "paper" there and "auto" here' in pexsbm(*words, status=2).stderr
    assert snapshot(tmp_path) == before


def test_returned_arcs_are_a_misfit_and_a_study_shows_its_share(tmp_path):
    network, _, nodes = plant(tmp_path, THIRDS, by_groups(THIRDS, 0.3, 0.03))
    pairs = [line.split(",") for line in network.read_text().split()[1:]]
    write(network, "source,target\n" + "".join(f"{u},{v}\n{v},{u}\n" for u, v in pairs))
    out = tmp_path / "out"
    done = pexsbm("fit", network, "--nodes", nodes, "--structure", "directed", "--model", "paper",
                  *SHORT, "--out", out)
    checks = {row["statistic"]: row for row in rows(out / "fit_checks.csv")}
    assert list(checks) == ["out_degree_sd", "in_degree_sd", "transitivity", "reciprocity"]
    assert list(checks["reciprocity"]) == ["statistic", "observed", "lower", "upper", "p_value"]
    assert checks["reciprocity"]["observed"] == "1" and "returned arcs" in done.stderr
    assert float(checks["reciprocity"]["p_value"]) == approx(2 / 101)
    assert (out / "figures/degrees.svg").exists() and not (out / "figures/weights.svg").exists()
    study = ('[[data]]\nnetworks = "network.csv"\nnodes = "nodes.csv"\nstructure = "directed"\n'
             'replicates = 2\n[[method]]\nname = "hdp"\nsweeps = 300')
    table = pexsbm("run", write(tmp_path / "s.toml", study), "--out", tmp_path / "study").stdout
    assert "misfit" in table and "network in 2 of 2 fits" in " ".join(table.split())


@pytest.mark.parametrize("old", ["format-1", "format-5"])
def test_fits_of_earlier_releases_gain_the_new_measures(tmp_path, old):
    shutil.copytree(FIXTURES / old, tmp_path / "run")
    pexsbm("summarize", tmp_path / "run", status=None)
    sampled = [row for row in rows(tmp_path / "run/replicates.csv") if row["sweeps"]]
    assert sampled and all(row["loo"] and row["misfit"] for row in sampled)
