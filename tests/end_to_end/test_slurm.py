"""`submit` against a real Slurm of one node on loopback, and against an sbatch that fails."""

import os
import signal
import socket
import tempfile
from pathlib import Path

import pytest

from support import need, pexsbm, run, same_results, unavailable, wait_until, write

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket={home}/munge.sock,cred_expire=5
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/controller.pid
SlurmdPidFile={home}/node.pid
SlurmctldLogFile={home}/controller.log
SlurmdLogFile={home}/node.log
ProctrackType=proctrack/pgid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
MailProg=/bin/true
MaxArraySize=2
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=n1 NodeHostname={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=p Nodes=n1 Default=YES State=UP
"""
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


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        return a.getsockname()[1], b.getsockname()[1]


def stop_daemon(pid_file):
    if pid_file.exists():
        os.kill(int(pid_file.read_text()), signal.SIGTERM)
        wait_until(lambda: not pid_file.exists(), f"the daemon of {pid_file.name} to stop")


@pytest.fixture
def slurm(monkeypatch):
    if os.geteuid() != 0:
        unavailable("only root can start Slurm")
    monkeypatch.setenv("PATH", os.environ["PATH"] + ":/usr/sbin")
    need("slurmctld", "slurmd", "sbatch", "munged")
    host = socket.gethostname().split(".")[0]
    # The daemons listen wherever the host's name points.
    if socket.gethostbyname(host) != "127.0.0.1":
        unavailable(f"{host} does not resolve to 127.0.0.1")
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        home = Path(name)
        home.chmod(0o755)
        for folder in ("state", "spool"):
            (home / folder).mkdir()
        text = CONFIGURATION.format(host=host, home=home, ports=free_ports())
        monkeypatch.setenv("SLURM_CONF", str(write(home / "slurm.conf", text)))
        try:
            run("mungekey", "-c", "-k", home / "munge.key")
            run("munged", "-S", home / "munge.sock", "--origin=127.0.0.1",
                *(f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "pid", "log", "seed")))
            run("slurmctld")
            run("slurmd", "-N", "n1")
            wait_until(lambda: run("sinfo", "-h", "-o", "%T", status=None).stdout == "idle\n",
                       "the node to be idle")
            yield
        finally:
            run("scancel", "--partition=p", status=None)
            for daemon in ("node", "controller", "munge"):
                stop_daemon(home / f"{daemon}.pid")


def test_requeued_tasks_give_the_results_of_a_local_run(slurm, tmp_path):
    study = write(tmp_path / "study.toml", STUDY)
    out = tmp_path / "it's 100%j $(done)"
    printed = pexsbm("submit", study, "--out", out, "--shards", 3, "--checkpoint-every", 0.2,
                     "--", "--time=10", "--comment", "two words").stdout
    arrays = printed.splitlines()[0].rstrip(".").split("array ")[1].split(", ")
    assert len(arrays) == 2
    preempted, out_of_time = f"{arrays[0]}_0", f"{arrays[0]}_1"
    assert "Comment=two words" in run("scontrol", "show", "job", preempted).stdout

    def in_mid_chain(replicate):
        return (out / f"fits/d/80/hdp/00{replicate}.chain0.checkpoint").exists()
    wait_until(lambda: in_mid_chain(1) and in_mid_chain(2), "checkpoints")
    run("scontrol", "requeue", preempted)
    run("scancel", "--batch", "--signal=USR1", out_of_time)
    pexsbm("run", study, "--out", tmp_path / "local")
    wait_until(lambda: run("squeue", "-h").stdout == "", "the queue to empty")

    for task, stop in ((preempted, signal.SIGTERM), (out_of_time, signal.SIGUSR1)):
        log = (out / f"slurm/shard-{task}.log").read_text()
        assert f"stopped by signal {stop:d}" in log and log.count("Running 1 fit") == 2
    assert "3 fits of 1 method" in next(out.glob("slurm/summary-*.log")).read_text()
    assert same_results(out, tmp_path / "local")


@pytest.fixture
def refusing_sbatch(tmp_path):
    write(tmp_path / "sbatch", "#!/bin/sh\necho 'invalid partition' >&2\nexit 1\n").chmod(0o755)
    write(tmp_path / "scontrol", "#!/bin/sh\necho 'MaxArraySize = 4'\n").chmod(0o755)
    return {"PATH": str(tmp_path)}


def test_submit_fails_loudly_when_sbatch_does(refusing_sbatch, tmp_path):
    said = pexsbm("submit", "table1", "--out", tmp_path / "out", "--shards", 2, status=1,
                  env=refusing_sbatch).stderr
    assert "invalid partition" in said and "No job was submitted" in said


def test_a_dry_run_shows_arrays_within_the_limit(refusing_sbatch, tmp_path):
    printed = pexsbm("submit", "table1", "--out", tmp_path / "out", "--shards", 10, "--dry-run",
                     "--", "-p", "long", env=refusing_sbatch).stdout
    commands = [line.split() for line in printed.splitlines() if line.startswith("sbatch")]
    assert [(words[-3], words[-1]) for words in commands[:3]] == [
        ("0-3", "0"), ("0-3", "4"), ("0-1", "8")]
    assert "afterany:ARRAY1:ARRAY2:ARRAY3" in commands[3] and "long" in commands[3]
    assert not (tmp_path / "out").exists()
