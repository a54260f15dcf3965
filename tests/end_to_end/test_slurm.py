"""`submit` and `status` against a real Slurm."""

import os
import re
import shutil
import signal
import time

import numpy as np
import pytest

from one_node_slurm import running_slurm
from support import (PRECISE_STUDY, counts, fit_files, pexsbm, run, same_results, start, wait_until,
                     write)

STUDY = """
[[data]]
name = "d"
scenario = "paper-2"
replicates = 3
[[method]]
name = "hdp"
chains = 1
sweeps = 120000
thin = 20
"""
SHORT = ["--sweeps", 400]
DATA = '[[data]]\nname = "d"\nscenario = "paper-1"\nreplicates = 1\n'


@pytest.fixture(autouse=True)
def slurm(monkeypatch):
    with running_slurm(monkeypatch):
        yield


@pytest.fixture
def words(tmp_path):
    return ["submit", write(tmp_path / "study.toml", STUDY), "--out", tmp_path / "out", *SHORT]


def arrays_in(printed):
    return re.search(r"as job array ([\d, ]+)\.", printed)[1].split(", ")


def every_job():
    """Those that have ended too. An array counts once."""
    return set(run("squeue", "-h", "--states=all", "-o", "%F").stdout.split())


def wait_for_empty_queue():
    wait_until(lambda: run("squeue", "-h").stdout == "", "the queue to empty")


def log_of(out, task):
    path = out / f"slurm/shard-{task}.log"
    return path.read_text() if path.exists() else ""


def warn_of_time_limit(task):
    run("scancel", "--batch", "--signal=USR1", task)


def check_failure(out, task, restarts, fit, need):
    wait_for_empty_queue()
    job = run("scontrol", "show", "job", task).stdout
    assert "JobState=FAILED" in job and f"Restarts={restarts} " in job
    assert re.search(f"{fit} failed: it needs (more than|roughly) .* at one go for {need}",
                     log_of(out, task))
    assert f"at one go for {need}" in pexsbm("status", out, status=1).stdout


def test_requeued_tasks_give_the_results_of_a_local_run(tmp_path):
    study = write(tmp_path / "study.toml", STUDY)
    out = tmp_path / "it's 100%j $(done)"
    printed = pexsbm("submit", study, "--out", out, "--shards", 3, "--checkpoint-every", 0.2,
                     "--", "--time=10", "--comment", "two words").stdout
    arrays = arrays_in(printed)
    # MaxArraySize allows one array of 3, but max_array_tasks does not.
    assert len(arrays) == 2
    preempted, out_of_time = f"{arrays[0]}_0", f"{arrays[0]}_1"
    assert "Comment=two words" in run("scontrol", "show", "job", preempted).stdout

    def in_mid_chain(replicate):
        return (out / f"fits/d/80/hdp/00{replicate}.chain0.checkpoint").exists()
    wait_until(lambda: in_mid_chain(1) and in_mid_chain(2), "checkpoints")
    run("scontrol", "requeue", preempted)
    warn_of_time_limit(out_of_time)
    pexsbm("run", study, "--out", tmp_path / "local")
    wait_for_empty_queue()

    for task, stop in ((preempted, signal.SIGTERM), (out_of_time, signal.SIGUSR1)):
        log = log_of(out, task)
        assert f"stopped by signal {stop:d}" in log and log.count("Running 1 fit") == 2
    assert "3 fits of 1 method" in next(out.glob("slurm/summary-*.log")).read_text()
    assert same_results(out, tmp_path / "local")


def test_a_program_that_outlasts_the_time_limit_fails_and_can_be_given_more(tmp_path):
    write(tmp_path / "mine.sh", 'test -e quick || sleep 600; cp "$1" "$2"')
    study = write(tmp_path / "study.toml", DATA + """
        [[method]]\nname = "mine"\ncommand = ["sh", "mine.sh", "{nodes}", "{out}"]""")
    out = tmp_path / "out"
    done = pexsbm("submit", study, "--out", out, "--", "--time=1", "--wait", status=1)
    assert "--time may be too short" in done.stderr and "the study unfinished" in done.stderr
    check_failure(out, arrays_in(done.stdout)[0] + "_0", 0, "mine.*", "its program")
    write(tmp_path / "quick", "")
    pexsbm("submit", study, "--out", out, "--", "--time=10", "--wait")
    assert counts(out)["done"] == 1


