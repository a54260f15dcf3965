"""What a fit gives, and how it behaves within Python."""

import _thread
import html
import pickle
import shutil
import signal
import threading
import tracemalloc

import arviz
import numpy as np
import pandas as pd
import pexsbm
import pytest
import support
from pytest import approx
from twins import OFFICE, offices, quick, unchecked


@pytest.fixture(scope="module")
def files(real):
    return dict(network=real / "lazega.csv", nodes=real / "lazega_nodes.csv")


@pytest.fixture(scope="module")
def fit(files):
    return pexsbm.fit(**files, hide=0.05, seed=1, quiet=True)


@pytest.fixture(scope="module")
def commanded(files, tmp_path_factory):
    out = tmp_path_factory.mktemp("commanded")
    support.pexsbm("fit", files["network"], "--nodes", files["nodes"], "--hide", 0.05, "--out", out)
    return out


def assert_as_file(frame, path, **options):
    pd.testing.assert_frame_equal(
        frame,
        pd.read_csv(path, **options).fillna({"relation": ""}),
        check_dtype=False,
        check_names=False,
        rtol=1e-10,
    )


def test_the_tables_are_the_programs(fit, commanded):
    for name in ("similarity", "certainty", "credible_ball"):
        assert_as_file(getattr(fit, name), commanded / f"{name}.csv", index_col="node")
    assert_as_file(fit.nodes, commanded / "partition.csv", index_col="node")
    assert_as_file(fit.unobserved, commanded / "unobserved.csv")
    assert_as_file(fit.blocks, commanded / "blocks.csv", dtype={"relation": str})
    assert fit.warnings == [] and "The checks of convergence pass" in fit.summary()
    assert fit.report() in html.unescape(fit._repr_html_())


def test_a_wider_model_is_the_programs_and_outlasts_a_pickle(files, fit, tmp_path):
    flags = ["--block-prior", "learnt", "--degrees", "corrected", "--weights", "negative-binomial"]
    words = ["fit", files["network"], "--nodes", files["nodes"], *flags, "--sweeps", 200]
    support.pexsbm(*words, "--out", tmp_path)
    wider = pexsbm.fit(
        **files,
        model="paper",
        block_prior="learnt",
        degrees="corrected",
        weights="negative-binomial",
        sweeps=200,
        seed=1,
        quiet=True,
    )
    for each in (wider, pickle.loads(pickle.dumps(wider))):
        assert_as_file(each.propensities, tmp_path / "propensities.csv")
        assert_as_file(each.blocks, tmp_path / "blocks.csv", dtype={"relation": str})
    assert len(fit.propensities) == 0


def test_prediction_is_the_programs(fit, commanded, tmp_path):
    new = pd.DataFrame({"node": ["ann", "bob"], "layer": ["office2", "office3"]})
    seen = pd.DataFrame({"source": ["ann", "ann"], "target": ["n3", "n5"]})
    new.to_csv(tmp_path / "new.csv", index=False)
    seen.to_csv(tmp_path / "seen.csv", index=False)
    out = tmp_path / "out"
    support.pexsbm(
        "predict",
        commanded,
        "--new",
        tmp_path / "new.csv",
        "--observed",
        tmp_path / "seen.csv",
        "--out",
        out,
    )
    theirs = pexsbm.read_results(out)
    for given in (new, {"ann": "office2", "bob": "office3"}, tmp_path / "new.csv"):
        ours = fit.predict(given, observed=seen)
        assert_as_file(ours.edges, out / "edges.csv")
        pd.testing.assert_frame_equal(ours.similarity, theirs.similarity.iloc[-2:], rtol=1e-10)
        assert list(ours.groups) == list(theirs.partition.group[-2:])
        assert ours.scores["log_predictive"] == theirs.scores.value[1]
    with pytest.warns(pexsbm.PexsbmWarning, match="taken as a new one"):
        fit.predict(["abroad"])
    assert list(fit.predict(layers=new.layer.tolist()).groups.index) == ["new1", "new2"]


def assert_no_criterion(data):
    for criterion in ("waic", "loo"):
        with pytest.raises((TypeError, AttributeError), match="log.likelihood|no attribute 'waic'"):
            getattr(arviz, criterion)(data)


def test_arviz_gives_our_checks_and_no_waic(fit):
    data = fit.to_arviz()
    found = {
        "rhat": arviz.rhat(data),
        "ess_bulk": arviz.ess(data),
        "ess_tail": arviz.ess(data, method="tail", prob=(0.05, 0.95)),
    }
    for check, values in found.items():
        assert len(values.data_vars) == 5
        for name in values.data_vars:
            assert float(values[name]) == approx(fit.details[f"{name}_{check}"], rel=1e-9)
    assert_no_criterion(data)
    assert np.array_equal(fit.to_arviz(z=True).posterior["z"].sel(node="n2"), fit.draws[..., 1])


def test_arviz_refuses_the_waic_of_a_stored_file(commanded):
    data = arviz.from_netcdf(support.fit_files(commanded)[0], engine="h5netcdf")
    assert "total_log_likelihood" in data["sample_stats"]
    assert_no_criterion(data)


def test_numpy_takes_the_engines_arrays_without_a_copy(commanded):
    fit = pexsbm.load(commanded, quiet=True)
    assert len(fit.groups) == 71
    tracemalloc.start()
    size = fit.draws.nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < size / 50 and not fit.draws.flags.owndata
    draws = fit.draws
    del fit
    assert draws[..., 0].max() == 1


