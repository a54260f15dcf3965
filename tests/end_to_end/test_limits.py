"""A fit at the limits of its counts, its groups and its memory."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from support import FIXTURES, PROGRAM, fit_files, measures, pexsbm, rows, run, write


def test_counts_with_a_very_large_total_get_all_their_files(tmp_path):
    network = FIXTURES / "faults/large_counts.csv"
    pexsbm("fit", network, "--edges", "counts", "--sweeps", 100, "--out", tmp_path)
    (block,) = rows(tmp_path / "blocks.csv")
    matrix = np.loadtxt(network, delimiter=",")
    counts = matrix[np.triu_indices_from(matrix, 1)]
    law = stats.gamma(1 + sum(counts), scale=1 / (1 / np.mean(counts) + len(counts)))
    assert [float(block[end]) for end in ("lower", "upper")] == approx(
        law.ppf([0.025, 0.975]), rel=1e-10)
    assert (tmp_path / "report.html").exists()


def cliques(path, count):
    return write(path, "".join(f"n{u},n{v}\n" for u in range(12 * count) for v in range(u)
                               if u // 12 == v // 12))


@pytest.mark.parametrize("estimate", ["vi", "bound"])
@pytest.mark.parametrize("most, groups", [(1, 1), (3, 3), (5, 5), (9, 5)])
def test_max_groups_binds_either_estimate_and_the_fit_says_when(tmp_path, estimate, most, groups):
    printed = pexsbm("fit", cliques(tmp_path / "n.csv", 5), "--sweeps", 200, "--estimate", estimate,
                     "--max-groups", most, "--out", tmp_path / "out").stdout
    found = measures(tmp_path / "out")
    assert (found["groups"], found["at_max_groups"]) == (groups, most < 5)
    assert ("more groups without the limit" in printed) == (most < 5)


def test_only_bound_has_a_limit_of_20_groups_unless_that_is_stated(tmp_path):
    draws = write(tmp_path / "d.csv", (",".join(str(node // 2) for node in range(50)) + "\n") * 9)
    for flags, groups in (([], 25), (["--max-groups", 20], 20), (["--estimate", "bound"], 20)):
        out = tmp_path / "".join(map(str, ["out", *flags]))
        printed = pexsbm("summarize", "--draws", draws, *flags, "--out", out).stdout
        assert measures(out)["groups"] == groups
        assert ("more groups without the limit" in printed) == (groups == 20)
    words = ["fit", cliques(tmp_path / "n.csv", 2), "--sweeps", 20, "--out", tmp_path / "fit"]
    pexsbm(*words)
    assert "max_groups is" in pexsbm(*words, "--max-groups", 20, status=2).stderr


@pytest.mark.parametrize("estimate", ["vi", "bound"])
def test_max_groups_counts_the_groups_of_both_modes(tmp_path, estimate):
    pexsbm("fit", cliques(tmp_path / "n.csv", 4), "--structure", "two-role", "--sweeps", 200,
           "--estimate", estimate, "--max-groups", 3, "--out", tmp_path / "out")
    found = {(row["group"], row["mode"]) for row in rows(tmp_path / "out/partition.csv")}
    assert len(found) == len({group for group, _ in found}) == 3


@pytest.fixture(scope="module")
def sparse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sparse")
    pexsbm("simulate", "paper-1", "--size", 2500, "--mean-degree", 6, "--out", folder)
    return ["fit", folder / "network.csv", "--nodes", folder / "nodes.csv", "--sweeps", 6,
            "--chains", 2, "--threads", 2, "--model", "paper"]


def test_hidden_pairs_without_room_are_refused_with_a_share_that_fits(sparse, tmp_path):
    capped = ["sh", "-c", 'ulimit -v 1000000; exec "$@"', "sh", PROGRAM, *sparse,
              "--out", tmp_path / "out", "--hide"]
    said = run(*capped, 0.9, status=2).stderr
    assert not (tmp_path / "out").exists()
    share = re.search(r"--hide ([\d.]+) would fit", said)[1]
    assert "unobserved.csv, with its" in run(*capped, share).stderr
    assert len(fit_files(tmp_path / "out")) == 1 and "hidden_auc" in measures(tmp_path / "out")


def test_a_large_unobserved_csv_is_written_only_on_request(sparse, tmp_path):
    words = [*sparse, "--hide", 0.001, "--out", tmp_path / "hidden"]
    assert "--similarity writes it" in pexsbm(*words).stderr
    assert not (tmp_path / "hidden/unobserved.csv").exists()
    pexsbm(*words, "--similarity")
    assert len(rows(tmp_path / "hidden/unobserved.csv")) == 3124
    few = write(tmp_path / "missing.csv", "source,target\n1,2\n")
    pexsbm(*sparse, "--missing", few, "--out", tmp_path / "few")
    assert len(rows(tmp_path / "few/unobserved.csv")) == 1
