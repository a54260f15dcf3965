"""Results of two versions of a user's program never share a table."""

import json
import os
import shutil
import sys

import h5py
import pytest

from support import FIXTURES, counts, fit_files, pexsbm, rows, same_results, snapshot, write

ONE_GROUP = 'tail -n +2 "$1" | sed "s/.*/1/" | paste -sd, > "$2"\n'
BY_LAYER = 'tail -n +2 "$1" | cut -d, -f2 | paste -sd, > "$2"\n'
PATH = 'for i in $(seq 2 6); do echo "n$((i - 1)),n$i"; done > "$1"\n'
STAR = 'for i in $(seq 2 6); do echo "n1,n$i"; done > "$1"\n'
PLAIN = ["sh", "mine.sh", "{nodes}", "{out}"]


def method_study(folder, command=PLAIN, keys=""):
    return write(folder / "study.toml", f"""
        [[data]]\nname = "d"\nscenario = "paper-1"\nsizes = [20]\nreplicates = 2
        [[method]]\nname = "louvain"
        [[method]]\nname = "mine"\ncommand = {json.dumps(command)}\n{keys}""")


def groups_of_mine(out):
    return [row["groups"] for row in rows(out / "replicates.csv") if row["method"] == "mine"]


@pytest.mark.parametrize("command, keys, script, padding", [
    (PLAIN, "", "mine.sh", 0), (PLAIN, "", "mine.sh", 11_000_000),
    (["sh", "-c", "sh mine.sh {nodes} {out}"], "", "mine.sh", 0),
    (PLAIN, 'depends = ["lib/*.sh"]', "lib/helper.sh", 0),
    (PLAIN, 'depends = "lib"', "lib/helper.sh", 0)])
def test_a_changed_method_is_refused_and_redo_makes_its_fits_again(tmp_path, command, keys, script,
                                                                   padding):
    (tmp_path / "lib").mkdir()
    write(tmp_path / "mine.sh", ". lib/helper.sh")
    write(tmp_path / script, ONE_GROUP + "exit\n" + "#" * padding)
    out = tmp_path / "out"
    words = ["run", method_study(tmp_path, command, keys), "--out", out]
    pexsbm(*words)
    write(tmp_path / script, ONE_GROUP + "exit\n" + "#" * padding)
    assert "4 already done" in pexsbm(*words).stderr

    write(tmp_path / script, BY_LAYER + "exit\n" + "#" * padding)
    before = snapshot(out)
    for flags in (["--replicates", 3], ["--shard", "1/2"], ["--only", "louvain"]):
        said = pexsbm(*words, *flags, status=2).stderr
        assert "the program of 'mine' has changed" in said and "--redo" in said
    assert "4 fits, 2 still to run" in pexsbm(*words, "--redo", "--dry-run").stdout
    assert snapshot(out) == before
    others = snapshot(out / "fits/d/20/louvain")
    pexsbm(*words, "--redo", "--replicates", 1)
    assert groups_of_mine(out) == ["4", "4"] and snapshot(out / "fits/d/20/louvain") == others
    assert "4 already done" in pexsbm(*words, "--redo").stderr
    pexsbm("summarize", out / "replaced/1")
    assert groups_of_mine(out / "replaced/1") == ["1", "1"]


@pytest.mark.parametrize("command, script", [
    (["sh", "-c", "bin/mine {nodes} {out}"], "bin/mine"), (["mine", *PLAIN[2:]], "bin/mine"),
    ([sys.executable, "-m", "mine", *PLAIN[2:]], "mine.py"),
    ([sys.executable, "-m", "bin.mine", *PLAIN[2:]], "bin/mine.py")])
def test_a_program_is_found_however_its_command_names_it(tmp_path, command, script):
    (tmp_path / "bin").mkdir()
    text = f"#!{sys.executable}\nimport shutil, sys\nshutil.copy(*sys.argv[1:])\n"
    write(tmp_path / script, text).chmod(0o755)
    words = ["run", method_study(tmp_path, command), "--out", tmp_path / "out"]
    env = os.environ | {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}"}
    pexsbm(*words, env=env)
    assert "4 already done" in pexsbm(*words, env=env).stderr
    write(tmp_path / script, text + "# edited\n")
    assert "the program of 'mine' has changed" in pexsbm(*words, env=env, status=2).stderr


