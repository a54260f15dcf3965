"""The leave-one-pair-out score, `compare`, and simulating from a fit."""

import h5py
import numpy as np
import pytest
from pytest import approx

from support import (FERRIES, by_groups, fit_files, measures, pexsbm, plant, rows,
                     shared_data, snapshot, write)

THIRDS = np.arange(60) // 20
COUNTS = np.random.default_rng(4).geometric(by_groups(THIRDS, 0.2, 0.6))


def fit(out, *words, sweeps=300):
    pexsbm("fit", *words, "--model", "paper", "--sweeps", sweeps, "--chains", 2, "--out", out)
    return out


@pytest.fixture
def counted(tmp_path):
    return plant(tmp_path, THIRDS, by_groups(THIRDS, 0.8, 0.1), COUNTS)


def test_loo_is_what_refits_without_single_pairs_give(tmp_path):
    """On 14 of the lawyers, every pair is left out in turn."""
    kept = [row["node"] for row in rows(shared_data() / "real/lazega_nodes.csv")][:14]
    edges = {frozenset(row.values()) for row in rows(shared_data() / "real/lazega.csv")}
    matrix = np.array([[float({u, v} in edges) for v in kept] for u in kept])
    pairs = list(zip(*np.triu_indices(14, 1), strict=True))

    def scores(name, given):
        text = "\n".join(",".join(f"{y:.0f}" for y in row) for row in given).replace("nan", "NA")
        words = [write(tmp_path / f"{name}.csv", text), "--seed", len(list(tmp_path.iterdir()))]
        return fit(tmp_path / name, *words, sweeps=4000)

    refitted = 0
    for u, v in pairs:
        given = matrix.copy()
        given[u, v] = given[v, u] = np.nan
        chance = float(rows(scores(f"{u}-{v}", given) / "unobserved.csv")[0]["probability"])
        refitted -= 2 * np.log(chance if matrix[u, v] else 1 - chance)
    loos = [measures(scores(f"whole{n}", matrix))["loo"] for n in range(20)]
    # The refits' errors are independent, so their sum's is below that of one whole fit.
    error = np.std(loos) * np.sqrt(1 + 1 / 20)
    assert abs(np.mean(loos) - refitted) < 4.5 * error < 0.02 * refitted


def test_layers_are_judged_by_two_fits_and_one_call(tmp_path):
    pexsbm("simulate", "paper-2", "--out", tmp_path)
    words = [tmp_path / "network.csv", "--nodes", tmp_path / "nodes.csv"]
    fits = [fit(tmp_path / "flat", *words, "--use-layers", "no"), fit(tmp_path / "layers", *words)]
    assert {row["layer"] for row in rows(fits[0] / "partition.csv")} == {"all"}
    said = pexsbm("compare", *fits, "--out", tmp_path / "out").stdout
    assert said == pexsbm("compare", *fits).stdout
    best, other = rows(tmp_path / "out/comparison.csv")
    by_name = {str(out): measures(out) for out in fits}
    for row in (best, other):
        for name in ("loo", "loo_se", "waic", "groups"):
            assert float(row[name]) == approx(by_name[row["fit"]][name], rel=1e-9)
    assert (best["difference"], best["se"]) == ("0", "0")
    assert float(other["difference"]) == approx(float(other["loo"]) - float(best["loo"]))
    # Both fits find the same pairs hard, so the difference is surer than either score.
    assert 0 < float(other["se"]) < float(other["loo_se"])
    # Earlier results are never replaced by those of other fits.
    third = fit(tmp_path / "third", *words, "--seed", 2)
    refused = pexsbm("compare", fits[0], third, "--out", tmp_path / "out", status=2)
    assert "other fits" in refused.stderr
    pexsbm("compare", *fits, third, "--out", tmp_path / "out")


