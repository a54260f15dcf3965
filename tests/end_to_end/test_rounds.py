"""--sweeps auto, and what a fit says of how far it got."""

import csv
import math
import shlex
import shutil
import signal
import struct
import zlib
from collections import Counter

import h5py
import numpy as np
import pytest
from pytest import approx

from support import (FERRIES, FIXTURES, counts, fit_files, measures, need, pexsbm, rows, run,
                     same_results, snapshot, start, wait_until, write)

# So thinned, the first rounds keep too few draws to pass.
STARVED = ["fit", *FERRIES, "--thin", 1000]
SMALL, LARGER = 0.008, 0.016


def rounds(out):
    """Those that were run."""
    with h5py.File(fit_files(out)[0]) as file:
        return list(csv.DictReader(file.attrs["rounds"].splitlines()))[:-1]


def leftovers(out):
    return [path for path in (out / "fits").rglob("*.*") if path.suffix != ".h5"]


@pytest.fixture(scope="module")
def starved(tmp_path_factory):
    """At one go, on one thread. Tests must not change it."""
    out = tmp_path_factory.mktemp("starved")
    said = pexsbm(*STARVED, "--effort", LARGER, "--threads", 1, "--out", out).stderr
    assert "Not there yet: " in said and "Round 2: 4 chains of " in said
    assert "The same command with --effort 1 goes on" in said
    assert len(rounds(out)) > 2
    return out


def test_a_fit_that_passes_at_once_has_the_draws_of_the_fixed_length(tmp_path):
    assert "Round" not in pexsbm("fit", *FERRIES, "--out", tmp_path / "auto").stderr
    pexsbm("fit", *FERRIES, "--sweeps", 10000, "--out", tmp_path / "fixed")
    assert same_results(tmp_path / "auto", tmp_path / "fixed")
    assert measures(tmp_path / "auto")["sweeps"] == 10000 and not leftovers(tmp_path / "auto")


def test_rounds_end_when_the_checks_pass(tmp_path):
    words = ["fit", *FERRIES, "--thin", 100, "--out", tmp_path]
    assert "warning" not in pexsbm(*words).stderr
    assert len(rounds(tmp_path)) > 1 and not leftovers(tmp_path)
    before = snapshot(tmp_path, "*.h5")
    pexsbm(*words, "--effort", 8)
    assert snapshot(tmp_path, "*.h5") == before


def test_the_store_has_the_last_round_s_draws_and_all_before_them_as_burn_in(starved):
    last = {name: float(value) for name, value in rounds(starved)[-1].items()}
    assert last["effort"] <= LARGER and measures(starved)["sweeps"] == last["sweeps"]
    with h5py.File(fit_files(starved)[0]) as file:
        assert file["posterior/z"].shape[1] == (last["sweeps"] - last["burn_in"]) // last["thin"]
        assert file["warmup_sample_stats/lp"].shape[1] == approx(last["burn_in"] / last["thin"],
                                                                 abs=len(rounds(starved)))
    assert counts(starved)["done"] == 1


@pytest.mark.parametrize("keeps_checkpoints", [True, False])
def test_a_larger_effort_ends_as_if_given_from_the_start(starved, tmp_path, keeps_checkpoints):
    pexsbm(*STARVED, "--effort", SMALL, "--out", tmp_path)
    done = len(rounds(tmp_path))
    assert done < len(rounds(starved)) and leftovers(tmp_path)
    for path in [] if keeps_checkpoints else leftovers(tmp_path):
        path.unlink()
    said = pexsbm(*STARVED, "--effort", LARGER, "--threads", 3, "--out", tmp_path).stderr
    assert f"Round {done + 1}: " in said and f"Round {done}: " not in said
    assert same_results(tmp_path, starved)
    before = snapshot(tmp_path / "fits")
    assert "1 already done" in pexsbm(*STARVED, "--effort", SMALL, "--out", tmp_path).stderr
    assert snapshot(tmp_path / "fits") == before


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_rounds_that_are_stopped_give_the_same_draws(starved, tmp_path, how):
    words = [*STARVED, "--effort", LARGER, "--checkpoint-every", "0.05s", "--out", tmp_path]
    process = start(*words)
    wait_until(lambda: list(tmp_path.rglob("*.rounds")), "the second round")
    process.send_signal(how)
    process.communicate()
    assert counts(tmp_path)["partial"] == 1
    next(tmp_path.rglob("*.chain2.checkpoint")).write_bytes(b"spoilt")
    assert "set aside" in pexsbm(*words).stderr
    assert same_results(tmp_path, starved)


def test_summarize_samples_nothing_while_a_larger_effort_is_unfinished(starved, tmp_path):
    out = shutil.copytree(starved, tmp_path / "run")
    study = out / "study.toml"
    write(study, study.read_text().replace(f"effort = {LARGER}", "effort = 1"))
    assert counts(out)["partial"] == 1
    assert "unfinished" in pexsbm("summarize", out, status=1).stderr
    assert same_results(out, starved)
    study.unlink()
    assert counts(out)["done"] == 1


