"""The same results however the work is divided, interrupted or repeated."""

import os
import random
import resource
import shutil
import signal
import time

import h5py
import numpy as np
import pytest
from pytest import approx

from support import (FERRIES, counts, draws, fit_files, pexsbm, rows, run, same_results, snapshot,
                     start, wait_until, write)

LONG_FIT = ["fit", *FERRIES, "--sweeps", 150000, "--thin", 7, "--chains", 3, "--threads", 2]


@pytest.mark.parametrize("threads", [2, 8, 32])
def test_threads_change_nothing(study, reference, tmp_path, threads):
    pexsbm("run", study, "--out", tmp_path, "--threads", threads, "--checkpoint-every", 0.0001)
    assert same_results(tmp_path, reference)
    assert (tmp_path / "report.html").read_bytes() == (reference / "report.html").read_bytes()


def test_summarize_needs_only_the_hdf5_files(reference, tmp_path):
    shutil.copytree(reference / "fits", tmp_path / "fits")
    pexsbm("summarize", tmp_path)
    for name in ("replicates.csv", "summary.csv", "differences.csv"):
        assert (tmp_path / name).read_bytes() == (reference / name).read_bytes()


def test_a_study_grows_by_running_only_what_is_new(study, reference, tmp_path):
    out = tmp_path / "out"
    smaller = study.read_text().replace("[10, 16]", "[16]").replace("cates = 3", "cates = 2")
    pexsbm("run", write(tmp_path / "smaller.toml", smaller), "--only", "louvain", "--out", out)
    for flags in (["--only", "model"], [], [], ["--replicates", 1]):
        before = snapshot(out, "*.h5")
        pexsbm("run", study, *flags, "--out", out)
        assert before.items() <= snapshot(out, "*.h5").items()
    assert same_results(out, reference)


@pytest.mark.parametrize("flags, difference", [
    (["--seed", 2], "seed is 1 there and 2 here"), (["--sweeps", 50], "sweeps is 40 there and 50")])
@pytest.mark.parametrize("lost", [[], ["study.toml"]])
def test_a_changed_setting_is_refused(study, reference, tmp_path, flags, difference, lost):
    out = shutil.copytree(reference, tmp_path / "out", ignore=lambda *_: lost)
    before = snapshot(out)
    assert difference in pexsbm("run", study, *flags, "--out", out, status=2).stderr
    assert snapshot(out) == before


def test_a_changed_input_file_is_refused(tmp_path):
    words = ["fit", tmp_path / "n.csv", "--sweeps", 100, "--out", tmp_path / "out"]
    write(tmp_path / "n.csv", "0,1,0\n1,0,0\n0,0,0\n")
    pexsbm(*words)
    write(tmp_path / "n.csv", "0,1,1\n1,0,0\n1,0,0\n")
    assert "n.csv or its node table differs" in pexsbm(*words, status=2).stderr


def test_shards_may_change_in_number_and_overlap(study, reference, tmp_path):
    pexsbm("run", study, "--shard", "1/3", "--out", tmp_path)
    done = counts(tmp_path)["done"]
    assert 0 < done < 32 and "pexsbm run " in pexsbm("status", tmp_path, status=1).stdout
    summary = pexsbm("summarize", tmp_path, status=1)
    assert f"unfinished: {done} of 32" in summary.stderr and " of 3 " in summary.stdout
    assert len(rows(tmp_path / "replicates.csv")) == done
    shards = [start("run", study, "--shard", f"{i % 2}/2", "--out", tmp_path) for i in range(6)]
    assert [shard.wait() for shard in shards] == [0] * 6
    assert same_results(tmp_path, reference)


def test_results_copied_together_summarise(study, reference, tmp_path):
    for part, flags in enumerate(["layers,louvain", "model --shard 0/2", "model --shard 1/2"]):
        pexsbm("run", study, "--only", *flags.split(), "--out", tmp_path / str(part))
        shutil.copytree(tmp_path / str(part), tmp_path / "all", dirs_exist_ok=True)
    pexsbm("summarize", tmp_path / "all")
    assert same_results(tmp_path / "all", reference)
    pexsbm("run", tmp_path / "all/study.toml", "--out", tmp_path / "all")
    assert same_results(tmp_path / "all", reference)


