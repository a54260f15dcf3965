"""Damaged files on which HDF5 itself crashes, stalls or writes out of bounds."""

import pytest

from support import FIXTURES, PROGRAM, need, pexsbm, run, write

FAULTS = FIXTURES / "faults"


def predicting(name, folder):
    new = write(folder / "new.csv", "node,layer\nx,1\n")
    return ["predict", FAULTS / name, "--new", new, "--out", folder / "out"]


@pytest.mark.parametrize("name", ["crashes.h5", "corrupts_heap.h5", "stalls.h5"])
def test_it_is_called_damaged(tmp_path, name):
    """A child that runs into this limit, and not into its own, is reported otherwise."""
    said = run("sh", "-c", 'ulimit -t 2; exec "$@"', "sh", PROGRAM, *predicting(name, tmp_path),
               status=2).stderr
    assert f"{name} is damaged" in said


def test_the_parent_never_writes_out_of_bounds(tmp_path):
    need("valgrind")
    done = run("valgrind", "--child-silent-after-fork=yes", PROGRAM,
               *predicting("corrupts_heap.h5", tmp_path), status=2)
    assert "is damaged" in done.stderr and "ERROR SUMMARY: 0 errors" in done.stderr


def test_a_sound_file_is_not_called_damaged_however_well_it_packs(tmp_path):
    """Draws that never change take a thousandth of their size."""
    cliques = "".join(f"n{u},n{v}\n" for u in range(300) for v in range(u) if u // 100 == v // 100)
    pexsbm("fit", write(tmp_path / "n.csv", cliques), "--sweeps", 40000, "--chains", 2,
           "--sampler", "gibbs", "--out", tmp_path / "out")
    (path,) = (tmp_path / "out/fits").rglob("*.h5")
    path.write_bytes(path.read_bytes()[:-36])
    pexsbm("status", tmp_path / "out")
