"""A load as the checker sees it: stacks of identical boxes, and where they touch."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from solver.common.wording import Phrase
from solver.model import Item, Problem, Vehicle
from solver.plan import Box, EstimatedRoom


@dataclass(eq=False, slots=True)
class Stack:
    """Identical boxes squarely on top of each other: the same verdicts as for each, from fewer pairs."""

    item: Item
    boxes: list[Box]  # from the bottom up
    space: Box  # all that they take up
    bearers: list[tuple[Stack, int]] = field(default_factory=list)  # each with the area of contact
    is_arch: bool = False

    @property
    def weight(self) -> float:
        return self.item.weight * len(self.boxes)


def item_of(problem: Problem, box: Box) -> Item:
    if isinstance(box, EstimatedRoom):
        length, width, height = (max(side, 1) for side in (box.length, box.width, box.height))
        return Item(
            id=box.item, length=length, width=width, height=height, weight=box.weight, collect=box.collect
        )
    return problem.customers_by_id[box.customer].items_by_id[box.item]


def vehicle_named(problem: Problem, name: str) -> Vehicle:
    if name not in problem.vehicles_by_name:
        raise ValueError(f"Give the name of a vehicle of the fleet: {', '.join(problem.vehicles_by_name)}.")
    return problem.vehicles_by_name[name]


def name_of(problem: Problem, box: Box) -> str:
    way = "from" if item_of(problem, box).collect else "for"
    receiver = f" {way} {problem.customers_by_id[box.customer].label}" if box.customer else ""
    name = "The estimated room" if isinstance(box, EstimatedRoom) else box.item
    return Phrase.BOX(name=name + receiver, x=box.x, y=box.y, z=box.z)


def shared(start_a: int, size_a: int, start_b: int, size_b: int) -> int:
    return max(0, min(start_a + size_a, start_b + size_b) - max(start_a, start_b))


def arches_of(vehicle: Vehicle, last_stop: str) -> Iterator[Stack]:
    """As boxes that weigh nothing, carry anything and stay to the end."""
    for x, y, length, width, height in vehicle.arches:
        box = Box(customer=last_stop, item="", x=x, y=y, z=0, length=length, width=width, height=height)
        yield Stack(Item(id="", length=length, width=width, height=height), [box], box, is_arch=True)


def stacks_of(
    problem: Problem, boxes: Sequence[Box], arches: Iterable[Stack] = ()
) -> tuple[list[Stack], list[tuple[Stack, Stack]]]:
    """The stacks from the lowest up, and each lower and upper one that overlap as seen from above."""
    stacks, pairs = [*arches, *_merged(problem, boxes)], []
    for lower, upper, area in _shared_footprints(stacks):
        pairs.append((lower, upper))
        if upper.space.z == lower.space.z + lower.space.height:
            upper.bearers.append((lower, area))
    return stacks, pairs


def _merged(problem: Problem, boxes: Sequence[Box]) -> list[Stack]:
    stacks: list[Stack] = []
    by_top: dict[tuple[object, ...], Stack] = {}
    for box in sorted(boxes, key=lambda box: box.z):
        footprint = box.customer, box.item, box.x, box.y, box.length, box.width
        if (stack := by_top.pop((*footprint, box.z), None)) is None:
            stacks.append(stack := Stack(item_of(problem, box), [], box))
        stack.boxes.append(box)
        if stack.item.stackable:
            by_top[*footprint, box.z + box.height] = stack
    for stack in stacks:
        if len(stack.boxes) > 1:
            highest = stack.boxes[-1]
            stack.space = replace(stack.space, height=highest.z + highest.height - stack.space.z)
    return stacks


def _shared_footprints(stacks: Sequence[Stack]) -> Iterator[tuple[Stack, Stack, int]]:
    """Lower, upper and area, in a sweep along x."""
    unfinished: list[Stack] = []
    for stack in sorted(stacks, key=lambda stack: stack.space.x):
        box = stack.space
        unfinished = [earlier for earlier in unfinished if earlier.space.x + earlier.space.length > box.x]
        for earlier in unfinished:
            other = earlier.space
            if other.y < box.y + box.width and box.y < other.y + other.width:
                along = shared(box.x, box.length, other.x, other.length)
                area = along * shared(box.y, box.width, other.y, other.width)
                yield (earlier, stack, area) if other.z <= box.z else (stack, earlier, area)
        unfinished.append(stack)
