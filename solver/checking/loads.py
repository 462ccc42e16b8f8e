"""The rules about where boxes stand in one truck."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from solver.checking.violation import Violation
from solver.model import Item, Problem, Rotation, Vehicle
from solver.plan import Box, Truck


def load_violations(problem: Problem, truck: Truck) -> Iterator[Violation]:
    """Expects a truck whose vehicle, customers and items all exist in the problem."""
    visit = {customer: position for position, customer in enumerate(truck.customers)}
    for box in truck.boxes:
        yield from _single_box(box, _item(problem, box), problem.vehicles_by_name[truck.vehicle])
    stacks = _merged_stacks(problem, truck.boxes)
    yield from _stacking(problem, stacks, visit)
    if problem.rules.lifo:
        yield from _way_to_door(stacks, visit)


def _item(problem: Problem, box: Box) -> Item:
    return problem.customers_by_id[box.customer].items_by_id[box.item]


def _name(box: Box) -> str:
    receiver = f" for {box.customer}" if box.customer else ""
    return f"{box.item}{receiver} at ({box.x}, {box.y}, {box.z})"


def _shared(start_a: int, size_a: int, start_b: int, size_b: int) -> int:
    return max(0, min(start_a + size_a, start_b + size_b) - max(start_a, start_b))


def _single_box(box: Box, item: Item, vehicle: Vehicle) -> Iterator[Violation]:
    placed, ordered = (box.length, box.width, box.height), (item.length, item.width, item.height)
    if sorted(placed) != sorted(ordered):
        yield Violation(rule="geometry", message=f"{_name(box)} does not have the size that was ordered.")
    elif item.rotation is Rotation.FIXED and placed != ordered:
        yield Violation(rule="rotation", message=f"{_name(box)} may not be turned.")
    elif item.rotation is Rotation.UPRIGHT and box.height != item.height:
        yield Violation(rule="rotation", message=f"{_name(box)} must stay upright.")
    if not (
        0 <= box.x <= vehicle.length - box.length
        and 0 <= box.y <= vehicle.width - box.width
        and 0 <= box.z <= vehicle.height - box.height
    ):
        yield Violation(rule="geometry", message=f"{_name(box)} sticks out of the truck.")


def _merged_stacks(problem: Problem, boxes: Sequence[Box]) -> list[Box]:
    """Identical boxes squarely on top of each other as one tall box: the same verdicts, from fewer pairs."""
    stacks: list[tuple[Box, int]] = []  # the lowest box, and the top of the highest
    by_top: dict[tuple[object, ...], int] = {}
    for box in sorted(boxes, key=lambda box: box.z):
        footprint = box.customer, box.item, box.x, box.y, box.length, box.width
        index, top = by_top.pop((*footprint, box.z), len(stacks)), box.z + box.height
        if index == len(stacks):
            stacks.append((box, top))
        else:
            stacks[index] = stacks[index][0], top
        if _item(problem, box).stackable:
            by_top[*footprint, top] = index
    return [box if top == box.z + box.height else replace(box, height=top - box.z) for box, top in stacks]


def _shared_footprints(boxes: Sequence[Box]) -> Iterator[tuple[int, int, int]]:
    """(lower, upper, area) for each two boxes that overlap as seen from above, in a sweep along x."""
    unfinished: list[int] = []
    for index in sorted(range(len(boxes)), key=lambda i: boxes[i].x):
        box = boxes[index]
        unfinished = [i for i in unfinished if boxes[i].x + boxes[i].length > box.x]
        for earlier in unfinished:
            other = boxes[earlier]
            if other.y < box.y + box.width and box.y < other.y + other.width:
                along = _shared(box.x, box.length, other.x, other.length)
                area = along * _shared(box.y, box.width, other.y, other.width)
                yield (earlier, index, area) if other.z <= box.z else (index, earlier, area)
        unfinished.append(index)


def _stacking(problem: Problem, boxes: Sequence[Box], visit: dict[str, int]) -> Iterator[Violation]:
    rules = problem.rules
    carried = [0] * len(boxes)
    for below, above, area in _shared_footprints(boxes):
        lower, upper = boxes[below], boxes[above]
        gap = upper.z - lower.z - lower.height
        if gap < 0:
            yield Violation(rule="geometry", message=f"{_name(upper)} overlaps {_name(lower)}.")
            continue
        if gap == 0:
            carried[above] += area
            if rules.fragility:
                yield from _crushing(problem, lower, upper)
        covers = gap == 0 or not rules.manual_lifo
        if rules.lifo and covers and visit[upper.customer] > visit[lower.customer]:
            yield Violation(
                rule="lifo", message=f"{_name(upper)} is above {_name(lower)}, which leaves first."
            )
    if rules.support:
        needed = Fraction(str(float(rules.min_support)))  # the decimal as typed: 0.7 is exactly 7/10
        for box, area in zip(boxes, carried, strict=True):
            base = box.length * box.width
            if box.z > 0 and area * needed.denominator < base * needed.numerator:
                yield Violation(
                    rule="support", message=f"{_name(box)} has {area / base:.1%} of its base carried."
                )


def _crushing(problem: Problem, lower: Box, upper: Box) -> Iterator[Violation]:
    bearer = _item(problem, lower)
    if not bearer.stackable:
        yield Violation(rule="fragility", message=f"{_name(upper)} rests on non-stackable {_name(lower)}.")
    elif bearer.fragile and not _item(problem, upper).fragile:
        yield Violation(rule="fragility", message=f"{_name(upper)} rests on fragile {_name(lower)}.")


def _way_to_door(boxes: Sequence[Box], visit: dict[str, int]) -> Iterator[Violation]:
    # Of a stop's boxes in one row, only the deepest can be blocked first and the outermost block most.
    rows: dict[tuple[int, ...], list[Box]] = {}
    for box in sorted(boxes, key=lambda box: (visit[box.customer], box.x)):
        rows.setdefault((visit[box.customer], box.y, box.width, box.z, box.height), []).append(box)
    for early_row, late_row in combinations(rows.values(), 2):
        early, late = early_row[0], late_row[-1]
        if (
            late.x >= early.x + early.length
            and late.customer != early.customer
            and _shared(early.y, early.width, late.y, late.width)
            and _shared(early.z, early.height, late.z, late.height)
        ):
            yield Violation(rule="lifo", message=f"{_name(late)} stands between {_name(early)} and the door.")
