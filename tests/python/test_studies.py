"""Studies, priors and simulated networks, against the program's."""

import io
import shutil
import tomllib

import numpy as np
import pandas as pd
import pexsbm
import pytest
import support
from pytest import approx
from twins import Commanded, quick, unchecked

STUDY = r"""
seed = 3
[sampler]
sweeps = 100
[[data]]
name = '007'
blocks = [[0.9, 0.1], [0.1, 0.8]]
composition = [[7, 7]]
replicates = 2
signal = [0.5, 1]
[[method]]
name = '=hdp "a\b" é'
prior = 'hdp'
theta = { shape = 2, rate = 3 }
[[method]]
name = 'louvain'
"""


def test_a_dict_a_file_and_the_program_give_the_same_results(tmp_path):
    file = support.write(tmp_path / "study.toml", STUDY)
    support.pexsbm("run", file, "--out", tmp_path / "program")
    study = tomllib.loads(STUDY)
    study["data"] = study["data"][0] | {"blocks": np.array(study["data"][0]["blocks"])}
    for given, out in ((file, tmp_path / "file"), (study, tmp_path / "dict")):
        with pytest.warns(pexsbm.CheckWarning, match="flagged"):
            results = pexsbm.run(given, out, quiet=True)
        assert support.same_results(out, tmp_path / "program")
    assert set(results) == {path.stem for path in out.glob("*.csv")}
    assert set(results.summary.data) == {"007"}
    assert set(results["summary"].method) == {'=hdp "a\\b" é', "louvain"}
    assert list(results.summary["mean"]) == [
        float(row["mean"]) for row in support.rows(out / "summary.csv")
    ]
    study["data"]["replicates"] = 0
    with pytest.raises(pexsbm.InputError, match='study, at "replicates" = 0: replicates must be'):
        pexsbm.run(study, tmp_path / "none")


def test_a_study_without_its_tables_gives_the_fits_so_far(tmp_path):
    whole = unchecked(pexsbm.run, tomllib.loads(STUDY), tmp_path, quiet=True).replicates
    shutil.rmtree(support.fit_files(tmp_path)[-1].parent)
    with pytest.warns(pexsbm.CheckWarning, match="only the measures of 6 of its 8 fits"):
        part = pexsbm.read_results(tmp_path).replicates
    assert len(part) == 6 and len(part.merge(whole)) == 6
    with pytest.raises(pexsbm.InputError, match="holds no results"):
        pexsbm.read_results(tmp_path / "figures")


def test_prior():
    printed = support.pexsbm(
        "prior", "--layers", "30,30,15,5", "--theta", 0.5, "--target-groups", 6, "--csv"
    ).stdout
    chosen = pexsbm.prior([30, 30, 15, 5], theta=0.5, target_groups=6)
    assert chosen.groups.to_numpy() == approx(pd.read_csv(io.StringIO(printed)).to_numpy())
    assert pexsbm.prior(np.array([30, 30, 15, 5]), **chosen.options).mean_groups == approx(6)


@pytest.mark.parametrize("scenario, edges", [("paper-2", "binary"), ("real-1", "real")])
def test_simulate(scenario, edges, tmp_path):
    support.pexsbm(
        "simulate", scenario, "--size", 40, "--seed", 7, "--signal", 0.5, "--out", tmp_path
    )
    expected = Commanded(tmp_path / "network.csv", nodes=tmp_path / "nodes.csv", edges=edges)
    expected.check(quick(pexsbm.simulate(scenario, size=40, seed=7, signal=0.5)))
    assert "vi" in expected.measures


def test_a_changed_program_needs_redo(tmp_path):
    script = support.write(tmp_path / "mine.sh", 'cp "$1" "$2"')
    study = {
        "data": {"scenario": "paper-1", "replicates": 2},
        "method": {"command": ["sh", script, "{nodes}", "{out}"]},
    }
    pexsbm.run(study, tmp_path / "out", quiet=True)
    support.write(script, 'cat "$1" > "$2"')
    with pytest.raises(pexsbm.InputError, match="pass redo=True"):
        pexsbm.run(study, tmp_path / "out", quiet=True)
    assert len(pexsbm.run(study, tmp_path / "out", redo=True, quiet=True).replicates) == 2