def test_a_pool_is_called_what_it_is_and_grows_by_chains(tmp_path):
    def pool_of(out, *efforts, sweeps=40):
        pexsbm(*STARVED, "--effort", 1e-6, "--out", out)
        (path,) = fit_files(out)
        with h5py.File(path) as file:
            text = "".join(file.attrs["rounds"].splitlines(keepends=True)[:2])
            identity = int(file.attrs["identity"])
        # This network would mix, so its rounds are written for it.
        text += "".join(f"{chains},{sweeps},{sweeps // 2},1,1,0,1,{effort}\n"
                        for chains, effort in efforts)
        seal = struct.pack("<i8sQQI", 0, b"pexsbm\r\n", identity, len(text) + 4, 6)
        sealed = text.encode() + seal
        path.with_suffix(".rounds").write_bytes(sealed + struct.pack("<I", zlib.crc32(sealed)))
        path.unlink()
        return pexsbm(*STARVED, "--effort", 1e-6, "--out", out).stderr

    said = pool_of(tmp_path / "a", (6, 0.001), (9, 0.002))
    assert "a pool of 9 short chains that do not mix" in said
    assert "pool of 9 short chains" in (tmp_path / "a/report.html").read_text()
    pool_of(tmp_path / "b", (9, 0.002))
    assert same_results(tmp_path / "a", tmp_path / "b")
    assert len(leftovers(tmp_path / "b")) == 2 + 9  # The choice, the rounds and the chains.
    assert "warning" not in pool_of(tmp_path / "c", (9, 0.002), sweeps=10000)
    assert not leftovers(tmp_path / "c")


def test_a_study_goes_in_rounds_only_where_it_asks_to(tmp_path):
    study = write(tmp_path / "s.toml", f"""[[data]]\nnetworks = "{FERRIES[0]}"\nreplicates = 2
        [sampler]\nthin = 100\n[[method]]\nname = "fixed"\nprior = "hdp"
        [[method]]\nname = "rounds"\nprior = "hdp"\nsweeps = "auto"\nchains = 2""")
    assert "whole effort" in pexsbm("run", study, "--dry-run", "--out", tmp_path / "a").stdout
    assert "2 fits yet to pass" in pexsbm("run", study, "--out", tmp_path / "a").stderr
    for row in rows(tmp_path / "a/replicates.csv"):
        went_on = row["method"] == "rounds"
        assert (float(row["ess"]) >= 400, row["sweeps"] != "10000") == (went_on, went_on)
    for shard in ("1/2", "0/2"):
        pexsbm("run", tmp_path / "a/study.toml", "--shard", shard, "--out", tmp_path / "b")
    assert same_results(tmp_path / "a", tmp_path / "b")


def test_a_default_fit_of_release_0_1_is_finished_once_its_sweeps_are_given(tmp_path):
    out = shutil.copytree(FIXTURES / "format-1-default-fit", tmp_path / "run")
    with h5py.File(fit_files(out)[0]) as file:
        held = file["posterior/z"][...]
    words = ["fit", *FERRIES, "--thin", 200, "--out", out]
    assert 'model is "paper" there' in pexsbm(*words, "--sweeps", 10000, status=2).stderr
    words += ["--model", "paper"]
    assert "sweeps is 10000 there" in pexsbm(*words, "--chains", 4, status=2).stderr
    assert "1 already done" in pexsbm(*words, "--sweeps", 10000).stderr
    with h5py.File(fit_files(out)[0]) as file:
        assert (file["posterior/z"][...] == held).all()


@pytest.mark.parametrize("edges", ["binary", "counts", "real"])
def test_blocks_have_the_intervals_that_r_gives(tmp_path, edges):
    need("Rscript")
    network = write(tmp_path / "n.csv", "0,1,1,0\n1,0,1,0\n1,1,0,0\n0,0,0,0\n")
    prior = ["--a", 2, "--b", 3] + (["--mean", 0, "--kappa", 4] if edges == "real" else [])
    pexsbm("fit", network, "--edges", edges, *prior, "--prior", "esbm", "--theta", 1e-9,
           "--sweeps", 100, "--out", tmp_path / "out")
    (block,) = rows(tmp_path / "out/blocks.csv")
    assert list(block) == ["relation", "group", "other_group", "mean", "lower", "upper"]
    # Three of the six pairs have weight 1.
    expected = run("Rscript", "-e", "p <- c(0.025, 0.975); cat(" + dict(
        binary="5 / 11, qbeta(p, 5, 6)", counts="5 / 9, qgamma(p, 5, 9)",
        real="0.3, 0.3 + qt(p, 10) * sqrt((3 + (3 - 0.9) / 2) / 5 / 10)")[edges] + ")").stdout
    assert [float(cell) for cell in list(block.values())[3:]] == approx(
        [float(word) for word in expected.split()], rel=1e-6)


