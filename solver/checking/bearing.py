"""Bearing: weight passes down by area of contact, and no box carries more than it can."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.checking.legs import Visits, aboard, legs_that_differ, when
from solver.checking.stacks import Stack, arches_of, name_of, stacks_of, vehicle_named
from solver.checking.violation import Violation, broken
from solver.common import wording
from solver.common.wording import Fault
from solver.model import Item, Problem
from solver.picked import require_ordered
from solver.plan import Box

_OWN_STACK = 3000  # mm: goods are packed to be stacked this high on their own kind
_ROUNDING = 1e-9


class _Burden(NamedTuple):
    """Kilograms on a box against its limit: in all, or on the part of its top where `presser` stands."""

    load: float
    limit: float
    presser: Box | None = None

    @property
    def share(self) -> float:
        return self.load / self.limit if self.limit else math.inf if self.load else 0.0


def strength_used(problem: Problem, boxes: Sequence[Box], *, vehicle: str = "") -> list[float | None]:
    """For each of these boxes in one truck, what it carries as a share of what it can; None for no limit.

    With the name of the `vehicle`, its wheel arches carry their part.
    """
    require_ordered(problem, boxes)
    arches = arches_of(vehicle_named(problem, vehicle), "") if vehicle else ()
    shares = {box: burden.share for box, burden in _burdens(stacks_of(problem, boxes, arches)[0])}
    return [shares.get(box) for box in boxes]


def bearing_violations(problem: Problem, stacks: Sequence[Stack], visit: Visits) -> Iterator[Violation]:
    """Unloading only lightens a box, unless it takes away another that shared its load."""
    crushed: set[Box] = set()
    for stops_made in legs_that_differ(stacks, visit):
        for box, burden in _burdens(aboard(stacks, visit, stops_made)):
            if burden.share > 1 + _ROUNDING and box not in crushed:
                crushed.add(box)
                load, limit = wording.weight(problem, burden.load), wording.weight(problem, burden.limit)
                fault = Fault.PRESSES if burden.presser else Fault.CRUSHED
                names = {"box": name_of(problem, box), "other": name_of(problem, burden.presser or box)}
                yield broken("bearing", fault, **names, load=load, when=when(stops_made), limit=limit)


def _burdens(stacks: Sequence[Stack]) -> Iterator[tuple[Box, _Burden]]:
    """The worst of each box that has a limit. `stacks` run from the lowest up."""
    contacts: dict[Stack, list[tuple[Box, float, int]]] = {stack: [] for stack in stacks}  # box, kg, area
    for stack in reversed(stacks):
        on_top, base = contacts[stack], stack.space.length * stack.space.width
        for box in reversed(stack.boxes):
            if (burden := _worst(stack.item, on_top)) is not None:
                yield box, burden
            on_top = [(box, stack.item.weight + sum(load for _, load, _ in on_top), base)]
        bearers = [(lower, area) for lower, area in stack.bearers if lower in contacts]
        (lowest, load, _), carried = on_top[0], sum(area for _, area in bearers)
        for lower, area in bearers:
            contacts[lower].append((lowest, load * area / carried, area))


def _worst(item: Item, contacts: Sequence[tuple[Box, float, int]]) -> _Burden | None:
    burdens, pressure = [], item.max_pressure
    if item.max_load is not None:
        burdens.append(_Burden(sum(load for _, load, _ in contacts), item.max_load))
    elif pressure is None and item.weight:
        pressure = item.weight / item.volume * _OWN_STACK
    if pressure is not None:
        burdens += [_Burden(load, pressure * area, box) for box, load, area in contacts] or [_Burden(0, 1)]
    return max(burdens, key=lambda burden: burden.share, default=None)