def test_a_fit_is_saved_and_opened_again(fit, commanded, tmp_path):
    fit.save(tmp_path / "folder")
    fit.save(tmp_path / "folder")
    fit.save(tmp_path / "lone.h5")
    assert support.same_results(tmp_path / "folder", commanded)
    assert support.counts(tmp_path / "folder")["done"] == 1
    for again in (
        pexsbm.load(tmp_path / "folder", quiet=True),
        pickle.loads(pickle.dumps(fit)),
        pexsbm.load(tmp_path / "lone.h5", quiet=True),
    ):
        assert again.measures == fit.measures and np.array_equal(again.draws, fit.draws)
        assert again.predict(["office1"]).edges.equals(fit.predict(["office1"]).edges)
    before = support.snapshot(tmp_path)
    for path in ("folder", "lone.h5"):
        with pytest.raises(pexsbm.InputError, match="choose another path"):
            quick(offices()).save(tmp_path / path)
    assert support.snapshot(tmp_path) == before
    damaged = bytearray(pickle.dumps(fit))
    damaged[len(damaged) // 2] ^= 1
    with pytest.raises(pexsbm.InputError, match="damaged"):
        pickle.loads(damaged)


@pytest.mark.parametrize("folder", sorted(path.name for path in support.FIXTURES.glob("format-?")))
def test_every_stored_format_opens_unchanged(folder, tmp_path):
    folder = support.FIXTURES / folder
    before = support.snapshot(folder)
    for path in support.fit_files(folder):
        fit = unchecked(pexsbm.load, path, quiet=True)
        assert fit.groups.max() == fit.measures["groups"] and fit.draws.shape[2] == len(fit.groups)
    assert len(unchecked(pexsbm.read_results, folder).replicates) == len(support.fit_files(folder))
    assert support.snapshot(folder) == before
    shutil.copytree(folder / "fits", tmp_path / "fits")
    with pytest.warns(pexsbm.CheckWarning, match="tables of .* are missing"):
        assert len(pexsbm.read_results(tmp_path).replicates) == len(support.fit_files(folder))


def test_a_pickle_of_the_first_release_opens():
    fit = pickle.loads((support.FIXTURES / "saved-0.2/fit.pickle").read_bytes())
    assert fit.groups.to_dict() == {node: 1 + node // 6 for node in range(12)}
    assert fit.predict(["south"]).groups.to_dict() == {"new1": 2}


def test_a_stopped_fit_goes_on_here_or_in_the_program(tmp_path):
    expected = quick(2 * offices(), OFFICE, threshold=1, sweeps=500)
    for out in (tmp_path / "here", tmp_path / "there"):
        with pytest.raises(TimeoutError, match="same call resumes"):
            quick(2 * offices(), OFFICE, threshold=1, sweeps=500, out=out, max_time=1e-6)
    support.pexsbm("run", out / "study.toml", "--out", out)
    for out in (tmp_path / "here", tmp_path / "there"):
        fit = quick(2 * offices(), OFFICE, threshold=1, sweeps=500, out=out)
        assert np.array_equal(fit.draws, expected.draws)
    with pytest.raises(pexsbm.InputError, match="holds a different study"):
        quick(offices(), sweeps=500, out=out)


def test_other_draws_get_the_same_summaries(files, tmp_path):
    whole = quick(**files, model="paper", sweeps=300)
    frame = pd.DataFrame(whole.draws.reshape(-1, 71), columns=whole.groups.index).iloc[:, ::-1]
    for draws, chains in ((whole.draws, None), (frame, 4)):
        summary = unchecked(pexsbm.summarize, draws, **files, chains=chains, quiet=True)
        assert summary.groups.equals(whole.groups)
        assert summary.measures["waic"] == approx(whole.measures["waic"], rel=1e-10)
    alone = unchecked(pexsbm.summarize, frame, out=tmp_path, quiet=True)
    assert "waic" not in alone.measures and (tmp_path / "report.html").exists()
    assert alone.similarity.loc["n1", "n2"] == whole.similarity.loc["n1", "n2"]


def test_a_failed_check_warns_the_caller_and_notes_go_to_stderr(capsys):
    with pytest.warns(pexsbm.CheckWarning, match='sweeps="auto"') as caught:
        fit = pexsbm.fit(offices(), sweeps=50, seed=1)
    assert [warning.filename for warning in caught] == [__file__]
    assert fit.warnings == [str(caught[0].message)] and "Warning: the draws" in repr(fit)
    out, err = capsys.readouterr()
    assert out == "" and "12 nodes, 31 edges" in err


def test_other_threads_run_and_can_interrupt_a_fit_that_shows_progress(capsys):
    def interrupt_on_progress():
        support.wait_until(lambda: "%  0 of 1 fit" in capsys.readouterr().err, "progress")
        _thread.interrupt_main()

    # A shell starts a job in the background with it ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_on_progress).start()
    with pytest.raises(KeyboardInterrupt):
        pexsbm.fit(offices(), sweeps=10**9, thin=10**6)


@pytest.mark.parametrize("kind", ["network", "similarity", "adjacency", "trace"])
def test_plots_show_the_fit(fit, kind):
    ax = fit.plot(kind)
    ax.figure.canvas.draw()
    order = fit.nodes.reset_index().sort_values(["group", "layer"], kind="stable").index
    if kind == "network":
        assert sum(len(dots.get_offsets()) for dots in ax.collections[1:]) == 71
    elif kind == "similarity":
        assert np.allclose(ax.images[0].get_array(), fit.similarity.iloc[order, order])
    elif kind == "adjacency":
        assert ax.images[0].get_array().mask.sum() == 2 * len(fit.unobserved)
    else:
        assert np.array_equal(ax.lines[3].get_ydata()[-99:], fit.traces["log_likelihood"][3, -99:])
