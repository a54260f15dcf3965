"""Prints the seconds of a fit from Python, or of stopping one, for packages.py."""

import csv
import importlib
import os
import signal
import sys
import threading
import time
import warnings

networkx, pexsbm, _ = map(importlib.import_module, ("networkx", "pexsbm", "pandas"))
network, nodes, sweeps, threads, stop_after = sys.argv[1:]
warnings.simplefilter("ignore")
graph = networkx.Graph()
with open(nodes) as file:
    graph.add_nodes_from((row["node"], {"layer": row["layer"]}) for row in csv.DictReader(file))
with open(network) as file:
    graph.add_edges_from((row["source"], row["target"]) for row in csv.DictReader(file))

if float(stop_after) > 0:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(float(stop_after), os.kill, (os.getpid(), signal.SIGINT)).start()
began = time.perf_counter()
try:
    fit = pexsbm.fit(graph, model="paper", sweeps=int(sweeps), seed=1, threads=int(threads),
                     quiet=True)
    # What the library gives unasked.
    kept = fit.groups, fit.measures, fit.similarity, fit.certainty, fit.blocks, fit.credible_ball
    print(time.perf_counter() - began, fit.measures["waic"])
except KeyboardInterrupt:
    print(time.perf_counter() - began - float(stop_after), "nan")
