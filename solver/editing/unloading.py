"""Take some boxes off a loaded truck, and move the others as little as is legal."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from solver.checking.loads import load_violations
from solver.model import Problem
from solver.plan import Box, Counted, EstimatedRoom, Trip, with_room_as_boxes
from solver.trips import boxes_by_stop, with_boxes


def with_only(problem: Problem, trip: Trip, cargo: Mapping[str, Counter[str]]) -> Trip | None:
    """Without the boxes beyond `cargo`, the last loaded first. Any that stood on them are lowered.

    None if the trip lacks some of the boxes, or if what remains breaks a rule about places.
    """
    vehicle = problem.vehicles_by_name[trip.vehicle]
    wanted = {stop: Counter(counts) for stop, counts in cargo.items()}
    kept: list[Box | Counted] = []
    for stop, counts in wanted.items():
        for name, count in counts.items():
            if count and not vehicle.places(problem.customers_by_id[stop].items_by_id[name]):
                kept.append(Counted(customer=stop, item=name, quantity=count))
                counts[name] = 0
    for box in with_room_as_boxes(trip).all_boxes:
        if isinstance(box, EstimatedRoom):
            kept.append(box)
        elif wanted.get(box.customer, Counter())[box.item] > 0:
            wanted[box.customer][box.item] -= 1
            kept.append(box)
    if boxes_by_stop(trip := with_boxes(problem, trip, kept)) != cargo:
        return None
    if any(load_violations(problem, trip)):
        trip = replace(trip, boxes=_lowered(trip.boxes, vehicle.arches))
        return None if any(load_violations(problem, trip)) else trip
    return trip


def _lowered(boxes: tuple[Box, ...], arches: tuple[tuple[int, int, int, int, int], ...]) -> tuple[Box, ...]:
    """They are in loading order, so each comes after those that it rests on."""
    tops, lowered = list(arches), []
    for box in boxes:
        beneath = (
            top
            for x, y, length, width, top in tops
            if x < box.x + box.length and box.x < x + length and y < box.y + box.width and box.y < y + width
        )
        lowered.append(box := replace(box, z=max((top for top in beneath if top <= box.z), default=0)))
        tops.append((box.x, box.y, box.length, box.width, box.z + box.height))
    return tuple(lowered)
