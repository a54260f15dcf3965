import pytest

pytest.register_assert_rewrite("support")
from support import FIXTURES, pexsbm, shared_data  # noqa: E402


@pytest.fixture(scope="session")
def paper_data():
    return shared_data()


@pytest.fixture(scope="session")
def study():
    return FIXTURES / "stress.toml"


@pytest.fixture(scope="session")
def reference(study, tmp_path_factory):
    """That study, run at one go on one thread. Tests must not change it."""
    out = tmp_path_factory.mktemp("reference")
    pexsbm("run", study, "--out", out, "--threads", 1)
    return out
