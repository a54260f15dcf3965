"""What `submit` asks of Slurm and makes of its answers, with stand-ins for its commands."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import fit_files, pexsbm, wait_until, write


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

    def listing(self, job, state="PENDING"):
        return f"echo '{job}|{state}|None|{self.out}/slurm/shard.sbatch'"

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
    slurm.set(sbatch=f": > {slurm.folder}/queued; {sbatch}",
              squeue=f"test ! -e {slurm.folder}/queued || {slurm.listing(7)}")
    said = slurm.submit(status=1).stderr
    assert "scancel 7" in said and "No job was submitted" not in said


@pytest.mark.parametrize("answer", ["7;far", "Welcome!\nSubmitted batch job 7 on cluster far"])
def test_another_cluster_is_asked_throughout(slurm, answer):
    slurm.set(sbatch=f"echo '{answer}'")
    assert "as job array 7." in slurm.submit("--", "-Mfar").stdout
    slurm.pexsbm("status", slurm.out, status=1)
    assert [words[0] for words in slurm.calls("scontrol") + slurm.calls("squeue")] == [
        "--clusters=far"] * 3


def test_nothing_is_submitted_again_while_the_queue_cannot_be_seen(slurm):
    slurm.submit()
    slurm.set(squeue="echo 'Unable to contact slurm controller' >&2; exit 1")
    assert "Unable to contact" in slurm.submit(status=1).stderr and len(slurm.calls("sbatch")) == 2
    done = slurm.pexsbm("status", slurm.out, status=1)
    assert "Unable to contact" in done.stderr and "missing" in done.stdout
    assert "To finish" not in done.stdout
    assert "Unable to contact" in slurm.submit("--dry-run").stderr


def test_a_refused_summary_is_all_that_is_submitted_again(slurm):
    slurm.set(sbatch='case "$*" in *summary.sbatch) echo "Job limit" >&2; exit 1; esac; echo 7')
    assert "scancel 7" in slurm.submit(status=1).stderr
    slurm.set(sbatch="echo 8", squeue=slurm.listing(7))
    assert "It waits for job array 7" in slurm.submit("--", "-d", "afterok:3").stdout
    assert "queued already" in slurm.submit().stdout
    (summary,) = slurm.calls("sbatch")[2:]
    assert summary[-2:] == ["afterany:7", f"{slurm.out}/slurm/summary.sbatch"]


def test_a_shard_on_its_way_back_into_the_queue_counts_as_queued(slurm):
    slurm.submit()
    slurm.set(squeue=f"if test -e {slurm.folder}/asked; then {slurm.listing(7)}; "
                     f"else : > {slurm.folder}/asked; {slurm.listing(7, 'COMPLETING')}; fi")
    assert "queued already" in slurm.submit().stdout and len(slurm.calls("sbatch")) == 2


def test_a_second_submit_waits_for_a_slow_sbatch(slurm):
    slurm.set(sbatch=f'case "$*" in *--array*) /bin/sleep 12; : > {slurm.folder}/queued; esac\n'
                     "echo 7", squeue=f"test ! -e {slurm.folder}/queued || {slurm.listing(7)}")
    with ThreadPoolExecutor() as pool:
        first = pool.submit(slurm.submit)
        wait_until(lambda: slurm.calls("sbatch"), "the first sbatch")
        assert "queued already" in slurm.submit().stdout
    assert "as job array 7" in first.result().stdout and len(slurm.calls("sbatch")) == 2


def test_earlier_shards_cannot_join_a_choice_of_dependencies(slurm):
    slurm.set(squeue=slurm.listing(5))
    assert "array 5" in slurm.submit("--", "-d", "afterok:3?afterok:4", status=2).stderr
    assert not slurm.calls("sbatch")


def test_tables_that_lack_an_older_fit_are_made_again(slurm):
    words = ["table1", "--only", "louvain", "--replicates", 2, "--out", slurm.out]
    slurm.pexsbm("run", *words)
    assert "up to date" in slurm.pexsbm("submit", *words).stdout
    fit = fit_files(slurm.out)[0]
    away = fit.rename(slurm.folder / "away")
    slurm.pexsbm("summarize", slurm.out, status=1)
    away.rename(fit)
    assert slurm.pexsbm("submit", *words).stdout.startswith("Submitted the summary")


@pytest.mark.parametrize("options, cause", [
    (["--array=0-3"], "--array"), (["-Qa", "0-3"], "--array"), (["--wrap", "true"], "--wrap"),
    (["--test"], "--test-only"), (["-V"], "--version"), (["--signal=TERM@60"], "B:USR1"),
    (["--signal=B:USR1@2"], "10 seconds ahead"),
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


def test_overcommitted_tasks_share_the_cpus_of_one(slurm):
    assert "On 2 CPUs" in slurm.submit("--dry-run", "--", "-c2", "-n2", "--overcommit").stdout


def test_limits_that_are_too_tight_are_warned_of(slurm):
    said = slurm.submit("--", "--time=1", "--mem-per-cpu=10M", "-N2").stderr
    assert all(words in said for words in ("--time may be", "of memory", "runs on one node"))


def test_an_earlier_warning_needs_a_longer_time(slurm):
    done = slurm.submit("--dry-run", "--", "--signal=B:USR1@1200", "--time=15")
    assert "--time may be" in done.stderr and "--time=0:25:00" in done.stdout


def test_a_changed_program_is_submitted_only_with_redo(slurm, tmp_path):
    write(tmp_path / "mine.sh", 'cp "$1" "$2"')
    study = write(tmp_path / "s.toml", """[[data]]\nscenario = "paper-1"\nreplicates = 2
        [[method]]\ncommand = ["sh", "mine.sh", "{nodes}", "{out}"]""")
    pexsbm("run", study, "--out", slurm.out)
    write(tmp_path / "mine.sh", 'cat "$1" > "$2"')
    words = ["submit", study, "--out", slurm.out]
    assert "--redo" in slurm.pexsbm(*words, status=2).stderr
    assert "done already" not in slurm.pexsbm(*words, "--redo", "--dry-run").stdout
    assert len(fit_files(slurm.out)) == 2 and not slurm.calls("sbatch")
    assert "as job array 7" in slurm.pexsbm(*words, "--redo").stdout
    assert not fit_files(slurm.out)
    pexsbm("run", slurm.out / "study.toml", "--out", slurm.out)
