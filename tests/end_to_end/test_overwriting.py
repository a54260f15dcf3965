"""What a user has in a results directory outlasts later commands."""

import shutil

import h5py
import numpy as np
import pytest
import xarray

from support import FERRIES, FIXTURES, counts, fit_files, pexsbm, rows, snapshot, write


def test_a_prediction_does_not_replace_another(tmp_path):
    for seed in (1, 2):
        pexsbm("fit", *FERRIES, "--sweeps", 50, "--seed", seed, "--out", tmp_path / str(seed))
    new, other = (write(tmp_path / name, f"node,layer\n{name},1\n") for name in "xy")
    out = tmp_path / "out"
    for _ in range(2):
        pexsbm("predict", tmp_path / "1", "--new", new, "--out", out)
    before = snapshot(out)
    for fit, nodes, cause in (("2", new, "another fit"), ("1", other, "other new nodes")):
        said = pexsbm("predict", tmp_path / fit, "--new", nodes, "--out", out, status=2).stderr
        assert f"came from {cause}" in said
    pexsbm("summarize", "--draws", write(tmp_path / "d.csv", "1,1,2\n"), "--out", out, status=2)
    assert snapshot(out) == before


def test_a_summary_of_draws_does_not_replace_another(tmp_path):
    text = "1,1,2,2\n1,1,1,2\n" * 5
    words = ["summarize", "--draws", write(tmp_path / "d.csv", text), "--out", tmp_path / "out"]
    for flags in ([], ["--similarity"]):
        pexsbm(*words, *flags)
    before = snapshot(tmp_path / "out")
    network = write(tmp_path / "n.csv", "source,target\n1,2\n3,4\n")
    assert "another network" in pexsbm(*words, "--network", network, status=2).stderr
    assert "other settings" in pexsbm(*words, "--estimate", "bound", status=2).stderr
    write(tmp_path / "d.csv", text + "1,2,3,4\n")
    assert "other draws" in pexsbm(*words, status=2).stderr
    assert snapshot(tmp_path / "out") == before


def add_own_things(path, **options):
    with h5py.File(path, "r+", **options) as file:
        file.attrs["remark"] = "mine, with é"
        file["posterior/z"].attrs["weights"] = [1.5, 2.5]
        file.create_dataset("mine/deep/table", data=np.eye(3), chunks=True, compression="lzf")
        file["mine/deep"].attrs["names"] = ["a", "b"]
        file["mine/texts"] = ["one", "two"]
        file["alias"] = file["mine/deep"]
        file["shortcut"] = h5py.SoftLink("/mine/texts")
        with h5py.File(path.with_suffix(".other"), "w") as other:
            other["x"] = [1]
        file["mine/outside"] = h5py.ExternalLink(path.with_suffix(".other"), "x")
        for name, axis in (("score", "node"), ("mark", "draw")):
            file["posterior"][name] = np.arange(len(file["posterior"][axis]))
            file["posterior"][name].dims[0].attach_scale(file["posterior"][axis])
        return {name: file["posterior"][name].shape for name in ("score", "mark")}


def assert_own_things(path, shapes):
    with h5py.File(path) as file:
        assert file.attrs["remark"] == "mine, with é"
        assert list(file["posterior/z"].attrs["weights"]) == [1.5, 2.5]
        for group in ("mine/deep", "alias"):
            assert np.array_equal(file[group]["table"], np.eye(3))
        assert list(file["mine/deep"].attrs["names"]) == ["a", "b"]
        assert list(file["mine/texts"].asstr()) == ["one", "two"]
        assert file["shortcut"] == file["mine/texts"]
        assert file.get("mine/outside", getlink=True).filename.endswith(".other")
        assert "log_likelihood" not in file["sample_stats"]
    for engine in ("h5netcdf", "netcdf4"):
        posterior = xarray.load_dataset(path, group="posterior", engine=engine)
        assert posterior.score.dims == ("node",) and posterior.mark.dims[0].startswith("draw")
        assert {name: posterior[name].shape for name in shapes} == shapes


@pytest.fixture
def unfinished(tmp_path):
    """The command of a fit that needs more effort, without that."""
    draws = np.random.default_rng(1).random((40, 40)) < 0.15
    np.savetxt(tmp_path / "n.csv", np.triu(draws, 1) | np.triu(draws, 1).T, "%d", ",")
    words = ["fit", tmp_path / "n.csv", "--sampler", "gibbs", "--thin", 400, "--chains", 2,
             "--out", tmp_path / "out", "--effort"]
    assert "may not describe" in pexsbm(*words, 1e-6).stderr
    return words


@pytest.mark.parametrize("libver", ["earliest", "latest"])
def test_a_larger_effort_keeps_what_was_added_to_the_file(unfinished, tmp_path, libver):
    (path,) = fit_files(tmp_path / "out")
    shapes = add_own_things(path, libver=libver)
    with h5py.File(path, "r+") as file:
        file["sample_stats/pointwise"] = h5py.SoftLink("lp")
        rounds = file.attrs["rounds"]
    for _ in range(2):
        said = pexsbm(*unfinished, rounds.split(",")[-1].strip()).stderr
        with h5py.File(path) as file:
            assert len(file.attrs["rounds"]) > len(rounds) and "could not be copied" not in said
            assert file["sample_stats/pointwise"] == file["sample_stats/lp"]
            rounds = file.attrs["rounds"]
        assert_own_things(path, shapes)
    assert counts(tmp_path / "out")["done"] == 1


@pytest.mark.parametrize("name", ["format-1", "format-5"])
def test_an_upgrade_keeps_what_was_added_to_the_file(tmp_path, name):
    out = shutil.copytree(FIXTURES / name, tmp_path / "run")
    path = fit_files(out)[0]
    shapes = add_own_things(path, libver="latest")
    with h5py.File(path, "r+") as file:
        file["sample_stats/log_likelihood"].attrs["unit"] = "nats"
        file["sample_stats/total"] = h5py.SoftLink("/sample_stats/log_likelihood")
        release = file.attrs["program_version"]
    pexsbm("summarize", out, status=None)
    assert_own_things(path, shapes)
    with h5py.File(path) as file:
        assert file["sample_stats/total_log_likelihood"].attrs["unit"] == "nats"
        assert file["sample_stats/total"] == file["sample_stats/total_log_likelihood"]
        assert file.attrs["format_version"] == 6 and file.attrs["program_version"] == release


def test_what_cannot_be_copied_stays_in_the_earlier_file(tmp_path):
    out = shutil.copytree(FIXTURES / "format-5", tmp_path / "run")
    path = fit_files(out)[0]
    with h5py.File(path, "r+") as file:
        file.attrs["favourite"] = file["posterior/z"].ref
    before = path.read_bytes()
    assert "stays as 001.h5.earlier" in pexsbm("summarize", out).stderr
    assert path.with_suffix(".h5.earlier").read_bytes() == before
    assert len(rows(out / "replicates.csv")) == 4