def test_chains_that_disagree_say_where(tmp_path):
    draws = ["1,1,1,1,2,2,2,2,2,2,3,3"] * 20 + ["1,1,1,1,2,2,2,2,4,4,3,3"] * 20
    printed = pexsbm("summarize", "--draws", write(tmp_path / "z.csv", "\n".join(draws)),
                     "--chains", 2, "--network", *FERRIES, "--out", tmp_path / "out").stdout
    assert "All 2 chains agree on 2 groups (1, " in printed and "Rival arrangements" in printed
    gaps = [float(row["chain_gap"]) for row in rows(tmp_path / "out/certainty.csv")]
    assert gaps == [0] * 8 + [1, 1, 0, 0] and measures(tmp_path / "out")["settled"] == approx(5 / 6)
    for name in ("network", "similarity", "blocks"):
        assert "in doubt" in (tmp_path / f"out/figures/{name}.svg").read_text()


def test_copies_of_a_chain_are_noticed_unless_they_never_move(tmp_path):
    def says(chains, name):
        np.savetxt(tmp_path / "z.csv", np.concatenate(chains), "%d", ",")
        return pexsbm("summarize", "--draws", tmp_path / "z.csv", "--chains", len(chains),
                      "--out", tmp_path / name).stderr
    first, second = np.random.default_rng(1).integers(1, 3, (2, 300, 6))
    assert "chains 1 and 3 are identical" in says([first, second, 3 - first], "a")
    assert "identical" not in says([first, second], "b")
    assert "identical" not in says([first[[0] * 300]] * 2, "c")


def test_only_sampled_hyperparameters_are_diagnosed(tmp_path):
    pexsbm("fit", *FERRIES, "--prior", "hpy", "--sigma0", "beta:1,3", "--sweeps", 500,
           "--out", tmp_path)
    details = {row["quantity"]: float(row["value"]) for row in rows(tmp_path / "details.csv")}
    rhats = {name: value for name, value in details.items() if name.endswith("_rhat")}
    assert "sigma0_rhat" in rhats and "theta_rhat" not in rhats
    assert measures(tmp_path)["rhat"] == max(rhats.values())


@pytest.mark.parametrize("prior", [
    ["--theta", 0.01], ["--prior", "hnsp", "--sigma", 0.01], ["--prior", "hngg", "--theta0", 0.01],
    ["--prior", "hpy", "--theta", 1000, "--theta0", 1000, "--sigma0", 0.9]])
def test_a_prior_at_odds_with_the_data_comes_with_a_command_that_mends_it(tmp_path, prior):
    cliques = np.kron(np.eye(12), np.ones((12, 12))) - np.eye(144)
    np.savetxt(tmp_path / "n.csv", cliques, "%d", ",")
    words = ["fit", tmp_path / "n.csv", "--sweeps", 300, "--init", "singletons"]
    finding, command = pexsbm(*words, *prior, "--out", tmp_path / "a").stdout.split("pexsbm prior ")
    assert "far in the tail of the prior" in finding
    chosen = pexsbm("prior", *shlex.split(command)).stdout
    assert f"a mean of {measures(tmp_path / 'a')['groups_median']:.0f} groups" in chosen
    flags = chosen.splitlines()[1].split(" on layers")[0].split()
    assert "tail" not in pexsbm(*words, *flags, "--out", tmp_path / "b").stdout


def real_network(paper_data, name):
    return [paper_data / f"real/{name}.csv", "--nodes", paper_data / f"real/{name}_nodes.csv"]


def test_brain_passes_the_checks_by_jumping_between_its_modes(paper_data, tmp_path):
    said = pexsbm("fit", *real_network(paper_data, "brain"), "--out", tmp_path).stderr
    assert "jumps between modes" in said and "warning" not in said
    # A chain that stays in one of the two main modes has a mean of about -3617 or -3608.
    with h5py.File(fit_files(tmp_path)[0]) as file:
        assert file["sample_stats/total_log_likelihood"][...].mean(axis=1) == approx(-3613, abs=2.5)


def test_every_chain_on_hep_th_starts_from_a_search(paper_data, tmp_path):
    pexsbm("fit", *real_network(paper_data, "hep-th"), "--sweeps", 150, "--thin", 40,
           "--model", "paper", "--out", tmp_path)
    with h5py.File(fit_files(tmp_path)[0]) as file:
        ends = zip(file["sample_stats/total_log_likelihood"][:, -1], file["posterior/z"][:, -1],
                   strict=True)
        scores = [value + sum(math.log(4) + math.lgamma(n) for n in Counter(groups).values())
                  for value, groups in ends]
    assert min(scores) > -53500 and len(set(scores)) == 4
