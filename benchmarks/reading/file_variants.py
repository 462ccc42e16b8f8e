"""Read the demo day in every format and with every habit, then time the reading of a large day.

python -m benchmarks.reading.file_variants
"""

from __future__ import annotations

import random
import sys
import time
from collections import Counter
from itertools import product

from benchmarks.inputs.file_forms import FORMATS, HABITS, Day, clean_day
from solver import Problem
from stowroute.reading import demos
from stowroute.reading.choices import Upload
from stowroute.reading.day import read_day

_OUTCOMES = ("same problem", "misread", "refused", "crashed")


def outcome(files: list[Upload], expected: Problem) -> str:
    try:
        problem = read_day(files, demos.DEMOS[demos.DEFAULT].choices, name=expected.name).problem
    except Exception:
        return "crashed"
    return "refused" if problem is None else "same problem" if problem == expected else "misread"


def large_day(customers: int, lines: int) -> Day:
    chance = random.Random(0)
    places = [
        [f"C{n}", f"{chance.uniform(52, 53):.5f}", f"{chance.uniform(-2, -1):.5f}", "", "09:00", "17:00"]
        for n in range(customers)
    ]
    header = ["customer_id", "latitude", "longitude", "type", "window_start", "window_end"]
    items = [
        [f"C{n % customers}", f"SKU{n}", *(f"{chance.uniform(30, 99):.1f}" for _ in range(4)), "1", "no"]
        for n in range(lines)
    ]
    return {
        "customers": [header, ["D", "52.5", "-1.5", "depot", "", ""], *places],
        "items": [
            ["customer_id", "item_id", "length", "width", "height", "weight", "qty", "fragile"],
            *items,
        ],
    }


def main() -> int:
    day, expected = clean_day(demos.DEFAULT), demos.load()
    counts: Counter[str] = Counter()
    for (form, save), (habit, change) in product(FORMATS.items(), HABITS.items()):
        counts[found := outcome(save(change(day)), expected)] += 1
        if found != "same problem":
            print(f"{found}: {form}; {habit}")
    print(
        f"{len(FORMATS)} formats × {len(HABITS)} habits: {', '.join(f'{counts[o]} {o}' for o in _OUTCOMES)}"
    )
    large = large_day(1_000, 10_000)
    for form in ("CSV", "xlsx workbook"):
        files = FORMATS[form](large)
        started = time.perf_counter()
        problem = read_day(files, demos.DEMOS[demos.DEFAULT].choices).problem
        print(f"1,000 customers and 10,000 lines as {form}: {time.perf_counter() - started:.2f} s")
        counts["refused"] += problem is None
    return int(counts["same problem"] < counts.total())


if __name__ == "__main__":
    sys.exit(main())
