"""What a new user waits for: the one-off compilation, and then the first complete plan of the demo day."""

from __future__ import annotations

import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measuring import Targets
from tests.browser.harness import Server, Visitors, chromium, press, settle

_ROUNDS = 3  # each on a server that has just started
_COMPLETE_PLAN = """() => {
    const words = document.querySelector(".st-key-progress")?.textContent ?? "";
    return words.includes("best so far") && !words.includes("unserved");
}"""


def _seconds_to_prepare(cache: str, everything: bool) -> float:
    """In a new process, so with the time to import the libraries."""
    started, program = time.monotonic(), f"import solver; solver.prepare(everything={everything})"
    subprocess.run([sys.executable, "-c", program], env={**os.environ, "NUMBA_CACHE_DIR": cache}, check=True)
    return time.monotonic() - started


def _seconds_to_first_plan(cache: str) -> float:
    """From the click on Solve until the page shows the figures of a plan that serves everyone."""
    with tempfile.TemporaryDirectory() as home, chromium() as browser, Visitors(browser) as visitors:
        server = Server(Path(home), NUMBA_CACHE_DIR=cache)
        try:
            page = visitors.visit(server.url)
            press(page, "Plan this day")
            solve = page.get_by_role("button", name=re.compile("Solve$"))
            solve.wait_for()
            settle(page)
            page.wait_for_timeout(1000)  # a person looks before clicking
            started = time.monotonic()
            solve.click()
            page.wait_for_function(_COMPLETE_PLAN)
            return time.monotonic() - started
        finally:
            server.stop()


def main() -> int:
    targets = Targets()
    with tempfile.TemporaryDirectory() as cache:
        targets.at_most("Compiling for routes, s", _seconds_to_prepare(cache, everything=False), 30)
        targets.at_most("Compiling all the rest, s", _seconds_to_prepare(cache, everything=True), 60)
        waits = [_seconds_to_first_plan(cache) for _ in range(_ROUNDS)]
    print("From Solve to a first complete plan, s:", *(f"{seconds:.2f}" for seconds in waits))
    targets.at_most("Their median", statistics.median(waits), 2)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
