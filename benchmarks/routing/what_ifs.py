"""Seeded what-ifs of known direction on the demo days: does any show the wrong sign?"""

from __future__ import annotations

import argparse
import random
import sys
from collections.abc import Callable
from dataclasses import replace
from itertools import cycle, product
from statistics import fmean

import solver
from benchmarks.inputs.named_days import named_day
from benchmarks.measuring import Targets
from solver import Problem, Vehicle
from stowroute.common.result import Result, Settings
from stowroute.common.what_if_effect import HARDER, LOOSER, SAME
from stowroute.scenarios.fair_comparison import WhatIf, only_orders_differ, solve_fairly
from stowroute.scenarios.what_if import with_wider_windows

_FIRST_SOLVES = (1, 3, 10)
_CENT = 0.005


def _late_order(day: Problem, draw: random.Random) -> Problem:
    """One small box, next door to a customer: it fits into an existing trip if any order does."""
    near = draw.choice(day.customers)
    box = solver.Item(id="parcel", length=300, width=200, height=150, weight=3)
    return replace(
        day, customers=(*day.customers, solver.Customer(id="late", x=near.x + 0.002, y=near.y, items=(box,)))
    )


def _large_order(day: Problem, draw: random.Random) -> Problem:
    like, near = draw.sample(day.customers, 2)
    return replace(day, customers=(*day.customers, replace(like, id="late", x=near.x, y=near.y + 0.01)))


def _cancelled(day: Problem, draw: random.Random) -> Problem:
    gone = draw.choice(day.customers)
    return replace(day, customers=tuple(customer for customer in day.customers if customer is not gone))


def _fleet(change: Callable[[Vehicle, float], Vehicle]) -> Callable[[Problem, random.Random], Problem]:
    return lambda day, draw: replace(
        day, fleet=tuple(change(kind, draw.uniform(0.02, 0.1)) for kind in day.fleet)
    )


_CHANGES: dict[str, tuple[str, Callable[[Problem, random.Random], Problem]]] = {
    "nothing": (SAME, lambda day, _: day),
    "a small order": (HARDER, _late_order),
    "a large order": (HARDER, _large_order),
    "less payload": (HARDER, _fleet(lambda kind, share: replace(kind, payload=kind.payload * (1 - share)))),
    "slower roads": (
        HARDER,
        lambda day, _: replace(day, travel=replace(day.travel, speed=0.95 * day.travel.speed)),
    ),
    "a cancelled order": (LOOSER, _cancelled),
    "more payload": (LOOSER, _fleet(lambda kind, share: replace(kind, payload=kind.payload * (1 + share)))),
    "wider windows": (LOOSER, lambda day, _: replace(day, customers=with_wider_windows(day.customers, 30))),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=50)
    parser.add_argument("--days", nargs="+", default=["appliances", "groceries", "depots"])
    args, targets = parser.parse_args(), Targets()
    bases = [
        Result(day, solver.solve(day, time_limit=seconds), Settings(time_limit=seconds))
        for day, seconds in product(map(named_day, args.days), _FIRST_SOLVES)
    ]
    wrong = held_at_zero = moved = 0
    premiums = []
    for seed, base, (name, (way, change)) in zip(range(args.count), cycle(bases), cycle(_CHANGES.items())):
        changed = change(base.problem, random.Random(seed))
        steady = only_orders_differ(base.problem, changed)
        asked = WhatIf(
            base=base, against="", changed=changed, settings=replace(base.settings, seed=seed), steady=steady
        )
        account = solve_fairly(asked).account
        effect, found = account.effect, account.free.less(account.improved)
        sign = effect.unserved or (effect.cost if abs(effect.cost) > _CENT else 0)
        wrong += sign > 0 if way == LOOSER else sign < 0 if way == HARDER else sign != 0
        held_at_zero += abs(found.cost - effect.cost) > _CENT
        if name == "a small order":
            moved += account.moved
        premiums += [100 * (account.steady.cost / account.free.cost - 1)] if account.steady else []
        print(
            f"{base.problem.name[:24]:25}{base.settings.time_limit:3} s  {name:18} effect {effect.cost:8.2f}"
            f"  found {found.cost:8.2f}  search "
            f"{account.improved.cost - account.saved.cost:8.2f}  moved {account.moved}",
            flush=True,
        )
    print(f"Shown as zero because the searches ended in the impossible order: {held_at_zero}")
    print(f"The steady plan costs {fmean(premiums or [0]):.1f} % more than the free one, on average.")
    targets.at_most("Wrong signs", wrong, 0)
    targets.at_most("Stops moved to another truck for a small order", moved, 0)
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
