import csv
import json
from xml.etree import ElementTree

import pytest

from browser import Browser
from support import FERRIES, need, pexsbm, rows, run, write

NAMES = ["<b>x</b>", "a_b & 5%", "=1+1", "../x", "[\\input{x}] #$^~ é中", '"<script>x()</script>']


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    opened = Browser(tmp_path_factory.mktemp("profile"))
    yield opened
    opened.close()


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    """A fit, a prediction and a study, with awkward names everywhere that a user can put one."""
    root = tmp_path_factory.mktemp("hostile")
    with open(root / "nodes.csv", "w", newline="") as file:
        csv.writer(file).writerows([("node", "layer")] + [
            (NAMES[i % 6] + "!" * (i // 6), NAMES[i % 6]) for i in range(12)])
    pexsbm("fit", FERRIES[0], "--nodes", root / "nodes.csv", "--out", root / "fit")
    new = write(root / "new.csv", "node,layer\n@new <i>,<b>x</b>\n")
    pexsbm("predict", root / "fit", "--new", new, "--out", root / "prediction")
    with open(root / "arcs.csv", "w", newline="") as file:
        csv.writer(file).writerows([("source", "target", "weight", "relation")] + [
            (NAMES[i], NAMES[i - step], weight, NAMES[i])
            for i in range(6) for step, weight in [(1, 1), (2, "NA")]])
    pexsbm("fit", root / "arcs.csv", "--structure", "directed", "--sweeps", 100,
           "--out", root / "relations")
    entries = "".join(f"""[[data]]\nname = {name}\nscenario = "paper-1"\nsizes = [12]
                          replicates = 2\n[[method]]\nname = {name}\nprior = "hdp"\n"""
                      for name in (json.dumps(name) for name in NAMES))
    study = write(root / "s.toml", f'title = "<b>x</b> & 5%"\n[sampler]\nsweeps = 100\n{entries}')
    pexsbm("run", study, "--out", root / "deep/study")
    return root


def test_the_browser_notices_errors_and_requests(browser, tmp_path):
    page = write(tmp_path / "bad.html", "<img src='absent.png'><script>oops()</script>")
    messages, requests = browser.open(page)
    assert messages and requests == [(tmp_path / "absent.png").as_uri()]


@pytest.mark.parametrize("part", ["fit", "prediction", "relations", "deep/study"])
def test_reports_load_offline_and_names_stay_text(browser, hostile, part):
    assert browser.open(hostile / part / "report.html") == ([], [])
    assert browser.evaluate("document.querySelectorAll('b, script, img').length") == 0
    assert all(name in browser.evaluate("document.body.textContent") for name in NAMES[:4])
    figures = list((hostile / part / "figures").iterdir())
    assert browser.evaluate("document.querySelectorAll('figure svg').length") == len(figures) > 0
    for figure in figures:
        tags = {element.tag.split("}")[1] for element in ElementTree.parse(figure).iter()}
        assert tags <= {"svg", "title", "path", "text", "circle"}


@pytest.mark.parametrize("part", ["fit", "deep/study"])
def test_tables_compile_with_pdflatex(hostile, tmp_path, part):
    need("pdflatex")
    run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", hostile / part / "tables.tex",
        cwd=tmp_path)
    assert (tmp_path / "tables.pdf").stat().st_size > 1000
    assert "a\\_b \\& 5\\%" in (hostile / part / "tables.tex").read_text()


def test_no_cell_is_a_formula_and_no_file_escapes(hostile):
    for part in ("fit", "prediction", "relations", "deep/study"):
        for path in (hostile / part).glob("*.csv"):
            with open(path, newline="") as file:
                assert not [cell for row in csv.reader(file) for cell in row
                            if cell.startswith(("=", "+", "@"))]
    assert [row["node"] for row in rows(hostile / "fit/partition.csv")][:6] == [
        "'" + name if name[0] == "=" else name for name in NAMES]
    assert [path.name for path in (hostile / "deep").iterdir()] == ["study"]
    assert len(list((hostile / "deep/study/fits").glob("*/12/*/*.h5"))) == 72


def test_a_fit_and_a_study_have_their_figures(hostile, reference):
    assert {path.stem for path in (hostile / "fit/figures").iterdir()} == {
        "adjacency", "network", "similarity", "blocks", "groups", "trace", "degrees"}
    assert {"plain-vi", "plain-truth"} <= {path.stem for path in (reference / "figures").iterdir()}
    assert "new nodes" in (reference / "report.html").read_text()
