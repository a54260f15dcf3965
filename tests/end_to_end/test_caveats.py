"""What a study's tables and report say of the fits behind them, and what they leave out."""

import json
import re
import shutil

import pytest

from support import FILES, FIXTURES, fit_files, need, pexsbm, rows, run, write

TABLES = {"tables.md": "\n## ", "tables.tex": r"\begin{minipage}", "report.html": "<h3>"}


def notes(out):
    """The text of each table of results, in each format."""
    for name, start in TABLES.items():
        text = re.sub(r"[{}\\]", "", (out / name).read_text().replace(start, "\0"))
        tables = text.split("<h2>Reference")[0].split("\0")[1:]
        assert tables
        yield from tables


def test_every_table_says_that_a_baseline_saw_hidden_pairs_as_absent(tmp_path):
    study = write(tmp_path / "s.toml", """[[data]]\nscenario = "paper-1"\nsizes = [30]\nhide = 0.2
        replicates = 2\n[[method]]\nname = "hdp"\nsweeps = 100\n[[method]]\nname = "louvain" """)
    out, fact = tmp_path / "out", "louvain saw the hidden pairs as absent edges"
    printed = pexsbm("run", study, "--out", out).stdout
    assert " ".join(printed.split()).count(fact) == 3
    (out / "study.toml").unlink()
    pexsbm("summarize", out)
    assert [fact in note for note in notes(out)] == [True] * 9
    for name in ("replicates", "summary", "intervals", "differences", "hidden_ranking"):
        found = rows(out / f"{name}.csv")
        assert found and all((fact in row["note"]) == (row["method"] == "louvain") for row in found)


def test_a_lone_baseline_s_tables_say_so_too(tmp_path):
    study = write(tmp_path / "s.toml",
                  '[[data]]\nscenario = "paper-1"\nhide = 0.2\n[[method]]\nname = "louvain"')
    pexsbm("run", study, "--out", tmp_path / "out")
    assert all("hidden pairs as absent edges" in note for note in notes(tmp_path / "out"))


def test_a_study_names_every_release_that_has_sampled_for_it(tmp_path):
    out = shutil.copytree(FIXTURES / "format-5", tmp_path / "run")
    own = pexsbm("--version").stdout.split()[1]
    pexsbm("summarize", out)
    for name in TABLES:
        assert "from draws of pexsbm 0.2.0." in (out / name).read_text()
    pexsbm("run", out / "study.toml", "--replicates", 3, "--out", out)
    assert all(f"Fitted by pexsbm 0.2.0 and {own}." in note for note in notes(out))
    assert {row["note"] for row in rows(out / "replicates.csv")} == {
        f"Fitted by pexsbm {release}." for release in ("0.2.0", own)}
    assert {row["note"] for row in rows(out / "summary.csv")} == {
        f"Fitted by pexsbm 0.2.0 and {own}."}


def test_every_table_says_which_of_its_fits_failed_their_checks_or_are_missing(tmp_path):
    need("pdflatex")
    study = write(tmp_path / "s.toml", """[[data]]\nscenario = "paper-1"\nsizes = [30]
        replicates = 3\n[[method]]\nname = "hdp"\nsweeps = 100\n[[method]]\nname = "louvain" """)
    out = tmp_path / "out"
    pexsbm("run", study, "--out", out)
    fit_files(out)[-1].unlink()
    assert "To finish it: pexsbm run" in pexsbm("summarize", out, status=1).stderr
    for note in notes(out):
        assert "convergence fail in 3 of 3 fits of hdp" in note
        assert "missing in 1 of 3 fits of louvain" in note
    assert "flagged for convergence" in (out / "tables.tex").read_text()
    assert [(row["method"], row["mean"]) for row in rows(out / "summary.csv")
            if row["measure"] == "converged"] == [("hdp", "0")]
    run("pdflatex", "-halt-on-error", "tables.tex", cwd=out)


def test_a_single_fit_s_tables_carry_its_failed_checks(tmp_path):
    pexsbm("fit", FILES / "clean_matrix.csv", "--sweeps", 50, "--out", tmp_path)
    assert all("checks of convergence fail" in note for note in notes(tmp_path))


@pytest.mark.parametrize("name", ["secret", "a secret place"])
def test_reports_name_files_but_no_folders(tmp_path, name):
    home = tmp_path / name
    home.mkdir()
    for file in ("clean_matrix.csv", "nodes.csv"):
        shutil.copy(FILES / file, home)
    write(home / "missing.csv", "source,target\nÅrhus,Bergen\n")
    write(home / "mine.sh", 'cp "$1" "$2"')
    write(home / "make.sh", 'printf "a,b\\nb,c\\nc,d\\n" > "$1"')
    method = ["sh", f"{home}/mine.sh", "{nodes}", "{out}", f"--input={home}/nodes.csv"]
    generator = ["sh", "-c", f"sh '{home}/make.sh' {{network}} {{seed}}"]
    study = write(home / "s.toml", f"""[[data]]\nnetworks = "clean_matrix.csv"\nnodes = "nodes.csv"
        missing = "missing.csv"\n[[data]]\nname = "made"\nsizes = [4]
        command = {json.dumps(generator)}\n[[method]]\nname = "hdp"\nsweeps = 50
        [[method]]\ncommand = {json.dumps(method)}\ndepends = "{home}/make.sh" """)
    pexsbm("run", study, "--out", home / "study")
    fit_files(home / "study")[0].unlink()
    pexsbm("summarize", home / "study", status=1)
    pexsbm("fit", home / "clean_matrix.csv", "--nodes", home / "nodes.csv", "--sweeps", 50,
           "--out", home / "fit")
    for out in ("study", "fit"):
        for report in TABLES:
            text = (home / out / report).read_text()
            assert "secret" not in text and tmp_path.name not in text
    page = (home / "study/report.html").read_text()
    assert all(file in page for file in ("clean_matrix.csv", "missing.csv", "mine.sh", "make.sh"))
