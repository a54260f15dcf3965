"""Runs a command and measures it."""

import csv
import importlib.util
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

Rows = Iterator[tuple[str, str]]


@dataclass
class Usage:
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def measure(*words: object) -> Usage:
    with tempfile.TemporaryFile("w+") as output:
        began = time.perf_counter()
        process = subprocess.Popen([str(word) for word in words], stdout=output, stderr=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read()
    if process.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, words))} failed:\n{text}")
    return Usage(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, text)


def only_row(path: Path) -> dict[str, str]:
    with open(path, newline="") as file:
        return next(csv.DictReader(file))


def graph_tool_seconds(sweeps: int, *files: Path) -> float | None:
    """As graph_tool_sweeps.py prints them, if graph-tool is installed."""
    if not importlib.util.find_spec("graph_tool"):
        return None
    script = Path(__file__).with_name("graph_tool_sweeps.py")
    return float(measure(sys.executable, script, sweeps, *files).output.split()[-1])


def planted_study(folder: Path, keys: str, inside: float, between: float) -> Path:
    """Each of four layers has five groups. Their means stand for BLOCKS in the data's keys."""
    blocks = [[inside if h == k else between for h in range(20)] for k in range(20)]
    composition = [[int(group // 5 == layer) for group in range(20)] for layer in range(4)]
    study = folder / "planted.toml"
    study.write_text(f"[[data]]\n{keys.replace('BLOCKS', str(blocks))}\n"
                     f"composition = {composition}\n[[method]]\nprior = 'hdp'\n")
    return study


def processor() -> str:
    with open("/proc/cpuinfo") as file:
        fields = {key.strip(): value.strip()
                  for key, _, value in (line.partition(":") for line in file)}
    name = fields.get("model name", "unknown make")
    family = f" (family {fields['cpu family']})" if "cpu family" in fields else ""
    return f"{len(os.sched_getaffinity(0))} cores of {name}{family}"