def test_a_baseline_that_outlasts_the_time_limit_fails(tmp_path):
    study = write(tmp_path / "study.toml", DATA + 'sizes = [2000]\n[[method]]\nname = "jcdc"')
    out = tmp_path / "out"
    task = arrays_in(pexsbm("submit", study, "--out", out).stdout)[0] + "_0"
    wait_until(lambda: "Running 1 fit" in log_of(out, task), "the fit to begin")
    warn_of_time_limit(task)
    check_failure(out, task, 0, "jcdc.*", "its method")


def test_a_shard_that_is_cancelled_while_it_saves_stays_cancelled(tmp_path):
    study = write(tmp_path / "study.toml", DATA + '''
        sizes = [2000]\n[[method]]\nname = "jcdc"\n[[method]]\nname = "louvain"''')
    out = tmp_path / "out"
    printed = pexsbm("submit", study, "--out", out, "--shards", 1, "--", "-c2").stdout
    task = arrays_in(printed)[0] + "_0"
    wait_until(lambda: fit_files(out), "the quick fit")
    warn_of_time_limit(task)
    # The baseline cannot be interrupted, so the shard takes some seconds more to end.
    time.sleep(1)
    run("scancel", task)
    wait_for_empty_queue()
    assert "JobState=CANCELLED" in run("scontrol", "show", "job", task).stdout


def test_a_shard_is_requeued_for_its_draws_but_not_again_for_their_summary(tmp_path):
    # Weighted noise leaves every pair uncertain, so the summary takes longer than the sweeps.
    noise = np.triu(np.random.default_rng(1).normal(size=(500, 500)), 1)
    np.savetxt(tmp_path / "n.csv", noise + noise.T, delimiter=",")
    study = write(tmp_path / "study.toml", """
        [[data]]\nname = "d"\nnetworks = "n.csv"\nedges = "real"
        [[method]]\nname = "hdp"\na = 1e6\nb = 1e6\nkappa = 1e6
        kind = "gibbs"\nsweeps = 500""")
    out = tmp_path / "out"
    task = arrays_in(pexsbm("submit", study, "--out", out).stdout)[0] + "_0"
    wait_until(lambda: fit_files(out), "the draws")
    warn_of_time_limit(task)
    wait_until(lambda: log_of(out, task).count("Running 1 fit") == 2, "the second start")
    warn_of_time_limit(task)
    # The summary job has no such limit, and would take its time.
    run("scancel", "--name=pexsbm-summary")
    check_failure(out, task, 1, "hdp.*", "its summary")
    assert counts(out)["done"] == 0 and fit_files(out)


@pytest.mark.parametrize("options, threads", [
    ([], "1 thread"), (["--exclusive"], "4 threads"), (["--ntasks=3"], "3 threads"),
    (["-c", 2, "-n", 2], "4 threads"), (["-n3", "--overcommit"], "1 thread")])
def test_a_shard_uses_all_that_it_was_given(words, tmp_path, options, threads):
    # As when submit itself runs in a job.
    inherited = os.environ | {"SLURM_CPUS_PER_TASK": "7", "SLURM_CPUS_ON_NODE": "7"}
    printed = pexsbm(*words, "--", "--wait", *options, env=inherited).stdout
    assert f"Running 3 fits on {threads}." in log_of(tmp_path / "out", arrays_in(printed)[0] + "_0")
    assert f"On {threads.replace('thread', 'CPU')}, a shard needs" in printed


@pytest.mark.parametrize("options, variables", [
    (["--quiet", "--wait"], {}), (["-QWt5"], {}),
    ([], {"SBATCH_WAIT": "1", "SBATCH_ARRAY_INX": "0-1", "SQUEUE_NAMES": "other"})])
def test_options_that_clash_with_ours_work(words, tmp_path, options, variables):
    printed = pexsbm(*words, "--shards", 3, "--", *options, env=os.environ | variables).stdout
    assert run("squeue", "-h").stdout == "" and (tmp_path / "out/report.html").exists()
    summary = re.search(r"summary as job (\d+)", printed)[1]
    assert every_job() == {*arrays_in(printed), summary}
    assert len(list(tmp_path.glob("out/slurm/summary-*.log"))) == 1