def test_fits_of_another_scenario_are_not_pooled(study, reference, tmp_path):
    other = write(tmp_path / "other.toml", study.read_text().replace("paper-2", "paper-1"))
    pexsbm("run", other, "--replicates", 4, "--only", "louvain", "--out", tmp_path / "other")
    out = shutil.copytree(reference, tmp_path / "out")
    fit = "fits/plain/10/louvain/004.h5"
    shutil.copy(tmp_path / "other" / fit, out / fit)
    assert "different study" in pexsbm("summarize", out, status=2).stderr


def test_every_stop_saves_the_chains_and_they_resume_exactly(tmp_path):
    out = tmp_path / "out"
    for stop in (signal.SIGTERM, signal.SIGINT, signal.SIGUSR1, signal.SIGUSR2):
        before = snapshot(tmp_path, "*.checkpoint")
        process = start(*LONG_FIT, "--out", out)
        while "Running" not in process.stderr.readline():
            assert process.poll() is None
        time.sleep(0.1)
        process.send_signal(stop)
        assert process.wait(timeout=5) == 128 + stop
        assert counts(out)["partial"] == 1 and snapshot(out, "*.checkpoint") != before
    pexsbm(*LONG_FIT, "--out", out, "--max-time", "0.05", status=128 + signal.SIGALRM)
    damaged = sorted(out.rglob("*.checkpoint"))[0]
    damaged.write_bytes(damaged.read_bytes()[:-1])
    assert f"{damaged.name} is damaged" in pexsbm(*LONG_FIT, "--out", out).stderr
    pexsbm(*LONG_FIT, "--out", tmp_path / "steady")
    assert same_results(out, tmp_path / "steady") and not list(out.rglob("*.checkpoint"))


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_draws_outlast_a_summary_that_is_cut_short(tmp_path, stop):
    # Weighted noise leaves every pair uncertain, so the summary takes longer than the sweeps.
    noise = np.triu(np.random.default_rng(1).normal(size=(300, 300)), 1)
    np.savetxt(tmp_path / "n.csv", noise + noise.T, delimiter=",")
    out = tmp_path / "out"
    words = ["fit", tmp_path / "n.csv", "--edges", "real", "--a", 1e6, "--b", 1e6, "--kappa", 1e6,
             "--sampler", "gibbs", "--sweeps", 300, "--threads", 2, "--out", out]
    process = start(*words)
    wait_until(lambda: fit_files(out), "the draws")
    process.send_signal(stop)
    assert process.wait(timeout=5) in (128 + stop, -signal.SIGKILL)
    assert counts(out)["partial"] == 1
    with h5py.File(fit_files(out)[0]) as file:
        sampled, seconds = draws(out), file.attrs["sampling_seconds"]
    pexsbm(*words)
    assert counts(out)["done"] == 1 and draws(out) == sampled
    assert float(rows(out / "timings.csv")[0]["sampling_seconds"]) == approx(seconds, abs=1e-3)


def test_a_requeueable_run_asks_for_more_time_only_after_saving_something(tmp_path):
    study = write(tmp_path / "study.toml", """
        [[data]]\nscenario = "paper-1"\nreplicates = 1\n[[method]]\nname = "louvain"
        [[method]]\nname = "mine"\ncommand = ["sh", "-c", "sleep 600", "{out}"]""")
    words = ["run", study, "--out", tmp_path / "out", "--threads", 2, "--max-time", 1.5]
    pexsbm(*words, "--requeueable", status=75)
    assert counts(tmp_path / "out")["done"] == 1
    pexsbm(*words, status=128 + signal.SIGALRM)
    assert counts(tmp_path / "out")["failed"] == 0
    assert "nothing new saved" in pexsbm(*words, "--requeueable", status=1).stderr
    assert counts(tmp_path / "out")["failed"] == 1


def test_fits_that_fail_slowly_neither_starve_nor_blame_the_others(tmp_path):
    # Each failure takes more than half of a run's time.
    study = write(tmp_path / "study.toml", '''
        [[data]]\nscenario = "paper-1"\nreplicates = 2\n[[method]]\nname = "louvain"
        [[method]]\nname = "mine"\ncommand = ["sh", "-c", "sleep 2; exit 3", "{out}"]''')
    out = tmp_path / "out"
    words = ["run", study, "--out", out, "--threads", 1, "--max-time", 3.5, "--requeueable"]
    pexsbm(*words, status=75)
    pexsbm(*words, status=75)
    assert "fits that failed again" in pexsbm(*words, status=1).stderr
    assert counts(out)["done"] == 2
    assert ["status 3" in path.read_text() for path in out.rglob("*.failed")] == [True] * 2


