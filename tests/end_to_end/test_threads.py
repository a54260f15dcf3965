"""Every processor that a run is given is open to every thread, whatever OpenMP is told."""

import os
import re
from pathlib import Path

import pytest

from support import FERRIES, PROGRAM, pexsbm, run, start, unavailable, wait_until, write

BINDINGS = [{"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "cores"}, {"GOMP_CPU_AFFINITY": "0"},
            {"OMP_PROC_BIND": "master", "OMP_PLACES": "threads"}]


@pytest.fixture
def processors():
    if len(os.sched_getaffinity(0)) < 2:
        unavailable("binding cannot show on one processor")
    return os.sched_getaffinity(0)


def default_threads(tmp_path, variables, *launcher):
    outside_slurm = {name: value for name, value in os.environ.items() if "SLURM" not in name}
    printed = run(*launcher, PROGRAM, "run", "table1", "--dry-run", "--out", tmp_path,
                  env=outside_slurm | variables).stdout
    return int(re.search(r"with (\d+) thread", printed)[1])


@pytest.mark.parametrize("binding", BINDINGS)
def test_no_thread_is_pinned(processors, tmp_path, binding):
    assert default_threads(tmp_path, binding) == default_threads(tmp_path, {})
    process = start("fit", *FERRIES, "--sweeps", 10**8, "--thin", 10**4, "--threads", 2,
                    "--checkpoint-every", 0.05, "--out", tmp_path, env=os.environ | binding)
    try:
        wait_until(lambda: len(list(tmp_path.rglob("*.checkpoint"))) == 2, "two chains to run")
        threads = [int(path.name) for path in Path(f"/proc/{process.pid}/task").iterdir()]
        assert [os.sched_getaffinity(thread) for thread in threads] == [processors] * len(threads)
    finally:
        process.kill()
        process.wait()


@pytest.mark.parametrize("binding", BINDINGS)
def test_a_users_program_is_neither_pinned_nor_told_to_pin_itself(processors, tmp_path, binding):
    write(tmp_path / "mine.sh", """
        { env -i /usr/bin/nproc; echo "$OMP_PROC_BIND $OMP_PLACES$GOMP_CPU_AFFINITY"; } > seen
        cp "$1" "$2" """)
    study = write(tmp_path / "study.toml", """
        [[data]]\nscenario = "paper-1"\nreplicates = 1
        [[method]]\nname = "mine"\ncommand = ["sh", "mine.sh", "{nodes}", "{out}"]""")
    pexsbm("run", study, "--out", tmp_path / "out", env=os.environ | binding)
    assert (tmp_path / "seen").read_text().split() == [str(len(processors)), "false"]


def test_a_mask_from_outside_is_kept_and_told_of(processors, study, tmp_path):
    launcher = ["taskset", "-c", max(processors)]
    assert default_threads(tmp_path, BINDINGS[0], *launcher) == 1
    said = run(*launcher, PROGRAM, "run", study, "--threads", 2, "--out", tmp_path).stderr
    assert "share the 1 processor" in said


@pytest.mark.parametrize("given, most", [
    ({"SLURM_CPUS_ON_NODE": "1"}, 1), ({"SLURM_CPUS_ON_NODE": "2"}, 2),
    ({"SLURM_CPUS_ON_NODE": "2", "SLURM_CPUS_PER_TASK": "1"}, 1), ({"OMP_NUM_THREADS": "1"}, 999)])
def test_the_default_threads_follow_slurm(tmp_path, given, most):
    assert default_threads(tmp_path, given) == min(most, default_threads(tmp_path, {}))
