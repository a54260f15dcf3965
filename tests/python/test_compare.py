"""The choice of a model, comparing fits and simulating from one."""

import pickle

import networkx
import pexsbm
import pytest
import support
from pytest import approx
from twins import OFFICE, Commanded, offices, quick


def test_the_choice_is_the_program_s_and_outlasts_a_pickle(real):
    options = {"nodes": real / "football_nodes.csv"}
    fit = quick(real / "football.csv", **options)
    Commanded(real / "football.csv", **options).check(fit)
    assert fit.model == "learnt" == fit.models.query("chosen == 1").model.item()
    assert "a learnt prior for the blocks" in repr(fit)
    assert list(fit.fit_checks.statistic) == ["degree_sd", "transitivity"]
    assert pickle.loads(pickle.dumps(fit)).models.equals(fit.models)
    assert quick(real / "football.csv", model="paper").models.empty


def test_the_unreliable_waic_of_karate_is_reported():
    fit = pexsbm.fit(networkx.karate_club_graph(), "club", threshold=0, model="paper", seed=1,
                     quiet=True)
    # Some pairs lie within Monte Carlo error of the limit.
    assert fit.details["waic_unreliable_pairs"] == approx(19, abs=2)
    assert "The WAIC is unreliable for" in fit.summary()


@pytest.mark.filterwarnings("ignore::pexsbm.CheckWarning")
def test_fits_in_memory_and_on_disk_compare_as_the_program_s_do(tmp_path):
    layered, flat = quick(offices(), OFFICE), quick(offices(), OFFICE, use_layers=False)
    layered.save(tmp_path / "layered")
    flat.save(tmp_path / "flat")
    support.pexsbm("compare", tmp_path / "layered", tmp_path / "flat", "--out", tmp_path / "out")
    expected = pexsbm.read_results(tmp_path / "out")["comparison"]
    for table, names in [
            (pexsbm.compare(layered, tmp_path / "flat"), {"fit1", str(tmp_path / "flat")}),
            (pexsbm.compare([flat, layered]), {"fit1", "fit2"}),
            (pexsbm.compare({"a": layered, "b, c": flat}), {"a", "b, c"}),
            (pexsbm.compare(layered=layered, flat=flat), {"layered", "flat"})]:
        assert set(table.fit) == names
        assert table[["loo", "difference", "se"]].equals(expected[["loo", "difference", "se"]])
    with pytest.raises(pexsbm.InputError, match="two or more"):
        pexsbm.compare(layered)
    with pytest.raises(pexsbm.InputError, match="must be a fit"):
        pexsbm.compare(layered, 3)
    with pytest.raises(pexsbm.InputError, match="different data"):
        pexsbm.compare(layered, quick(3 * offices(), edges="counts"))


def test_a_fit_simulates_as_its_stored_copy_does(tmp_path):
    fit = quick(offices(), OFFICE)
    fit.save(tmp_path / "fit")
    network = fit.simulate(seed=5)
    assert list(network.nodes.node) == list(range(12)) and list(network.nodes.layer) == OFFICE
    stored = pexsbm.simulate(tmp_path / "fit", seed=5)
    assert network.edges.astype(str).equals(stored.edges.astype(str))
    assert fit.simulate().seed != fit.simulate().seed
    assert len(quick(network).groups) == 12
