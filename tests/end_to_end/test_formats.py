"""Stored runs of every format: after an upgrade, after other programs, and after damage."""

import shutil
import struct
import zlib

import h5py
import numpy as np
import pytest
import xarray
from pytest import approx

from support import FILES, FIXTURES, counts, fit_files, need, pexsbm, rows, run, snapshot, write

FORMATS = ["format-1", "format-5-interrupted"]
AS_STORED = dict(done=2, partial=1, failed=0, damaged=0, missing=0)
MODEL = "fits/small/12/hdp/001.h5"
# These do not depend on the estimate, so no version of the summaries may change them.
OF_THE_DRAWS = ["groups_median", "groups_iqr", "expected_vi", "waic", "similarity_gap",
                "edge_mse", "edge_auc"]


@pytest.fixture(params=FORMATS)
def stored(request, tmp_path):
    return shutil.copytree(FIXTURES / request.param, tmp_path / "run")


def arrays(path):
    """All that a file holds but its summary, by the names of the current format."""
    with h5py.File(path) as file:
        is_old = file.attrs["format_version"] < 6
        renamed = {"log_likelihood": "total_log_likelihood"} if is_old else {}
        return {(name, renamed.get(key, key)): array[...].tolist() for name, group in file.items()
                for key, array in group.items() if name != "summary"}


def attribute(path, name):
    with h5py.File(path) as file:
        return file.attrs.get(name)


def predicted(fit, folder):
    folder.mkdir()
    new = write(folder / "new.csv", "node,layer\nx,1\n")
    pexsbm("predict", fit, "--new", new, "--out", folder / "out")
    return [rows(folder / "out" / name) for name in ("edges.csv", "partition.csv")]


def numbers(row, names):
    return {name: float(row[name] or -1) for name in names}


@pytest.mark.parametrize("flags", [["--reuse"], []])
def test_a_stored_run_opens_whole(stored, tmp_path, flags):
    before = snapshot(stored)
    assert counts(stored) == AS_STORED
    assert len(predicted(stored / MODEL, tmp_path / "new")[0]) == 10
    assert snapshot(stored) == before
    held = [arrays(path) for path in fit_files(stored)]
    then, version = rows(stored / "replicates.csv"), attribute(stored / MODEL, "summary_version")
    pexsbm("summarize", stored, *flags, status=1)
    assert [arrays(path) for path in fit_files(stored)] == held
    # A change to any other measure needs a new summary_version.
    same_code = attribute(stored / MODEL, "summary_version") == version
    for old, new in zip(then, rows(stored / "replicates.csv"), strict=True):
        names = list(old)[4:] if same_code else OF_THE_DRAWS
        assert numbers(new, names) == approx(numbers(old, names), rel=1e-8)
        assert float(new["loss"] or 0) <= float(old["loss"] or 0) + 1e-9


def test_a_stored_checkpoint_resumes(stored):
    (checkpoint,) = stored.rglob("*.checkpoint")
    saved = checkpoint.read_bytes()
    said = pexsbm("run", stored / "study.toml", "--out", stored).stderr
    assert "2 already done" in said and "set aside" not in said
    assert counts(stored)["done"] == 3
    with h5py.File(checkpoint.with_name("001.h5")) as file:
        trace = np.concatenate([file["warmup_sample_stats/lp"][0], file["sample_stats/lp"][0]])
    kept = struct.unpack_from("<i", saved)[0] // 200
    assert 0 < kept < len(trace) == 100
    assert all(value.tobytes() in saved for value in trace[:kept])


def test_stored_rounds_go_on_from_their_checkpoint(tmp_path):
    out = shutil.copytree(FIXTURES / "format-5-rounds", tmp_path / "run")
    (path,) = fit_files(out)
    before = attribute(path, "rounds")
    with h5py.File(path) as file:
        traced = set(file["warmup_sample_stats/lp"][0]) | set(file["sample_stats/lp"][0])
        first = file["warmup_sample_stats/lp"][0, 0]
    effort = before.split(",")[-1].strip()
    said = pexsbm("run", out / "study.toml", "--out", out, "--effort", effort).stderr
    assert "set aside" not in said and attribute(path, "rounds").startswith(before)
    with h5py.File(path) as file:
        assert file["warmup_sample_stats/lp"][0, 0] == first
        assert traced <= set(file["warmup_sample_stats/lp"][0]) | set(file["sample_stats/lp"][0])


