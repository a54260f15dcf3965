"""Prints the CPU seconds of 10,000 Gibbs sweeps of graph-tool's own, similar, block model."""

import importlib
import sys
import time

graph_tool = importlib.import_module("graph_tool")
inference = importlib.import_module("graph_tool.inference")

with open(sys.argv[1]) as file:
    matrix = [line.strip().split(",") for line in file]
graph = graph_tool.Graph(directed=False)
graph.add_vertex(len(matrix))
graph.add_edge_list([(u, v) for u, row in enumerate(matrix) for v in range(u) if row[v] == "1"])
graph_tool.seed_rng(1)
graph_tool.openmp_set_num_threads(1)
state = inference.BlockState(graph, b=graph.vertex_index.copy("int"), deg_corr=False)
began = time.process_time()
state.gibbs_sweep(niter=10000)
print(time.process_time() - began)
