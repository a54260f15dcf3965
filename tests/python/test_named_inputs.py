"""Inputs whose nodes go by name."""

import re

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pexsbm
import pytest
from twins import MONTHS, OFFICE, offices, quick

GRAPH = nx.relabel_nodes(nx.from_numpy_array(offices(), edge_attr=None), dict(enumerate(MONTHS)))
nx.set_node_attributes(GRAPH, dict(zip(MONTHS, OFFICE, strict=True)), "office")
PEOPLE = pd.DataFrame({"name": MONTHS, "party": OFFICE}).sort_values("name", ignore_index=True)
RING = nx.cycle_graph(MONTHS[::-1], nx.DiGraph)


def assert_same(fit, expected):
    assert fit.nodes.equals(expected.nodes) and fit.blocks.equals(expected.blocks)
    assert np.array_equal(fit.traces["lp"], expected.traces["lp"])


@pytest.mark.parametrize("network", [GRAPH, nx.to_pandas_adjacency(GRAPH)])
@pytest.mark.parametrize("people", [PEOPLE, PEOPLE.sort_values("party")])
def test_a_series_with_numbered_rows_is_refused_beside_named_nodes(network, people):
    with pytest.raises(pexsbm.InputError, match=re.escape('df.set_index("name")["party"]')):
        quick(network, people.party)
    assert list(quick(network, people.set_index("name")["party"]).nodes.layer) == OFFICE


@pytest.mark.parametrize(
    "network, options",
    [
        (nx.to_pandas_edgelist(GRAPH), dict(layers=PEOPLE.party)),
        (GRAPH, dict(nodes=PEOPLE.party)),
        (nx.cycle_graph(range(100, 220, 10)), dict(layers=PEOPLE.party)),
        (nx.cycle_graph(range(100, 220, 10)), dict(nodes=PEOPLE[["party"]], layers="party")),
        ({"a": ["a", "b", "c", "d"], "b": ["b", "c", "d", "e"]}, {}),
        ({"ann": ["m1", "m2", "m3"], "bob": ["m2", "m3", "m4"]}, {}),
        (GRAPH, dict(nodes=PEOPLE[["party"]], layers="party")),
        (GRAPH, dict(layers=GRAPH.nodes)),
        (GRAPH, dict(layers=GRAPH.nodes(data=True))),
        (GRAPH, dict(layers=[{name} for name in MONTHS])),
        ({0: [0, 1, 1], 1: [1, 0, 0], 2: [1, 0, 0]}, {}),
        (nx.to_dict_of_dicts(nx.MultiGraph(GRAPH)), {}),
        ([GRAPH, offices()], {}),
        ([GRAPH, RING], dict(layers=OFFICE)),
        ([("a", "b"), ("b", None)], {}),
        (GRAPH, dict(layers=["nan"] * 12)),
    ],
)
def test_what_could_be_misread_is_refused(network, options):
    with pytest.raises(pexsbm.InputError):
        quick(network, **options)


def test_pairs_of_a_node_and_its_layer_go_by_name():
    expected = quick(GRAPH, "office")
    pairs = GRAPH.nodes(data="office")
    for layers in (pairs, sorted(pairs), dict(pairs).items(), map(list, pairs)):
        assert_same(quick(GRAPH, layers), expected)
    crossed = [(office, month < "M") for office, month in zip(OFFICE, MONTHS, strict=True)]
    assert quick(GRAPH, crossed).nodes.layer.nunique() == 4


@pytest.mark.parametrize(
    "graph", [GRAPH, RING, nx.cycle_graph(MONTHS), nx.petersen_graph(), nx.grid_2d_graph(3, 3)]
)
def test_a_dict_of_neighbours_is_its_graph(graph):
    for lists in (nx.to_dict_of_lists(graph), nx.to_dict_of_dicts(graph), graph.adj):
        assert_same(quick(lists), quick(graph))


def test_a_dict_of_dicts_keeps_its_weights_and_a_dict_of_columns_stays_a_table():
    karate = nx.karate_club_graph()
    assert_same(quick(GRAPH.edges), quick(list(GRAPH.edges)))
    assert_same(quick(nx.to_dict_of_dicts(karate), edges="counts"), quick(karate, edges="counts"))
    edges = nx.to_pandas_edgelist(GRAPH).replace("Jan", "source")
    for orient in ("list", "dict"):
        assert_same(quick(edges.to_dict(orient)), quick(edges))
    reordered = {"source": dict(edges.source), "target": dict(edges.target[::-1])}
    assert_same(quick(reordered), quick(edges))
    lettered = edges.replace("source", "u").set_axis(["u", "v"], axis=1)
    assert_same(quick(lettered.to_dict("list")), quick(lettered))


def test_graphs_are_relations_with_their_nodes_matched_by_name():
    matrices = {
        "work": nx.to_pandas_adjacency(GRAPH),
        "advice, paid": nx.to_pandas_adjacency(RING, MONTHS),
    }
    expected = quick(matrices, OFFICE)
    assert_same(quick({"work": GRAPH, "advice, paid": RING}, "office"), expected)
    listed = quick([GRAPH, igraph.Graph.from_networkx(RING)], "office")
    assert np.array_equal(listed.traces["lp"], expected.traces["lp"])
    for relations in ("advice, paid", ["advice, paid"]):
        assert set(quick(matrices, relations=relations).blocks.relation) == {"advice, paid"}
    for relations in ("advice, paid,work", ["work", "advice, paid"]):
        assert_same(quick(matrices, OFFICE, relations=relations), expected)
    assert list(quick([nx.path_graph("abc"), nx.path_graph("dcb")]).groups.index) == list("abcd")
    other = GRAPH.copy()
    other.nodes["Jan"]["office"] = "south"
    with pytest.raises(pexsbm.InputError, match='"Jan" has the layer "south" here, but "north"'):
        quick([GRAPH, other], "office")


@pytest.mark.parametrize(
    "form", [list, set, np.array, lambda edges: pd.DataFrame(edges, columns=["u", "v"])]
)
def test_lists_of_edges_are_relations_too(form):
    graphs = {"x": nx.cycle_graph(8), "y": nx.convert_node_labels_to_integers(nx.ladder_graph(4))}
    tables = {name: form(list(graph.edges)) for name, graph in graphs.items()}
    assert np.array_equal(quick(tables).traces["lp"], quick(graphs).traces["lp"])


@pytest.mark.parametrize("name", ["Jan", "NA", "None"])
def test_pairs_of_names_are_edges_whatever_the_names(name):
    edges = nx.to_pandas_edgelist(GRAPH)
    expected = quick(edges).traces["lp"]
    edges = edges.replace("Jan", name)
    for pairs in (edges, edges.to_numpy(), edges.to_numpy(str), edges.to_numpy().tolist()):
        fit = quick(pairs)
        assert fit.groups.index[0] == name and np.array_equal(fit.traces["lp"], expected)
    layers = [name] * 6 + ["EU"] * 6
    assert list(quick(GRAPH, layers).nodes.layer) == layers
    by_name = dict(zip([name, *MONTHS[1:]], layers, strict=True))
    assert quick(edges, by_name).nodes.layer.to_dict() == by_name
