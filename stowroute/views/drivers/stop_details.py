"""What a driver needs at each door. The phone's page, the sheets and the search all say the same."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple
from urllib.parse import urlencode

from solver import Box, Customer, EstimatedRoom, Item, Problem, Site, Vehicle
from solver.for_app import Trip, UnitItem, cargo_of, item_of, why_split
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views.loads.goods import (
    amounts_beside_names,
    counted_lines,
    items_in,
    line_in_words,
    pieces_in_words,
    whole_load,
)
from stowroute.views.loads.positions import collected_place, door_in_words, sides_in_words, zone
from stowroute.views.loads.steps import Block, collected_blocks
from stowroute.views.plans.carried_columns import for_the_driver
from stowroute.views.plans.tables import paperwork, place_of
from stowroute.views.running import progress
from stowroute.views.times.breaks import breaks_on
from stowroute.views.times.ends import aboard_in_words, end_elsewhere, is_unnamed, name_of_end
from stowroute.views.times.windows import finish_by
from stowroute.views.units.cold import cold_mark
from stowroute.views.units.contents import cases_on, content_lines
from stowroute.views.units.kept_apart import KeptApart
from stowroute.views.units.names import picked_among

_DIRECTIONS = "https://www.google.com/maps/dir/"  # opens the phone's app, or else a web page


class Goods(NamedTuple):
    what: str
    where: str


class Delivery(NamedTuple):
    """Plain text with users' words."""

    number: int
    customer: Customer
    time: str  # of arrival, or of unloading if a break at the door comes between them
    start: str  # of unloading
    window: str
    place: str  # the address, or else the coordinates
    order: str
    notes: list[str]
    goods: list[Goods]
    collected: list[Goods]
    is_promised: bool  # its window is a slot
    contents: dict[str, list[str]]  # of each pallet or cage, by its `Goods.what`
    total: str  # to sign for, if any of it is on pallets or cages
    finish_by: str  # in words, if its window ends when unloading must be finished
    state: str  # done, failed or to come, on a day that is under way

    @property
    def jobs(self) -> list[Goods]:
        return self.goods + [Goods(f"Collect {what}", where) for what, where in self.collected]


class Ending(NamedTuple):
    """Of a day that ends elsewhere than at its depot. Plain text with users' words."""

    site: Site
    name: str
    time: str
    place: str
    aboard: str


def deliveries(result: Result, truck: int, units: Units) -> list[Delivery]:
    problem, trip = result.problem, whole_load(result.plan.trucks[truck])
    carried: defaultdict[str, defaultdict[str, list[Box]]] = defaultdict(lambda: defaultdict(list))
    for box in reversed(trip.boxes):  # as they come out
        carried[box.customer][box.item].append(box)
    vehicle = problem.vehicles_by_name[trip.vehicle]
    collected = [block for block in collected_blocks(trip) if not isinstance(block.box, EstimatedRoom)]
    unplaced: defaultdict[str, list[Item]] = defaultdict(list)
    for owner, item in counted_lines(problem, trip):
        unplaced[owner.id].append(item)
    cargo, apart = cargo_of(problem, trip), KeptApart(problem)

    def named(customer: Customer, item: Item, count: int) -> str:
        return apart.marked(line_in_words(customer, item, count), item)

    rests = breaks_on(result, truck)
    found, unserved = [], {entry.customer for entry in result.plan.unserved}
    for number, stop in enumerate(trip.stops, 1):
        customer = problem.customers_by_id[stop.customer]
        lines = [(customer.items_by_id[item], boxes) for item, boxes in carried[customer.id].items()]
        taken = [(customer.items_by_id[b.box.item], b) for b in collected if b.box.customer == customer.id]
        items = [item for item, _ in (*lines, *taken)] + unplaced[customer.id]
        others = [
            (
                item,
                Goods(named(customer, item, item.quantity), _counted(problem, trip, customer, item, units)),
            )
            for item in unplaced[customer.id]
        ]
        collects = any(item.collect for item in items)
        arrival, start = units.clock(stop.arrival), units.clock(stop.start)
        # The ambient part of a split order may come on a truck that is not cooled.
        needs = [need for need in customer.needs if need not in vehicle.lacks(customer)]
        has_break = any(rest.before_unloading and rest.stops_before == number - 1 for rest in rests)
        delay = f"Arrive at {arrival} and take the break first" if has_break else f"Wait until {start}"
        state = progress.stop_state(result.plan, truck, number - 1)
        notes = [
            *progress.stop_notes(result, truck, number - 1, units),
            delay if start != arrival and state in ("", progress.TO_COME) else "",
            customer.notes,
            *for_the_driver(problem, customer, items),
            f"Needs {', '.join(needs)}" if needs else "",
            _split_in_words(result, customer) if _has_other_trips(result, truck, customer) else "",
            (
                f"Part of the order is not {'done' if collects else 'delivered'} today"
                if customer.id in unserved and not stop.failed
                else ""
            ),
        ]
        found.append(
            Delivery(
                number,
                customer,
                start if has_break else arrival,
                start,
                units.window(*stop.slot) if stop.slot else units.windows(customer),
                place_of(problem, customer),
                paperwork(customer, items)["Order"],
                list(filter(None, notes)),
                [
                    Goods(
                        named(customer, item, len(boxes)),
                        zone(boxes, vehicle) + door_in_words(trip, boxes, vehicle),
                    )
                    for item, boxes in lines
                ]
                + [goods for item, goods in others if not item.collect],
                [
                    Goods(
                        named(customer, item, block.count),
                        _where_to_put(problem, trip, block, vehicle, units),
                    )
                    for item, block in taken
                ]
                + [goods for item, goods in others if item.collect],
                stop.slot is not None,
                {named(customer, unit, 1): content_lines(unit) for unit in picked_among(items)},
                _total([item for item in cargo[customer.id] if not item.collect]),
                finish_by(problem, stop, units).capitalize(),
                state,
            )
        )
    return found


