"""These tests need the installed package. tests/end_to_end/test_packages.py runs them."""

import os
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parents[1] / "end_to_end"))
os.environ["MPLBACKEND"] = "Agg"
pytest.register_assert_rewrite("support", "twins")
from support import shared_data  # noqa: E402


@pytest.fixture(scope="session")
def real():
    return shared_data() / "real"
