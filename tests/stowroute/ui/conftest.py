import pytest
from streamlit.runtime.pages_manager import PagesManager
from streamlit.testing.v1 import app_test

from stowroute.hosting import visitors


@pytest.fixture(autouse=True)
def behind_the_middleware(monkeypatch):
    """AppTest has no server, and without its middleware the app shows nothing."""
    monkeypatch.setattr(visitors, "local_address", lambda headers: "127.0.0.1")


@pytest.fixture
def pages_run_inside_the_app(monkeypatch):
    """AppTest forgets st.navigation between runs, and would run each page without app.py around it."""
    monkeypatch.setattr(PagesManager, "uses_pages_directory", False)
    # It resets the flag on the class that it knows, so it gets one whose flag nothing reads.
    monkeypatch.setattr(app_test, "PagesManager", type("Pages", (PagesManager,), {}))
