"""A short code by which people can tell whether their sheets and labels are those of the plan on screen."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator

from solver import Box, Counted, Problem, Unit
from solver.for_app import Trip, breaks_of, measures_of, pieces_of
from stowroute.common.result import Result

_LETTERS = "23456789ABCDEFGHJKLMNPQRSTUVWXYZ"  # none that look alike


def version_of(result: Result, position: int | None = None) -> str:
    """Of one trip, which stays the same while only others change; or of the whole plan."""
    plan = result.plan
    if position is None:
        content: object = [version_of(result, each) for each in range(len(plan.trucks))]
    else:
        trip = plan.trucks[position]
        stops = [(s.customer, round(s.start), [f"{end:.0f}" for end in s.slot or ()]) for s in trip.stops]
        boxes = list(map(_placed, trip.all_boxes))
        boxes += [_counted(result.as_loaded.problem, goods) for goods in trip.counted]
        boxes += [f"{part.temperature} {part.start} {part.end}" for part in trip.compartments]
        aboard = pieces_of([trip]) if plan.units else ()
        boxes += [_picked(unit) for unit in plan.units if (unit.customer, unit.id) in aboard]
        boxes += [f"{r.customer} {r.x} {r.y} {r.length} {r.width} {r.after}" for r in trip.estimated]
        content = (
            plan.numbers[position],
            trip.vehicle,
            trip.turn,
            stops,
            boxes,
            *_duties(result.problem, trip),
        )
    digest = hashlib.sha256(repr(content).encode(errors="replace")).digest()
    return "".join(_LETTERS[byte % len(_LETTERS)] for byte in digest[:5])


def _duties(problem: Problem, trip: Trip) -> Iterator[str]:
    """What may change while the stops keep their times. Other trips keep the codes that are on paper."""
    vehicle = problem.vehicles_by_name[trip.vehicle]
    if vehicle.limits_driving or vehicle.breaks:
        yield from (f"{rest.start:.0f} {rest.minutes:.0f}" for rest in breaks_of(trip, vehicle))
    in_traffic = any(p.start < trip.returns and p.end > trip.leaves for p in problem.travel.traffic)
    if in_traffic or vehicle.hours_rule or vehicle.breaks:
        yield f"{trip.leaves:.0f}"
    if trip.end:
        yield f"{trip.end.x:.5f} {trip.end.y:.5f}"
    if so_far := trip.so_far:
        yield from [f"fetch {so_far.fetch.truck} {so_far.fetch.start:.0f}"] if so_far.fetch else ()
        yield from ["broken"] * (so_far.is_broken and not so_far.is_back)
        yield from ["out of hours"] * so_far.is_out_of_hours
    if problem.rules.done_by:
        yield "done by"


def _placed(box: Box) -> str:
    return f"{box.customer} {box.item} {box.x} {box.y} {box.z} {box.length} {box.width}"


def _picked(unit: Unit) -> str:
    return " ".join([unit.id, unit.load_unit, *map(_placed, unit.boxes)])


def _counted(problem: Problem, goods: Counted) -> str:
    """Its amounts are all that a sheet says of it."""
    item = problem.customers_by_id[goods.customer].items_by_id[goods.item].with_quantity(goods.quantity)
    amounts = " ".join(f"{amount:.6g}" for amount in (item.weight, *measures_of(item)))
    return f"{goods.customer} {goods.item} {goods.quantity} {amounts}"
