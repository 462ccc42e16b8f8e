"""Small moves by hand on the demo day: how many boxes that stay on the truck get another place?"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import solver
from solver import Customer, Item, Plan, Problem, Unserved
from solver.for_app import Carrier, Visit, editor_of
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


def _moved_and_aboard(day: Problem, plan: Plan, move: Move, is_patient: bool) -> tuple[int, int]:
    _, trip, customer, source, target, position = move
    editor = editor_of(day, plan, is_patient=is_patient)
    after = editor.move([Visit(customer, source)], Carrier() if target is None else target, position)
    boxes = [box for box in plan.trucks[trip].boxes if target is not None or box.customer != customer]
    kept = after.trucks[after.numbers.index(plan.numbers[trip])].boxes if boxes else ()
    return len(set(boxes).difference(kept)), len(boxes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--library", action="store_true", help="as `move_stop` does, instead of the board")
    is_patient, day = parser.parse_args().library, demos.load()
    plan = solver.solve(day, time_limit=600, threads=1, max_iterations=_ITERATIONS)
    late = Customer(id="late", x=day.customers[0].x, y=day.customers[0].y, items=(_CARTON,))
    day = replace(day, customers=(*(replace(c, carrier_cost=1.0) for c in day.customers), late))
    plan = replace(plan, unserved=(Unserved(customer="late", reason="It came late."),))
    counts: dict[str, list[tuple[int, int]]] = {}
    for move in _moves(plan):
        with suppress(solver.MoveRefused):
            counts.setdefault(move.kind, []).append(_moved_and_aboard(day, plan, move, is_patient))
    print("| Move | Allowed | Boxes that move | Moves with none | With over half |")
    print("| --- | --- | --- | --- | --- |")
    for kind, found in counts.items():
        share = sum(moved for moved, _ in found) / sum(aboard for _, aboard in found)
        none, most = sum(not moved for moved, _ in found), sum(2 * moved > aboard for moved, aboard in found)
        print(f"| {kind} | {len(found)} | {100 * share:.0f} % | {none} | {most} |")


if __name__ == "__main__":
    main()
