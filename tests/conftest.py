import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

_MAIN = sys.modules["__main__"]


@pytest.fixture(scope="session")
def shared():
    """The folder of public benchmark data, which is not part of this repository."""
    folder = Path(os.environ.get("STOWROUTE_SHARED", Path(__file__).parents[2] / "shared"))
    if not (folder / "benchmarks").is_dir():
        pytest.skip("the public benchmark data is absent; STOWROUTE_SHARED names its folder")
    return folder


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    """No test touches the user's own scenarios."""
    monkeypatch.setenv("STOWROUTE_HOME", str(tmp_path / "home"))


@pytest.fixture(autouse=True)
def own_main_module():
    """Streamlit leaves the app as the main module, which a spawned Dask worker would run again."""
    sys.modules["__main__"] = _MAIN
