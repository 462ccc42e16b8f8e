"""The rules about where boxes stand in one truck."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from solver.checking.bearing import bearing_violations
from solver.checking.legs import Visits
from solver.checking.stability import stability_violations
from solver.checking.stacks import Stack, item_of, name_of, shared, stacks_of
from solver.checking.violation import Violation, broken
from solver.checking.weights import axle_violations, balance_violations, height_violations
from solver.common.wording import Fault
from solver.model import Item, Problem, Rotation, Vehicle
from solver.plan import Box, Truck


def load_violations(problem: Problem, truck: Truck) -> Iterator[Violation]:
    """Expects a truck whose vehicle, customers and items all exist in the problem."""
    rules, vehicle = problem.rules, problem.vehicles_by_name[truck.vehicle]
    visit = {box.customer: 0 for box in truck.boxes}
    if problem.routed:
        visit |= {customer: position for position, customer in enumerate(truck.customers)}
    for box in truck.boxes:
        yield from _single_box(problem, box, vehicle)
        yield from height_violations(problem, box)
    stacks, pairs = stacks_of(problem, truck.boxes)
    for lower, upper in pairs:
        yield from _one_above_another(problem, lower, upper, visit)
    yield from _layers(problem, stacks)
    if rules.support:
        yield from _support(problem, stacks)
    if rules.lifo:
        yield from _way_to_door(problem, [stack.space for stack in stacks], visit)
    if rules.bearing:
        yield from bearing_violations(problem, stacks, visit)
    if rules.stability:
        yield from stability_violations(problem, stacks, visit)
    if rules.axles and vehicle.axles is not None:
        yield from axle_violations(problem, vehicle.axles, stacks, visit)
    if rules.balance:
        yield from balance_violations(problem, vehicle, stacks)


def _single_box(problem: Problem, box: Box, vehicle: Vehicle) -> Iterator[Violation]:
    item = item_of(problem, box)
    placed, ordered = (box.length, box.width, box.height), (item.length, item.width, item.height)
    if sorted(placed) != sorted(ordered):
        yield broken("geometry", Fault.WRONG_SIZE, box=name_of(problem, box))
    elif item.rotation is Rotation.FIXED and placed != ordered:
        yield broken("rotation", Fault.TURNED, box=name_of(problem, box))
    elif item.rotation is Rotation.UPRIGHT and box.height != item.height:
        yield broken("rotation", Fault.NOT_UPRIGHT, box=name_of(problem, box))
    elif item.rotation is Rotation.SIDE and box.height not in (item.height, item.width):
        yield broken("rotation", Fault.ON_END, box=name_of(problem, box))
    if not (
        0 <= box.x <= vehicle.length - box.length
        and 0 <= box.y <= vehicle.width - box.width
        and 0 <= box.z <= vehicle.height - box.height
    ):
        yield broken("geometry", Fault.STICKS_OUT, box=name_of(problem, box))


def _one_above_another(problem: Problem, lower: Stack, upper: Stack, visit: Visits) -> Iterator[Violation]:
    rules, below, above = problem.rules, lower.space, upper.space
    gap = above.z - below.z - below.height
    if gap < 0:
        yield broken("geometry", Fault.OVERLAP, **_pair(problem, above, below))
        return
    if gap == 0 and rules.fragility and (kind := _too_delicate(lower.item, upper.item)):
        yield broken("fragility", Fault.ON_DELICATE, delicate=kind, **_pair(problem, above, below))
    covers = gap == 0 or not rules.manual_lifo
    if rules.lifo and covers and visit[above.customer] > visit[below.customer]:
        yield broken("lifo", Fault.COVERS_EARLIER, **_pair(problem, above, below))


def _pair(problem: Problem, box: Box, other: Box) -> dict[str, str]:
    return {"box": name_of(problem, box), "other": name_of(problem, other)}


def _too_delicate(lower: Item, upper: Item) -> str:
    return (
        "non-stackable" if not lower.stackable else "fragile" if lower.fragile and not upper.fragile else ""
    )


def _layers(problem: Problem, stacks: Sequence[Stack]) -> Iterator[Violation]:
    above = dict.fromkeys(stacks, 0)  # the most boxes that rest on each other on its top
    for stack in reversed(stacks):
        layers, limit = len(stack.boxes) + above[stack], stack.item.max_layers
        if limit is not None and layers > limit:
            yield broken(
                "layers", Fault.LAYERS, box=name_of(problem, stack.space), layers=layers, limit=limit
            )
        for lower, _ in stack.bearers:
            above[lower] = max(above[lower], layers)


def _support(problem: Problem, stacks: Sequence[Stack]) -> Iterator[Violation]:
    needed = Fraction(str(float(problem.rules.min_support)))  # the decimal as typed: 0.7 is exactly 7/10
    for stack in stacks:
        box = stack.space
        base, area = box.length * box.width, sum(area for _, area in stack.bearers)
        if box.z > 0 and area * needed.denominator < base * needed.numerator:
            yield broken("support", Fault.SUPPORT, box=name_of(problem, box), share=area / base)


def _way_to_door(problem: Problem, boxes: Sequence[Box], visit: Visits) -> Iterator[Violation]:
    # Of a stop's boxes in one row, only the deepest can be blocked first and the outermost block most.
    rows: dict[tuple[int, ...], list[Box]] = {}
    for box in sorted(boxes, key=lambda box: (visit[box.customer], box.x)):
        rows.setdefault((visit[box.customer], box.y, box.width, box.z, box.height), []).append(box)
    for early_row, late_row in combinations(rows.values(), 2):
        early, late = early_row[0], late_row[-1]
        if (
            late.x >= early.x + early.length
            and late.customer != early.customer
            and shared(early.y, early.width, late.y, late.width)
            and shared(early.z, early.height, late.z, late.height)
        ):
            yield broken("lifo", Fault.BLOCKS_DOOR, **_pair(problem, late, early))
