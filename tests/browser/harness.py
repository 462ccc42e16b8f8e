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
from weakref import WeakKeyDictionary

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
_NO_WARM_UP = "from stowroute.jobs import QUEUE; QUEUE.warm_up = lambda: None; "

_RUNS: WeakKeyDictionary[Page, _Runs] = WeakKeyDictionary()
_NEXT_FRAME = "() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
_IS_AT_REST = """async () => {
  const nextFrame = NEXT_FRAME;
  const all = (selector) => [...document.querySelectorAll(selector)];
  const place = () => JSON.stringify(all(".stMainBlockContainer")[0]?.getBoundingClientRect());
  await nextFrame(); // widgets have sent their values by then
  const before = place();
  await nextFrame();
  return (
    all("[data-test-script-state=notRunning]").length > 0 &&
    all("[data-stale=true]").length === 0 &&
    !all("[data-testid=stSkeleton]").some((placeholder) => placeholder.checkVisibility()) &&
    !all("details").some((expander) => expander.getAnimations().length) &&
    place() === before
  );
}""".replace("NEXT_FRAME", _NEXT_FRAME)
_SCROLL_TO = """(element) => {
  const isUnderMenu = window === top && element.getBoundingClientRect().top < 64;
  isUnderMenu ? element.scrollIntoView({ block: "center" }) : element.scrollIntoViewIfNeeded();
}"""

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
    """`stowroute app` on a free loopback port. Unless `warm`, it loads the solver only for its first job."""

    def __init__(self, home: Path, port: int = 0, *, warm: bool = True, **environment: str) -> None:
        with socket.create_server(("127.0.0.1", port)) as probe:
            port = probe.getsockname()[1]
        self.port, self.url = port, f"http://127.0.0.1:{port}"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("STOWROUTE_")}
        script = ("" if warm else _NO_WARM_UP) + "from stowroute.cli import main; main()"
        command = ["-c", script, "app", "--no-browser", f"--port={port}"]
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

    def visit(self, url: str, *, offline: bool = False, touch: bool = False) -> Page:
        context = self._browser.new_context(
            viewport={"width": 1366, "height": 900}, offline=offline, has_touch=touch
        )
        self.callback(context.close)
        context.set_default_timeout(PATIENCE_MS)
        context.route(_BEYOND_LOOPBACK, lambda route: self._block(route))
        page = context.new_page()
        page.on("websocket", lambda connection: _RUNS.update({page: _Runs(connection)}))
        page.goto(url)
        return page


class _Runs:
    """Whether the server owes an answer. The page shows that only once the run has begun."""

    def __init__(self, connection: WebSocket) -> None:
        self._owed: set[str] = set()  # a run's "request", "start" and "end", and the ids of fragments
        connection.on("framesent", lambda frame: self._sent(BackMsg.FromString(frame)))
        connection.on("framereceived", lambda frame: self._received(ForwardMsg.FromString(frame)))
        connection.on("close", lambda _: self._owed.clear())

    @property
    def are_answered(self) -> bool:
        return not self._owed

    def expect_request(self) -> None:
        self._owed.add("request")

    def _sent(self, message: BackMsg) -> None:
        if message.HasField("file_urls_request"):
            self.expect_request()  # it follows once the files have arrived
        elif message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            self._owed.discard("request")
            self._owed.add(message.rerun_script.fragment_id or "start")

    def _received(self, message: ForwardMsg) -> None:
        """The end of an earlier run, or of a timed fragment, answers nothing."""
        fragments = set(message.metadata.run.fragment_ids)
        if message.HasField("new_session") and not fragments:
            self._owed = (self._owed - {"start"}) | {"end"}
        elif message.HasField("script_finished"):
            if message.script_finished == ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY:
                self._owed -= fragments
            elif message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                self._owed &= {"request", "start"}


def settle(page: Page) -> None:
    """Wait until all input has been answered, and the page is drawn and still. Fail on a traceback."""

    def is_answered() -> bool:
        return page in _RUNS and _RUNS[page].are_answered

    deadline = time.monotonic() + PATIENCE_MS / 1000
    while not (is_answered() and page.evaluate(_IS_AT_REST) and is_answered()):
        assert time.monotonic() < deadline, "The page is never still." if is_answered() else "No answer."
        page.wait_for_timeout(20)
    assert not page.get_by_test_id("stException").all_inner_texts()


def reach(target: Locator) -> Locator:
    """Bring it into view on a page at rest.

    Playwright would scroll and click within one frame. The page hears of the scroll only in the next,
    and then closes the list that the click has opened.
    """
    settle(target.page)
    target.evaluate(_SCROLL_TO)
    settle(target.page)
    return target


def click(target: Locator, **options: Any) -> None:
    """While a run is under way, the widgets that it will replace still take clicks, which are then lost."""
    reach(target).click(**options)


def go_to(page: Page, title: str) -> None:
    """Choose a page from the menu."""
    settle(page)
    page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).click()
    expect(page).to_have_title(f"{title} · Stowroute")
    settle(page)


def open_tab(page: Page, title: str) -> None:
    click(page.get_by_role("tab", name=title))
    settle(page)


def choose(page: Page, label: str, option: str) -> None:
    click(page.get_by_role("combobox", name=label))
    page.get_by_role("option", name=option).click()
    settle(page)


def press(page: Page, label: str) -> None:
    """Click a button, whatever icon it has."""
    name = re.compile(rf"(^|\s){re.escape(label)}$")
    click(page.get_by_role("button", name=name).filter(visible=True).first)


def fill(page: Page, label: str, value: str) -> None:
    field = reach(page.get_by_label(label, exact=True))
    field.fill(value)
    field.blur()
    settle(page)


def download(page: Page, label: str, folder: Path) -> Path:
    with page.expect_download() as started:
        press(page, label)
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def drawn_routes(page: Page, which_map: int = 0) -> Locator:
    return page.locator(".routes-map").nth(which_map).locator("path.stow-route")


def drawn_load(page: Page) -> Locator:
    return page.locator(".st-key-load .gl-container canvas")


def headline(page: Page, label: str) -> Locator:
    figure = page.locator(".st-key-headline").get_by_test_id("stMetric").filter(has_text=label)
    return figure.get_by_test_id("stMetricValue")


def type_into(page: Page, row: int, column: int, text: str, *, confirm: bool = True) -> None:
    """The grid is a canvas, so the cell is reached with the keyboard."""
    grid = page.get_by_test_id("stDataFrame").filter(visible=True).first
    click(grid, position={"x": 60, "y": 52 + 35 * row})
    for key in (*["ArrowRight"] * column, "Enter"):
        page.evaluate(_NEXT_FRAME)
        page.keyboard.press(key)
    field = page.locator("#portal").locator("input, textarea")
    field.fill(text)
    if confirm:
        _RUNS[page].expect_request()  # the grid holds an edit back for a moment
        field.press("Enter")
        settle(page)


def upload(page: Page, **files: str) -> None:
    listed: Any = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": text.encode()}
        for name, text in files.items()
    ]
    settle(page)
    page.locator("input[type=file][multiple]").first.set_input_files(listed)
    settle(page)


def uploader(page: Page, label: str) -> Locator:
    """By its label, since a position would mean another one until the page has drawn them all."""
    return page.get_by_label(label, exact=True).locator("input[type=file]")
