"""The package and the program, given the same work."""

import tempfile
import warnings
from pathlib import Path

import h5py
import numpy as np
import pexsbm
import support
from pytest import approx

MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()
OFFICE = ["north"] * 6 + ["south"] * 6


def offices():
    """Every tie within each, and one between them."""
    ties = np.equal.outer(OFFICE, OFFICE) - np.eye(12)
    ties[5, 6] = ties[6, 5] = 1
    return ties


def unchecked(function, *values, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pexsbm.CheckWarning)
        return function(*values, **options)


def quick(network, layers=None, **options):
    usual = {"sweeps": 60, "seed": 1, "quiet": True}
    return unchecked(pexsbm.fit, network, layers, **usual | options)


def flags_of(options):
    flags = []
    for name, value in options.items():
        flags += ["--" + name.replace("_", "-")] + ([] if value is True else [value])
    return flags


class Commanded:
    """What `pexsbm fit` gives."""

    def __init__(self, network, **options):
        with tempfile.TemporaryDirectory() as folder:
            out = Path(folder)
            support.pexsbm("fit", network, *flags_of({"sweeps": 60} | options), "--out", out)
            with h5py.File(support.fit_files(out)[0]) as file:
                self.draws = file["posterior/z"][...]
            self.measures = support.measures(out)
            self.nodes = [row["node"] for row in support.rows(out / "partition.csv")]

    def check(self, fit, has_names=True):
        assert np.array_equal(fit.draws, self.draws)
        assert fit.measures == approx(self.measures, rel=1e-10)
        if has_names:
            assert list(fit.groups.index.get_level_values("node")) == self.nodes