def test_chains_are_saved_periodically(tmp_path):
    process = start(*LONG_FIT, "--out", tmp_path, "--checkpoint-every", "0.1")
    wait_until(lambda: list(tmp_path.rglob("*.checkpoint")), "a checkpoint")
    process.kill()
    process.wait()
    assert counts(tmp_path)["partial"] == 1


@pytest.fixture(scope="module")
def longer(study, tmp_path_factory):
    words = ["run", study, "--sweeps", 3000, "--checkpoint-every", 0.01, "--threads", 2, "--out"]
    out = tmp_path_factory.mktemp("longer")
    pexsbm(*words, out)
    return words, out


@pytest.mark.parametrize("shards", [1, 3, 7])
def test_fifty_kills_lose_nothing(longer, tmp_path, shards):
    words, steady = longer
    moments = random.Random(shards)
    kills = rounds = 0
    # A study that ends before the fiftieth kill is checked and begun again.
    while kills < 50:
        rounds += 1
        out = tmp_path / str(rounds)
        running = {i: start(*words, out, "--shard", f"{i}/{shards}") for i in range(shards)}
        while running:
            time.sleep(moments.uniform(0, 0.12))
            victim = moments.choice(sorted(running))
            if kills < 50:
                running[victim].kill()
            said = running[victim].communicate()[1]
            assert "damaged" not in said
            if running[victim].returncode == -signal.SIGKILL:
                kills += 1
                running[victim] = start(*words, out, "--shard", f"{victim}/{shards}")
            else:
                assert running.pop(victim).returncode == 0, said
        assert same_results(out, steady)


def check_recovery(study, reference, out, said, cause):
    assert "error: cannot write" in said and cause in said
    states = counts(out)
    assert 0 < states["done"] < 32 and states["damaged"] == states["failed"] == 0
    assert draws(out).items() <= draws(reference).items()
    roomy = shutil.copytree(out, out.parent / "roomy")
    pexsbm("run", study, "--out", roomy)
    assert same_results(roomy, reference)


def test_a_full_disk_leaves_finished_fits_intact(study, reference, tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    if run("mount", "-t", "tmpfs", "-o", "size=500k", "none", disk, status=None).returncode != 0:
        pytest.skip("cannot mount a small disk; the test of a limit on file size stands in")
    try:
        said = pexsbm("run", study, "--out", disk, status=1).stderr
        check_recovery(study, reference, disk, said, "No space left on device")
    finally:
        run("umount", disk)


def test_a_limit_on_file_size_leaves_finished_fits_intact(study, reference, tmp_path):
    out = tmp_path / "out"
    pexsbm("run", study, "--shard", "0/2", "--out", out)
    said = pexsbm("run", study, "--out", out, status=1,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
    check_recovery(study, reference, out, said.stderr, "File too large")
    assert not list(out.rglob("*.tmp"))


def test_damaged_files_are_named_set_aside_and_recomputed(study, reference, tmp_path):
    out = shutil.copytree(reference, tmp_path / "out")
    places = random.Random(1)
    victims = fit_files(out)[:24]
    for number, path in enumerate(victims):
        content = bytearray(path.read_bytes())
        if number < 4:
            del content[len(content) * number // 4:]
        else:
            content[places.randrange(2000 if number % 2 else len(content))] ^= 1 << number % 8
        path.write_bytes(content)
    assert counts(out)["damaged"] == 24
    assert str(victims[5]) in pexsbm("summarize", out, status=1).stderr
    said = pexsbm("run", study, "--out", out).stderr
    assert all(str(path) in said and os.path.exists(f"{path}.damaged") for path in victims)
    assert same_results(out, reference)


def test_a_newer_format_is_refused_and_left_alone(study, reference, tmp_path):
    out = shutil.copytree(reference, tmp_path / "out")
    with h5py.File(fit_files(out)[3], "r+") as file:
        file.attrs["format_version"] = 7
    before = snapshot(out)
    for words in (["run", study, "--out", out], ["summarize", out], ["status", out]):
        assert "format version 7" in pexsbm(*words, status=2).stderr
    assert snapshot(out) == before
