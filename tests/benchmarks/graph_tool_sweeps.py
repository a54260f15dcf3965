"""Prints the CPU seconds of Gibbs sweeps of graph-tool's own, similar, block model.

Usage: graph_tool_sweeps.py SWEEPS MATRIX, from singletons
       graph_tool_sweeps.py SWEEPS EDGE_LIST PARTITION, from a fit's partition.csv
"""

import csv
import importlib
import sys
import time

graph_tool = importlib.import_module("graph_tool")
inference = importlib.import_module("graph_tool.inference")


def table(path: str) -> list[list[str]]:
    with open(path, newline="") as file:
        return list(csv.reader(file))


network = table(sys.argv[2])
if len(sys.argv) > 3:
    nodes = table(sys.argv[3])[1:]
    index = {row[0]: position for position, row in enumerate(nodes)}
    groups = [int(row[2]) - 1 for row in nodes]
    edges = [(index[row[0]], index[row[1]]) for row in network[1:]]
else:
    groups = list(range(len(network)))
    edges = [(u, v) for u, row in enumerate(network) for v in range(u) if row[v] == "1"]
graph = graph_tool.Graph(directed=False)
graph.add_vertex(len(groups))
graph.add_edge_list(edges)
graph_tool.seed_rng(1)
graph_tool.openmp_set_num_threads(1)
state = inference.BlockState(graph, b=graph.new_vertex_property("int", vals=groups), deg_corr=False)
began = time.process_time()
state.gibbs_sweep(niter=int(sys.argv[1]))
print(time.process_time() - began)
