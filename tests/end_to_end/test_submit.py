"""What `submit` asks of Slurm and makes of its answers, with stand-ins for its commands."""

import re

import pytest

from support import pexsbm, write


class StandIns:
    def __init__(self, folder):
        self.folder = folder
        self.out = folder / "out"
        self.set(sbatch="echo 7", scontrol="echo 'MaxArraySize = 4'", squeue="")

    def set(self, **scripts):
        for name, script in scripts.items():
            noting = f'echo "{name} $*" >> "${{0%/*}}/calls"'
            write(self.folder / name, f"#!/bin/sh\n{noting}\n{script}\n").chmod(0o755)

    def calls(self, name):
        path = self.folder / "calls"
        lines = path.read_text().splitlines() if path.exists() else []
        return [line.split()[1:] for line in lines if line.startswith(name)]

    def pexsbm(self, *words, status=0):
        return pexsbm(*words, status=status, env={"PATH": str(self.folder)})

    def submit(self, *words, status=0):
        return self.pexsbm("submit", "table1", "--out", self.out, *words, status=status)


@pytest.fixture
def slurm(tmp_path):
    return StandIns(tmp_path)


def test_submit_fails_loudly_when_sbatch_does(slurm):
    slurm.set(sbatch="echo 'invalid partition' >&2; exit 1")
    said = slurm.submit("--shards", 2, status=1).stderr
    assert "invalid partition" in said and "No job was submitted" in said
    slurm.set(sbatch="echo 7")
    assert "as job array 7" in slurm.submit().stdout


@pytest.mark.parametrize("sbatch", ["echo 'Socket timed out' >&2; exit 1", "true"])
def test_a_job_that_is_queued_without_a_word_is_named(slurm, sbatch):
    slurm.set(sbatch=sbatch, squeue=f"echo '7|PENDING|None|{slurm.out}/slurm/shard.sbatch'")
    said = slurm.submit(status=1).stderr
    assert "scancel 7" in said and "No job was submitted" not in said


@pytest.mark.parametrize("answer", ["7;far", "Welcome!\nSubmitted batch job 7 on cluster far"])
def test_another_cluster_is_asked_throughout(slurm, answer):
    slurm.set(sbatch=f"echo '{answer}'")
    assert "as job array 7." in slurm.submit("--", "-Mfar").stdout
    slurm.pexsbm("status", slurm.out, status=1)
    assert [words[0] for words in slurm.calls("scontrol") + slurm.calls("squeue")] == [
        "--clusters=far"] * 2


def test_nothing_is_submitted_again_while_the_queue_cannot_be_seen(slurm):
    slurm.submit()
    slurm.set(squeue="echo 'Unable to contact slurm controller' >&2; exit 1")
    assert "Unable to contact" in slurm.submit(status=1).stderr and len(slurm.calls("sbatch")) == 2
    done = slurm.pexsbm("status", slurm.out, status=1)
    assert "Unable to contact" in done.stderr and "missing" in done.stdout


@pytest.mark.parametrize("options, cause", [
    (["--array=0-3"], "--array"), (["-Qa", "0-3"], "--array"), (["--wrap", "true"], "--wrap"),
    (["--test"], "--test-only"), (["-V"], "--version"), (["--signal=TERM@60"], "B:USR1"),
    (["-M", "a,b"], "one cluster"), (["job.sh"], "job.sh"), (["--time"], "needs a value")])
def test_options_that_cannot_work_are_refused_beforehand(slurm, options, cause):
    assert cause in slurm.submit("--", *options, status=2).stderr
    assert not slurm.calls("sbatch") and not slurm.out.exists()


def test_a_dependency_and_a_signal_are_for_the_shards(slurm):
    slurm.submit("--", "-d", "afterok:3", "--signal=B:USR1@120", "--comment", "--wait")
    shards, summary = (" ".join(words) for words in slurm.calls("sbatch"))
    assert "--comment --wait --dependency afterok:3 --signal B:USR1@120 --array" in shards
    assert "--comment --wait --dependency afterany:7 /" in summary


@pytest.mark.parametrize("limits", [
    "MaxArraySize = 4", "MaxArraySize = 4\nSchedulerParameters = max_array_tasks=9",
    "MaxArraySize = 9\nSchedulerParameters = bf_max_job_test=2,Max_Array_Tasks=4,defer"])
def test_a_dry_run_shows_arrays_within_the_limit(slurm, limits):
    slurm.set(scontrol=f"echo '{limits}'")
    printed = slurm.submit("--shards", 10, "--dry-run", "--", "-p", "long").stdout
    commands = [line.split() for line in printed.splitlines() if line.startswith("sbatch")]
    assert [(words[-3], words[-1]) for words in commands[:3]] == [
        ("0-3", "0"), ("0-3", "4"), ("0-1", "8")]
    assert "afterany:ARRAY1:ARRAY2:ARRAY3" in commands[3] and "long" in commands[3]
    assert not slurm.out.exists() and not slurm.calls("sbatch")


def test_shards_follow_the_cost_and_the_cpus(slurm):
    def shards(*words):
        printed = slurm.submit("--dry-run", *words).stdout
        return int(re.search(r"one of (\d+) shards", printed)[1])
    long = ["--sweeps", 2_000_000, "--replicates", 100]
    assert shards() == 1 and shards(*long) == 4
    slurm.set(scontrol="echo 'MaxArraySize = 1001'")
    assert shards(*long) > 8
    assert shards(*long, "--", "-c4") == pytest.approx(shards(*long) / 4, abs=1)


def test_limits_that_are_too_tight_are_warned_of(slurm):
    said = slurm.submit("--", "--time=1", "--mem-per-cpu=10M", "-N2").stderr
    assert all(words in said for words in ("--time may be", "of memory", "runs on one node"))
