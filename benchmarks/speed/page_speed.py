"""How long a planner waits on changing page or truck, with a solved plan of 200 stops and 2,000 boxes.

    python -m benchmarks.speed.page_speed

Each time runs from the click until the server has finished and the browser has drawn the map and the load.
"""

from __future__ import annotations

import argparse
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from playwright.sync_api import Page

import solver
from benchmarks.inputs.generated_day import generated_day
from stowroute.common.result import Settings
from stowroute.store import Store
from stowroute.views import style
from tests.browser.harness import Server, Visitors, chromium, settle

TARGET_SECONDS = 1.0
_PAGES = ("Plan", "Routes", "What if", "Compare", "Sensitivity", "Scenarios", "Orders")

# Watched from inside the browser, since polling from outside would add its own delay.
_DRAWN = """([title, maps, truck, colour]) => {
    const one = (selector) => document.querySelector(selector);
    const frames = [...document.querySelectorAll("iframe, [data-testid=stBidiComponentIsolated]")]
        .map((frame) => frame.contentDocument ?? frame.shadowRoot);
    const highlighted = `path.stow-route[stroke="${colour}"][stroke-width="4.5"]`;
    const load = one(".st-key-load .js-plotly-plot")?._fullLayout;
    return one("h1")?.textContent === title
        && one("[data-test-script-state=notRunning]") && !one("[data-stale=true]")
        && frames.filter((frame) => frame?.querySelector(".stow-depot")).length === maps
        && (truck === null || (frames.some((frame) => frame?.querySelector(highlighted))
            && load?.meta === `truck ${truck + 1}` && load.scene?._scene?.glplot));
}"""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for solving the day")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        trucks = _save_solved_day(Path(folder), options.time_limit)
        first, later = _measure(Path(folder), trucks, options.rounds)
    print("| Change to | First time (s) | Then: median (s) | Slowest (s) |\n| --- | --- | --- | --- |")
    for name, times in later.items():
        print(f"| {name} | {first[name]:.2f} | {statistics.median(times):.2f} | {max(times):.2f} |")
    return int(any(statistics.median(times) >= TARGET_SECONDS for times in later.values()))


def _save_solved_day(home: Path, time_limit: float) -> int:
    problem, store = generated_day(200, 2000, 0), Store(home / "scenarios.sqlite3")
    plan = solver.solve(problem, time_limit=time_limit)
    for name in ("Generated day", "The same, to compare with"):
        store.add(name, problem, Settings(time_limit=time_limit), plan)
    stops, boxes = (sum(len(getattr(truck, part)) for truck in plan.trucks) for part in ("stops", "boxes"))
    print(f"{stops} stops and {boxes} boxes on {len(plan.trucks)} trucks")
    return len(plan.trucks)


def _measure(home: Path, trucks: int, rounds: int) -> tuple[dict[str, float], dict[str, list[float]]]:
    """The first round is kept apart: in it the server imports its libraries and the browser loads Plotly."""
    server, times = Server(home), defaultdict(list)
    try:
        with chromium() as browser, Visitors(browser) as visitors:
            page = visitors.visit(server.url)
            _wait_for(page, "Orders")
            for number in range(rounds + 1):
                for name, seconds in _round(page, number % trucks, (number + 1) % trucks):
                    times[name].append(seconds)
    finally:
        server.stop()
    return {name: each[0] for name, each in times.items()}, {name: each[1:] for name, each in times.items()}


def _round(page: Page, chosen: int, truck: int) -> Iterator[tuple[str, float]]:
    """Routes opens with the truck that was `chosen` last, and then shows the other."""
    for title in _PAGES:
        link = page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True)
        yield title, _timed(page, partial(link.dispatch_event, "click"), title, chosen)
        if title == "Routes":
            yield "Another truck", _timed(page, _truck_choice(page, truck), title, truck)


def _truck_choice(page: Page, truck: int) -> Callable[[], None]:
    if (menu := page.get_by_role("combobox", name="Truck")).count():
        menu.click()
        return page.get_by_role("option", name=f"Truck {truck + 1} ").click
    return page.get_by_role("radio", name=f"Truck {truck + 1}").first.click


def _timed(page: Page, click: Callable[[], None], title: str, truck: int) -> float:
    page.wait_for_timeout(1000)  # a person looks before clicking again
    start = time.perf_counter()
    click()
    _wait_for(page, title, truck)
    seconds = time.perf_counter() - start
    settle(page)
    return seconds


def _wait_for(page: Page, title: str, truck: int = 0) -> None:
    maps = {"Orders": 1, "Routes": 1, "Compare": 2}.get(title, 0)
    page.wait_for_function(
        _DRAWN, arg=[title, maps, truck if title == "Routes" else None, style.truck_colour(truck)]
    )


if __name__ == "__main__":
    sys.exit(main())
