"""The rules about a truck's walls, and about what stands between them.

A box that is wholly in one compartment rests on nothing in another, so support needs no rule of its own.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from solver.checking.reach import reach_violations
from solver.checking.stacks import Stack, name_of
from solver.checking.violation import Violation, broken
from solver.common.wording import Fault
from solver.model import Problem, Vehicle
from solver.plan import PlacedCompartment, Trip, with_room_as_boxes


def has_its_walls(vehicle: Vehicle, stated: Sequence[PlacedCompartment]) -> bool:
    """Are these the truck's compartments: in order, inside it, and of any length that is fixed?"""
    walls = [0, *(wall for part in stated for wall in (part.start, part.end)), vehicle.length]
    return (
        len(stated) == len(vehicle.compartments)
        and all(ahead <= behind for ahead, behind in pairwise(walls))
        and all(
            part.temperature == own.temperature and own.length in (None, part.end - part.start)
            for part, own in zip(stated, vehicle.compartments, strict=True)
        )
    )


def compartment_violations(problem: Problem, trip: Trip) -> Iterator[Violation]:
    vehicle = problem.vehicles_by_name[trip.vehicle]
    if not has_its_walls(vehicle, trip.compartments):
        yield broken("compartments", Fault.WRONG_WALLS, truck=vehicle.name)
        return
    for box in with_room_as_boxes(trip).all_boxes:
        item = problem.customers_by_id[box.customer].items_by_id[box.item]
        around = next((p for p in trip.compartments if p.start <= box.x <= p.end - box.length), None)
        if around is None:
            yield broken("compartments", Fault.ACROSS_WALL, box=name_of(problem, box))
        elif not item.collect and around.temperature != item.temperature:
            found, needed = str(around.temperature), str(item.temperature)
            name = name_of(problem, box)
            yield broken("temperature", Fault.WRONG_COMPARTMENT, box=name, needed=needed, found=found)
    for goods in trip.counted:
        item = problem.customers_by_id[goods.customer].items_by_id[goods.item]
        if not item.collect and all(part.temperature != item.temperature for part in trip.compartments):
            yield broken("temperature", Fault.LACKS_COMPARTMENT, item=item.id, needed=str(item.temperature))


def reach_in_compartments(problem: Problem, trip: Trip, delivered: Sequence[Stack]) -> Iterator[Violation]:
    """Each has its own door, so only its own boxes can be in the way. Without any, the truck is one."""
    doors = problem.vehicles_by_name[trip.vehicle].doors
    if not trip.compartments:
        yield from reach_violations(problem, doors, trip.customers, delivered, trip.collected)
    for part in trip.compartments:
        stacks = [stack for stack in delivered if part.start <= stack.space.x < part.end]
        collected = [box for box in trip.collected if part.start <= box.x < part.end]
        yield from reach_violations(problem, doors, trip.customers, stacks, collected)
