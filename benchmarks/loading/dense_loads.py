"""How full one truck gets: Bischoff and Ratcliff's containers, and vans of mixed parcels for eight stops."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from statistics import fmean

import solver
from benchmarks.inputs.parcels import parcel_day
from benchmarks.measuring import Targets
from solver import Item, Problem, Rotation, Rules, Vehicle

_CLASSES, _PROBLEMS, _TUNED_ON = range(1, 16), 4, 2
_ROTATIONS = {1: Rotation.UPRIGHT, 2: Rotation.SIDE, 3: Rotation.ANY}  # by the sides that may stand vertical
_FILLS = (0.66, 0.70, 0.72, 0.74, 0.76, 0.78, 0.80)


def containers(path: Path, rules: Rules) -> Iterator[Problem]:
    numbers = map(int, path.read_text().split())
    for _ in range(next(numbers)):
        _, _, length, width, height, kinds = islice(numbers, 6)
        items = []
        for _ in range(kinds):
            name, *sides, count = islice(numbers, 8)
            (a, _), (b, _), (c, _) = sorted(
                zip(sides[::2], sides[1::2], strict=True), key=lambda side: side[1]
            )
            rotation = _ROTATIONS[sum(sides[1::2])]
            items.append(Item(id=str(name), length=a, width=b, height=c, quantity=count, rotation=rotation))
        container = Vehicle(name="Container", length=length, width=width, height=height, count=1)
        yield Problem.for_loading({"": items}, [container], rules=rules)


def _bischoff(folder: Path, support: bool, seconds: float, targets: Targets) -> None:
    fills = []
    for number in _CLASSES:
        row = []
        for problem in islice(
            containers(folder / f"BR{number}.txt", Rules(support=support, min_support=1)), _PROBLEMS
        ):
            (truck,) = solver.load(problem, time_limit=seconds).trucks  # raises if it breaks a rule
            row.append(100 * sum(box.volume for box in truck.boxes) / problem.fleet[0].volume)
        print(f"BR{number:<3}", *(f"{fill:7.2f}" for fill in row), flush=True)
        fills.append(row)
    print(f"Tuned on: {fmean(fill for row in fills for fill in row[:_TUNED_ON]):.2f}")
    print(f"Kept apart: {fmean(fill for row in fills for fill in row[_TUNED_ON:]):.2f}")
    targets.at_least("Mean fill, %", fmean(map(fmean, fills)), 92.2 if support else 95)


def _vans(seeds: range, seconds: float, targets: Targets) -> None:
    fullest = 0.0
    for fill in _FILLS:
        loaded = sum(not solver.solve(parcel_day(fill, seed), time_limit=seconds).unserved for seed in seeds)
        print(f"{fill:.0%} full: {loaded} of {len(seeds)} load", flush=True)
        if 2 * loaded <= len(seeds):
            break
        fullest = fill
    targets.at_least("Fill at which most vans load, %", 100 * fullest, 78)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=["bischoff", "bischoff-supported", "vans"])
    parser.add_argument("folder", type=Path, nargs="?", default=Path(), help="with BR1.txt to BR15.txt")
    parser.add_argument("--time-limit", type=float)
    args, targets = parser.parse_args(), Targets()
    if args.family == "vans":
        _vans(range(10, 15), args.time_limit or 10, targets)
    else:
        _bischoff(args.folder, args.family != "bischoff", args.time_limit or 5, targets)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
