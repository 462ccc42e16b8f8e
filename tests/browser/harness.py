"""Run the app and drive it, for the browser tests and the page-speed benchmark."""

from __future__ import annotations

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any
from weakref import WeakSet

import httpx
from playwright.sync_api import Browser, Locator, Page, Route, WebSocket, expect, sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from stowroute.common.paths import APP_ROOT

PATIENCE_MS = 60_000
COMPILING_MS = 300_000  # the first solve on a new machine waits for the compiler

_BEYOND_LOOPBACK = re.compile(r"^(?!http://(127\.0\.0\.1|depot\.test):\d+/|file:|data:|blob:|about:)")
_FLAGS = [
    "--use-angle=swiftshader",  # WebGL without a graphics card
    "--enable-unsafe-swiftshader",
    "--disable-gpu-compositing",  # or the whole page is drawn through that slow emulation too
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--no-proxy-server",
    "--host-resolver-rules=MAP depot.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

_AWAITING_RUN: WeakSet[Page] = WeakSet()

expect.set_options(timeout=PATIENCE_MS)


def find_chromium() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_FLAGS)
        yield browser
        browser.close()


class Server:
    """`stowroute app` on a free loopback port."""

    def __init__(self, home: Path, port: int = 0, **environment: str) -> None:
        with socket.create_server(("127.0.0.1", port)) as probe:
            port = probe.getsockname()[1]
        self.port, self.url = port, f"http://127.0.0.1:{port}"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("STOWROUTE_")}
        command = ["-c", "from stowroute.cli import main; main()", "app", "--no-browser", f"--port={port}"]
        self.process = subprocess.Popen(
            [sys.executable, *command],
            cwd=APP_ROOT,
            env={**inherited, "STOWROUTE_HOME": str(home), **environment},
        )
        self._wait_until_serving()

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()

    def _wait_until_serving(self) -> None:
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                if httpx.get(f"{self.url}/_stcore/health", trust_env=False).is_success:
                    return
            except httpx.TransportError:
                pass
            time.sleep(0.1)
        self.stop()
        raise RuntimeError("The app did not start.")


class Visitors(ExitStack):
    def __init__(self, browser: Browser) -> None:
        super().__init__()
        self._browser = browser
        self.blocked: list[str] = []  # the addresses beyond loopback that a page asked for

    def _block(self, route: Route) -> None:
        self.blocked.append(route.request.url)
        route.abort()

    def visit(self, url: str, *, offline: bool = False) -> Page:
        context = self._browser.new_context(viewport={"width": 1366, "height": 900}, offline=offline)
        self.callback(context.close)
        context.set_default_timeout(PATIENCE_MS)
        context.route(_BEYOND_LOOPBACK, lambda route: self._block(route))
        page = context.new_page()
        page.on("websocket", lambda connection: _follow_runs(page, connection))
        page.goto(url)
        return page


def _follow_runs(page: Page, connection: WebSocket) -> None:
    """The page shows that its script runs only once the server says so, which is too late to wait for."""

    def sent(frame: bytes | str) -> None:
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            _AWAITING_RUN.add(page)

    def received(frame: bytes | str) -> None:
        message = ForwardMsg.FromString(frame)
        is_cut_short = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
        if message.HasField("script_finished") and not is_cut_short:
            _AWAITING_RUN.discard(page)

    connection.on("framesent", sent)
    connection.on("framereceived", received)
    connection.on("close", lambda _: _AWAITING_RUN.discard(page))


def settle(page: Page) -> None:
    """Wait until all input has been answered and the page drawn, and fail if it shows a traceback."""
    page.evaluate(
        "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
    )  # widgets send by then
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while page in _AWAITING_RUN:
        assert time.monotonic() < deadline, "The app did not answer."
        page.wait_for_timeout(20)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    expect(page.locator("[data-stale=true]")).to_have_count(0)
    assert not page.get_by_test_id("stException").all_inner_texts()


def go_to(page: Page, title: str) -> None:
    """Choose a page from the menu."""
    page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).click()
    expect(page).to_have_title(f"{title} · Stowroute")
    settle(page)


def press(page: Page, label: str) -> None:
    """Click a button, whatever icon it has."""
    name = re.compile(rf"(^|\s){re.escape(label)}$")
    settle(page)
    page.get_by_role("button", name=name).filter(visible=True).first.click()


def fill(page: Page, label: str, value: str) -> None:
    settle(page)
    field = page.get_by_label(label, exact=True)
    field.fill(value)
    field.blur()
    settle(page)


def download(page: Page, label: str, folder: Path) -> Path:
    with page.expect_download() as started:
        press(page, label)
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def drawn_routes(page: Page, which_map: int = 0) -> Locator:
    return page.locator("iframe").nth(which_map).content_frame.locator("path.stow-route")


def drawn_load(page: Page) -> Locator:
    return page.locator(".st-key-load .gl-container canvas")


def headline(page: Page, label: str) -> Locator:
    figure = page.locator(".st-key-headline").get_by_test_id("stMetric").filter(has_text=label)
    return figure.get_by_test_id("stMetricValue")


def type_into(page: Page, row: int, column: int, text: str, *, confirm: bool = True) -> None:
    """The grid is a canvas, so the cell is reached with the keyboard."""
    grid = page.get_by_test_id("stDataFrame").filter(visible=True).first
    grid.scroll_into_view_if_needed()
    grid.click(position={"x": 60, "y": 52 + 35 * row})
    for _ in range(column):
        page.wait_for_timeout(100)
        page.keyboard.press("ArrowRight")
    page.wait_for_timeout(100)
    page.keyboard.press("Enter")
    field = page.locator("#portal").locator("input, textarea")
    field.fill(text)
    if confirm:
        field.press("Enter")


def upload(page: Page, **files: str) -> None:
    listed: Any = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
        for name, text in files.items()
    ]
    page.locator("input[type=file][multiple]").first.set_input_files(listed)


def uploader(page: Page, label: str) -> Locator:
    """By its label, since a position would mean another one until the page has drawn them all."""
    return page.get_by_label(label, exact=True).locator("input[type=file]")
