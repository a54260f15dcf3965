"""Each kind of input gives the draws that the program makes of the same network's files."""

import inspect
import io
import re

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pexsbm
import pytest
import support
from scipy import sparse
from twins import MONTHS, OFFICE, Commanded, offices, quick


def load(real, name, nodes=None, **options):
    files = real / f"{name}.csv", real / f"{nodes or name}_nodes.csv"
    return *map(pd.read_csv, files), Commanded(files[0], nodes=files[1], **options)


def graph_of(edges, nodes, kind=nx.Graph):
    graph = kind()
    graph.add_nodes_from(nodes.set_index("node").to_dict("index").items())
    graph.add_edges_from(
        (row.pop("source"), row.pop("target"), row) for row in edges.to_dict("records")
    )
    return graph


def test_an_undirected_network(real):
    edges, nodes, expected = load(real, "lazega", seed=5)
    graph = graph_of(edges, nodes.rename(columns={"layer": "office"}))
    by_name = nodes.set_index("node").layer
    frame = nx.to_pandas_adjacency(graph)
    for network, layers in [
        (graph, "office"),
        (graph, list(by_name)),
        (graph, dict(by_name[::-1])),
        (graph, nodes.layer.to_numpy()),
        (igraph.Graph.from_networkx(graph), "office"),
        (edges, by_name),
        (igraph.Graph.DataFrame(edges, directed=False, vertices=nodes, use_vids=False), None),
        (edges.set_axis(["a", "b"], axis=1), by_name),
        (edges.set_axis([0, 1], axis=1), by_name),
        (edges[["target", "source"]].sample(frac=1, random_state=1), by_name),
        (list(graph.edges), by_name),
        (edges.to_dict("list"), by_name),
        (frame, by_name),
        (frame[frame.columns[::-1]] > 0, by_name.astype("category")),
        (real / "lazega.csv", by_name),
    ]:
        expected.check(quick(network, layers, seed=5))
    for table in (nodes, by_name.to_frame(), real / "lazega_nodes.csv"):
        expected.check(quick(edges, nodes=table, seed=5))
    dense = frame.to_numpy()
    for matrix in (
        dense,
        dense.astype(bool).tolist(),
        np.asfortranarray(dense, np.int8),
        sparse.csr_array(dense),
        sparse.coo_matrix(dense),
        sparse.dok_array(dense),
    ):
        fit = quick(matrix, by_name.to_numpy(), seed=5)
        expected.check(fit, has_names=False)
        assert list(fit.groups.index) == list(range(71))


def test_directed_relations(real):
    edges, nodes, expected = load(real, "managers", structure="directed")
    graph = graph_of(edges, nodes, nx.MultiDiGraph)
    matrices = {
        name: nx.to_pandas_adjacency(graph_of(own, nodes, nx.DiGraph))
        for name, own in edges.groupby("relation", sort=False)
    }
    expected.check(quick(edges, nodes=nodes, structure="directed"))
    expected.check(quick(matrices, nodes=nodes))
    expected.check(quick(np.stack(list(matrices.values())), list(nodes.layer)), has_names=False)
    expected.check(quick(igraph.Graph.DataFrame(edges, vertices=nodes, use_vids=False)))
    options = dict(relations="advice", structure="two-role")
    fit = quick(graph, **options)
    load(real, "managers", **options)[2].check(fit)
    assert fit.groups[1, "n1"] != fit.groups[2, "n1"]


def test_two_modes(real):
    edges, nodes, expected = load(real, "summits")
    marked = nodes.assign(bipartite=nodes["mode"] - 1).drop(columns="mode")
    people, meetings = (list(own.node) for _, own in nodes.groupby("mode"))
    attended = pd.crosstab(edges.source, edges.target).reindex(
        people, columns=meetings, fill_value=0
    )
    expected.check(quick(edges, nodes=nodes))
    expected.check(quick(graph_of(edges, marked)))
    expected.check(quick(attended, list(nodes.layer)))
    expected.check(quick(sparse.csc_array(attended), list(nodes.layer)), has_names=False)


def test_weights(real):
    brief = dict(model="paper", sweeps=5)
    edges, nodes, expected = load(real, "school_counts", "school", edges="counts", **brief)
    graph = graph_of(edges.set_axis(["source", "target", "met"], axis=1), nodes)
    expected.check(quick(edges, nodes=nodes, edges="counts", **brief))
    expected.check(quick(graph, edges="counts", columns={"weight": "met"}, **brief))
    correlations = np.loadtxt(real / "brain_real.csv", delimiter=",")
    for options in (dict(edges="real", **brief), dict(threshold=-0.01, **brief)):
        expected = Commanded(real / "brain_real.csv", nodes=real / "brain_nodes.csv", **options)
        expected.check(quick(correlations, nodes=real / "brain_nodes.csv", **options))


