"""A real Slurm of one node, on loopback."""

import os
import signal
import socket
import tempfile
from contextlib import contextmanager
from pathlib import Path

from support import need, run, unavailable, wait_until, write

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
MaxArraySize=3
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1,max_array_tasks=2
NodeName=n1 NodeHostname={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=p Nodes=n1 Default=YES State=UP
"""


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as a, socket.create_server(("127.0.0.1", 0)) as b:
        return a.getsockname()[1], b.getsockname()[1]


def stop_daemon(pid_file):
    if pid_file.exists():
        os.kill(int(pid_file.read_text()), signal.SIGTERM)
        wait_until(lambda: not pid_file.exists(), f"the daemon of {pid_file.name} to stop")


@contextmanager
def running_slurm(monkeypatch):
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