def _total(items: list[Item]) -> str:
    """As in "2 roll cages with 53 cases, and 1 box loose"."""
    if not (picked := picked_among(items)):
        return ""
    said = f"{pieces_in_words(picked)} with {cases_on(picked)}"
    loose = [item for item in items if not isinstance(item, UnitItem)]
    return f"{said}, and {pieces_in_words(loose)} loose" if loose else said


def _counted(problem: Problem, trip: Trip, customer: Customer, item: Item, units: Units) -> str:
    """Goods with no place are told by their amounts, and by their estimated room if they have any."""
    own = (room for room in trip.estimated if room.customer == customer.id)
    rooms = [room for room in own if item in items_in(problem, trip, room)]
    where = f"{zone(rooms, problem.vehicles_by_name[trip.vehicle])} (estimated room)" if rooms else ""
    is_housed = not item.collect and item.temperature in {part.temperature for part in trip.compartments}
    inside = f"in the {item.temperature} compartment" if is_housed else ""
    details = filter(None, (amounts_beside_names([item], units), where, inside))
    return "; ".join(details)


def _where_to_put(problem: Problem, trip: Trip, block: Block, vehicle: Vehicle, units: Units) -> str:
    deep, across, high = sides_in_words(item_of(problem, block.box), block.box, units)
    turned = f"{deep} deep × {across} across × {f'{high} {units.size.symbol}'.rstrip()} high"
    parts = filter(None, (collected_place(problem, trip, block, vehicle, units), turned, block.arrangement))
    return "; ".join(parts) + door_in_words(trip, [block.space], vehicle)


def _has_other_trips(result: Result, truck: int, customer: Customer) -> bool:
    others = (trip for position, trip in enumerate(result.plan.trucks) if position != truck)
    return customer.id in result.plan.split and any(customer.id in trip.customers for trip in others)


def _split_in_words(result: Result, customer: Customer) -> str:
    """Size goes without saying, but a customer who sees room on the truck will ask why."""
    lines = [line for item in customer.items for line in item.contents]
    may_clash = any(cold_mark(line) or line.apart_from for line in lines)
    why = why_split(result.problem, result.plan, customer.id) if may_clash else ""
    return "Part of the order comes on another trip" + (f", since the order {why}" if why else "")


def hours_in_words(result: Result, truck: int, units: Units) -> str:
    trip, (depot, *others) = result.plan.trucks[truck], result.sites_of(truck)
    verb = "Leaves" if progress.trip_state(result.plan, truck) in ("", progress.AT_DEPOT) else "Left"
    leaves = f"{verb} {_with_address(depot)} at {units.clock(trip.leaves)}"
    if progress.is_stranded(trip):
        return f"{leaves}."
    ends = "back" if others[-1:] == [depot] else "done"
    if end := end_elsewhere(result, truck):
        ends = f"ends at {name_of_end(end) if is_unnamed(end) else _with_address(end)}"
    return f"{leaves}, {ends} at {units.clock(trip.returns)}."


def _with_address(site: Site) -> str:
    return site.label + (f" ({site.address})" if site.address not in ("", site.label) else "")


def ending(result: Result, truck: int, units: Units) -> Ending | None:
    """None too for a truck that has broken down, whose notes say where it stands."""
    if (end := end_elsewhere(result, truck)) is None or progress.is_stranded(result.plan.trucks[truck]):
        return None
    time, place = units.clock(result.plan.trucks[truck].returns), place_of(result.problem, end)
    is_repeated = place == end.label or (is_unnamed(end) and not end.address)
    return Ending(end, name_of_end(end), time, "" if is_repeated else place, aboard_in_words(result, truck))


def site_to_fetch_from(result: Result, truck: int) -> Site | None:
    """Between two sites it is an estimate."""
    point = progress.point_to_fetch_from(result, truck)
    return None if point is None else Site(id="breakdown", x=point[0], y=point[1])


def fetch_link(result: Result, truck: int) -> str:
    """Empty unless it has still to take over a load."""
    site, is_ahead = site_to_fetch_from(result, truck), progress.has_still_to_fetch(result.plan, truck)
    return navigation_link(result.problem, site) if site and is_ahead else ""


def navigation_link(problem: Problem, site: Site) -> str:
    is_placed = problem.geographic and not (site.found_only and site.address)
    destination = f"{site.y:.6f},{site.x:.6f}" if is_placed else site.address
    return f"{_DIRECTIONS}?{urlencode({'api': 1, 'destination': destination})}" if destination else ""
