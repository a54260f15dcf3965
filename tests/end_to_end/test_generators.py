"""A user's program as the source of a study's networks."""

import json
import shutil
import sys

import h5py
import pytest

from support import ROOT, counts, fit_files, need, pexsbm, rows, write

# It ignores its seed, as a careless generator might.
RING = """
import random, sys, networkx
size, signal, network, nodes = sys.argv[1:5]
with open("calls", "a") as file:
    print(*sys.argv[1:3], sys.argv[5], file=file)
graph = networkx.relabel_nodes(networkx.cycle_graph(int(size)), "n{}".format)
graph.add_edges_from(random.sample(list(graph), 2) for _ in range(9))
networkx.write_graphml(graph, network)
with open(nodes, "w") as file:
    print("node,layer,truth", *(f"n{i},{i % 2},{i // 6}" for i in range(int(size))),
          sep="\\n", file=file)
"""


def generator_study(folder, command, keys=""):
    return write(folder / "study.toml", f"""
        [[data]]\nname = "mine"\ncommand = {json.dumps(command)}\nsizes = [12]\nreplicates = 2
        time_limit = 30\n{keys}
        [[method]]\nname = "hdp"\nchains = 2\nsweeps = 50\n[[method]]\nname = "louvain"\n""")


def shell_study(folder, script, name="make.sh"):
    write(folder / "make.sh", script)
    return generator_study(folder, ["sh", name, "{size}", "{seed}", "{network}"])


def edges_of(path):
    with h5py.File(path) as file:
        return tuple(file["observed_data/source"]), tuple(file["observed_data/target"])


def test_the_shipped_example_runs_and_simulate_gives_its_networks(tmp_path):
    need("Rscript")
    study = ROOT / "examples/own_generator/study.toml"
    pexsbm("run", study, "--replicates", 1, "--sweeps", 200, "--out", tmp_path / "out")
    ari = [float(row["ari"]) for row in rows(tmp_path / "out/replicates.csv")
           if row["method"] == "louvain"]
    assert ari[0] < 0.7 < ari[2]
    printed = pexsbm("simulate", study, "--mean-degree", 8, "--out", tmp_path / "one").stdout
    sources, _ = edges_of(tmp_path / "out/fits/uneven/90,mean_degree=8/hdp/001.h5")
    assert f"90 nodes and {len(sources)} edges" in printed


def test_each_network_is_made_once_and_met_by_every_method(tmp_path):
    write(tmp_path / "ring.py", RING)
    command = [sys.executable, "ring.py", "{size}", "{signal}", "{network}", "{nodes}", "{seed}"]
    study = generator_study(tmp_path, command, "signal = [0.5, 2]\nlayer_noise = [0, 1]")
    out = tmp_path / "out"
    for method in ("hdp", "louvain"):
        pexsbm("run", study, "--only", method, "--threads", 1, "--out", out)
    calls = [line.split() for line in (tmp_path / "calls").read_text().splitlines()]
    assert sorted(call[:2] for call in calls) == [["12", "0.5"]] * 2 + [["12", "2"]] * 2
    assert len({call[2] for call in calls}) == 2
    assert len(fit_files(out)) == 16 and len({edges_of(path) for path in fit_files(out)}) == 4
    assert all(row["ari"] for row in rows(out / "replicates.csv"))

    kept = out / "fits/mine/12,signal=2/+networks/001/nodes"
    write(kept, kept.read_text().replace("n0,0", "n0,1"))
    (out / "fits/mine/12,signal=2/hdp/001.h5").unlink()
    assert "has changed since" in pexsbm("run", study, "--out", out, status=1).stderr
    shutil.rmtree(kept.parent)
    assert "another network than" in pexsbm("run", study, "--out", out, status=1).stderr


@pytest.mark.parametrize("script, cause", [
    ("exit 3", "status 3"), ("exit 0", "wrote nothing to {network}"),
    ('printf "a,b\\nb,c\\n" > "$3"', "3 nodes, and not 12"),
    ('printf "*Vertices 12\\n*Arcs\\n1 2\\n" > "$3"', 'structure = "directed"'),
    ('printf "source,target,weight\\na,b,x\\n" > "$3"', "{network}:2")])
def test_a_failing_generator_says_why_and_can_be_mended(tmp_path, script, cause):
    out = tmp_path / "out"
    said = pexsbm("run", shell_study(tmp_path, f"echo >> calls; echo my last words >&2; {script}"),
                  "--threads", 1, "--out", out, status=1).stderr
    assert cause in said and counts(out)["failed"] == 4
    assert (tmp_path / "calls").read_text() == "\n" * 2
    assert "my last words" in (out / "fits/mine/12/hdp/001.failed").read_text()
    path = 'for i in $(seq 2 "$1"); do echo "n1,n$i"; done > "$3"'
    mended = shell_study(tmp_path, path, "./make.sh")
    pexsbm("run", mended, "--out", out)
    assert counts(out)["done"] == 4


def random_graph(seed):
    """A script for 60 nodes."""
    return f"""awk 'BEGIN {{ srand({seed}); for (u = 1; u < 60; u++) {{ print "n0,n" u
        for (v = 1; v < u; v++) if (rand() < 0.1) print "n" u ",n" v }} }}' > "$3" """


@pytest.mark.parametrize("seed", ["7", "'$2' % 2"])
@pytest.mark.parametrize("shards", [1, 10])
def test_copies_of_one_network_are_refused_until_the_generator_is_mended(tmp_path, seed, shards):
    study, out = shell_study(tmp_path, random_graph(seed)), tmp_path / "out"
    write(study, study.read_text().replace("[12]", "[60]\nholdout = 2"))
    words = ["run", study, "--replicates", 10, "--out", out]
    for shard in range(shards):
        done = pexsbm(*words, "--shard", f"{shard}/{shards}", status=None)
    assert done.returncode == 2 and "identical networks as replicates" in done.stderr
    for again in (words, ["summarize", out]):
        assert "identical networks" in pexsbm(*again, status=2).stderr
    assert not (out / "summary.csv").exists()
    write(tmp_path / "make.sh", random_graph("'$2'"))
    pexsbm(*words, "--redo")
    assert len({edges_of(path) for path in fit_files(out)}) == 10


def test_small_networks_may_be_the_same_by_chance(tmp_path):
    study = shell_study(tmp_path, 'printf "source,target\\na,b\\nb,c\\nd,%s\\n" '
                                  '"$(echo abc | cut -c $(($2 % 3 + 1)))" > "$3"')
    write(study, study.read_text().replace("[12]", "[4]"))
    pexsbm("run", study, "--replicates", 20, "--only", "louvain", "--out", tmp_path / "out")
    networks = [edges_of(path) for path in fit_files(tmp_path / "out")]
    assert len(networks) == 20 and len(set(networks)) == 3


def test_copies_are_found_in_any_order_of_their_rows(tmp_path):
    shuffle = """; awk -v seed="$2" 'BEGIN { srand(seed) } { print rand(), $0 }' "$3" | sort |
        cut -d' ' -f2 > "$3.new"; mv "$3.new" "$3" """
    study = shell_study(tmp_path, random_graph(7) + shuffle)
    write(study, study.read_text().replace("[12]", "[60]"))
    assert "identical networks" in pexsbm("run", study, "--out", tmp_path / "out", status=2).stderr
    assert len({path.read_text() for path in tmp_path.rglob("fingerprint")}) == 2