def test_unobserved_pairs(tmp_path):
    ties = offices()
    ties[0, 7] = ties[7, 0] = np.nan
    frame = pd.DataFrame(ties, MONTHS, MONTHS)
    frame.to_csv(tmp_path / "ties.csv", na_rep="NA")
    expected = Commanded(tmp_path / "ties.csv")
    for network in (frame, frame.astype("Int64")):
        expected.check(quick(network))
    for network in (np.ma.masked_invalid(ties), sparse.csr_array(ties)):
        expected.check(quick(network), has_names=False)
    fit = quick(frame.fillna(0), missing=[("Aug", "Jan")])
    expected.check(fit)
    assert fit.unobserved[["source", "target"]].values.tolist() == [["Jan", "Aug"]]
    with pytest.warns(pexsbm.PexsbmWarning, match="not observed"):
        expected.check(quick(nx.from_pandas_adjacency(frame)))


@pytest.mark.parametrize("names", [MONTHS, list(range(101, 113)), [f"n{i}" for i in range(12)]])
def test_a_frame_that_is_a_matrix_keeps_its_names(names):
    expected = quick(offices(), OFFICE).draws
    text = pd.DataFrame(offices(), names, names).to_csv()
    read = pd.read_csv(io.StringIO(text), index_col=0)
    layers = pd.Series(OFFICE, names)[::-1]
    for frame in (
        read,
        read.iloc[:, ::-1],
        pd.read_csv(io.StringIO(text)),
        pd.DataFrame(offices(), columns=names),
        pd.DataFrame(offices(), index=names),
    ):
        fit = quick(frame, layers)
        assert np.array_equal(fit.draws, expected) and list(fit.groups.index) == names


