"""Picked units are moved by a pallet truck or a forklift, which runs on the floor and lifts over nothing."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.checking.reach import first_in_line
from solver.checking.stacks import Stack, arches_of, item_of, name_of
from solver.checking.violation import Violation, broken
from solver.common.wording import Fault
from solver.model import Problem, Vehicle
from solver.picked import UnitItem
from solver.plan import Box, Trip


def footing_violations(problem: Problem, stacks: Sequence[Stack]) -> Iterator[Violation]:
    """A unit that must stand on the floor is the concern of `weights.py`."""
    for stack in stacks:
        box = stack.space
        if isinstance(stack.item, UnitItem) and box.z > 0 and not stack.item.floor_only:
            on_units = (area for lower, area in stack.bearers if isinstance(lower.item, UnitItem))
            if box.length * box.width not in on_units:
                yield broken("floor", Fault.UNIT_NOT_SQUARE, box=name_of(problem, box))


def way_out_violations(problem: Problem, vehicle: Vehicle, truck: Trip) -> Iterator[Violation]:
    """A unit goes straight through a door, over free floor. Boxes level with it are for `reach.py`.

    A compartment has a door of its own, of which it is not known how it lies to the arches.
    """
    arches = [] if truck.compartments else [arch.space for arch in arches_of(vehicle, "")]
    units = (b for b in truck.all_boxes if (b.z or arches) and isinstance(item_of(problem, b), UnitItem))
    for unit in units:
        to_the_floor = replace(unit, z=0, height=unit.z + unit.height)
        doors = [door for door in vehicle.doors if not first_in_line(to_the_floor, arches, door)]
        if not doors:
            yield broken("door", Fault.UNIT_BEHIND_ARCH, box=name_of(problem, unit))
        elif problem.rules.lifo and unit.customer in truck.customers:
            staying = _staying(truck, unit)
            in_the_way = [first_in_line(to_the_floor, staying, door) for door in doors]
            is_named_already = all(first_in_line(unit, staying, door) for door in vehicle.doors)
            if all(in_the_way) and in_the_way[0] and not is_named_already:
                other = name_of(problem, in_the_way[0])
                yield broken("lifo", Fault.UNIT_OUT_OF_REACH, box=name_of(problem, unit), other=other)


def _staying(truck: Trip, unit: Box) -> list[Box]:
    """In its compartment, while it is moved."""
    aboard = truck.aboard(truck.customers.index(unit.customer))
    start, end = next(
        ((p.start, p.end) for p in truck.compartments if p.start <= unit.x < p.end), (0, math.inf)
    )
    return [box for box in aboard if box.customer != unit.customer and start <= box.x < end]
