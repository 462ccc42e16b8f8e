"""Small moves by hand on the demo day: how many boxes that stay on the truck get another place?"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import solver
from solver import Customer, Item, Plan, Problem, Unserved
from stowroute.reading import demos

_ITERATIONS = 1500
_CARTON = Item(id="carton", length=400, width=300, height=300, weight=8)


class Move(NamedTuple):
    kind: str
    trip: int  # whose boxes are counted
    customer: str
    from_truck: int | None
    to_truck: int | None
    position: int


def _moves(plan: Plan) -> Iterator[Move]:
    for n, trip in enumerate(plan.trucks):
        for position, stop in enumerate(trip.customers):
            yield Move("A stop is taken off", n, stop, n, None, 0)
            yield Move(
                "A stop comes one later, or the last first", n, stop, n, n, (position + 1) % len(trip.stops)
            )
        for position in range(len(trip.stops) + 1):
            yield Move("A carton is added, at each position", n, "late", None, n, position)


def _moved_and_aboard(day: Problem, plan: Plan, move: Move) -> tuple[int, int]:
    _, trip, customer, source, target, position = move
    after = solver.move_stop(day, plan, customer, from_truck=source, to_truck=target, position=position)
    boxes = [box for box in plan.trucks[trip].boxes if target is not None or box.customer != customer]
    kept = after.trucks[after.numbers.index(plan.numbers[trip])].boxes if boxes else ()
    return len(set(boxes).difference(kept)), len(boxes)


def main() -> None:
    day = demos.load()
    plan = solver.solve(day, time_limit=600, threads=1, max_iterations=_ITERATIONS)
    late = Customer(id="late", x=day.customers[0].x, y=day.customers[0].y, items=(_CARTON,))
    day = replace(day, customers=(*(replace(c, carrier_cost=1.0) for c in day.customers), late))
    plan = replace(plan, unserved=(Unserved(customer="late", reason="It came late."),))
    counts: dict[str, list[tuple[int, int]]] = {}
    for move in _moves(plan):
        with suppress(solver.MoveRefused):
            counts.setdefault(move.kind, []).append(_moved_and_aboard(day, plan, move))
    print("| Move | Allowed | Boxes that move | Moves with none | With over half |")
    print("| --- | --- | --- | --- | --- |")
    for kind, found in counts.items():
        share = sum(moved for moved, _ in found) / sum(aboard for _, aboard in found)
        none, most = sum(not moved for moved, _ in found), sum(2 * moved > aboard for moved, aboard in found)
        print(f"| {kind} | {len(found)} | {100 * share:.0f} % | {none} | {most} |")


if __name__ == "__main__":
    main()
