"""Replicates that go on until a standard error is met."""

import re
import shutil
import signal

import numpy as np
import pytest

from support import (PRECISE_STUDY, counts, fit_files, pexsbm, rows, same_results, snapshot, start,
                     wait_until, write)

BATCHES = [4, 8, 12, 16, 20, 25, 31, 38, 40]


def error_of(values):
    """As the manual gives it."""
    n = len(values)
    mostly_equal = 2 * max(map(values.count, values)) > n
    return max(np.std(values, ddof=1) / n ** 0.5, 0.98 / (n + 3.84) if mostly_equal else 0)


@pytest.fixture(scope="module")
def precise(tmp_path_factory):
    root = tmp_path_factory.mktemp("precise")
    study = write(root / "s.toml", PRECISE_STUDY)
    return study, root / "out", pexsbm("run", study, "--out", root / "out", "--threads", 1)


def test_each_cell_stops_at_its_first_batch_that_meets_the_error(precise, tmp_path):
    study, out, said = precise
    pexsbm("run", study, "--replicates", 40, "--out", tmp_path)
    cells = {}
    for row in rows(tmp_path / "replicates.csv"):
        cells.setdefault((row["signal"], row["method"]), []).append(row)
    expected = []
    for cell in cells.values():
        vi = [float(row["vi"]) for row in cell]
        met = [n for n in BATCHES if error_of(vi[:n]) <= 0.06]
        expected.append(cell[:min(met, default=40)])
    lengths = {len(cell) for cell in expected}
    assert len(lengths) >= 3 and 40 in lengths
    assert sorted(map(str, rows(out / "replicates.csv"))) == sorted(
        str(row) for cell in expected for row in cell)
    assert "ended short of the standard error" in said.stderr


@pytest.mark.parametrize("shards", [[0], [2, 0, 1], range(9)])
def test_threads_and_shards_change_nothing(precise, tmp_path, shards):
    study, out, _ = precise
    for shard in shards:
        pexsbm("run", study, "--shard", f"{shard}/{len(shards)}", "--threads", 3, "--out", tmp_path)
    assert same_results(out, tmp_path)


def test_interruptions_change_nothing(precise, tmp_path):
    study, out, _ = precise
    for fits, how in [(5, signal.SIGTERM), (30, signal.SIGKILL), (50, signal.SIGTERM)]:
        running = start("run", study, "--threads", 1, "--out", tmp_path)
        wait_until(lambda least=fits: len(fit_files(tmp_path)) >= least, "fits")
        running.send_signal(how)
        running.communicate()
    pexsbm("run", study, "--out", tmp_path)
    assert same_results(out, tmp_path)


def test_status_and_summarize_know_when_a_batch_is_due(precise, tmp_path):
    study, out, _ = precise
    shutil.copytree(out, tmp_path / "run")
    pexsbm("summarize", tmp_path / "run")
    assert same_results(out, tmp_path / "run")
    later = [path for path in fit_files(tmp_path / "run") if int(path.stem) > 4]
    for path in later:
        path.unlink()
    assert counts(tmp_path / "run")["missing"] == 4 * len({path.parent for path in later})
    assert "may add up to" in pexsbm("status", tmp_path / "run", status=1).stdout
    assert "unfinished" in pexsbm("summarize", tmp_path / "run", "--reuse", status=1).stderr
    assert "may add at most" in pexsbm("run", study, "--out", tmp_path / "run", "--dry-run").stdout


def test_a_smaller_error_goes_on_to_the_result_of_asking_for_it_at_once(precise, tmp_path):
    study, out, _ = precise
    looser = write(tmp_path / "s.toml", PRECISE_STUDY.replace("0.06", "0.15").replace("40", "10"))
    pexsbm("run", looser, "--out", tmp_path / "out")
    before = snapshot(tmp_path / "out/fits")
    pexsbm("run", study, "--out", tmp_path / "out")
    assert before.items() < snapshot(tmp_path / "out/fits").items()
    assert same_results(out, tmp_path / "out")


@pytest.mark.parametrize("rule", ["{ se = 9, least = 2, most = 3 }", "3"])
def test_asking_for_less_leaves_a_finished_study_with_all_that_is_stored(precise, tmp_path, rule):
    out = shutil.copytree(precise[1], tmp_path / "out")
    less = write(tmp_path / "s.toml", re.sub("{.*}", rule, PRECISE_STUDY))
    last = next(path for path in fit_files(out) if path.stem == "040")
    if rule != "3":
        last.write_bytes(last.read_bytes()[:999])
    assert "unfinished" not in pexsbm("run", less, "--out", out).stderr
    assert counts(out)["missing"] == 0 and same_results(precise[1], out)


def test_a_real_network_takes_new_hidden_pairs_until_their_score_is_known(paper_data, tmp_path):
    study = write(tmp_path / "s.toml", f"""[[data]]\nnetworks = "{paper_data}/real/football.csv"
        hide = 0.1\nreplicates = {{ measure = "hidden_auc", se = 0.005, least = 3, most = 200 }}
        [[method]]\nname = "hdp"\nchains = 1\nsweeps = 100
        [[method]]\ncommand = ["false", "{{out}}"]""")
    said = pexsbm("run", study, "--out", tmp_path / "out", status=1).stderr
    (line,) = [line for line in rows(tmp_path / "out/summary.csv")
               if line["measure"] == "hidden_auc"]
    assert float(line["se"]) <= 0.005 and 3 < int(line["n"]) < 200
    assert counts(tmp_path / "out")["failed"] == said.count("command failed") == 3


def test_equal_replicates_do_not_pass_for_certainty(tmp_path):
    study = write(tmp_path / "s.toml", """[[data]]\nblocks = [[1, 0], [0, 1]]
        composition = [[7, 7]]\nreplicates = { se = 0.02 }\n[[method]]\nname = "louvain" """)
    printed = pexsbm("run", study, "--out", tmp_path / "out").stdout
    (line,) = [line for line in rows(tmp_path / "out/intervals.csv") if line["measure"] == "vi"]
    assert (line["mean"], line["lower"], line["n"]) == ("0", "0", "60")
    assert float(line["upper"]) == pytest.approx(3.8415 / 63.8415, rel=1e-4)
    assert "the mean is not certain" in " ".join(printed.split())
