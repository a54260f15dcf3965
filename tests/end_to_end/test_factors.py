"""Factors, the measures of recovery, and their figures."""

import re
import shlex
import shutil
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from pytest import approx
from scipy import stats
from sklearn.metrics import adjusted_rand_score, mutual_info_score

from support import ROOT, counts, draws, fit_files, pexsbm, rows, run, snapshot, write

QUICK = '[sampler]\nkind = "gibbs"\nchains = 1\nsweeps = 200\n'
METHODS = """[[method]]\nname = "hdp"\n[[method]]\nname = "blind"\nprior = "hdp"\nuse_layers = false
             [[method]]\nname = "louvain"\n"""
FILES = ["replicates.csv", "summary.csv", "differences.csv", "intervals.csv"]


def grid_study(path, factors, more=""):
    return write(path, f"""{QUICK}[[data]]\nname = "d"\nblocks = [[0.8, 0.1], [0.1, 0.7]]
        composition = [[3, 1], [1, 3]]\nsizes = [12, 20]\nreplicates = 3\n{factors}
        {METHODS}{more}""")


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    root = tmp_path_factory.mktemp("grid")
    study = grid_study(root / "s.toml", "signal = [0.5, 1]\nlayer_noise = [0, 1]")
    pexsbm("run", study, "--out", root / "out")
    return root / "out"


def fit_of(out, row):
    levels = "".join(f",{name}={row[name]}"
                     for name, plain in [("signal", "1"), ("layer_noise", "0")]
                     if row[name] != plain)
    return h5py.File(out / "fits/d" / (row["size"] + levels) / row["method"]
                     / f"{int(row['replicate']):03}.h5")


def vi_bits(a, b):
    return (mutual_info_score(a, a) + mutual_info_score(b, b)
            - 2 * mutual_info_score(a, b)) / np.log(2)


def words_in(figure):
    return [element.text for element in ElementTree.parse(figure).iter() if element.text]


def test_factors_that_vary_are_the_last_columns(grid, reference):
    for name in [*FILES, "timings.csv"]:
        assert list(rows(grid / name)[0]) == [*rows(reference / name)[0], "signal", "layer_noise"]
    found = rows(grid / "replicates.csv")
    assert list(found[0])[-13:-2] == ["hidden_log_score", "ari", "exact", "ball_covers",
                                     "true_groups_probability", "waic_error", "converged",
                                      "at_max_groups", "misfit", "loo", "loo_se"]
    assert len({(r["size"], r["signal"], r["layer_noise"], r["method"]) for r in found}) == 24
    for line in rows(grid / "differences.csv"):
        if line["measure"] != "vi":
            continue
        one, other = ([float(row["vi"]) for row in found if row["method"] == method and all(
            row[key] == line[key] for key in ("size", "signal", "layer_noise"))]
            for method in (line["method"], line["minus"]))
        assert float(line["mean"]) == approx(np.mean(one) - np.mean(other), abs=1e-9)


def test_recovery_is_measured_as_scikit_learn_measures_it(grid):
    seen = set()
    for row in rows(grid / "replicates.csv"):
        with fit_of(grid, row) as file:
            truth, estimate = file["constant_data/truth"][...], file["summary/estimate"][...]
            z = file["posterior/z"][0]
        assert float(row["ari"]) == approx(adjusted_rand_score(truth, estimate), abs=1e-10)
        assert row["exact"] == str(int(vi_bits(truth, estimate) < 1e-9))
        seen.add(("exact", row["exact"]))
        if row["method"] == "louvain":
            assert row["ball_covers"] == row["true_groups_probability"] == ""
            continue
        assert float(row["true_groups_probability"]) == approx(np.mean(z.max(axis=1) == 2))
        covers = vi_bits(truth, estimate) <= float(row["ball_radius"]) + 1e-9
        assert row["ball_covers"] == str(int(covers))
        seen.add(("covers", row["ball_covers"]))
    assert len(seen) == 4


def test_shares_have_wilsons_intervals(grid):
    lines = [line for line in rows(grid / "intervals.csv") if line["measure"] == "exact"]
    assert {"0", "1"} <= {line["mean"] for line in lines}
    for line in lines:
        test = stats.binomtest(round(3 * float(line["mean"])), 3)
        assert (float(line["lower"]), float(line["upper"])) == approx(
            test.proportion_ci(method="wilson"))