def test_the_suggested_limits_are_ones_that_slurm_takes(words):
    limits = re.search(r"With a margin: (.*)", pexsbm(*words, "--dry-run").stdout)[1].split()
    assert [limit.split("=")[0] for limit in limits] == ["--time", "--mem"]
    assert "warning" not in pexsbm(*words, "--", *limits, "--wait").stderr


def test_the_same_work_is_queued_once(words, tmp_path):
    racing = [start(*words, "--", "--hold") for _ in range(4)]
    assert [process.wait() for process in racing] == [0] * 4
    jobs = every_job()
    assert len(jobs) == 2
    (tmp_path / "link").symlink_to("out")
    for name in ("out/", "link", "out/fits/../."):
        again = pexsbm(*words[:3], name, *SHORT, "--shards", 2, cwd=tmp_path).stdout
        assert "queued already" in again and f"scancel {' '.join(sorted(jobs))}" in again
    run("scontrol", "release", ",".join(jobs))
    pexsbm(*words, "--", "--wait")
    assert "every fit is done" in pexsbm(*words).stdout and every_job() == jobs


def test_cancelled_work_is_queued_again(words, tmp_path):
    pexsbm(*words, "--", "--hold")
    run("scancel", *every_job())
    pexsbm(*words, "--", "--wait")
    assert len(every_job()) == 4 and counts(tmp_path / "out")["done"] == 3


def test_replicates_to_a_precision_give_the_results_of_a_local_run(tmp_path):
    study = write(tmp_path / "study.toml", PRECISE_STUDY)
    words = ["submit", study, "--out", tmp_path / "out", "--shards", 3]
    pexsbm(*words, "--", "--wait")
    pexsbm("run", study, "--out", tmp_path / "local")
    assert same_results(tmp_path / "local", tmp_path / "out")
    assert "Nothing was submitted" in pexsbm(*words).stdout


def test_jobs_that_outlive_their_directory_are_waited_for(words, tmp_path):
    (first,) = arrays_in(pexsbm(*words, "--", "--hold").stdout)
    shutil.rmtree(tmp_path / "out")
    assert f"wait for job array {first}" in pexsbm(*words).stdout


def test_a_grown_study_waits_for_its_earlier_shards(words, tmp_path):
    (first,) = arrays_in(pexsbm(*words, "--", "--hold").stdout)
    held = every_job()
    assert f"wait for job array {first}" in pexsbm(*words, "--replicates", 5).stdout
    run("scontrol", "release", ",".join(held))
    wait_for_empty_queue()
    pexsbm("run", words[1], *SHORT, "--replicates", 5, "--out", tmp_path / "local")
    assert same_results(tmp_path / "out", tmp_path / "local")
    logs = "".join(path.read_text() for path in tmp_path.glob("out/slurm/shard-*.log"))
    assert sum(map(int, re.findall(r"Running (\d+) fit", logs))) == 5


def test_status_shows_the_jobs_of_its_own_directory(tmp_path):
    study = write(tmp_path / "study.toml", DATA + """
        sizes = [10, 20]
        [[method]]
        name = "mine"
        command = ["sh", "-c", "sleep 600", "{out}"]""")
    out = tmp_path / "a|b\nc"
    (array,) = arrays_in(pexsbm("submit", study, "--out", out, "--shards", 2, "--", "-c3").stdout)
    pexsbm("submit", study, "--out", tmp_path / "a|b", "--", "--hold")
    wait_until(lambda: "Running" in log_of(out, f"{array}_0"), "a shard to begin")
    printed = pexsbm("status", ".", cwd=out, status=1).stdout
    assert re.search(rf"queue:\n  job array {array}: 1 running, 1 pending.*\n"
                     r"  summary job \d+: pending \(Dependency\)\nA running", printed)
    assert "pexsbm run" not in printed
    run("scancel", "--partition=p")
    wait_for_empty_queue()
    printed = pexsbm("status", out, status=1).stdout
    assert "queue" not in printed and "pexsbm run" in printed
