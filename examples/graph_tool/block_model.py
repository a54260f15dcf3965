"""graph-tool's block model as a method: a search for the best partition, then posterior draws."""

import csv
import importlib
import sys

# Imported by name, since graph-tool has no type annotations. Importing only its `inference` ends in
# a circular import in some releases.
graph_tool = importlib.import_module("graph_tool.all")
numpy = importlib.import_module("numpy")

SEARCHES, BURN_IN, DRAWS = 5, 50, 200
# Bernoulli edges, as ours are. graph-tool's default is meant for sparse networks, and finds far
# fewer of the groups in these dense ones.
BERNOULLI = {"dense": True, "multigraph": False}


def main(network: str, out: str, seed: int) -> None:
    graph_tool.seed_rng(seed)
    numpy.random.seed(seed)
    # pexsbm already runs one fit on each core.
    graph_tool.openmp_set_num_threads(1)

    adjacency = numpy.loadtxt(network, delimiter=",")
    graph = graph_tool.Graph(directed=False)
    graph.add_vertex(len(adjacency))
    graph.add_edge_list(numpy.argwhere(numpy.triu(adjacency)))

    searches = [graph_tool.minimize_blockmodel_dl(graph, state_args={"deg_corr": False},
                                                  multilevel_mcmc_args={"entropy_args": BERNOULLI})
                for _ in range(SEARCHES)]
    state = min(searches, key=lambda found: float(found.entropy(**BERNOULLI)))
    with open(out, "w", newline="") as file:
        for draw in range(-BURN_IN, DRAWS):
            state.multiflip_mcmc_sweep(niter=10, entropy_args=BERNOULLI)
            if draw >= 0:
                csv.writer(file).writerow(state.get_blocks().a)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]))
