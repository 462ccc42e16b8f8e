"""Where the weight is in the truck: on which axle, on which side, how far along, and how high."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solver.checking.legs import Visits, aboard, first_leg, when
from solver.checking.stacks import Stack, item_of, name_of, vehicle_named
from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.wording import Fault
from solver.model import Axles, Problem, Vehicle
from solver.picked import require_ordered
from solver.plan import Box, Trip

_SIDE_SHARE = 0.7  # of the payload
_LIGHT_CARGO = 2000  # kg: in a container, up to this much may stand anywhere
_CENTRE_SHARE = 0.05  # of a container's length, from its middle (CTU Code, annex 7, 3.1.4)
_ROUNDING = 1e-6


class AxleLoad(NamedTuple):
    name: str  # "front axle", "rear axle", "drive axle" or "trailer axles"
    load: float  # with the vehicle's own weight
    limit: float


def axle_loads(problem: Problem, vehicle: str, boxes: Iterable[Box]) -> tuple[AxleLoad, ...]:
    """From the front to the back, with these boxes aboard. Empty for a truck without axle data."""
    axles, boxes = vehicle_named(problem, vehicle).axles, tuple(boxes)
    require_ordered(problem, boxes if axles else ())
    return by_lever(axles, [(item_of(problem, box).weight, box) for box in boxes]) if axles else ()


def by_lever(axles: Axles, cargo: Sequence[tuple[float, Box]]) -> tuple[AxleLoad, ...]:
    total = math.fsum(weight for weight, _ in cargo)
    moment = math.fsum(weight * (box.x + box.length / 2) for weight, box in cargo)  # about the front wall
    if axles.trailer_wheelbase is None:
        rear = (moment + total * axles.front_axle_to_body) / axles.wheelbase
        return (
            AxleLoad("front axle", axles.front_axle_empty + total - rear, axles.front_axle_limit),
            AxleLoad("rear axle", axles.rear_axle_empty + rear, axles.rear_axle_limit),
        )
    trailer = (moment - total * axles.kingpin_setback) / axles.trailer_wheelbase
    kingpin = total - trailer
    front = kingpin * axles.fifth_wheel_lead / axles.wheelbase
    return (
        AxleLoad("front axle", axles.front_axle_empty + front, axles.front_axle_limit),
        AxleLoad("drive axle", axles.rear_axle_empty + kingpin - front, axles.rear_axle_limit),
        AxleLoad("trailer axles", axles.trailer_axle_empty + trailer, axles.trailer_axle_limit),
    )


def axle_violations(
    problem: Problem, axles: Axles, stacks: Sequence[Stack], visit: Visits
) -> Iterator[Violation]:
    """One for each axle that is ever over its limit, about its worst leg."""
    legs = [
        by_lever(axles, [(stack.weight, stack.space) for stack in aboard(stacks, visit, stops_made)])
        for stops_made in range(first_leg(visit), max(visit.values(), default=0) + 1)
    ]
    for on_each_leg in zip(*legs, strict=True):
        stops_made, axle = max(enumerate(on_each_leg, first_leg(visit)), key=lambda leg: leg[1].load)
        if axle.load > axle.limit + _ROUNDING:
            load, limit = wording.weight(problem, axle.load), wording.weight(problem, axle.limit)
            yield broken("axles", Fault.AXLE, axle=axle.name, load=load, when=when(stops_made), limit=limit)


def balance_violations(
    problem: Problem, vehicle: Vehicle, stacks: Sequence[Stack], visit: Visits
) -> Iterator[Violation]:
    """On the first leg, since no delivery adds weight to a side."""
    left = math.fsum(
        stack.weight * min(max((vehicle.width / 2 - stack.space.y) / stack.space.width, 0), 1)
        for stack in stacks
    )
    right, allowed = math.fsum(stack.weight for stack in stacks) - left, _SIDE_SHARE * vehicle.payload
    for side, weight in (("left", left), ("right", right)):
        if weight > allowed + _ROUNDING:
            load, limit = wording.weight(problem, weight), wording.weight(problem, allowed)
            yield broken(
                "balance", Fault.SIDE, side=side, load=load, when=when(first_leg(visit)), limit=limit
            )


def centre_violations(problem: Problem, vehicle: Vehicle, truck: Trip) -> Iterator[Violation]:
    """Of a container, whenever a crane may lift it: as it leaves, and as it comes back."""
    for boxes, moment_of_trip in ((truck.boxes, ""), (truck.collected, " as it comes back")):
        cargo = [(item_of(problem, box).weight, box.x + box.length / 2) for box in boxes]
        if (total := math.fsum(weight for weight, _ in cargo)) <= _LIGHT_CARGO + _ROUNDING:
            continue
        ahead = vehicle.length / 2 - math.fsum(weight * x for weight, x in cargo) / total
        if abs(ahead) > (allowed := _CENTRE_SHARE * vehicle.length) + _ROUNDING:
            yield broken(
                "balance",
                Fault.OFF_CENTRE,
                distance=wording.size(problem, math.ceil(abs(ahead))),
                side="ahead of" if ahead > 0 else "behind",
                when=moment_of_trip,
                limit=wording.size(problem, math.floor(allowed)),
            )


def height_violations(problem: Problem, box: Box) -> Iterator[Violation]:
    item, rules = item_of(problem, box), problem.rules
    if item.floor_only and box.z > 0:
        yield broken("floor", Fault.OFF_FLOOR, box=name_of(problem, box))
    elif rules.lift_weight is not None and item.weight > rules.lift_weight and box.z > rules.lift_height:
        weight, limit = wording.weight(problem, item.weight), wording.weight(problem, rules.lift_weight)
        height, highest = wording.size(problem, box.z), wording.size(problem, rules.lift_height)
        name = name_of(problem, box)
        yield broken(
            "lifting", Fault.LIFTED, box=name, weight=weight, height=height, limit=limit, highest=highest
        )
