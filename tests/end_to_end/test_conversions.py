"""A format that is not read is named, and its advice gives the network."""

import re
import shutil
import sys

import pytest

from support import FIXTURES, need, pexsbm, run, write

CLUB = FIXTURES / "cases/club.gexf"
COUNTS = "8 nodes, 11 edges"
# The club as each library holds it.
PYTHON = f"""
import json, pickle, igraph, networkx as nx, numpy, pandas, scipy.io, scipy.sparse
G = nx.convert_node_labels_to_integers(nx.read_gexf({str(CLUB)!r}))
A, E = nx.to_numpy_array(G), [dict(source=u, target=v) for u, v in G.edges]
"""
LEDA = "LEDA.GRAPH\\nstring\\nint\\n-2\\n8\\n"


def advice(file, name):
    message = pexsbm("check", file.name, cwd=file.parent, status=2).stderr
    assert f"this is {name}, which is not read" in message
    return message


def converted(folder):
    (file,) = folder.glob("network.*")
    return pexsbm("check", file).stdout


@pytest.mark.parametrize("extension, name, writer", [
    ("json", "JSON", "json.dump(nx.node_link_data(G), open(F, 'w'))"),
    ("json", "JSON", "json.dump(E, open(F, 'w'), indent=1)"),
    ("json", "JSON", "json.dump(A.tolist(), open(F, 'w'))"),
    ("gpickle", "a Python pickle", "pickle.dump(G, open(F, 'wb'))"),
    ("g6", "graph6", "nx.write_graph6(G, F, header=False)"),
    ("txt", "sparse6", "nx.write_sparse6(G, F)"),
    ("npy", "a NumPy array", "numpy.save(F, A)"),
    ("npz", "a NumPy archive", "scipy.sparse.save_npz(F, scipy.sparse.csr_matrix(A))"),
    ("mat", "a MATLAB file", "scipy.io.savemat(F, dict(A=scipy.sparse.csc_matrix(A)))"),
    ("dta", "a Stata file", "pandas.DataFrame(E).to_stata(F, version=118)"),
    ("lgl", "LGL", "igraph.Graph(list(G.edges)).write_lgl(F, None, None)"),
    ("gw", "LEDA's format",
     f"open(F, 'w').write('{LEDA}' + ''.join(f'|{{{{v{{v}}}}}}|\\n' for v in G)"
     " + '11\\n' + ''.join(f'{u + 1} {v + 1} 0 |{{}}|\\n' for u, v in G.edges))"),
])
def test_python_converts(tmp_path, extension, name, writer):
    file = tmp_path / f'our "club\\.{extension}'
    run(sys.executable, "-c", f"{PYTHON}F = {str(file)!r}\n{writer}")
    run(sys.executable, "-c", advice(file, name).splitlines()[1].strip(), cwd=tmp_path)
    assert COUNTS in converted(tmp_path)


@pytest.mark.parametrize("extension, name, writer", [
    ("rds", "an R .rds file", "saveRDS(Y, file)"),
    ("RData", "an R workspace", "save(Y, file = file)")])
def test_r_converts(tmp_path, extension, name, writer):
    need("Rscript")
    file = tmp_path / f'our "club".{extension}'
    run("Rscript", write(tmp_path / "write.R", f"Y <- 1 - diag(4); file <- '{file}'; {writer}"))
    run("Rscript", write(tmp_path / "convert.R", advice(file, name).splitlines()[1]), cwd=tmp_path)
    assert "4 nodes, 6 edges" in converted(tmp_path)


@pytest.mark.parametrize("pack, extension, name", [
    (["bzip2"], "gexf.bz2", "compressed with bzip2"),
    (["xz"], "gexf.xz", "compressed with xz"),
    (["zstd", "--rm"], "gexf.zst", "compressed with zstd"),
    (["tar", "--remove-files", "-czf", "club.tar.gz"], "tar.gz", "a tar archive")])
def test_an_archive_unpacks(tmp_path, pack, extension, name):
    need(pack[0])
    shutil.copy(CLUB, tmp_path)
    run(*pack, CLUB.name, cwd=tmp_path)
    file = tmp_path / f"club.{extension}"
    run(*re.search(r"unpack it with ([^,\n]+)", advice(file, name))[1].split(), file, cwd=tmp_path)
    assert COUNTS in pexsbm("check", tmp_path / CLUB.name).stdout


def test_graphviz_converts(tmp_path):
    need("gv2gml")
    file = write(tmp_path / "club.dot", '/* By igraph */\ngraph club { a -- b; b -- "c d"; e }\n')
    assert "gv2gml" in advice(file, "Graphviz DOT")
    write(tmp_path / "network.gml", run("gv2gml", file).stdout)
    assert "4 (1 isolated): a, b, c d, e" in converted(tmp_path)


def test_lines_of_dimacs_and_metis_convert(tmp_path):
    lines = ["c a path", "p edge 3 2", "e 1 2", "e 2 3"]
    message = advice(write(tmp_path / "path.col", "\n".join(lines)), "DIMACS")
    kept = write(tmp_path / "kept", "\n".join(lines[2:]))
    assert "3 nodes, 2 edges" in pexsbm("check", kept, *message.split()[-2:]).stdout
    message = advice(write(tmp_path / "path.metis", "3 2\n2\n1 3\n2\n"), "a METIS graph")
    write(tmp_path / message.split()[-1], "1 2\n2 1 3\n3 2\n")
    assert "3 nodes, 2 edges" in converted(tmp_path)


@pytest.mark.parametrize("text, name", [
    ("nodedef>name VARCHAR\na\nb\nedgedef>node1,node2\na,b\n", "GDF"),
    ("*Node data\nID\na\nb\n*Tie data\nfrom to\na b\n", "VNA"),
    ('<graph xmlns="http://www.cs.rpi.edu/XGMML"></graph>', "XGMML"),
    ('{"elements": {"nodes": []}}', "Cytoscape's JSON"),
    ("<!DOCTYPE html>\n<html></html>", "a web page"),
    ("version https://git-lfs.github.com/spec/v1\nsize 9\n", "a pointer of Git LFS")])
def test_other_text_is_named(tmp_path, text, name):
    advice(write(tmp_path / "network.txt", text), name)