def test_the_order_of_the_nodes_does_not_matter(tmp_path, counted):
    header, *lines = counted[2].read_text().split()
    backwards = write(tmp_path / "backwards.csv", "\n".join([header, *reversed(lines)]))
    fits = [fit(tmp_path / "poisson", *counted, "--edges", "counts"),
            fit(tmp_path / "hurdle", *counted[:2], backwards, "--weights", "negative-binomial")]
    said = pexsbm("compare", *fits, "--out", tmp_path / "out").stdout
    assert said.startswith("hurdle predicts left-out pairs best")
    assert tmp_path.name not in (tmp_path / "out/report.html").read_text()
    best = rows(tmp_path / "out/comparison.csv")[0]
    assert best["model"] == "negative-binomial"
    assert float(best["loo"]) == approx(measures(fits[1])["loo"], rel=1e-9)


@pytest.mark.parametrize("first, second, reason", [
    (["--edges", "counts"], ["--threshold", 0], "counts and the other to binary edges"),
    (["--threshold", 0], ["--threshold", 1], "different edges or weights"),
    (["--edges", "counts"], ["--edges", "real"], "a density"),
    (["--edges", "real"], ["--weights", "lognormal"], "0 or tied"),
    (["--threshold", 0], ["--threshold", 0, "--hide", 0.1], "observed different pairs"),
    (["--threshold", 0], ["--threshold", 0, "--structure", "directed"], "the other directed")])
def test_fits_of_different_data_are_refused_with_the_reason(tmp_path, counted, first, second,
                                                            reason):
    fits = [fit(tmp_path / name, *counted, *words, sweeps=20)
            for name, words in (("first", first), ("second", second))]
    assert reason in pexsbm("compare", *fits, "--out", tmp_path / "out", status=2).stderr
    assert not (tmp_path / "out").exists()


def test_a_comparison_needs_two_fits_of_the_same_nodes(tmp_path, counted):
    small = fit(tmp_path / "small", *FERRIES, sweeps=20)
    large = fit(tmp_path / "large", *counted, "--threshold", 0, sweeps=20)
    assert "two or more" in pexsbm("compare", small, status=2).stderr
    assert "nodes and the other 60" in pexsbm("compare", small, large, status=2).stderr
    assert "no finished fit" in pexsbm("compare", small, tmp_path / "none", status=2).stderr


@pytest.mark.parametrize("words", [
    ["--weights", "negative-binomial", "--degrees", "corrected"], ["--edges", "counts"],
    ["--threshold", 0, "--structure", "two-role"], ["--threshold", 0, "--hide", 0.2]])
def test_a_fit_gives_networks_like_its_own_that_can_be_fitted(tmp_path, counted, words):
    source = fit(tmp_path / "fit", *counted, *words)
    before = snapshot(source)
    said = pexsbm("simulate", source, "--out", tmp_path / "one").stdout
    pexsbm("simulate", fit_files(source)[0], "--out", tmp_path / "same")
    pexsbm("simulate", source, "--seed", 2, "--out", tmp_path / "other")
    one, same, other = ((tmp_path / name / "network.csv").read_text()
                        for name in ("one", "same", "other"))
    assert one == same != other and snapshot(source) == before
    assert [row["node"] for row in rows(tmp_path / "one/nodes.csv")][:2] == ["n0", "n1"]
    again = fit(tmp_path / "again", *said.split("pexsbm fit ")[1].split()[:-2], sweeps=20)
    # A Poisson fit keeps the total of the counts, and the others the number of edges.
    total = np.sum if "counts" in words else np.count_nonzero
    totals = []
    for out in (source, again):
        with h5py.File(fit_files(out)[0]) as file:
            totals.append(sum(total(file[part]["weight"]) for part in ("observed_data", "hidden")
                              if part in file))
    assert totals[1] == approx(totals[0], abs=4 * np.sqrt(2 * totals[0]))
    refused = pexsbm("simulate", source, "--size", 9, "--out", tmp_path / "no", status=2)
    assert "--size goes with a scenario" in refused.stderr