def test_a_stored_run_of_every_structure_opens_whole_and_resumes(tmp_path):
    out = shutil.copytree(FIXTURES / "format-5-structures", tmp_path / "run")
    assert counts(out) == dict(done=3, partial=1, failed=0, damaged=0, missing=0)
    held = {path: arrays(path) for path in fit_files(out)}
    then = rows(out / "replicates.csv")
    pexsbm("summarize", out, status=1)
    for old, new in zip(then, rows(out / "replicates.csv"), strict=True):
        names = [*OF_THE_DRAWS, "hidden_auc", "hidden_log_score"]
        assert numbers(new, names) == approx(numbers(old, names), rel=1e-8)
    said = pexsbm("run", out / "study.toml", "--out", out).stderr
    assert "3 already done" in said and "set aside" not in said
    assert {path: arrays(path) for path in held} == held and counts(out)["done"] == 4


def test_a_stored_run_with_levels_a_prior_and_a_generator_opens_whole(tmp_path):
    out = shutil.copytree(FIXTURES / "format-5", tmp_path / "run")
    held = {path: arrays(path) for path in fit_files(out)}
    then, ranks = rows(out / "replicates.csv"), rows(out / "ranks.csv")
    pexsbm("summarize", out)
    for old, new in zip(then, rows(out / "replicates.csv"), strict=True):
        names = [*OF_THE_DRAWS, "true_groups_probability"]
        assert numbers(new, names) == approx(numbers(old, names), rel=1e-8)
    assert rows(out / "ranks.csv") == ranks and {path: arrays(path) for path in held} == held
    levelled = out / "fits/levels/8,signal=0.9,layer_noise=0.5/blind/002.h5"
    assert attribute(levelled, "levels") == "signal=0.9,layer_noise=0.5"
    generated = out / "fits/made/6/hdp/001.h5"
    generated.unlink()
    assert "3 already done" in pexsbm("run", out / "study.toml", "--out", out).stderr
    assert attribute(generated, "data_fingerprint") == (
        out / "fits/made/6/+networks/001/fingerprint").read_text()


def test_an_earlier_format_s_default_for_max_groups_is_no_limit(tmp_path):
    out = shutil.copytree(FIXTURES / "format-5", tmp_path / "run")
    for words in (["summarize", out], ["run", out / "study.toml", "--out", out]):
        pexsbm(*words)
        assert {row["at_max_groups"] for row in rows(out / "replicates.csv")} == {""}
    assert 'max_groups = "auto"' in (out / "study.toml").read_text()
    assert all('max_groups = "auto"' in attribute(path, "settings") for path in fit_files(out))


def test_a_run_from_a_file_in_windows_1252_opens_and_goes_on_with_its_flag(tmp_path):
    out = shutil.copytree(FIXTURES / "format-5-windows-1252", tmp_path / "run")
    (path,) = fit_files(out)
    held = arrays(path)
    assert counts(out)["done"] == 1
    pexsbm("summarize", out)
    assert "Cádiz" in [row["node"] for row in rows(out / "partition.csv")]
    words = ["fit", FILES / "spreadsheet_titled_cp1252.csv", "--nodes", FILES / "nodes.csv",
             "--model", "paper", "--sweeps", 100, "--chains", 1, "--out", out]
    assert "--encoding" in pexsbm(*words, status=2).stderr
    assert "1 already done" in pexsbm(*words, "--encoding", "windows-1252").stderr
    assert arrays(path) == held


def relabel(path, version):
    """Gives a sealed file another format version, and the CRC that goes with it."""
    content = path.read_bytes()[:-8] + struct.pack("<i", version)
    path.write_bytes(content + struct.pack("<I", zlib.crc32(content)))


@pytest.mark.parametrize("version", [2, 3, 4])
@pytest.mark.parametrize("part", ["study.toml", "h5", "unsealed", "chain0.checkpoint", "rounds"])
def test_an_unreleased_format_is_refused_and_left_alone(tmp_path, part, version):
    out = shutil.copytree(FIXTURES / "format-5-rounds", tmp_path / "run")
    study, (fit,) = out / "study.toml", fit_files(out)
    pexsbm("summarize", out)
    if part == "study.toml":
        write(study, study.read_text().replace("format 5.", f"format {version}."))
    elif part == "unsealed":
        with h5py.File(fit, "r+") as file:
            file.attrs.modify("format_version", version)
    else:
        relabel(fit.with_suffix(f".{part}"), version)
    before = snapshot(out / "fits", "*.h5") | snapshot(out / "fits", f"*.{part}")
    said = pexsbm("run", study, "--out", out, "--effort", 0.016, "--threads", 1, status=None)
    assert said.returncode != 0 and f"format version {version}, which only" in said.stderr
    assert before.items() <= snapshot(out).items() and not list(out.rglob("*.damaged"))