def test_redo_takes_a_changed_command_and_shards_share_the_work(tmp_path):
    write(tmp_path / "mine.sh", ONE_GROUP)
    write(tmp_path / "other.sh", BY_LAYER)
    pexsbm("run", method_study(tmp_path), "--out", tmp_path / "out")
    words = ["run", method_study(tmp_path, ["sh", "other.sh", *PLAIN[2:]]), "--out"]
    assert "the command of 'mine' has changed" in pexsbm(*words, tmp_path / "out", status=2).stderr
    for shard in ("1/3", "0/3", "2/3"):
        pexsbm(*words, tmp_path / "out", "--redo", "--shard", shard)
    pexsbm(*words, tmp_path / "fresh")
    assert same_results(tmp_path / "out", tmp_path / "fresh")


def test_a_changed_generator_is_refused_and_redo_makes_its_networks_again(tmp_path):
    write(tmp_path / "make.sh", PATH)
    study = write(tmp_path / "s.toml", """[[data]]\nname = "made"\nsizes = [6]\nreplicates = 2
        command = ["sh", "make.sh", "{network}", "{seed}"]
        [[data]]\nscenario = "paper-1"\nsizes = [20]\n[[method]]\nname = "hdp"\nsweeps = 50""")
    out = tmp_path / "out"
    pexsbm("run", study, "--out", out)
    write(tmp_path / "make.sh", STAR)
    words = ["run", study, "--replicates", 3, "--out"]
    assert "the program of 'made' has changed" in pexsbm(*words, out, status=2).stderr
    assert "1 already done" in pexsbm(*words, out, "--redo").stderr
    pexsbm(*words, tmp_path / "fresh")
    assert same_results(out, tmp_path / "fresh")
    with h5py.File(out / "fits/made/6/hdp/001.h5") as file:
        assert set(file["observed_data/source"]) == {1} and file.attrs["generator_fingerprint"]


def test_each_fit_knows_its_program_when_runs_are_copied_together(tmp_path):
    study, out = method_study(tmp_path), tmp_path / "new"
    for script, folder in ((ONE_GROUP, tmp_path / "old"), (BY_LAYER, out)):
        write(tmp_path / "mine.sh", script)
        pexsbm("run", study, "--out", folder)
    shutil.copy(tmp_path / "old/fits/d/20/mine/001.h5", out / "fits/d/20/mine")
    for has_study in (True, False):
        for words in (["summarize", out], ["run", study, "--out", out]):
            assert "another version of the program" in pexsbm(*words, status=2).stderr
        if has_study:
            (out / "study.toml").rename(tmp_path / "stored.toml")
    (tmp_path / "stored.toml").rename(out / "study.toml")
    assert "3 already done" in pexsbm("run", study, "--out", out, "--redo").stderr
    assert groups_of_mine(out) == ["4", "4"]


def test_an_edit_during_the_run_stops_it(tmp_path):
    write(tmp_path / "helper.sh", ONE_GROUP)
    write(tmp_path / "next.sh", BY_LAYER)
    write(tmp_path / "mine.sh", "[ -e ran ] && cp next.sh helper.sh; touch ran; . ./helper.sh")
    study, out = method_study(tmp_path, keys='depends = "helper.sh"'), tmp_path / "out"
    said = pexsbm("run", study, "--threads", 1, "--out", out, status=2).stderr
    assert "helper.sh has changed during the run" in said
    assert len(list(out.glob("fits/d/20/mine/*"))) == 1


def test_the_study_of_an_earlier_release_vouches_for_its_fits(tmp_path):
    out = shutil.copytree(FIXTURES / "format-5", tmp_path / "run")
    edited = (out / "study.toml").read_text().replace('command = [', 'command = ["env", ')
    words = ["run", write(tmp_path / "edited.toml", edited), "--out", out]
    assert "the command of 'made' has changed" in pexsbm(*words, status=2).stderr
    assert "3 already done" in pexsbm(*words, "--redo").stderr
    assert counts(out)["done"] == 4 and len(fit_files(out / "replaced/1")) == 1


def test_a_file_that_is_depended_on_must_exist(tmp_path):
    study = method_study(tmp_path, keys='depends = ["helpr.R"]')
    assert "no file matches" in pexsbm("run", study, "--out", tmp_path / "out", status=2).stderr


def test_included_studies_keep_their_own_scripts_of_one_name(tmp_path):
    for name, script in (("a", ONE_GROUP), ("b", BY_LAYER)):
        (tmp_path / name).mkdir()
        write(tmp_path / name / "mine.sh", script)
        method_study(tmp_path / name)
    study = write(tmp_path / "both.toml", 'include = ["a/study.toml", "b/study.toml"]')
    pexsbm("run", study, "--out", tmp_path / "out")
    assert {(row["method"], row["groups"]) for row in rows(tmp_path / "out/replicates.csv")
            if "mine" in row["method"]} == {("mine", "1"), ("study-mine", "4")}
