"""Calls without a seed. Nothing here depends on which seed they get."""

import pickle

import numpy as np
import pexsbm
import pytest
import support
from twins import offices, quick


def test_each_fit_has_a_fresh_seed_and_records_it(tmp_path):
    fits = [quick(offices(), seed=None) for _ in range(3)]
    assert len({fit.seed for fit in fits}) == 3
    assert np.array_equal(quick(offices(), seed=fits[0].seed).traces["lp"], fits[0].traces["lp"])
    assert pickle.loads(pickle.dumps(fits[0])).seed == fits[0].seed
    assert quick(offices(), seed=2**64 - 1).seed == 2**64 - 1


def test_a_call_that_resumes_takes_the_stored_seed(tmp_path):
    first = quick(offices(), seed=None, out=tmp_path / "out")
    assert quick(offices(), seed=None, out=tmp_path / "out").seed == first.seed
    first.save(tmp_path / "saved")
    assert quick(offices(), seed=None, out=tmp_path / "saved").seed == first.seed
    with pytest.raises(pexsbm.InputError, match="seed is"):
        quick(offices(), seed=first.seed + 1, out=tmp_path / "out")


def test_each_simulation_is_new_unless_it_is_a_study_s(tmp_path):
    networks = [pexsbm.simulate("paper-1") for _ in range(3)]
    assert len({network.edges.to_csv() for network in networks}) == 3
    assert pexsbm.simulate("paper-1", seed=networks[0].seed).edges.equals(networks[0].edges)
    assert pexsbm.simulate("paper-1", replicate=2).seed == 1
    text = '[[data]]\nscenario = "paper-1"\n[[method]]\nname = "louvain"'
    study = support.write(tmp_path / "s.toml", text)
    assert pexsbm.simulate(study).seed != pexsbm.simulate(study).seed
    pexsbm.run(study, tmp_path / "out", quiet=True)
    assert pexsbm.load(tmp_path / "out").seed == 1
    assert pexsbm.simulate(support.write(study, "seed = 9\n" + text)).seed == 9
