"""The fewest trucks against py3dbp: the first Martello instance of each group, in all six rotations."""

from __future__ import annotations

import sys
import time
from functools import partial
from statistics import fmean

import py3dbp

from benchmarks.inputs import martello
from benchmarks.loading.fewest_trucks import Outcome, timed_load
from benchmarks.measuring import Targets, side_by_side
from benchmarks.public_data import parser_for
from solver import Problem, Rotation


def _peer(problem: Problem) -> tuple[int, float]:
    """py3dbp's trucks and seconds. It fills the bins that it is given, so it gets one at a time."""
    started, truck, trucks = time.monotonic(), problem.fleet[0], 0
    left = {item.id: item for item in problem.customers[0].items}
    while left:
        packer, trucks = py3dbp.Packer(), trucks + 1
        packer.add_bin(py3dbp.Bin("bin", truck.length, truck.width, truck.height, 1))
        for item in left.values():
            packer.add_item(py3dbp.Item(item.id, item.length, item.width, item.height, 0))
        packer.pack(bigger_first=True)
        for packed in packer.bins[0].items:
            del left[packed.name]
    return trucks, time.monotonic() - started


def _measure(time_limit: float, seed: int, problem: Problem) -> tuple[int, float, Outcome, Outcome]:
    """The peer; then ours with the peer's time, and with `time_limit`."""
    trucks, seconds = _peer(problem)
    ours = partial(timed_load, problem, seed=seed)
    return trucks, seconds, ours(time_limit=seconds), ours(time_limit=time_limit)


def main() -> int:
    parser = parser_for(__doc__, data=False, jobs=True)
    parser.add_argument("--time-limit", type=float, default=5.0, help="per instance")
    args = parser.parse_args()
    problems = [group[0] for group in martello.groups(Rotation.ANY).values()]
    theirs, seconds, level, patient = zip(
        *side_by_side(partial(_measure, args.time_limit, args.seed), problems, args.jobs), strict=True
    )
    print(f"py3dbp: {sum(theirs)} trucks, {fmean(seconds):.2f} s on average")
    for label, ours in (("py3dbp's time", level), (f"{args.time_limit:g} s", patient)):
        trucks, spent = sum(each.trucks for each in ours), fmean(each.seconds for each in ours)
        fewer = sum(each.trucks < peer for each, peer in zip(ours, theirs, strict=True))
        more = sum(each.trucks > peer for each, peer in zip(ours, theirs, strict=True))
        print(f"Stowroute, given {label}: {trucks} trucks, {spent:.2f} s; fewer on {fewer}, more on {more}")
    print(f"Lower bound: {sum(each.lower_bound for each in patient):g} trucks")
    targets = Targets()
    targets.at_most("Ratio of trucks in the same time", sum(each.trucks for each in level) / sum(theirs), 1)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
