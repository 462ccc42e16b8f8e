"""What a new user waits for: a first plan with nothing compiled, the full search, and a later command."""

from __future__ import annotations

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measuring import Targets
from stowroute.common.paths import APP_ROOT
from stowroute.reading import demos
from tests.browser.harness import Server, Visitors, chromium, press, settle

_ROUNDS = 3  # each on a server that has just started
_COMPLETE_PLAN = """() => {
    const words = document.querySelector(".st-key-progress")?.textContent ?? "";
    return words.includes("best so far") && !words.includes("unserved");
}"""
_SMALL_DAY = "data/small/customers.csv", "data/small/items.csv"
_UNTIL_A_PLAN = f"""
import os, warnings, stowroute
warnings.simplefilter("ignore")
problem = stowroute.read(*{_SMALL_DAY}, fleet="data/small/fleet.csv")
stowroute.solve(problem, on_progress=lambda now: now.plan and not now.plan.unserved and os._exit(0))
"""
_PREPARE = "import solver; solver.prepare(everything={})"
_COMMAND_SECONDS = 2


def _seconds(cache: str, *arguments: str, clone: Path = APP_ROOT) -> float:
    """Of a new Python process, so with the time to import the libraries."""
    started, environment = time.monotonic(), os.environ | {"NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(clone)}
    subprocess.run([sys.executable, *arguments], env=environment, cwd=clone, check=True, capture_output=True)
    return time.monotonic() - started


def _added_by_the_command(cache: str) -> float:
    """On a day that uses all its time."""
    files = "data/appliances/customers.csv", "data/appliances/items.csv", "--fleet=data/appliances/fleet.csv"
    options = f"--time-limit={_COMMAND_SECONDS}", f"--out={cache}/plan.json"
    return _seconds(cache, "-m", "stowroute.cli", "solve", *files, *options) - _COMMAND_SECONDS


def _seconds_to_first_plan(cache: str, demo: str = demos.DEFAULT) -> float:
    """From the click on Solve until the page shows the figures of a plan that serves everyone."""
    with tempfile.TemporaryDirectory() as home, chromium() as browser, Visitors(browser) as visitors:
        server = Server(Path(home), NUMBA_CACHE_DIR=cache)
        try:
            page = visitors.visit(server.url)
            if demo != demos.DEFAULT:
                settle(page)
                page.get_by_text(demos.DEMOS[demo].title).click()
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
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--beside", type=Path, metavar="CLONE", help="of another commit, whose compiling is timed too"
    )
    other, targets = parser.parse_args().beside, Targets()
    with tempfile.TemporaryDirectory() as cache:
        targets.at_most("Compiling for routes, s", own := _seconds(cache, "-c", _PREPARE.format(False)), 30)
        if other:
            theirs = _seconds(f"{cache}/other", "-c", _PREPARE.format(False), clone=other)
            targets.at_most(f"As a share of the other's {theirs:.1f} s", own / theirs, 0.6)
        targets.at_most("Compiling all the rest, s", _seconds(cache, "-c", _PREPARE.format(True)), 60)
        added = statistics.median(_added_by_the_command(cache) for _ in range(_ROUNDS))
        targets.at_most("What a command adds to its time limit, s", added, 1)
        waits = [_seconds_to_first_plan(cache) for _ in range(_ROUNDS)]
    print("Once compiled, from Solve to a first complete plan, s:", *(f"{seconds:.2f}" for seconds in waits))
    targets.at_most("Their median", statistics.median(waits), 2)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        waited = _seconds(f"{empty}/library", "-c", _UNTIL_A_PLAN)
        targets.at_most("With nothing compiled, a script's first plan, s", waited, 5)
        targets.at_most(
            "The same in the app, from Solve", _seconds_to_first_plan(f"{empty}/small", "small"), 5
        )
        print(f"And for the first demo day: {_seconds_to_first_plan(f'{empty}/app'):.1f}")
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
