import os
from pathlib import Path

import pytest

pytest.register_assert_rewrite("support")
from support import FIXTURES, ROOT, pexsbm, unavailable  # noqa: E402


@pytest.fixture(scope="session")
def paper_data():
    folder = Path(os.environ.get("PEXSBM_DATA", ROOT.parent / "shared/data"))
    if not folder.is_dir():
        unavailable(f"the paper's data is not in {folder}; set PEXSBM_DATA")
    return folder


@pytest.fixture(scope="session")
def study():
    return FIXTURES / "stress.toml"


@pytest.fixture(scope="session")
def reference(study, tmp_path_factory):
    """That study, run at one go on one thread. Tests must not change it."""
    out = tmp_path_factory.mktemp("reference")
    pexsbm("run", study, "--out", out, "--threads", 1)
    return out
