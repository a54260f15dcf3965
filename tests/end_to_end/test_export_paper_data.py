"""scripts/export_paper_data.R turns the authors' R files into the CSV files that studies read."""

import shutil
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "scripts" / "export_paper_data.R"


def export(*arguments):
    return subprocess.run(["Rscript", SCRIPT, *arguments], capture_output=True, text=True)


def assert_refused(result, cause):
    assert result.returncode == 2
    assert cause in result.stderr


@pytest.fixture
def checkout(paper_data, tmp_path):
    """The four R files, each in a folder of its own."""
    root = tmp_path / "a checkout"
    for source in (paper_data / "rdata").iterdir():
        folder = root / "nested" / source.stem
        folder.mkdir(parents=True)
        shutil.copyfile(source, folder / source.name)
    return root


def test_output_equals_the_reference_files(checkout, paper_data, tmp_path):
    out = tmp_path / "new" / "data"
    result = export(checkout, out)
    assert result.returncode == 0, result.stderr

    patterns = ["table1/*.csv", "consistency/*/*.csv", "infinito/adjacency.csv",
                "infinito/nodes.csv"]
    expected = {path.relative_to(paper_data) for p in patterns for path in paper_data.glob(p)}
    assert len(expected) == 22 + 7 * 21 + 2
    assert {path.relative_to(out) for path in out.rglob("*") if path.is_file()} == expected
    for name in expected:
        assert (out / name).read_bytes() == (paper_data / name).read_bytes(), name


def test_wrong_arguments_are_refused(tmp_path):
    assert_refused(export(tmp_path), "usage:")
    assert_refused(export(tmp_path / "absent", tmp_path), "absent is not a directory")
    assert_refused(export(tmp_path, tmp_path / "out"), "no simulations.Rdata under")


def test_a_damaged_file_is_named_and_nothing_is_written(checkout, tmp_path):
    next(checkout.rglob("crime_net.RData")).write_text("not R data\n")
    assert_refused(export(checkout, tmp_path / "out"), "crime_net.RData is not a readable")
    assert not (tmp_path / "out").exists()


def test_missing_objects_are_named(checkout, paper_data, tmp_path):
    shutil.copyfile(paper_data / "rdata/crime_net.RData", next(checkout.rglob("simulations.Rdata")))
    assert_refused(export(checkout, tmp_path / "out"), "lacks lay, z, Y1_replicates")


def test_conflicting_copies_are_refused(checkout, tmp_path):
    (checkout / "simulations.Rdata").write_text("another version\n")
    assert_refused(export(checkout, tmp_path / "out"), "copies of simulations.Rdata differ")


def test_an_unwritable_destination_is_refused(checkout, tmp_path):
    (tmp_path / "file").touch()
    assert_refused(export(checkout, tmp_path / "file"), "cannot write")
