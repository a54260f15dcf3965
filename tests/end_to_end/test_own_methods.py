"""A user's program as a method."""

import importlib.util
import json
import os
import sys
from pathlib import Path

import pytest

from support import ROOT, counts, means, need, pexsbm, rows, unavailable, write


def study_with(folder, script, name="mine.sh"):
    write(folder / "mine.sh", script)
    command = ["sh", name, "{network}", "{nodes}", "{out}", "{seed}", "$HOME; *"]
    return write(folder / "study.toml", f"""
        [[data]]\nname = "d"\nscenario = "paper-1"\nsizes = [10, 12]\nreplicates = 2
        [[method]]\nname = "mine"\ncommand = {json.dumps(command)}\ntime_limit = 2
        [[method]]\nname = "louvain"\n""")


def test_the_shipped_example_runs(tmp_path):
    need("Rscript")
    pexsbm("run", ROOT / "examples/own_method/study.toml", "--replicates", 2, "--out", tmp_path)
    found = means(tmp_path)
    assert found["scenario1", 80, "spectral", "groups"] == 8
    assert found["scenario1", 80, "hdp", "vi"] < found["scenario1", 80, "spectral", "vi"] < 1.5


def test_graph_tool_competes_with_its_draws(tmp_path):
    if not importlib.util.find_spec("graph_tool"):
        unavailable("graph-tool is not installed")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    pexsbm("run", ROOT / "examples/graph_tool/study.toml", "--replicates", 1,
           "--only", "graph-tool", "--out", tmp_path, env=os.environ | {"PATH": path})
    weakest, *_, strongest = rows(tmp_path / "replicates.csv")
    assert float(weakest["ari"]) < 0.5 < float(strongest["ari"]) and strongest["ball_radius"]


def test_a_program_sees_no_truth_and_may_write_draws(tmp_path):
    study = study_with(tmp_path, """
        { head -1 "$2"; ls "$(dirname "$1")"; echo "$5"; } > "seen-$4"
        layers=$(tail -n +2 "$2" | cut -d, -f2 | paste -sd,)
        printf '%s\\n' "$layers" "$layers" "$(echo "$layers" | tr 234 111)" > "$3" """)
    pexsbm("run", study, "--out", tmp_path / "out")
    seen = [path.read_text() for path in tmp_path.glob("seen-*")]
    assert seen == ["node,layer\nnetwork.csv\nnodes.csv\n$HOME; *\n"] * 4
    row = rows(tmp_path / "out/replicates.csv")[0]
    assert row["groups"] == row["groups_median"] == "4" and row["waic"] and row["expected_vi"]


@pytest.mark.parametrize("misdeed, cause", [
    ("kill -SEGV $$", "signal 11"), ("exit 3", "status 3"), ("sleep 600", "time limit"),
    ("exit 0", "wrote nothing"), ('echo 1,2,3 > "$3"; exit', "no partition"),
    ('head -c 300 /bin/sh > "$3"; exit', "no partition")])
def test_a_failing_program_fails_its_own_fits_only(tmp_path, misdeed, cause):
    study = study_with(tmp_path, f"""
        if [ "$(wc -l < "$1")" = 12 ]; then echo "my last words" >&2; {misdeed}; fi
        cp "$2" "$3" """)
    out = tmp_path / "out"
    done = pexsbm("run", study, "--out", out, status=1)
    assert cause in done.stderr and "0 of 2" in done.stdout
    assert counts(out) == dict(done=6, partial=0, failed=2, damaged=0, missing=0)
    assert "my last words" in (out / "fits/d/12/mine/001.failed").read_text()
    write(tmp_path / "mine.sh", 'cp "$2" "$3"')
    assert "4 already done" in pexsbm("run", study, "--out", out, "--redo").stderr
    assert not list((out / "fits").rglob("*.failed"))


def test_a_mistyped_command_can_be_corrected_and_shards_still_tabulate(tmp_path):
    out = tmp_path / "out"
    study = study_with(tmp_path, 'cp "$2" "$3"', name="mien.sh")
    for shard in ("0/2", "1/2"):
        pexsbm("run", study, "--shard", shard, "--out", out, status=1)
    assert "0 of 2" in (out / "tables.md").read_text()
    said = pexsbm("run", study_with(tmp_path, 'cp "$2" "$3"'), "--out", out).stderr
    assert "4 already done" in said and counts(out)["done"] == 8
