"""The real app in a real browser: `server` is running on loopback, and `page` has it open."""

import os

import pytest

from tests.browser.harness import Server, Visitors, chromium, find_chromium


@pytest.fixture(scope="module")
def browser():
    """Not for the whole run: while Playwright is open, it holds the thread's event loop."""
    if find_chromium() is None:
        message = "Chromium is not installed, so the browser tests cannot run"
        if os.environ.get("CI"):
            pytest.fail(message)
        pytest.skip(message)
    with chromium() as running:
        yield running


@pytest.fixture
def start_server(browser, tmp_path):
    """Start the app; keywords are environment variables. A test's servers share their scenarios."""
    started = []

    def start(*, warm=False, **environment):
        started.append(Server(tmp_path / "home", warm=warm, **environment))
        return started[-1]

    yield start
    for server in started:
        server.stop()


@pytest.fixture
def server(start_server):
    return start_server()


@pytest.fixture
def visitors(browser):
    with Visitors(browser) as everyone:
        yield everyone


@pytest.fixture
def visit(visitors):
    """Open an address as a new visitor, with cookies of their own and no way out of loopback."""
    return visitors.visit


@pytest.fixture
def page(server, visit):
    return visit(server.url)
