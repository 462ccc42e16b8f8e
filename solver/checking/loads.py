"""The rules about where boxes stand in one truck."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations

from solver.checking.bearing import bearing_violations
from solver.checking.capacities import room_violations
from solver.checking.compartments import compartment_violations, reach_in_compartments
from solver.checking.legs import Visits
from solver.checking.pallet_truck import footing_violations, way_out_violations
from solver.checking.stability import stability_violations
from solver.checking.stacks import Stack, arches_of, item_of, name_of, stacks_of
from solver.checking.violation import Violation, broken
from solver.checking.weights import axle_violations, balance_violations, centre_violations, height_violations
from solver.common import wording
from solver.common.wording import Fault
from solver.model import Item, Problem, Rotation, Vehicle
from solver.plan import Box, EstimatedRoom, Trip, with_room_as_boxes


def load_violations(problem: Problem, truck: Trip) -> Iterator[Violation]:
    """Expects a truck whose vehicle, customers and items all exist in the problem."""
    vehicle = problem.vehicles_by_name[truck.vehicle]
    if vehicle.compartments or truck.compartments:
        yield from compartment_violations(problem, truck)
    if truck.counted or truck.estimated or not problem.is_measured:
        if misplaced := list(room_violations(problem, truck)):
            yield from misplaced
            return
        if not truck.all_boxes:
            return
        truck = with_room_as_boxes(truck)
    visit = {box.customer: 0 for box in truck.all_boxes}
    visit |= {customer: position for position, customer in enumerate(truck.customers)}
    for box in truck.all_boxes:
        yield from _single_box(problem, box, vehicle)
        yield from height_violations(problem, box)
    if any(min(box.length, box.width, box.height) <= 0 for box in truck.all_boxes):
        return  # named above, and nothing can rest on it
    if vehicle.opening:
        yield from _opening(problem, truck.all_boxes, vehicle.opening)
    arches = list(arches_of(vehicle, max(visit, key=visit.__getitem__, default="")))
    stacks, pairs = stacks_of(problem, truck.boxes, arches if visit else ())
    if problem.rules.lifo:
        delivered = [stack for stack in stacks if not stack.is_arch]
        yield from reach_in_compartments(problem, truck, delivered)
    yield from way_out_violations(problem, vehicle, truck)
    if vehicle.container and problem.rules.balance:
        yield from centre_violations(problem, vehicle, truck)
    if not truck.collected:
        yield from _standing(problem, vehicle, stacks, pairs, visit, visit)
        return
    first_found: dict[object, Violation] = {}
    for leg in range(len(truck.stops) + 1):
        stacks, pairs = stacks_of(problem, truck.aboard(leg), arches)
        for found in _standing(problem, vehicle, stacks, pairs, visit, dict.fromkeys(visit, leg)):
            values = getattr(found.message, "values", {})
            first_found.setdefault((found.rule, *map(values.get, ("box", "other", "axle", "side"))), found)
    yield from first_found.values()


def _standing(
    problem: Problem,
    vehicle: Vehicle,
    stacks: Sequence[Stack],
    pairs: Sequence[tuple[Stack, Stack]],
    visit: Visits,
    leaves_at: Visits,
) -> Iterator[Violation]:
    """The rules about boxes that are aboard together."""
    rules = problem.rules
    for lower, upper in pairs:
        yield from _one_above_another(problem, lower, upper, visit)
    yield from _layers(problem, stacks)
    yield from footing_violations(problem, stacks)
    if rules.support:
        yield from _support(problem, stacks)
    if rules.bearing:
        yield from bearing_violations(problem, stacks, leaves_at)
    if rules.stability:
        yield from stability_violations(problem, stacks, leaves_at)
    if rules.axles and vehicle.axles is not None:
        yield from axle_violations(problem, vehicle.axles, stacks, leaves_at)
    if rules.balance:
        yield from balance_violations(problem, vehicle, stacks, leaves_at)


def is_turned_wrongly(item: Item, placed: tuple[int, ...]) -> Fault | None:
    if item.rotation is Rotation.FIXED and placed != (item.length, item.width, item.height):
        return Fault.TURNED
    if item.rotation is Rotation.UPRIGHT and placed[2] != item.height:
        return Fault.NOT_UPRIGHT
    return (
        Fault.ON_END
        if item.rotation is Rotation.SIDE and placed[2] not in (item.height, item.width)
        else None
    )


def _opening(problem: Problem, boxes: Sequence[Box], opening: tuple[int, int]) -> Iterator[Violation]:
    for box in {
        (box.customer, box.item): box for box in boxes if not isinstance(box, EstimatedRoom)
    }.values():
        item = item_of(problem, box)
        turns = (
            t for t in permutations((item.length, item.width, item.height)) if not is_turned_wrongly(item, t)
        )
        if not any(width <= opening[0] and height <= opening[1] for _, width, height in turns):
            yield broken(
                "door", Fault.OPENING, box=name_of(problem, box), opening=wording.sizes(problem, *opening)
            )


def _single_box(problem: Problem, box: Box, vehicle: Vehicle) -> Iterator[Violation]:
    item = item_of(problem, box)
    placed, ordered = (box.length, box.width, box.height), (item.length, item.width, item.height)
    if sorted(placed) != sorted(ordered):
        yield broken("geometry", Fault.WRONG_SIZE, box=name_of(problem, box))
    elif fault := is_turned_wrongly(item, placed):
        yield broken("rotation", fault, box=name_of(problem, box))
    if not (
        0 <= box.x <= vehicle.length - box.length
        and 0 <= box.y <= vehicle.width - box.width
        and 0 <= box.z <= vehicle.height - box.height
    ):
        yield broken("geometry", Fault.STICKS_OUT, box=name_of(problem, box))


def _one_above_another(problem: Problem, lower: Stack, upper: Stack, visit: Visits) -> Iterator[Violation]:
    rules, below, above = problem.rules, lower.space, upper.space
    gap = above.z - below.z - below.height
    if lower.is_arch or upper.is_arch:
        if gap < 0:
            yield broken("geometry", Fault.IN_ARCH, box=name_of(problem, above if lower.is_arch else below))
        return
    if gap < 0:
        yield broken("geometry", Fault.OVERLAP, **_pair(problem, above, below))
        return
    if gap == 0 and rules.fragility and (kind := _why_it_may_not_carry(lower.item, upper.item)):
        yield broken("fragility", Fault.ON_DELICATE, delicate=kind, **_pair(problem, above, below))
    covers = gap == 0 or not rules.manual_lifo
    stops_later = visit[above.customer] - visit[below.customer]
    stays = stops_later < 0 if upper.item.collect else stops_later > 0  # while the lower box is moved
    if rules.lifo and covers and stays:
        fault = Fault.COVERS_COLLECTED if lower.item.collect else Fault.COVERS_EARLIER
        yield broken("lifo", fault, **_pair(problem, above, below))


def _pair(problem: Problem, box: Box, other: Box) -> dict[str, str]:
    return {"box": name_of(problem, box), "other": name_of(problem, other)}


def _why_it_may_not_carry(lower: Item, upper: Item) -> str:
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