def test_stale_measures_are_made_again_once_from_the_stored_draws(tmp_path):
    out = shutil.copytree(FIXTURES / "format-1", tmp_path / "run")
    with h5py.File(out / MODEL, "r+") as file:
        file["summary/value"][...] = 99
        file.attrs["remark"] = "mine"
    held = arrays(out / MODEL)
    assert "2 finished fits come from another release" in pexsbm("status", out, status=1).stdout
    words = ["run", out / "study.toml", "--out", out]
    assert "made again" in pexsbm(*words, "--replicates", 2, "--only", "louvain").stderr
    assert arrays(out / MODEL) == held and attribute(out / MODEL, "remark") == "mine"
    extended = rows(out / "replicates.csv")
    before = snapshot(out, "*.h5")
    pexsbm("summarize", out, status=1)
    assert rows(out / "replicates.csv") == extended and extended[0]["groups"] != "99"
    assert "another release" not in pexsbm("status", out, status=1).stdout
    assert snapshot(out, "*.h5") == before


def test_draws_that_rounding_spoilt_are_refused_and_kept(tmp_path):
    out = shutil.copytree(FIXTURES / "format-1-rounded", tmp_path / "run")
    before = snapshot(out, "*.h5")
    for _ in range(2):
        assert "rounding of these weights" in pexsbm("summarize", out, status=1).stderr
    new = write(tmp_path / "new.csv", "node,layer\nx,1\n")
    said = pexsbm("predict", out, "--new", new, "--out", tmp_path / "p", status=2).stderr
    assert "rounding of these weights" in said and snapshot(out, "*.h5") == before


def test_write_protected_fits_are_summarised_and_left_alone(tmp_path):
    guarded, free = (shutil.copytree(FIXTURES / "format-1", tmp_path / name) for name in "ab")
    for path in fit_files(guarded):
        path.chmod(0o444)
    before = snapshot(guarded, "*.h5")
    assert "are not stored" in pexsbm("summarize", guarded, "--reuse", status=1).stderr
    pexsbm("summarize", free, status=1)
    assert snapshot(guarded, "*.h5") == before
    assert rows(guarded / "replicates.csv") == rows(free / "replicates.csv")


def test_the_last_shard_tabulates_although_stale_fits_are_write_protected(tmp_path):
    out = shutil.copytree(FIXTURES / "format-1", tmp_path / "run")
    for path in fit_files(out):
        path.chmod(0o444)
    (out / "report.html").unlink(missing_ok=True)
    for shard in ("0/2", "1/2"):
        pexsbm("run", out / "study.toml", "--out", out, "--shard", shard)
    assert (out / "report.html").exists()


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_an_upgraded_file_holds_every_measure(tmp_path, engine):
    out = shutil.copytree(FIXTURES / "format-1", tmp_path / "run")
    pexsbm("summarize", out, status=1)
    value = xarray.load_dataset(out / MODEL, group="summary", engine=engine).value
    row = rows(out / "replicates.csv")[0]
    found = dict(zip(value.measure.values, value.fillna(-1).values, strict=True))
    assert found == approx(numbers(row, list(row)[4:]))


def with_hdf5r(path):
    need("Rscript")
    run("Rscript", "-e", "hdf5r::H5File$new(commandArgs(TRUE))$close_all()", path)


def with_h5py(path):
    h5py.File(path, "r+").close()


def repacker(*flags):
    def with_h5repack(path):
        need("h5repack")
        run("h5repack", *flags, path, path.with_suffix(".new"))
        path.with_suffix(".new").replace(path)
    return with_h5repack


@pytest.mark.parametrize("rewrite", [
    with_hdf5r, with_h5py, repacker(), repacker("-f", "NONE"), repacker("-f", "GZIP=9"),
    repacker("-l", "CONTI", "-f", "NONE"), repacker("-l", "posterior/z:CHUNK=2x5x3"),
    repacker("-L")])
