"""The places in a load where something can slide: as the truck leaves, and after each stop."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver import Box, EstimatedRoom, Problem, Vehicle
from solver.for_app import Trip
from stowroute.common.units import Units
from stowroute.views.loads.blocking import HARMLESS_GAP, chock_notes, container_notes, walls_around
from stowroute.views.loads.goods import is_counted_only, whole_load
from stowroute.views.loads.steps import blocks, legs_aboard

_JUDGEMENT = "How a load is secured remains the loader’s judgement."
ADVICE = f"These can move when the truck brakes, turns or pulls away. {_JUDGEMENT}"
NOTHING_LOOSE = f"Every box stands close to another or to a wall, on all sides. {_JUDGEMENT}"
_BESIDE_ROOM = "Goods without sizes were not looked at, and are not counted on to hold a box."
_NOT_PLACED = f"No goods are placed in this truck, so nothing can be said of what may move. {_JUDGEMENT}"
_WAYS = {"cab": (0, -1), "left": (1, -1), "right": (1, 1), "rear": (0, 1)}  # axis and direction


class Slack(NamedTuple):
    stops_made: int
    steps: list[int]  # of loading, from 1; a collected box has none
    boxes: list[Box]  # those that have room to move, and had not before
    ways: list[str]  # towards which they can move
    gap: int  # the widest towards the cab; 0 if there is none
    is_loose: bool  # off the floor or tall, so that it would fall or tip and not only slide

    @property
    def when(self) -> str:
        return f"After stop {self.stops_made}" if self.stops_made else "As it leaves"

    @property
    def remedy(self) -> str:
        return "Strap, or fill the gap" if self.is_loose else "Block the gap on the floor"


class _Free(NamedTuple):
    box: int  # its position in `Truck.all_boxes`
    way: str
    stops_made: int
    gap: int


def advice(truck: Trip, *, has_slack: bool) -> str:
    if is_counted_only(truck := whole_load(truck)):
        return _NOT_PLACED
    said = ADVICE if has_slack else NOTHING_LOOSE
    return f"{said} {_BESIDE_ROOM}" if truck.estimated else said


def notes(problem: Problem, truck: Trip, units: Units) -> list[str]:
    """Sentences for its sheet: a container's weight, centre and gaps, and what to chock. Most have none."""
    truck = whole_load(truck)
    return [*container_notes(problem, truck, units), *chock_notes(problem, truck)]


def slack_in(problem: Problem, truck: Trip) -> list[Slack]:
    """An entry for each loading step, and then at most two for each stop.

    A benchmark has no sizes by which to judge a gap, and hovering boxes are never loaded.
    """
    truck = whole_load(truck)
    boxes = truck.all_boxes
    if problem.unitless or not problem.rules.support or not boxes:
        return []
    steps = [
        step
        for step, block in enumerate(blocks(truck), 1)
        if not isinstance(block.box, EstimatedRoom)
        for _ in range(block.count)
    ]
    groups: defaultdict[tuple[int, int], list[_Free]] = defaultdict(list)
    by_box: defaultdict[tuple[int, int], list[_Free]] = defaultdict(list)
    vehicle = problem.vehicles_by_name[truck.vehicle]
    names = {"cab": "front"} if vehicle.container else {}
    for free in _first_free(replace(truck, estimated=()), vehicle):
        by_box[free.box, free.stops_made].append(free)
    for (index, made), own in by_box.items():
        groups[made, not _is_loose(boxes, own) if made else steps[index]] += own
    return [
        Slack(
            made,
            sorted({steps[free.box] for free in own if free.box < len(steps)}),
            [boxes[index] for index in sorted({free.box for free in own})],
            [names.get(way, way) for way in _WAYS if any(free.way == way for free in own)],
            max(free.gap if free.way == "cab" else 0 for free in own),
            _is_loose(boxes, own),
        )
        for (made, _), own in sorted(groups.items())
    ]


def _is_loose(boxes: tuple[Box, ...], found: list[_Free]) -> bool:
    return any(
        box.z > 0 or box.height > 2 * (box.width if _WAYS[free.way][0] else box.length)
        for free in found
        for box in [boxes[free.box]]
    )


def _first_free(truck: Trip, vehicle: Vehicle) -> Iterator[_Free]:
    """For each box and way, the first leg on which nothing close holds it. A curtain holds nothing."""
    legs = legs_aboard(truck) + [range(len(truck.stops) + 1)] * len(vehicle.arches)
    places = [(b.x, b.y, b.z, b.length, b.width, b.height) for b in truck.all_boxes]
    table = np.array(places + [(x, y, 0, *sizes) for x, y, *sizes in vehicle.arches]).T
    low, high = table[:3], table[:3] + table[3:]
    starts, stops = np.array([(own.start, own.stop) for own in legs]).T
    for index, (*corner, length, width, height) in enumerate(places):
        level = np.flatnonzero((low[2] < corner[2] + height) & (high[2] > corner[2]))
        far = corner[0] + length, corner[1] + width
        walls = walls_around(truck, vehicle, corner[0]), (0, vehicle.width)
        for way, (axis, sign) in _WAYS.items():
            to_the_wall = corner[axis] - walls[axis][0] if sign < 0 else walls[axis][1] - far[axis]
            if to_the_wall <= HARMLESS_GAP and not (axis and way in vehicle.doors):
                continue
            others = level[
                (low[1 - axis, level] < far[1 - axis]) & (high[1 - axis, level] > corner[1 - axis])
            ]
            gaps = corner[axis] - high[axis, others] if sign < 0 else low[axis, others] - far[axis]
            holding = [legs[other] for other in others[(gaps >= 0) & (gaps <= HARMLESS_GAP)]]
            for made in sorted({legs[index].start, *(own.stop for own in holding)}):
                if made in legs[index] and not any(made in own for own in holding):
                    ahead = (gaps >= 0) & (starts[others] <= made) & (made < stops[others])
                    yield _Free(index, way, made, int(gaps[ahead].min(initial=to_the_wall)))
                    break
