"""The Python and R packages, built and installed as a user would, outside the checkout."""

import os
import re
import signal
import subprocess
import sys
import tarfile

import h5py
import numpy as np
import pytest

from support import (FERRIES, FIXTURES, PROGRAM, ROOT, fit_files, measures, need, pexsbm, rows, run,
                     write)

# Nothing of the checkout or of the system's Python may help.
BARE = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "R_LIBS")}
PYTHON_FIT = """
import pexsbm
fit = pexsbm.fit([[(u != v) * (u // 6 == v // 6) for u in range(12)] for v in range(12)], seed=1)
print(*fit.groups.values(), fit.similarity.shape, fit.predict(["all"]).similarity.shape, sep="")
"""
PYTHON_FITTED = "111111222222(12, 12)(1, 13)\n"


def code_in(page, language):
    blocks = re.findall(f"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.S | re.M)
    assert blocks
    return "\n".join(blocks)


def empty_environment(folder):
    run(sys.executable, "-m", "venv", folder / "python")
    return folder / "python/bin"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(ROOT / "scripts/build_wheel.sh", "dist", cwd=folder)
    (built,) = (folder / "dist").iterdir()
    return built


@pytest.fixture(scope="module")
def python(wheel, tmp_path_factory):
    """With the optional packages."""
    tools = empty_environment(tmp_path_factory.mktemp("all"))
    run(
        tools / "pip",
        "install",
        "--no-compile",
        f"{wheel}[all]",
        "networkx",
        "igraph",
        "scipy",
        "h5py",
        "h5netcdf",
        "pytest",
        "mypy",
        env=BARE,
    )
    return tools / "python"


def test_the_wheel_needs_only_numpy_and_carries_the_program(wheel, tmp_path):
    tools = empty_environment(tmp_path)
    run(tools / "pip", "install", "--only-binary=:all:", wheel, env=BARE)
    alone = dict(cwd=tmp_path, env={"PATH": str(tools)})
    assert run("python", "-c", PYTHON_FIT, **alone).stdout == PYTHON_FITTED
    run("pexsbm", "run", "table1", "--replicates", 1, "--sweeps", 100, "--out", "out", **alone)
    assert len(rows(tmp_path / "out/replicates.csv")) == 18
    (package,) = tmp_path.glob("python/lib/*/site-packages/pexsbm")
    for binary in (package / "bin/pexsbm", *package.glob("_engine*.so")):
        found = re.findall(r"(lib[\w+-]+)\S* => (\S+)", run("ldd", binary).stdout)
        assert "manylinux" in wheel.name and any("hdf5" in name for name, _ in found)
        assert {name for name, path in found if "pexsbm.libs" not in path} <= {
            "libc",
            "libm",
            "libmvec",
            "libgcc_s",
            "libstdc++",
            "libz",
            "libresolv",
            "libpthread",
            "libdl",
            "librt",
        }


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """Where pip has installed from a git URL, so that the package uses the system's libraries."""
    need("git")
    tmp_path = tmp_path_factory.mktemp("compiled")
    if not (ROOT / ".git").exists():
        pytest.skip("the sources are not a git checkout")
    tools = empty_environment(tmp_path)
    # The compiler's name is that which ccache knows.
    run(tools / "pip", "install", f"git+{ROOT.as_uri()}", env={"CXX": "c++"} | BARE, cwd=tmp_path)
    return tools


def test_pip_installs_from_a_git_url(compiled, tmp_path):
    done = run(compiled / "python", "-c", PYTHON_FIT, env=BARE, cwd=tmp_path)
    assert done.stdout == PYTHON_FITTED
    assert run(compiled / "pexsbm", "--version").stdout == pexsbm("--version").stdout


def test_python_igraph_may_share_our_igraph(compiled, tmp_path):
    """Debian 13's does, as conda-forge's does. Debian 12's has a copy of its own."""
    (packages,) = compiled.parent.glob("lib/*/site-packages")
    path = tmp_path / "path"
    path.mkdir()
    (path / "pexsbm").symlink_to(packages / "pexsbm")
    script = ROOT / "tests/end_to_end/beside_igraph.py"
    run(sys.executable, script, env=BARE | {"PYTHONPATH": str(path)}, cwd=tmp_path)


def test_the_python_package(python, tmp_path):
    run(python, "-m", "pytest", ROOT / "tests/python", env=BARE, cwd=tmp_path)


def test_its_types_reach_a_user_and_its_stub_is_true(python, tmp_path):
    write(tmp_path / "mine.py", "import pexsbm\npexsbm.fit([[0]], edges='count').measures + 1\n")
    errors = run(python, "-m", "mypy", "mine.py", env=BARE, cwd=tmp_path, status=1).stdout
    assert '"edges"' in errors and "dict[str, float]" in errors and "Found 2 errors" in errors
    stub = (ROOT / "bindings/python/pexsbm/_engine.pyi").read_text()
    listing = "from pexsbm import _engine as e; print(*dir(e), *dir(e.Fit))"
    names = run(python, "-c", listing, env=BARE, cwd=tmp_path).stdout.split()
    assert set(re.findall(r"(?:def|class) (\w+)", stub)) == {n for n in names if n[0] != "_"}


def test_the_python_tutorial(python, tmp_path):
    code = code_in("README.md", "python") + code_in("docs/python.md", "python")
    done = run(python, "-c", code, env=BARE | {"MPLBACKEND": "Agg"}, cwd=tmp_path)
    assert "34 nodes in 2 layers fall into 5 groups" in done.stdout
    assert "CheckWarning" not in done.stderr and (tmp_path / "karate.png").exists()


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """Where R CMD check has installed the tarball, and run its examples, tests and vignette."""
    need("R", "pandoc")
    folder = tmp_path_factory.mktemp("r")
    tarball = run(ROOT / "scripts/build_r_package.sh", "dist", cwd=folder).stdout.strip()
    with tarfile.open(tarball) as archive:
        assert b"fall into 5 groups" in archive.extractfile("pexsbm/inst/doc/pexsbm.html").read()
    # Without any, the check does not go looking for a repository.
    profile = write(folder / "profile.R", "options(repos = character())\n")
    run(
        "R",
        "CMD",
        "check",
        "--no-manual",
        tarball,
        cwd=folder,
        env=BARE | {"R_PROFILE_USER": str(profile)},
    )
    return folder / "pexsbm.Rcheck"


def rscript(checked, code, *values, **options):
    return run(
        "Rscript",
        "-e",
        f"library(pexsbm); given <- commandArgs(TRUE); {code}",
        *values,
        env=BARE | {"R_LIBS": str(checked)},
        **options,
    ).stdout


def test_r_cmd_check_has_no_error_or_warning(checked):
    log = (checked / "00check.log").read_text()
    assert re.search(r"^Status: (OK|\d+ NOTEs?)$", log, re.M), log
    assert re.search(r"FAIL 0 \| WARN 0 \| SKIP 0", (checked / "tests/testthat.Rout").read_text())


def test_the_r_of_the_readme(checked, tmp_path):
    write(tmp_path / "readme.R", code_in("README.md", "r"))
    assert "34 nodes in 2 layers" in rscript(
        checked, 'source("readme.R", print.eval = TRUE)', cwd=tmp_path
    )


def test_r_has_every_option_and_finds_the_program(checked):
    code = (
        'options(pexsbm.program = given[1]); pexsbm_command("fit", "--help");'
        'cat("Arguments", names(formals(pexsbm)))'
    )
    printed, arguments = rscript(checked, code, PROGRAM).split("Arguments")
    flags = {flag.replace("-", "_") for flag in re.findall(r"^  --([\w-]+)", printed, re.M)}
    assert set(arguments.split()) == flags | {"network", "layers"}


@pytest.mark.parametrize(
    "name, flags, network",
    [
        ("lazega", [], "igraph::graph_from_data_frame(edges, FALSE, nodes)"),
        ("lazega", [], "network::as.network(edges, directed = FALSE, vertices = nodes)"),
        ("football", [], "igraph::graph_from_data_frame(edges, FALSE, nodes)[], nodes$layer"),
        ("summits", [], "edges, nodes = nodes"),
        ("summits", [], "table(edges), nodes$layer"),
        (
            "managers",
            ["--structure", "directed"],
            "igraph::graph_from_data_frame(edges, TRUE, nodes)",
        ),
    ],
)
def test_r_gives_the_programs_draws(checked, paper_data, tmp_path, name, flags, network):
    files = paper_data / f"real/{name}.csv", paper_data / f"real/{name}_nodes.csv"
    pexsbm(
        "fit",
        files[0],
        "--nodes",
        files[1],
        *flags,
        "--sweeps",
        60,
        "--seed",
        5,
        "--out",
        tmp_path / "program",
    )
    code = f"""edges <- read.csv(given[1]); nodes <- read.csv(given[2])
        if (!is.null(nodes$mode)) edges[] <- Map(factor, edges, split(nodes$node, nodes$mode))
        fit <- pexsbm({network}, sweeps = 60, seed = 5)
        pexsbm_save(fit, "r"); cat(t(pexsbm_draws(fit)))"""
    labels = np.array(rscript(checked, code, *files, cwd=tmp_path).split(), int)
    with h5py.File(fit_files(tmp_path / "program")[0]) as file:
        assert np.array_equal(labels, file["posterior/z"][...].ravel())
    assert measures(tmp_path / "r") == measures(tmp_path / "program")


def test_ctrl_c_stops_a_fit_and_r_goes_on(checked):
    code = """tryCatch(pexsbm::pexsbm(1 - diag(9), sweeps = 1e9, thin = 1e6),
                       interrupt = function(condition) cat("stopped "))
              cat(pexsbm::pexsbm(1 - diag(9), seed = 1, quiet = TRUE)$measures[["groups"]])"""
    with subprocess.Popen(
        ["Rscript", "-e", code],
        env=BARE | {"R_LIBS": str(checked)},
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        assert any("%  0 of 1 fit" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=100)[0] == "stopped 1"


def test_r_stores_fits_after_an_error_of_hdf5r_which_keeps_its_own_errors(checked, tmp_path):
    code = """fails <- function() tryCatch(hdf5r::H5File$new("no", "r"), error = conditionMessage)
        invisible(fails())
        fit <- pexsbm(1 - diag(9), out = "out", threads = 2)
        file <- hdf5r::H5File$new(pexsbm_save(fit, "fit.h5"), "r+"); file$close_all()
        cat(identical(pexsbm_load("fit.h5")$groups, fit$groups), grepl("HDF5-API", fails()))"""
    assert rscript(checked, code, cwd=tmp_path) == "TRUE TRUE"


def test_damaged_files_leave_an_r_session_unharmed(checked, tmp_path):
    pexsbm("fit", *FERRIES, "--sweeps", 200, "--out", tmp_path)
    printed = run(
        "Rscript",
        ROOT / "tests/end_to_end/load_damaged.R",
        fit_files(tmp_path)[0],
        200,
        *FIXTURES.glob("faults/*.h5"),
        env=BARE | {"R_LIBS": str(checked)},
    ).stdout
    right, damaged, wrong = map(int, printed.split()[:3])
    assert right > 0 and damaged > 3 and (right + damaged, wrong) == (203, 0)


def test_an_rds_file_of_the_first_release_opens(checked):
    code = 'fit <- readRDS(given[1]); cat(predict(fit, "south")$groups, dim(pexsbm_draws(fit)))'
    assert rscript(checked, code, FIXTURES / "saved-0.2/fit.rds") == "2 80 12"