@pytest.mark.parametrize("events", [2, 7])
def test_a_crosstab_of_numbered_people_has_two_modes(events):
    people, meetings = (offices()[:, 6 - events // 2 :][:, :events]).nonzero()
    table = pd.crosstab(pd.Series(people + 100, name="person"), [f"e{each}" for each in meetings])
    fit = quick(table)
    assert list(fit.groups.index) == [*table.index, *table.columns]
    assert np.array_equal(fit.draws, quick(table.to_numpy(), structure="bipartite").draws)


def test_names_that_differ_by_a_sign_are_different_nodes():
    rows, columns = ([f"CD{each}{sign}" for each in range(5)] for sign in "+-")
    table = pd.DataFrame(1 - np.eye(5, dtype=int), index=rows, columns=columns)
    assert list(quick(table).groups.index) == [*rows, *columns]


def test_a_table_of_nodes_goes_by_its_index():
    graph = nx.from_numpy_array(offices())
    table = pd.DataFrame({"layer": OFFICE}).sample(frac=1, random_state=1)
    assert quick(graph, nodes=table).nodes.layer.to_dict() == table.layer.to_dict()
    sizes = nx.to_pandas_edgelist(graph).groupby(["source", "target"]).size()
    for edges in (sizes, graph.edges, np.array(graph.edges)):
        assert np.array_equal(quick(edges, missing=[]).draws, quick(graph).draws)


def test_every_option_of_a_command_is_an_argument():
    def flags(command):
        text = support.pexsbm(command, "--help").stdout
        return {flag.replace("-", "_") for flag in re.findall(r"^  --([\w-]+)", text, re.M)}

    def arguments(function):
        return set(inspect.signature(function).parameters)

    assert arguments(pexsbm.fit) == flags("fit") | {"network", "layers"}
    assert arguments(pexsbm.summarize) == flags("summarize") - {"reuse"} | {"layers"}
    assert arguments(pexsbm.prior) == flags("prior") - {"csv"}
    assert arguments(pexsbm.simulate) == flags("simulate") - {"out"} | {"scenario"}


def test_each_argument_has_help_and_a_misspelt_one_is_refused():
    for function in (pexsbm.fit, pexsbm.run, pexsbm.prior, pexsbm.simulate):
        for name in inspect.signature(function).parameters:
            assert function.__doc__.count(f"\n    {name}: ") == 1, name
    with pytest.raises(TypeError, match="sweep"):
        pexsbm.fit(offices(), sweep=100)
    with pytest.raises(TypeError, match="holdout"):
        pexsbm.fit(offices(), holdout=1)


@pytest.mark.parametrize(
    "options",
    [
        dict(
            prior="hpy", theta="gamma:2,3", theta0=1.5, sigma=0.2, sigma0="beta:2,2", seed=2**64 - 1
        ),
        dict(a="gamma:1,1", b=2, sampler="tempered", init="one", chains=2, thin=2, burn_in=10),
        dict(edges="real", mean=-0.1, kappa=1e-3, estimate="bound", max_groups=3, hide=0.1),
        dict(sweeps="auto", effort=0.01, symmetrize=True, repeats="max", format="edgelist"),
    ],
)
def test_options_mean_what_the_flags_do(real, options):
    files = dict(network=real / "lazega.csv", nodes=real / "lazega_nodes.csv")
    Commanded(**files, **options).check(quick(**files, **options))


def test_names_keep_their_types_and_spelling():
    names = [
        (0, 1),
        7,
        2.5,
        "=1+1",
        "a,b",
        'say "hi"',
        " padded ",
        "3.0",
        "Zoë",
        "<b>",
        "$x^$",
        "V1",
    ]
    graph = nx.relabel_nodes(nx.from_numpy_array(offices()), dict(enumerate(names)))
    fit = quick(graph, ["_$a^$"] * 6 + ["<u>"] * 6, hide=0.9)
    assert list(fit.groups.index) == list(fit.similarity.columns) == names
    assert list(fit.certainty.index) == names
    assert set(fit.unobserved.source) | set(fit.unobserved.target) == set(names)
    assert "<b>" not in fit.report() and "<u>" not in fit.report()
    ax = fit.plot("similarity")
    ax.figure.canvas.draw()
    assert {text.get_text() for text in ax.get_legend().get_texts()} == {"_$a^$", "<u>"}


@pytest.mark.parametrize(
    "network, options, message",
    [
        (
            2 * offices(),
            {},
            'pass edges="counts" or edges="real" to model weights, or threshold=X',
        ),
        (offices() + np.eye(12, k=11), {}, "correct it or pass symmetrize=True"),
        (offices(), dict(layers=OFFICE[1:]), "layers: 11 layers for 12 nodes"),
        (offices(), dict(layers=[None] + OFFICE[1:]), 'layers: node "0" has no layer'),
        (offices(), dict(layers=dict(enumerate(OFFICE, 1))), 'no layer is named for the node "0"'),
        (offices(), dict(layers=set(OFFICE)), "`layers` must give"),
        (nx.path_graph(5), dict(layers="office"), 'layers="office" needs a node attribute'),
        (nx.Graph([(1, "1")]), {}, "`network` has both 1 and '1'"),
        (np.array([[0, 1, 1], [1, 2, 1], [2, 3, 1], [3, 4, 1]]), {}, "as a data frame"),
        (offices() * 1j, {}, "`network` must hold real numbers"),
        ([[0, 1], [1]], {}, "`network`"),
        (offices(), dict(missing=[(1, 12)]), 'missing, row 1: unknown node "12"'),
        ([(1, 2), (2, 3)], dict(layers=pd.Series(["a", "b", "c"])), 'unknown node "3"'),
        (nx.Graph([(1, 0)]), dict(layers={"n0": "a", "n1": "b"}), "no layer is named"),
        (nx.MultiGraph([(1, 0), (1, 2)]).edges, {}, "only pairs"),
        (pd.DataFrame([[1, 2], [2, 3], [3, 4]], list("abc")), {}, "a list of edges or a matrix"),
        (pd.DataFrame(offices(), columns=range(11, -1, -1)), {}, "in two orders"),
        (object(), {}, "`network` must be a graph"),
        (pd.DataFrame({"from": ["a", None], "to": "b"}), {}, "network, row 2"),
        (offices(), dict(symmetrize="no"), "`symmetrize` must be True or False"),
        (offices(), dict(max_time=1), "`max_time` goes with `out`"),
    ],
)
def test_bad_input_is_refused(network, options, message):
    with pytest.raises(pexsbm.InputError, match=re.escape(message)):
        quick(network, **options)


@pytest.mark.parametrize(
    "name", sorted(set(inspect.signature(pexsbm.fit).parameters) - {"network", "layer_column"})
)
def test_an_error_names_the_argument(name, tmp_path):
    values = {"out": tmp_path / "file" / "folder"}
    (tmp_path / "file").touch()
    with pytest.raises(pexsbm.InputError) as caught:
        quick(offices(), **{name: values.get(name, "nonsense")})
    assert re.search(rf"\b{name}\b", str(caught.value)) and "--" not in str(caught.value)


def test_a_file_s_encoding_and_header_are_arguments(tmp_path):
    path = tmp_path / "ties.csv"
    path.write_bytes("кто,кому\nАнна,Вера\nВера,Борис\n".encode("cp1251"))
    with pytest.raises(pexsbm.InputError, match="`encoding`"):
        quick(path)
    with pytest.raises(pexsbm.InputError, match="header=True"):
        quick(path, encoding="windows-1251")
    for header, size in [(True, 3), ("yes", 3), (False, 5)]:
        assert len(quick(path, encoding="windows-1251", header=header).groups) == size
    book = support.FIXTURES / "faults/chart_first.xlsx"
    assert len(quick(book, sheet="Sheet1").groups) == 3
    with pytest.raises(pexsbm.InputError, match='sheet="Other" is not among'):
        quick(book, sheet="Other")
