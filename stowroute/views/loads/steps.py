"""A truck's load as steps that a person can follow: blocks going in, then stops coming out.

Estimated room counts as a box here: positions are those in `with_room_as_boxes(truck).all_boxes`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from solver import Box, EstimatedRoom, Problem
from solver.for_app import Trip, UnitItem, cargo_of, with_room_as_boxes
from stowroute.common.result import Result
from stowroute.views.loads import goods
from stowroute.views.running.progress import is_stranded
from stowroute.views.units.cold import cold_mark, compartment_of
from stowroute.views.units.names import picked_among, unit_name_and_id


@dataclass(frozen=True)
class Block:
    """Identical boxes, loaded one after another, that fill a cuboid."""

    first: int  # position among all boxes
    count: int
    box: Box  # any one of them
    space: Box  # the cuboid

    @property
    def arrangement(self) -> str:
        """As in "2 deep × 3 across"; empty for a single box."""
        counts = {
            "deep": self.space.length // self.box.length,
            "across": self.space.width // self.box.width,
            "high": self.space.height // self.box.height,
        }
        return " × ".join(f"{count} {way}" for way, count in counts.items() if count > 1)


@dataclass(frozen=True)
class Step:
    label: str  # plain text with users' names
    aboard: Sequence[int]  # positions among all boxes
    stops_made: int = 0


def blocks(truck: Trip) -> list[Block]:
    """In loading order. Every box that leaves the depot is in exactly one block."""
    return _blocks(truck, with_room_as_boxes(truck).boxes, 0)


def collected_blocks(truck: Trip) -> list[Block]:
    truck = with_room_as_boxes(truck)
    return _blocks(truck, truck.collected, len(truck.boxes))


def _blocks(truck: Trip, boxes: Sequence[Box], first: int) -> list[Block]:
    found: list[Block] = []
    for _, alike in groupby(
        boxes, lambda b: (b.customer, b.item, b.length, b.width, b.height, compartment_of(truck, b))
    ):
        run = list(alike)
        while run:
            *_, (count, space) = _filled_prefixes(run)
            found.append(Block(first, count, run[0], space))
            first, run = first + count, run[count:]
    return found


def _filled_prefixes(run: Sequence[Box]) -> Iterator[tuple[int, Box]]:
    box = run[0]
    low = high = box.x, box.y, box.z
    for count, other in enumerate(run, 1):
        low = min(low[0], other.x), min(low[1], other.y), min(low[2], other.z)
        high = max(high[0], other.x), max(high[1], other.y), max(high[2], other.z)
        length, width = high[0] - low[0] + box.length, high[1] - low[1] + box.width
        height = high[2] - low[2] + box.height
        if length * width * height == count * box.volume:
            place = {
                "x": low[0],
                "y": low[1],
                "z": low[2],
                "length": length,
                "width": width,
                "height": height,
            }
            yield count, Box(customer=box.customer, item=box.item, **place)


def stop_positions(truck: Trip) -> dict[str, int]:
    return {customer: position for position, customer in enumerate(truck.customers)}


def legs_aboard(truck: Trip) -> list[range]:
    """For each of `all_boxes`, the numbers of stops made while it is aboard."""
    truck, last = with_room_as_boxes(truck), len(truck.stops)
    served = {stop.customer: position for position, stop in enumerate(truck.stops) if not stop.failed}
    delivered = [range(served.get(box.customer, last) + 1) for box in truck.boxes]
    return delivered + [range(served.get(box.customer, last) + 1, last + 1) for box in truck.collected]


def boxes_by_leg(truck: Trip) -> list[list[Box]]:
    """As it leaves, and after each stop. A stop that failed leaves them as they were."""
    boxes = list(zip(with_room_as_boxes(truck).all_boxes, legs_aboard(truck), strict=True))
    return [[box for box, legs in boxes if made in legs] for made in range(len(truck.stops) + 1)]


def stop_in_words(truck: Trip, customer: str) -> str:
    """Where a customer's goods leave it, as in "Stop 3". Empty for a load without a route."""
    if customer in truck.customers:
        position = truck.customers.index(customer)
        return f"Stop {position + 1}" + (" (failed)" if truck.stops[position].failed else "")
    return "Stranded" if is_stranded(truck) else "Stays aboard" if truck.so_far else ""


def group_of(box: Box) -> tuple[str, str]:
    """Boxes that share a colour: a customer's or, if they are nobody's, those of one item."""
    return box.customer, "" if box.customer else box.item


def group_positions(truck: Trip) -> dict[tuple[str, str], int]:
    """In the order of the stops, or without any in the order of loading."""
    boxes = with_room_as_boxes(truck).boxes
    groups = [*((customer, "") for customer in truck.customers), *map(group_of, boxes)]
    return {group: position for position, group in enumerate(dict.fromkeys(groups))}


def _block_in_words(problem: Problem, block: Block) -> str:
    if isinstance(block.box, EstimatedRoom):
        return "estimated room"
    customer = problem.customers_by_id[block.box.customer]
    item = customer.items_by_id[block.box.item]
    what = (
        unit_name_and_id(customer, item)
        if isinstance(item, UnitItem)
        else f"{block.count} × {goods.item_name(item)}"
    )
    return f"{what} ({mark})" if (mark := cold_mark(item)) else what


def load_steps(result: Result, truck: int) -> tuple[list[Step], int]:
    """From the empty truck to the last stop, and the position of the step at which it is full."""
    trip = goods.whole_load(result.plan.trucks[truck])
    visit, loading = stop_positions(trip), blocks(trip)
    steps = [Step("Empty, ready to load", ())]
    for number, block in enumerate(loading, 1):
        what, owner = _block_in_words(result.problem, block), block.box.customer
        if owner in visit:
            what += f" for stop {visit[owner] + 1}, {result.problem.customers_by_id[owner].label}"
        elif owner:
            what += f" for {result.problem.customers_by_id[owner].label}"
        steps.append(Step(f"Loading {number} of {len(loading)}: {what}", range(block.first + block.count)))
    cargo = cargo_of(result.problem, trip)
    delivered = [item for items in cargo.values() for item in items if not item.collect]
    leaves = f"Fully loaded: {goods.pieces_in_short(delivered)}" if delivered else "Leaves empty"
    steps.append(Step(leaves, range(sum(block.count for block in loading))))
    full, legs = len(steps) - 1, legs_aboard(trip)
    for made, customer in enumerate(trip.customers, 1):
        label = f"After stop {made}: {result.problem.customers_by_id[customer].label}"
        if trip.stops[made - 1].failed:
            label += ", which failed"
        elif collected := [item for item in cargo[customer] if item.collect]:
            count = f"{sum(item.quantity for item in collected):,}"
            label += f", {goods.pieces_in_short(collected) if picked_among(collected) else count} collected"
        steps.append(Step(label, [index for index, own in enumerate(legs) if made in own], made))
    return steps, full
