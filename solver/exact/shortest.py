"""The shortest load of a truck: the packer closes in from above, and the exact model from below."""

from __future__ import annotations

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from solver.checking.loads import load_violations
from solver.compiled.random_draws import seed_thread
from solver.exact.one_truck import MOST_BOXES, is_modelled, judge, pieces_of
from solver.model import Item, Problem, Vehicle
from solver.packing.cargo.turns import turns
from solver.packing.packer import Packer, labels_of, unpack_blocks
from solver.plan import Box, ShortestLoad, Trip
from solver.runtime.budget import Budget
from solver.runtime.threads import halting
from solver.trips import cargo_of

_PACKER_SHARE = 0.3  # of the time, where the exact model gets the rest
_MOST_EFFORT = 256


def shorten(problem: Problem, truck: Trip, budget: Budget) -> ShortestLoad:
    vehicle, cargo, halt = (
        problem.vehicles_by_name[truck.vehicle],
        cargo_of(problem, truck),
        np.zeros(1, np.int64),
    )
    least, is_small = (
        _plain_bound(vehicle, cargo),
        len(truck.boxes) <= MOST_BOXES and is_modelled(problem, vehicle),
    )
    with halting(budget, halt):
        seed_thread(0)
        packer, deadline = (
            Packer(problem.rules, halt),
            budget.deadline(_PACKER_SHARE if is_small else 1, math.inf),
        )
        boxes = _bisect(packer, problem, truck, least, deadline)
        if is_small and least < _length(boxes, vehicle):
            shorter = vehicle.with_length(_length(boxes, vehicle) - 1)
            verdict = judge(problem, shorter, pieces_of(cargo), (budget.end, halt), shortest=True)
            least = int(max(least, min(verdict.least_length, _length(boxes, vehicle))))
            if verdict.blocks is not None:
                boxes = tuple(unpack_blocks(packer.tidied(vehicle, verdict.blocks), labels_of(cargo)))
    return ShortestLoad(length=_length(boxes, vehicle), lower_bound=least, boxes=boxes)


def _length(boxes: Sequence[Box], vehicle: Vehicle) -> int:
    """From the cab. In a container, whose load may have to stand in the middle, it is from the first box."""
    return max(box.x + box.length for box in boxes) - (min(b.x for b in boxes) if vehicle.container else 0)


def _in_the_whole(problem: Problem, truck: Trip, boxes: tuple[Box, ...], length: int) -> tuple[Box, ...]:
    """For the load of a truck cut to that length. What is balanced there is so in a container's middle."""
    vehicle = problem.vehicles_by_name[truck.vehicle]
    if not vehicle.container:
        return boxes
    shifts = 0, (vehicle.length - length) // 2
    moved = (tuple(replace(box, x=box.x + shift) for box in boxes) for shift in shifts)
    return next((own for own in moved if not any(load_violations(problem, replace(truck, boxes=own)))), ())


def _plain_bound(vehicle: Vehicle, cargo: Mapping[str, Sequence[Item]]) -> int:
    """The volume over the cross-section, or the longest box in its shortest turn."""
    items = [item for order in cargo.values() for item in order]
    volume = sum(item.volume * item.quantity for item in items)
    depths = (
        min(
            length
            for length, width, height in turns(item)
            if width <= vehicle.width and height <= vehicle.height
        )
        for item in items
    )
    return max(-(-volume // (vehicle.width * vehicle.height)), *depths)


def _bisect(packer: Packer, problem: Problem, truck: Trip, least: int, deadline: float) -> tuple[Box, ...]:
    """Halve the range of lengths; whenever it closes, open it again with more effort."""
    vehicle, cargo, boxes = problem.vehicles_by_name[truck.vehicle], cargo_of(problem, truck), truck.boxes
    effort, failed = 1, least - 1
    while effort <= _MOST_EFFORT and time.monotonic() < deadline:
        if failed + 1 >= _length(boxes, vehicle):
            effort, failed = 4 * effort, least - 1
            continue
        length = (failed + 2 * _length(boxes, vehicle)) // 3  # a success is much quicker than a failure
        found = packer.load_boxes(vehicle.with_length(length), cargo, effort)
        if found and (found := _in_the_whole(problem, truck, found, length)):
            boxes = found
        else:
            failed = length
    return boxes