def test_layer_noise_keeps_the_edges_and_a_blind_method_sees_one_layer(grid):
    def held(levels, method):
        with h5py.File(grid / f"fits/d/20{levels}/{method}/002.h5") as file:
            return [file[name][...].tolist() for name in
                    ("observed_data/target", "constant_data/layer", "posterior/z")]
    clean, noisy = held("", "hdp"), held(",layer_noise=1", "hdp")
    assert clean[0] == noisy[0] and clean[1] != noisy[1]
    assert held("", "blind") == held(",layer_noise=1", "blind")
    assert set(held("", "blind")[1]) == {b"all"}


def test_a_blind_fit_of_a_real_network_is_the_fit_without_its_layers(paper_data, tmp_path):
    network, nodes = paper_data / "real/lazega.csv", paper_data / "real/lazega_nodes.csv"
    bare = write(tmp_path / "v.csv",
                 "node,layer\n" + "".join(f"{r['node']},x\n" for r in rows(nodes)))
    new = write(tmp_path / "new.csv", f"node,layer\nnew,{rows(nodes)[0]['layer']}\n")
    for name, table, key in [("blind", nodes, "use_layers = false"), ("bare", bare, "")]:
        study = write(tmp_path / "s.toml", f"""{QUICK}[[data]]\nnetworks = "{network}"
            nodes = "{table}"\n[[method]]\nname = "hdp"\n{key}""")
        pexsbm("run", study, "--out", tmp_path / name)
        pexsbm("predict", tmp_path / name, "--new", new, "--out", tmp_path / f"{name}-new")
        write(new, "node,layer\nnew,x\n")
    assert draws(tmp_path / "blind") == draws(tmp_path / "bare")
    assert rows(tmp_path / "blind-new/edges.csv") == rows(tmp_path / "bare-new/edges.csv")


def test_a_factor_or_level_that_is_added_runs_only_what_is_new(grid, tmp_path):
    out = tmp_path / "out"
    pexsbm("run", grid_study(tmp_path / "s.toml", ""), "--out", out)
    for factors, done in [("signal = [1, 0.5]", 18), ("signal = [0.5, 1]\nlayer_noise = 1", 0)]:
        before = snapshot(out / "fits")
        said = pexsbm("run", grid_study(tmp_path / "s.toml", factors), "--out", out).stderr
        assert before.items() <= snapshot(out / "fits").items()
        assert (f"{done} already done" in said) == (done > 0)
    assert all((out / name).read_bytes() == (grid / name).read_bytes() for name in FILES)
    assert snapshot(out / "figures").keys() == {out / "figures" / path.name
                                                for path in (grid / "figures").iterdir()}
    for factors, cause in [("mean_degree = 3", "mean_degree is set here"),
                           ("signal = 0.5\ndensity = 1.4", "cross with those that are stored")]:
        before = snapshot(out)
        study = grid_study(tmp_path / "s.toml", factors)
        said = pexsbm("run", study, "--out", out, status=2).stderr
        assert cause in said and snapshot(out) == before


def test_fits_alone_give_the_same_tables(grid, tmp_path):
    shutil.copytree(grid / "fits", tmp_path / "fits")
    pexsbm("summarize", tmp_path, "--reuse")
    assert all((tmp_path / name).read_bytes() == (grid / name).read_bytes() for name in FILES)


def test_simulate_writes_the_network_of_a_level(grid, tmp_path):
    pexsbm("simulate", grid / "study.toml", "--size", 20, "--signal", 0.5, "--layer-noise", 1,
           "--replicate", 2, "--out", tmp_path)
    with h5py.File(grid / "fits/d/20,signal=0.5,layer_noise=1/hdp/002.h5") as file:
        sources, targets = np.nonzero(np.triu(np.loadtxt(tmp_path / "network.csv", delimiter=",")))
        assert list(targets + 1) == list(file["observed_data/target"])
        assert [row["layer"] for row in rows(tmp_path / "nodes.csv")] == list(
            file["constant_data/layer"].asstr())
    said = pexsbm("simulate", "paper-1", "--signal", 2, "--out", tmp_path / "x", status=2).stderr
    assert "a probability lies from 0 to 1" in said


def test_sparse_networks_of_an_earlier_format_stay_as_they_were(tmp_path):
    text = """title = "s"\n[[data]]\nname = "d"\nblocks = [[0.004, 0.001], [0.001, 0.004]]
        composition = [[1, 1]]\nsizes = [1100]\nreplicates = 2\n[[method]]\nname = "louvain"\n"""
    (tmp_path / "old").mkdir()
    write(tmp_path / "old/study.toml", f"# Written by pexsbm, format 1.\n{text}")
    found = []
    for name in ("old", "old", "new"):
        shutil.rmtree(tmp_path / name / "fits", ignore_errors=True)
        pexsbm("run", write(tmp_path / "s.toml", text), "--out", tmp_path / name)
        with h5py.File(fit_files(tmp_path / name)[1]) as file:
            found.append(file.attrs["data_fingerprint"] == "038006dcd80a0d6f")
    assert found == [True, True, False]
    write(tmp_path / "copy.toml", f"# Written by pexsbm, format 1.\n{text}")
    said = pexsbm("run", tmp_path / "copy.toml", "--out", tmp_path / "new", status=2).stderr
    assert "every_pair is set here and not there" in said


