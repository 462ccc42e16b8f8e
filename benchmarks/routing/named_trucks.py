"""A furniture day of 600 stops on 160 trucks with a row each: a very short search against a longer one."""

from __future__ import annotations

import argparse
import random
import sys
from dataclasses import replace

import solver
from benchmarks.inputs.furniture_day import furniture_day
from benchmarks.measuring import Targets
from benchmarks.routing.routes import timed_solve
from stowroute.common.result import Settings

_STOPS, _TRUCKS, _SHORT, _LONG = 600, 160, 2, 20


def with_named_trucks(day: solver.Problem, count: int, seed: int, are_equal: bool) -> solver.Problem:
    """Unequal ones are up to 20 cm longer and 4 cm higher, and take up to 150 kg more."""
    draw, (truck,), spread = random.Random(seed), day.fleet, not are_equal
    fleet = (
        replace(
            truck,
            name=f"Truck {number}",
            plate=f"AB {number}",
            length=truck.length + (draw.randint(0, 200) if spread else 0),
            height=truck.height + (draw.randint(0, 40) if spread else 0),
            payload=truck.payload + (draw.randint(0, 150) if spread else 0),
        )
        for number in range(1, count + 1)
    )
    return replace(day, fleet=tuple(fleet))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2, help="of the day; the search was tuned on 1")
    seed, targets = parser.parse_args().seed, Targets()
    for are_equal in (True, False):
        day = with_named_trucks(furniture_day(_STOPS, seed), _TRUCKS, seed, are_equal)
        short, long = (timed_solve(day, Settings(time_limit=seconds)) for seconds in (_SHORT, _LONG))
        print(f"{'Equal' if are_equal else 'Unequal'} trucks: {long.result.plan.cost:,.0f} at {_LONG} s")
        targets.at_most(f"  Unserved at {_SHORT} s", len(short.result.plan.unserved), 0)
        targets.at_most("  Seconds", short.seconds, _SHORT + 0.5)
        targets.at_most("  Dearer, %", 100 * (short.result.plan.cost / long.result.plan.cost - 1), 8)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
