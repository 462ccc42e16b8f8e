"""How long a dispatcher waits on the board, with a solved plan of 200 stops and 2,000 boxes.

    python -m benchmarks.speed.board

Seeded stops are dragged with the mouse, each to the cheapest other truck that can take it. The hints count
from the press until every row has one, and a drop from the release until the board shows the new plan.
Both are timed in the browser, to the frame that draws them.
"""

from __future__ import annotations

import argparse
import random
import statistics
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from playwright.sync_api import Locator, Page, expect

import solver
from benchmarks.inputs.generated_day import generated_day
from stowroute.common.result import Settings
from stowroute.store import Store
from tests.browser.harness import Server, Visitors, chromium, press, reach, settle

TARGETS = {"The hints": 0.5, "A drop": 1.0}  # seconds, for the median

_WATCH = """(board) => {
    const times = (window.times = {});
    const page = () => document.querySelector("[data-test-script-state=notRunning]");
    for (const event of ["pointerdown", "pointerup"]) {
        board.addEventListener(event, () => (times[event] ??= performance.now()), { capture: true });
    }
    const first = board.querySelector(".row");
    const steps = [
        ["The hints", "pointerdown", () => !board.querySelector(".truck:not([data-verdict])")],
        ["A drop", "pointerup", () => !first.isConnected],
        ["The whole page after it", "pointerup", page],
    ];
    window.seconds = {};
    (function look() {
        const [name, since, isDone] = steps[0];
        if (times[since] && isDone()) {
            window.seconds[name] = (performance.now() - times[since]) / 1000;
            steps.shift();
        }
        if (steps.length) requestAnimationFrame(look);
    })();
}"""
_RANK = """(offers) => {
    const cost = (offer) => parseFloat(offer.textContent.replace("−", "-").replace(/[^-.\\d]/g, "")) || 0;
    const isOwn = (offer) => Boolean(offer.closest(".row").querySelector("[aria-pressed=true]"));
    const order = (a, b) => isOwn(a) - isOwn(b) || cost(a) - cost(b);
    return offers.indexOf(offers.toSorted(order)[0]);
}"""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--moves", type=int, default=15)
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for solving the day")
    options = parser.parse_args()
    problem = generated_day(200, 2000, 0)
    plan = solver.solve(problem, time_limit=options.time_limit)
    print(f"{sum(len(trip.stops) for trip in plan.trucks)} stops on {len(plan.trucks)} trucks")
    with tempfile.TemporaryDirectory() as folder:
        Store(Path(folder) / "scenarios.sqlite3").add("Generated day", problem, Settings(), plan)
        times = _measure(Path(folder), options.moves)
    print("| Waiting for | First (s) | Then: median (s) | Slowest (s) | Target (s) |")
    print("| --- | --- | --- | --- | --- |")
    for name, (first, *later) in times.items():
        figures = f"{first:.2f} | {statistics.median(later):.2f} | {max(later):.2f}"
        print(f"| {name} | {figures} | {TARGETS.get(name, '')} |")
    return int(any(statistics.median(times[name][1:]) >= target for name, target in TARGETS.items()))


def _measure(home: Path, moves: int) -> dict[str, list[float]]:
    """The first move is kept apart, since the server may still be loading the packer."""
    server, draw, times = Server(home), random.Random(0), defaultdict(list)
    try:
        with chromium() as browser, Visitors(browser) as visitors:
            page = visitors.visit(f"{server.url}/routes")
            stops = page.locator(".truck .stop")
            expect(stops.first).to_be_visible()
            for _ in range(moves + 1):
                for name, seconds in _move(page, stops.nth(draw.randrange(stops.count()))).items():
                    times[name].append(seconds)
                press(page, "Undo")
                settle(page)
    finally:
        server.stop()
    return times


def _move(page: Page, stop: Locator) -> dict[str, float]:
    x, y = _middle(reach(stop))
    page.wait_for_timeout(1000)  # a person looks first
    page.locator(".board").evaluate(_WATCH)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 12, y)
    page.wait_for_function("'The hints' in window.seconds")
    page.mouse.move(*_centre(page.locator(".board .scroller")))  # near an edge, the board keeps scrolling
    page.wait_for_timeout(700)  # and reads the hints
    offers = page.locator(".offer.yes")
    offer = offers.nth(offers.evaluate_all(_RANK))
    page.mouse.move(*_middle(offer), steps=3)
    page.mouse.up()
    page.wait_for_function("'The whole page after it' in window.seconds")
    seconds: dict[str, float] = page.evaluate("window.seconds")
    return seconds


def _middle(element: Locator) -> tuple[float, float]:
    """Away from the board's edges, where a drag would scroll it."""
    element.evaluate(
        """(element) => {
            const scroller = element.closest(".scroller");
            const [inner, outer] = [element, scroller ?? element].map((each) => each.getBoundingClientRect());
            scroller?.scrollBy(inner.x - outer.x - outer.width / 2, inner.y - outer.y - outer.height / 2);
        }"""
    )
    return _centre(element)


def _centre(element: Locator) -> tuple[float, float]:
    box = element.bounding_box()
    assert box is not None
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


if __name__ == "__main__":
    sys.exit(main())
