"""What a loader of a container or of round goods must know: the weight's centre, gaps, and what can roll."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from solver import Box, Problem, Vehicle
from solver.for_app import Trip, item_of, with_room_as_boxes
from stowroute.common.units import Units
from stowroute.views.loads import goods

HARMLESS_GAP = 150  # mm


class Centre(NamedTuple):
    weight: float
    x: float  # from the front wall


class Gap(NamedTuple):
    """Empty across the whole width, and measured from the front wall."""

    start: int
    end: int


def centre_of(problem: Problem, boxes: Sequence[Box]) -> Centre | None:
    """None if they weigh nothing."""
    weights = [item_of(problem, box).weight for box in boxes]
    moment = math.fsum(weight * (box.x + box.length / 2) for weight, box in zip(weights, boxes, strict=True))
    return Centre(total, moment / total) if (total := math.fsum(weights)) else None


def walls_around(truck: Trip, vehicle: Vehicle, x: int) -> tuple[int, int]:
    """The ends of the compartment at `x`, or else of the cargo space."""
    around = ((part.start, part.end) for part in truck.compartments if part.start <= x < part.end)
    return next(around, (0, vehicle.length))


def gaps_between(truck: Trip, vehicle: Vehicle, boxes: Sequence[Box]) -> list[Gap]:
    """Those into which these boxes could slide. An empty compartment is none."""
    gaps: list[Gap] = []
    for front, rear in sorted({walls_around(truck, vehicle, box.x) for box in boxes}):
        reached = front
        for start, end in sorted((box.x, box.x + box.length) for box in boxes if front <= box.x < rear):
            gaps.append(Gap(reached, start))
            reached = max(reached, end)
        gaps.append(Gap(reached, rear))
    return [gap for gap in gaps if gap.end - gap.start > HARMLESS_GAP]


def container_notes(problem: Problem, truck: Trip, units: Units) -> list[str]:
    """Its cargo's weight and centre, and where to block: as it leaves, and after its last stop."""
    vehicle, spaces = problem.vehicles_by_name[truck.vehicle], with_room_as_boxes(truck)
    if not vehicle.container or units.unitless:
        return []
    if goods.is_counted_only(truck):
        weight = goods.amounts_in_words(goods.items_on(problem, [truck]), units, (goods.WEIGHT,))
        return [f"Cargo: {weight}. No goods are placed, so its centre is not known."] if weight else []
    notes = []
    collected = "Cargo after the last stop" if spaces.end else "Cargo as it comes back"
    for title, boxes in (("Cargo", spaces.boxes), (collected, spaces.collected)):
        if centre := centre_of(problem, boxes):
            guessed = " That is an estimate, since some goods have no sizes." if truck.estimated else ""
            notes.append(f"{title}: {_centre_in_words(centre, vehicle, units)}{guessed}")
        notes += [_gap_in_words(gap, vehicle, units) for gap in gaps_between(truck, vehicle, boxes)]
    return notes


def _centre_in_words(centre: Centre, vehicle: Vehicle, units: Units) -> str:
    ahead, weight = vehicle.length / 2 - centre.x, units.weight._replace(decimals=0)(centre.weight)
    off = f"{units.length(abs(ahead))} {'ahead of' if ahead > 0 else 'behind'} the middle"
    place = off if units.length.value(ahead) else "in the middle"
    return f"{weight}, with its centre {units.length(centre.x)} from the front wall, {place}."


def _gap_in_words(gap: Gap, vehicle: Vehicle, units: Units) -> str:
    measure = (
        units.size._replace(decimals=0) if units.imperial else units.length
    )  # no tape has tenths of feet
    start, end, length = (measure(figure) for figure in (*gap, gap.end - gap.start))
    if not gap.start:
        return f"Block from the front wall to {end}: a gap of {length}."
    rear = "the doors" if gap.end == vehicle.length else end
    return f"Block from {start} to {rear}: a gap of {length}."


def chock_notes(problem: Problem, truck: Trip) -> list[str]:
    lying = Counter(goods.name_of_box(problem, box) for box in truck.all_boxes if item_of(problem, box).lies)
    return [
        f"Chock {count:,} × {name} on both sides, against rolling. Put nothing on top."
        for name, count in lying.items()
    ]