def test_figures_show_what_is_asked_and_replace_the_usual_ones(grid, tmp_path):
    assert {"d-vi-by-size", "d-vi-by-signal", "d-vi-by-layer_noise", "d-vi-by-signal-and-size"} <= {
        path.stem for path in (grid / "figures").iterdir()}
    out = shutil.copytree(grid, tmp_path / "out")
    shutil.copy(out / "figures/d-vi-by-size.svg", out / "figures/mine.svg")
    study = grid_study(tmp_path / "s.toml", "signal = [0.5, 1]\nlayer_noise = [0, 1]", """
        [[figure]]\ntitle = "<b>&"\nmeasure = "exact"\nx = "signal"\ny = "size"\nmethods = "hdp"
        [[figure]]\nmeasure = "ari"\nx = "layer_noise"\nminus = "blind"\n""")
    pexsbm("run", study, "--out", out)
    assert {path.stem for path in (out / "figures").iterdir()} == {
        "mine", "d-exact-by-signal-and-size", "d-ari-difference-by-layer_noise"}
    printed = words_in(out / "figures/d-exact-by-signal-and-size.svg")
    exact = {(line["layer_noise"], line["size"], line["signal"]): f"{float(line['mean']):.2f}"
             for line in rows(out / "summary.csv")
             if (line["method"], line["measure"]) == ("hdp", "exact")}
    assert [word for word in printed if re.fullmatch(r"\d\.\d\d", word)] == [
        exact[noise, size, signal] for noise in "01"
        for size in ("20", "12") for signal in ("0.5", "1")]
    assert {"<b>&", "hdp", "layer_noise 1"} <= set(printed)
    assert {"hdp", "louvain", "ari, minus blind", "20 nodes, signal 0.5"} <= set(
        words_in(out / "figures/d-ari-difference-by-layer_noise.svg"))


def test_the_report_of_a_large_grid_stays_small(tmp_path):
    study = write(tmp_path / "s.toml", f"""[[data]]\nscenario = "paper-1"\nsizes = [10]
        signal = {[i / 70 for i in range(70)]}\nlayer_noise = {[i / 10 for i in range(10)]}
        [[method]]\nname = "louvain"\n""")
    printed = pexsbm("run", study, "--out", tmp_path / "out").stdout
    assert "first 200 of 700 rows" in printed
    assert "first 500 of 700 rows" in (tmp_path / "out/report.html").read_text()
    assert (tmp_path / "out/report.html").stat().st_size < 500_000
    assert (tmp_path / "out/tables.md").read_text().count("| louvain |") == 700


def test_the_papers_settings_are_named_with_the_command_that_converges(tmp_path):
    said = pexsbm("run", "table1", "--only", "hdp", "--replicates", 3, "--out", "my table/",
                  "--quiet", cwd=tmp_path).stderr
    assert "the paper's own settings" in said
    converged = run(*shlex.split(said.splitlines()[-1]), cwd=tmp_path)
    assert "0 of 6 flagged" in converged.stdout and "warning" not in converged.stderr
    with h5py.File(fit_files(tmp_path / "my table-converged")[0]) as file:
        assert len(file["posterior/z"]) == 4 and 'kind = "auto"' in file.attrs["settings"]


@pytest.mark.parametrize("name, fits", [("detectability", 68), ("misleading-layers", 44)])
def test_the_built_in_grids_run_and_draw_their_figures(tmp_path, name, fits):
    pexsbm("run", name, "--replicates", 1, "--sweeps", 100, "--out", tmp_path)
    assert counts(tmp_path)["done"] == fits and len(list((tmp_path / "figures").iterdir())) == 4


def test_the_manuals_studies_are_read(tmp_path):
    for text in re.findall(r"```toml\n(.*?)```", (ROOT / "docs/factors.md").read_text(), re.S):
        study = write(tmp_path / "s.toml", text)
        printed = pexsbm("run", study, "--out", tmp_path / "out", "--dry-run")
        assert "still to run" in printed.stdout
