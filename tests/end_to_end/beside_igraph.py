"""Draws and runs Louvain before python-igraph is imported, and then while that is in use."""

import importlib
import random
import threading
import warnings
from pathlib import Path

import pexsbm

warnings.simplefilter("ignore", pexsbm.CheckWarning)
STUDY = {"data": {"scenario": "paper-2", "replicates": 4}, "method": {"name": "louvain"}}


def results(out):
    fit = pexsbm.fit(pexsbm.simulate("paper-1", seed=1), sweeps=50, seed=1, quiet=True)
    pexsbm.run(STUDY, out, quiet=True)
    return fit.report(), Path(out, "replicates.csv").read_text()


alone = results("alone")
igraph = importlib.import_module("igraph")
libraries = {line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
assert len([name for name in libraries if "libigraph" in name]) == 1

beside = []
worker = threading.Thread(target=lambda: beside.extend(results(f"beside{i}") for i in range(3)))
worker.start()
graphs = set()
while worker.is_alive():
    random.seed(1)
    graph = igraph.Graph.Erdos_Renyi(30, 0.2)
    graph.vs["name"] = list(map(str, range(30)))
    graphs.add((*graph.get_edgelist(), *graph.subgraph(range(9)).vs["name"]))
assert beside == [alone] * 3 and len(graphs) == 1