def test_other_programs_spoil_nothing(stored, tmp_path, rewrite):
    untouched = shutil.copytree(stored, tmp_path / "untouched")
    for path in fit_files(stored):
        rewrite(path)
        assert b"pexsbm\r\n" not in path.read_bytes()[-32:]
    assert counts(stored) == AS_STORED
    assert predicted(stored / MODEL, tmp_path / "a") == predicted(untouched / MODEL, tmp_path / "b")
    for out in (stored, untouched):
        assert "2 already done" in pexsbm("run", out / "study.toml", "--out", out).stderr
    assert rows(stored / "replicates.csv") == rows(untouched / "replicates.csv")
    assert arrays(stored / MODEL) == arrays(untouched / MODEL)
    assert counts(stored)["done"] == 3


def test_a_fit_that_a_program_still_has_open_is_done(stored):
    with h5py.File(stored / MODEL, "r+"):
        assert counts(stored) == AS_STORED
        assert "2 already done" in pexsbm("run", stored / "study.toml", "--out", stored).stderr
    assert counts(stored)["done"] == 3


@pytest.mark.parametrize("rewrite", [lambda path: None, with_h5py, repacker("-f", "NONE")])
@pytest.mark.parametrize("name", ["posterior/z", "posterior/w", "posterior/theta",
                                  "sample_stats/lp", "observed_data/target"])
def test_one_flipped_byte_is_found(stored, tmp_path, rewrite, name):
    rewrite(stored / MODEL)
    with h5py.File(stored / MODEL) as file:
        start = file[name].id.get_chunk_info(0).byte_offset
    content = bytearray((stored / MODEL).read_bytes())
    content[start + 14] ^= 0xFF
    (stored / MODEL).write_bytes(content)
    assert counts(stored) == AS_STORED | dict(done=1, damaged=1)
    new = write(tmp_path / "new.csv", "node,layer\nx,1\n")
    said = pexsbm("predict", stored / MODEL, "--new", new, "--out", tmp_path / "p", status=2)
    assert "001.h5 is damaged" in said.stderr


@pytest.mark.parametrize("byte, value", [(0, 0), (1, 0xFF), (3, 0x40), (7, 0x7F)])
def test_damage_that_hdf5_itself_would_crash_on_is_found(stored, byte, value):
    with_h5py(stored / MODEL)
    content = bytearray((stored / MODEL).read_bytes())
    # In HDF5's heap, a text follows its length of 8 bytes.
    content[content.index(struct.pack("<q", 5) + b"small") + byte] = value
    (stored / MODEL).write_bytes(content)
    assert counts(stored) == AS_STORED | dict(done=1, damaged=1)


def test_any_changed_value_is_found_by_the_checksums(tmp_path):
    out = shutil.copytree(FIXTURES / "format-5-interrupted", tmp_path / "run")
    with h5py.File(out / MODEL) as file:
        paths = [array.name for group in file.values() for array in group.values()]
    assert len(paths) > 30
    for path in paths:
        shutil.copy(FIXTURES / "format-5-interrupted" / MODEL, out / MODEL)
        with h5py.File(out / MODEL, "r+") as file:
            last = tuple(length - 1 for length in file[path].shape)
            value = file[path][last]
            file[path][last] = "other" if isinstance(value, bytes) else np.nan_to_num(value) + 1
        assert counts(out)["damaged"] == 1, path


def test_the_checksum_is_the_one_that_the_manual_describes():
    def as_bytes(value):
        return value.encode() + b"\0" if isinstance(value, str) else value.tobytes()
    with h5py.File(FIXTURES / "format-5-interrupted" / MODEL) as file:
        parts = [file.attrs[name] for name in """study seed data data_stream data_position
            data_fingerprint data_settings edges size replicate method method_position settings
            sampling_seconds identity""".split()] + [file["constant_data/true_blocks"][...]]
        for chain in file["posterior/chain"]:
            parts += [file["posterior"][name][chain] for name in ("z", "w", "groups")]
            parts.append(np.stack([file["posterior"][n][chain] for n in ("theta", "theta0")], 1))
            parts += [file[group][name][chain] for group in ("sample_stats", "warmup_sample_stats")
                      for name in ("log_likelihood", "lp")]
        assert file.attrs["checksum"] == f"{zlib.crc32(b''.join(map(as_bytes, parts))):08x}"
