"""Directed, bipartite, multiplex and partly unobserved networks, from the file to the report."""

import json
import math
import signal

import h5py
import numpy as np
import pytest
import xarray
from pytest import approx

from support import (
    FIXTURES,
    counts,
    fit_files,
    measures,
    pexsbm,
    rows,
    same_results,
    start,
    wait_until,
    write,
)

STUDY = FIXTURES / "structures.toml"
STRUCTURES = ["directed", "two-role", "bipartite", "mixed"]
LEARNT = ["--a", "gamma:1,1", "--b", "gamma:1,0.5"]


@pytest.fixture(scope="module")
def steady(tmp_path_factory):
    out = tmp_path_factory.mktemp("structures")
    pexsbm("run", STUDY, "--out", out, "--threads", 1)
    return out


def listed(file, group):
    """Relation, source and target from 0, and the weight, of each pair in a group of the file."""
    if group not in file:
        return []
    pairs = file[group]
    ones = np.ones(len(pairs["source"]), int)
    columns = [pairs.get(name, ones)[...] - 1 for name in ("relation", "source", "target")]
    return list(zip(*columns, pairs.get("weight", ones)[...], strict=True))


class StoredNetwork:
    """A binary network as docs/store.md describes it, with none of the program's code."""

    def __init__(self, file):
        size, constant = len(file["posterior/node"]), file["constant_data"]
        self.directed = constant["directed"][...] if "directed" in constant else [0]
        exists = 1 - np.eye(size)
        if "mode" in constant:
            exists = 1.0 * (constant["mode"][...] != constant["mode"][...][:, None])
        if file.attrs.get("structure") == "two-role":
            exists -= np.roll(np.eye(size), size // 2, axis=1)
        self.seen = np.array([exists] * len(self.directed))
        self.edges = np.zeros_like(self.seen)
        for table, group, value in [(self.seen, "unobserved", 0), (self.edges, "observed_data", 1)]:
            for relation, source, target, _ in listed(file, group):
                table[relation, source, target] = value
                if not self.directed[relation]:
                    table[relation, target, source] = value

    def blocks(self, z, relation):
        """The edges and the observed pairs from each group to each."""
        members = np.eye(z.max())[z - 1]
        halves = 1 if self.directed[relation] else 1 + np.eye(z.max())
        return [members.T @ table[relation] @ members / halves for table in (self.edges, self.seen)]

    def log_likelihood(self, z, a, b):
        def log_beta(x, y):
            return math.lgamma(x) + math.lgamma(y) - math.lgamma(x + y)
        total = 0
        for relation, is_directed in enumerate(self.directed):
            edges, pairs = self.blocks(z, relation)
            total += sum(log_beta(a + edges[h, k], b + pairs[h, k] - edges[h, k]) - log_beta(a, b)
                         for h, k in np.ndindex(edges.shape) if is_directed or h <= k)
        return total

    def probabilities(self, z, a, b, wanted):
        blocks = [self.blocks(z, relation) for relation in range(len(self.directed))]
        means = [(a + edges) / (a + b + pairs) for edges, pairs in blocks]
        return [means[relation][z[source] - 1, z[target] - 1]
                for relation, source, target, _ in wanted]


def each_draw(file):
    posterior = file["posterior"]
    z = posterior["z"][...].astype(int).reshape(-1, len(posterior["node"]))
    values = [posterior[name][...].ravel() if name in posterior else np.ones(len(z))
              for name in "ab"]
    return list(zip(z, *values, strict=True))


@pytest.mark.parametrize("data", STRUCTURES)
@pytest.mark.parametrize("method", ["hdp", "learnt"])
def test_the_stored_network_gives_the_stored_likelihood_and_scores(steady, data, method):
    (path,) = (steady / "fits" / data).glob(f"*/{method}/001.h5")
    with h5py.File(path) as file:
        network, drawn, hidden = StoredNetwork(file), each_draw(file), listed(file, "hidden")
        assert file["sample_stats/total_log_likelihood"][...].ravel() == approx(
            [network.log_likelihood(*draw) for draw in drawn])
        assert (np.ptp([a for _, a, _ in drawn]) > 0) == (method == "learnt")
    chance = np.mean([network.probabilities(*draw, hidden) for draw in drawn], axis=0)
    is_edge = np.array([pair[3] == 1 for pair in hidden])
    (row,) = [row for row in rows(steady / "replicates.csv")
              if (row["data"], row["method"]) == (data, method)]
    assert float(row["hidden_log_score"]) == approx(
        np.log(np.where(is_edge, chance, 1 - chance)).mean())
    leads = np.round(chance[is_edge][:, None] - chance[~is_edge], 12)
    assert float(row["hidden_auc"]) == approx((np.sign(leads).mean() + 1) / 2)
    assert row["edge_mse"] and row["misallocated"] and row["waic"]


def test_every_method_meets_the_same_hidden_pairs_and_is_ranked_by_them(steady):
    for data in STRUCTURES:
        hidden = set()
        for path in (steady / "fits" / data).rglob("*.h5"):
            with h5py.File(path) as file:
                hidden.add(tuple(listed(file, "hidden")))
        assert len(hidden) == 1 and () not in hidden
        ranked = [row for row in rows(steady / "hidden_ranking.csv") if row["data"] == data]
        scores = [float(row["hidden_log_score"]) for row in ranked]
        assert len(scores) == 4 and scores == sorted(scores, reverse=True)
        assert float(ranked[-1]["difference"]) == approx(scores[-1] - scores[0])


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_every_group_opens_in_xarray(steady, engine):
    for path in steady.glob("fits/*/*/learnt/001.h5"):
        with h5py.File(path) as file:
            shapes = {name: {key: array.shape for key, array in group.items()}
                      for name, group in file.items()}
        assert {"hidden", "unobserved", "held_out"} < set(shapes)
        for name, expected in shapes.items():
            found = xarray.load_dataset(path, group=name, engine=engine)
            assert {key: array.shape for key, array in found.variables.items()} == expected


def test_interrupted_chains_go_on_with_the_same_draws(tmp_path):
    words = ["run", STUDY, "--only", "learnt", "--sweeps", 1500, "--out"]
    pexsbm(*words, tmp_path / "steady", "--threads", 1)
    out = tmp_path / "interrupted"
    for data in STRUCTURES:
        folder = out / "fits" / data
        process = start(*words, out, "--threads", 2, "--checkpoint-every", "0.01s")
        wait_until(lambda folder=folder: [*folder.rglob("*.checkpoint"), *folder.rglob("*.h5")],
                   "a checkpoint")
        process.send_signal(signal.SIGKILL)
        process.communicate()
    assert "set aside" not in pexsbm(*words, out).stderr
    assert same_results(out, tmp_path / "steady")
    pexsbm("summarize", out)
    assert same_results(out, tmp_path / "steady")


def planted(folder, keys):
    """The words that fit a network of 60 nodes from this scenario, all in one layer."""
    study = write(folder / "s.toml", f"[[data]]\n{keys}\n[[method]]\nprior = 'hdp'\n")
    pexsbm("simulate", study, "--size", 60, "--out", folder / "data")
    return ["fit", folder / "data/network.csv", "--nodes", folder / "data/nodes.csv",
            "--sweeps", 1000]


def bits_from_truth(words, out, *flags):
    pexsbm(*words, *flags, "--out", out)
    return measures(out)["vi"]


def test_groups_that_show_only_in_the_direction_are_found(tmp_path):
    # Any two nodes have an arc one way or the other with probability 0.51.
    words = planted(tmp_path, "structure = 'directed'\ncomposition = [[1, 1]]\n"
                              "blocks = [[0.3, 0.51], [0, 0.3]]")
    assert bits_from_truth(words, tmp_path / "directed") == 0
    assert bits_from_truth(words, tmp_path / "roles", "--structure", "two-role") == 0
    assert bits_from_truth(words, tmp_path / "flat", "--symmetrize") > 0.9


def test_groups_that_two_relations_cancel_out_are_found(tmp_path):
    words = planted(tmp_path, "composition = [[1, 1]]\nblocks.x = [[0.5, 0.1], [0.1, 0.5]]\n"
                              "blocks.y = [[0.1, 0.5], [0.5, 0.1]]")
    assert bits_from_truth(words, tmp_path / "both") == 0
    assert bits_from_truth(words, tmp_path / "flat", "--merge-relations") > 0.9


def test_groups_that_need_both_relations_are_found(tmp_path):
    x, y = ([[0.7 if h & bit == k & bit else 0.1 for h in range(4)] for k in range(4)]
            for bit in (1, 2))
    words = planted(tmp_path, f"composition = [[1, 1, 1, 1]]\nblocks.x = {x}\nblocks.y = {y}")
    assert bits_from_truth(words, tmp_path / "both", "--relations", "all") == 0
    for relation in "xy":
        assert bits_from_truth(words, tmp_path / relation, "--relations", relation) > 0.9


def test_unobserved_pairs_get_their_posterior_probabilities(tmp_path):
    missing = write(tmp_path / "missing.csv", "source,target\nHugo,Arno\n")
    pexsbm("fit", FIXTURES / "cases/missing.csv", "--missing", missing, *LEARNT,
           "--sweeps", 200, "--out", tmp_path / "out")
    found = rows(tmp_path / "out/unobserved.csv")
    assert list(found[0]) == ["source", "target", "probability"]
    assert [(row["source"], row["target"]) for row in found] == [("Arno", "Hugo"), ("Bela", "Gita")]
    with h5py.File(fit_files(tmp_path / "out")[0]) as file:
        network, pairs = StoredNetwork(file), listed(file, "unobserved")
        expected = np.mean([network.probabilities(*draw, pairs) for draw in each_draw(file)], 0)
    assert [float(row["probability"]) for row in found] == approx(expected)


@pytest.mark.parametrize("network, flags, new, pairs", [
    ("a,b\n", ["--structure", "directed"], "node\nx\n", ["x,a", "x,b", "a,x", "b,x"]),
    ("a,b\n", ["--structure", "two-role"], "node\nx\n", ["x,a", "x,b", "a,x", "b,x"]),
    ("a,e\nb,f\n", ["--structure", "bipartite"], "node,mode\nx,2\n", ["a,x", "b,x"])])
def test_a_new_node_is_predicted_in_each_of_its_pairs(tmp_path, network, flags, new, pairs):
    pexsbm("fit", write(tmp_path / "n.csv", "source,target\n" + network), *flags, *LEARNT,
           "--sweeps", 200, "--out", tmp_path / "fit")
    words = ["predict", tmp_path / "fit", "--new", write(tmp_path / "new.csv", new),
             "--out", tmp_path / "out"]
    pexsbm(*words)
    chances = {f"{row['source']},{row['target']}": float(row["probability"])
               for row in rows(tmp_path / "out/edges.csv")}
    assert sorted(chances) == sorted(pairs)
    # With all its other pairs unobserved, the joint probability of one is its own.
    for pair in pairs:
        others = "".join(f"{other}\n" for other in pairs if other != pair)
        pexsbm(*words, "--observed", write(tmp_path / "seen.csv", f"source,target\n{pair}\n"),
               "--missing", write(tmp_path / "missing.csv", "source,target\n" + others))
        (score,) = [row for row in rows(tmp_path / "out/scores.csv")
                    if row["measure"] == "log_predictive"]
        assert float(score["value"]) == approx(math.log(chances[pair]),
                                               abs=1e-9 + 5 * float(score["se"] or 0))


def test_a_new_node_s_ties_are_scored_in_their_own_relation(tmp_path):
    network = write(tmp_path / "n.csv", "source,target,relation\na,b,x\nb,c,y\nc,a,y\n")
    new = write(tmp_path / "new.csv", "node\nq\n")

    def score(fit, ties):
        seen = write(tmp_path / "seen.csv", "source,target,relation\n" + ties)
        pexsbm("predict", fit, "--new", new, "--observed", seen, "--out", fit / "predicted")
        return rows(fit / "predicted/scores.csv")
    for name in ("all", "x"):
        pexsbm("fit", network, "--relations", name, "--sweeps", 100, "--out", tmp_path / name)
    assert score(tmp_path / "all", "q,a,x\n") != score(tmp_path / "all", "q,a,y\n")
    assert score(tmp_path / "x", "q,a,y\n") == score(tmp_path / "x", "")
    assert score(tmp_path / "x", "q,a,x\n") != score(tmp_path / "x", "")


@pytest.mark.parametrize("keys, read", [
    ("blocks.x = [[0.5]]\nblocks.y = [[0]]", '"y" with 0 edges'),
    ("structure = 'bipartite'\nblocks = [[0.5]]\ncomposition2 = [[1]]", "59 + 1 nodes")])
def test_a_simulated_network_reads_back_with_its_structure(tmp_path, keys, read):
    words = planted(tmp_path, f"composition = [[59]]\n{keys}")
    assert read in pexsbm(*words, "--out", tmp_path / "out").stderr


@pytest.mark.parametrize("network, keys, given", [
    ("a,b\nc,a\n", "structure = 'directed'", "0,1,0\n0,0,0\n1,0,0\n"),
    ("a,e\nb,e\nb,f\n", "structure = 'bipartite'", "1,0\n1,1\n"),
    ("a,b,1\nb,c,NA\n", "", "0,1,0\n1,0,NA\n0,NA,0\n"),
    ("source,target,relation\na,b,x\nb,c,y\n", "",
     "source,target,weight,relation\na,b,1,x\nb,c,1,y\n")])
def test_a_program_is_given_the_structure_and_a_baseline_is_refused(tmp_path, network, keys, given):
    write(tmp_path / "n.csv", network)
    data = f"[[data]]\nnetworks = 'n.csv'\n{keys}\n[[method]]\n"
    command = ["sh", "-c", 'cp "$0" given.csv; cut -d, -f1,2 "$1" > "$2"',
               "{network}", "{nodes}", "{out}"]
    study = write(tmp_path / "s.toml", f"{data}name = 'mine'\ncommand = {json.dumps(command)}")
    pexsbm("run", study, "--out", tmp_path / "out")
    assert (tmp_path / "given.csv").read_text() == given and counts(tmp_path / "out")["done"] == 1
    write(study, data + "name = 'louvain'")
    said = pexsbm("run", study, "--out", tmp_path / "no", status=2)
    assert "'louvain' takes only" in said.stderr and not (tmp_path / "no").exists()


@pytest.mark.parametrize("name, nodes, flags, read, figures", [
    ("email_directed", "email", ["--structure", "directed"], "24929 arcs", 1),
    ("summits", "summits", [], "143 + 47 nodes, 443 edges", 1),
    ("managers", "managers", ["--structure", "directed"], '"reports" with 20 arcs', 3)])
def test_real_networks_are_fitted(paper_data, tmp_path, name, nodes, flags, read, figures):
    real = paper_data / "real"
    said = pexsbm("fit", real / f"{name}.csv", "--nodes", real / f"{nodes}_nodes.csv", *flags,
                  "--model", "paper" if name == "email_directed" else "auto", "--sweeps", 50,
                  "--chains", 2, "--hide", 0.1, "--out", tmp_path).stderr
    assert read in said and measures(tmp_path)["hidden_auc"] > 0.7
    assert len(list((tmp_path / "figures").glob("blocks*.svg"))) == figures
    assert ("mode" in rows(tmp_path / "partition.csv")[0]) == (name == "summits")
