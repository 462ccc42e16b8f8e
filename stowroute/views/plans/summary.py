"""The figures that sum up a plan and each of its trucks."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver import Box, Customer, Item, Plan, Problem, Rules, Site, Vehicle, with_units
from solver.for_app import (
    CEILING_SECONDS,
    Trip,
    UnitItem,
    pieces_of,
    point_of,
    served_pieces,
    with_room_as_boxes,
)
from solver.for_app import item_of as item_of
from stowroute.common.names import trucks_in_words
from stowroute.common.plan_kinds import WITH_ROUTES, WITHOUT_ROUTES, plan_kind
from stowroute.common.provenance import still_to_do
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.reading.contents.goods import kept_apart
from stowroute.reading.presets import typical_parts
from stowroute.views import style
from stowroute.views.loads import goods, securing
from stowroute.views.loads.fill import Fill, fills, main_fill
from stowroute.views.loads.floor import FLOOR
from stowroute.views.loads.truck_body import front_of
from stowroute.views.plans import claims
from stowroute.views.plans.bounds import is_optimal, verdict
from stowroute.views.plans.slot_changes import to_be_told
from stowroute.views.plans.splits import split_notices
from stowroute.views.running import progress
from stowroute.views.units.cold import cold_mark, cold_marks, walls_in_words
from stowroute.views.units.contents import cases_on, contents_in_words
from stowroute.views.units.kept_apart import KeptApart
from stowroute.views.units.names import picked_among

THEORETICAL = "Theoretical: planned without the support rule, so boxes may hang in the air. Do not load it."
NO_RULING = (
    "Goods are kept apart only as you have asked. Stowroute gives no ruling on dangerous goods: "
    "what may travel together is for you to check."
)
STILL_IMPROVING = "The plan was still improving when time ran out."

OTHER_CURRENCIES = "These plans are priced in different currencies, so their costs are not compared."
_MOST_NAMED, _MOST_KINDS = 6, 3
_LAST_PART, _NOTABLE_GAIN = 0.75, 0.01


class Figure(NamedTuple):
    label: str
    value: str
    note: str = ""


def boxes_ordered(customers: Iterable[Customer]) -> str:
    return goods.both_ways_in_words([item for customer in customers for item in customer.items])


def goods_with_cases(items: Sequence[Item]) -> str:
    """As in "4 roll cages and 2 pallets, with 212 cases"."""
    if not picked_among(items):
        return goods.both_ways_in_words(items)
    out, back = ([item for item in items if item.collect == way] for way in (False, True))
    parts = [_with_cases(out)] if out else []
    return "; ".join(parts + ([f"to collect: {_with_cases(back)}"] if back else []))


def _with_cases(items: Sequence[Item]) -> str:
    said, picked = goods.pieces_in_short(items, _MOST_KINDS), picked_among(items)
    if not picked:
        return said
    where = "" if len(picked) == len(items) else f" on the {'units' if picked[1:] else 'unit'}"
    return f"{said}, with {cases_on(picked)}{where}"


def goods_in_short(items: Sequence[Item]) -> str:
    """For the note under a figure, as in "15 units and 4 boxes out, 6 boxes back"."""
    if not (picked := picked_among(items)):
        return goods.both_ways_in_words(items)
    out, back = ([item for item in items if item.collect == way] for way in (False, True))
    if not out:
        return f"{goods.pieces_in_short(back)} to collect"
    if back:
        return f"{goods.pieces_in_short(out)} out, {goods.pieces_in_short(back)} back"
    return goods.pieces_in_short(out) + (f", with {cases_on(picked)}" if len(picked) == len(out) else "")


def load_in_words(result: Result, truck: int) -> str:
    """The whole count, of which a truck's figures give the short form. Empty if they give it all."""
    items = goods.items_on(result.as_loaded.problem, [goods.whole_load(result.plan.trucks[truck])])
    said = goods_with_cases(items)
    return f"Load: {said}." if said != goods_in_short(items) else ""


def has_cold_goods(problem: Problem) -> bool:
    return any(cold_mark(item) for customer in problem.customers for item in customer.items)


def cold_by_carrier(result: Result) -> str:
    """As in "2 with CHILLED and FROZEN goods", for which the carrier needs a cold truck. Else empty."""
    orders = (result.problem.customers_by_id[entry.customer].items for entry in result.plan.by_carrier)
    cold = [items for items in orders if cold_marks(items)]
    return f"{len(cold):,} with {cold_marks(item for items in cold for item in items)} goods" if cold else ""


def boxes_carried(problem: Problem, trips: Sequence[Trip]) -> str:
    return goods_with_cases(goods.items_on(problem, trips))


def centre_of_gravity(problem: Problem, boxes: Sequence[Box]) -> tuple[float, float, float] | None:
    """Of the cargo alone. If no box has a weight, all are taken to be equally dense."""
    if not boxes:
        return None
    weights = [item_of(problem, box).weight for box in boxes]
    if not any(weights):
        weights = [box.volume for box in boxes]
    weighed, total = list(zip(boxes, weights, strict=True)), sum(weights)
    return (
        sum((box.x + box.length / 2) * weight for box, weight in weighed) / total,
        sum((box.y + box.width / 2) * weight for box, weight in weighed) / total,
        sum((box.z + box.height / 2) * weight for box, weight in weighed) / total,
    )


def path_of(result: Result, truck: int) -> list[tuple[float, float]]:
    """(x, y) along the roads where they are known, else straight from stop to stop."""
    if road := result.plan.trucks[truck].road:
        return list(road)
    way = result.way_of(truck)
    points = [(at.x, at.y) if isinstance(at, Site) else point_of(result.problem, at) for at in way]
    return points if points[1:] else points * 2  # a truck that never got away


def minutes_out(trucks: Sequence[Trip]) -> float:
    return sum(truck.returns - truck.leaves for truck in trucks)


def has_costs(problem: Problem) -> bool:
    return plan_kind(problem).has_costs(problem)


def share_a_currency(results: Iterable[Result]) -> bool:
    return len({result.problem.currency for result in results} - {""}) <= 1


def loaded_length(truck: Trip) -> int:
    """From the cab wall. A container's load may be centred, so it counts from its first box."""
    boxes = with_room_as_boxes(truck).boxes
    start = min((box.x for box in boxes), default=0) if truck.container else 0
    return max((box.x + box.length for box in boxes), default=0) - start


def left_behind(result: Result) -> dict[str, Counter[str]]:
    """For each customer in `Plan.unserved`, the boxes of each item that no truck serves."""
    loaded = served_pieces(result.plan.trucks)
    customers = (result.as_loaded.problem.customers_by_id[entry.customer] for entry in result.plan.unserved)
    return {c.id: +Counter({i.id: i.quantity - loaded[c.id, i.id] for i in c.items}) for c in customers}


def left_in_words(result: Result) -> dict[str, str]:
    """By customer, as in "2 × beam, 1 × sofa"."""
    return {
        customer: ", ".join(map(_left_in_words, _items(result, customer, left)))
        if len(left) <= _MOST_NAMED
        else _many_in_words(_items(result, customer, left))
        for customer, left in left_behind(result).items()
    }


def _left_in_words(item: Item) -> str:
    if isinstance(item, UnitItem):
        return f"{goods.item_name(item)} ({contents_in_words(item)})"
    return f"{item.quantity:,} × {item.id}"


def _many_in_words(items: Sequence[Item]) -> str:
    if picked_among(items):
        return goods_with_cases(items)
    return f"{goods.pieces_in_words(items)} of {len(items):,} items"


def _items(result: Result, customer: str, counts: Counter[str]) -> list[Item]:
    items = result.as_loaded.problem.customers_by_id[customer].items_by_id
    return [items[name].with_quantity(count) for name, count in counts.items()]


def goods_left(problem: Problem, plan: Plan) -> str:
    """As in "2 boxes"; empty if all are on a truck."""
    loaded = pieces_of(plan.trucks)
    left = [
        item.with_quantity(count)
        for customer in with_units(problem, plan.units).customers
        for item in customer.items
        if (count := item.quantity - loaded[customer.id, item.id]) > 0
    ]
    return goods.pieces_in_words(left) if left else ""


def loading_in_words(problem: Problem, plan: Plan) -> str:
    """As in "3 trucks, 2 boxes left behind"."""
    left = goods_left(problem, plan)
    trucks = trucks_in_words(plan) if plan.trucks else counted(0, noun_of(problem, plan))
    return trucks + (f", {left} left behind" if left else "")


def truck_name(result: Result, truck: int) -> str:
    name, vehicle = result.plan.name_of(truck), result.plan.trucks[truck].vehicle
    return name if result.plan.trucks[truck].label or name.startswith(vehicle) else f"{name} · {vehicle}"


def noun_of(problem: Problem, plan: Plan) -> str:
    """As `Plan.noun`, but an empty plan goes by its fleet."""
    only_containers = {kind.container for kind in problem.fleet} == {True}
    return "container" if only_containers and not plan.trucks else plan.noun


def trucks_title(problem: Problem, plan: Plan) -> str:
    return f"{noun_of(problem, plan).capitalize()}s"


def colour_of(plan: Plan, truck: int) -> str:
    return style.truck_colour(plan.numbers[truck] - 1)


def _available(problem: Problem) -> str:
    counts = [vehicle.count_today for vehicle in problem.fleet]
    return "" if None in counts else f"of {sum(filter(None, counts)):,} available"


def _figures_of_routes(result: Result, weight: Fill | None, units: Units) -> list[Figure]:
    problem, plan, orders = result.problem, result.plan, len(result.problem.customers)
    trips = counted(len(plan.trucks), "trip") if len(plan.trucks) > len(plan.shifts) else ""
    aboard = (
        goods_in_short(goods.items_on(problem, plan.trucks)) if plan.trucks or problem.is_measured else ""
    )
    given = ", ".join(filter(None, (f"{len(plan.by_carrier):,} by carrier", cold_by_carrier(result))))
    carried = given if plan.by_carrier else aboard
    served, closed = orders - len(plan.unserved), Counter(progress.closed_orders(plan).values())
    if closed:
        orders -= closed[progress.CANCELLED]
        notes = {progress.FAILED: "failed", progress.CANCELLED: "more cancelled"}
        said = [f"{closed[fate]:,} {words}" for fate, words in notes.items() if closed[fate]]
        carried = ", ".join([*said, given] if plan.by_carrier else said)
    return [
        Figure(
            "Orders served" if plan.now is None else "Served or to come", f"{served:,} of {orders:,}", carried
        ),
        Figure(
            trucks_title(problem, plan),
            f"{len(plan.shifts):,}",
            ", ".join(filter(None, (_available(problem), trips))),
        ),
        Figure("Distance", units.distance(plan.distance)),
        Figure(
            "Time on the road",
            units.duration(minutes_out(plan.trucks)),
            f"all {noun_of(problem, plan)}s together",
        ),
    ]


def _figures_of_loads(result: Result, weight: Fill | None, units: Units) -> list[Figure]:
    problem, plan = result.problem, result.plan
    loaded = sum(truck.piece_count for truck in plan.trucks)
    ordered = [item for customer in problem.customers for item in customer.items]
    aboard = goods.items_on(problem, plan.trucks) if plan.units else []
    weighed = replace(weight, limit=math.inf).in_words(units) if weight and weight.amount else ""
    return [
        Figure(trucks_title(problem, plan), f"{len(plan.trucks):,}", verdict(result) or _available(problem)),
        Figure(
            f"{goods.pieces_title(ordered)} loaded",
            f"{loaded:,} of {sum(item.quantity for item in ordered):,}",
            "; ".join(filter(None, (goods_in_short(aboard) if aboard else "", weighed))),
        ),
    ]


_FIRST_FIGURES = {WITH_ROUTES: _figures_of_routes, WITHOUT_ROUTES: _figures_of_loads}


def plan_fill(result: Result) -> Fill | None:
    """The one figure by which plans are compared."""
    problem = result.as_loaded.problem
    return main_fill(problem, fills(problem, result.plan.trucks))


def headline(result: Result, units: Units) -> list[Figure]:
    result = result.as_loaded
    problem, plan = result.problem, result.plan
    known = fills(problem, plan.trucks)
    figures = _FIRST_FIGURES[result.kind](result, known.get(goods.WEIGHT), units)
    if main := main_fill(problem, known):
        figures.append(_fill_of_plan(main, known, len(plan.trucks), units))
    if has_costs(problem):
        stops = sum(len(truck.stops) for truck in plan.trucks) + len(plan.by_carrier)
        figures.insert(
            2,
            Figure(
                "Cost", units.cost(plan.cost), f"{units.cost(plan.cost / stops)} per stop" if stops else ""
            ),
        )
    return figures


def _fill_of_plan(main: Fill, known: Mapping[str, Fill], trips: int, units: Units) -> Figure:
    others = (FLOOR, goods.VOLUME, goods.WEIGHT) if main.capacity == FLOOR else (goods.WEIGHT,)
    if main.capacity == FLOOR and (weight := known.get(goods.WEIGHT)):
        main = max(main, weight, key=lambda fill: fill.share or 0.0)  # heavy pallets leave floor free
    notes = [f"on {main.trips:,} of {trips:,} trips"] if main.trips < trips else []
    for other in map(known.get, others):
        if other and other is not main and other.share is not None and other.trips == trips:
            notes.append(f"{other.share_in_words()} {other.label(units)}")
    if main.is_guessed:
        notes.append("partly guessed")
    return Figure(f"Fill {main.label(units)}", main.share_in_words(), ", ".join(notes))


def _fill_of_trip(fill: Fill, filled: str, units: Units) -> Figure:
    guessed = ", partly guessed" if fill.is_guessed else ""
    if fill.share is None:
        lacking = "no payload given" if fill.capacity == goods.WEIGHT else "no limit given"
        return Figure(goods.title_of(fill.capacity, units), fill.in_words(units), lacking + guessed)
    is_legible = goods.unit_of(fill.capacity, units).value(fill.limit)
    amounts = replace(fill, is_partial=False).in_words(units) if is_legible else ""
    return Figure(f"{filled} {fill.label(units)}", fill.share_in_words(), amounts + guessed)


def truck_figures(result: Result, truck: int, units: Units) -> list[Figure]:
    problem, trip = result.problem, goods.whole_load(result.plan.trucks[truck])
    items = goods.items_on(problem, [trip])
    hours = f"{units.clock(trip.leaves)}–{units.clock(trip.returns)}"
    if trip.stops or trip.so_far:
        figures = [
            Figure("Stops", f"{len(trip.stops):,}", goods_in_short(items)),
            Figure("Distance", units.distance(trip.distance), hours),
        ]
    else:
        owners = {customer for customer, _ in pieces_of([trip])} - {""}
        whose = f"for {counted(len(owners), 'customer')}" if owners else ""
        notes = filter(None, (goods_in_short(items) if picked_among(items) else "", whose))
        figures = [Figure(goods.pieces_title(items), f"{trip.piece_count:,}", ", ".join(notes))]
    filled = "Fullest" if any(item.collect for item in items) else "Fill"
    figures += [_fill_of_trip(fill, filled, units) for fill in fills(problem, [trip]).values()]
    if goods.is_counted_only(trip):
        return figures
    vehicle = problem.vehicles_by_name[trip.vehicle]
    figures.append(
        Figure(
            goods.title_of(goods.LOADING_METRES, units),
            units.length.at_most(loaded_length(trip), vehicle.length),
            f"of {units.length(vehicle.length)}, {'estimated' if trip.estimated else 'as loaded'}",
        )
    )
    if not trip.estimated and (centre := centre_of_gravity(problem, trip.boxes)):
        where = f"behind the {front_of(vehicle)} wall, {units.length(centre[2])} high"
        figures.append(Figure("Centre of gravity", units.length(centre[0]), where))
    return figures


def space_in_words(vehicle: Vehicle, units: Units) -> str:
    """Empty for a truck without sizes."""
    sizes = units.sizes(vehicle.length, vehicle.width, vehicle.height)
    return f"Cargo space {sizes}." if vehicle.is_measured else ""


def body_in_words(vehicle: Vehicle, units: Units) -> str:
    """Empty for a plain box whose whole end opens."""
    size, parts = units.size._replace(decimals=0), []
    if vehicle.opening:
        parts.append(f"Rear opening {size.number(vehicle.opening[0])} × {size(vehicle.opening[1])}.")
    if vehicle.doors != ("rear",):
        parts.append(f"Opens at the {' and '.join(vehicle.doors)}.")
    if vehicle.width_between_arches:
        parts.append(f"{size(vehicle.width_between_arches)} between the wheel arches.")
    noun = "container" if vehicle.container else "truck"
    typical = [f"Typical figures, not this {noun}’s own."] if parts and typical_parts(vehicle) else []
    return " ".join(parts + typical)


def loading_notes(result: Result, truck: int, units: Units) -> list[str]:
    """What has happened to it on the road; where to set its walls, block and chock; what to keep out; and a
    container's weight. Plain text.
    """
    problem, trip = result.as_loaded.problem, goods.whole_load(result.plan.trucks[truck])
    happened = (note.text for note in progress.trip_notes(result, truck, units))
    walls = walls_in_words(trip, problem.vehicles_by_name[trip.vehicle], units)
    apart = KeptApart(problem).in_words(goods.items_on(problem, [trip]))
    return list(filter(None, (*happened, apart, walls, *securing.notes(problem, trip, units))))


def notices(result: Result, *, with_doubts: bool = True) -> list[str]:
    """What anyone shown the plan must be told, besides its unserved orders. Plain text with users' names."""
    result = result.as_loaded
    found = [THEORETICAL] if claims.is_theoretical(result.problem) else []
    found += filter(None, [progress.day_in_words(result, Units.of(result.problem))])
    found += progress.trouble_in_words(result, Units.of(result.problem))
    found += [f"In doubt: {doubt}" for doubt in result.problem.provenance.doubts if with_doubts]
    found += still_to_do(result.problem)
    found += claims.doubts_of_goods(result.problem, result.plan.trucks)
    is_told = any(kept_apart.NO_RULING in doubt for doubt in result.problem.provenance.doubts)
    found += [NO_RULING] if _keeps_goods_apart(result.problem) and not is_told else []
    found += broken_slots(result)
    found += split_notices(result)
    customers = result.problem.customers if result.problem.ignores_needs else ()
    if any(customer.needs for customer in customers):
        found.append("Needs were not matched with trucks in this plan. Load it again to match them.")
    if result.plan.unserved and len({customer.priority for customer in customers}) > 1:
        found.append("Priorities did not decide what is left behind. Load it again to follow them.")
    return found


def _keeps_goods_apart(problem: Problem) -> bool:
    items = (item for customer in problem.customers for item in customer.items)
    return any(line.apart_from for item in items for line in item.contents)


def broken_slots(result: Result) -> list[str]:
    """And the customers who are served after their window."""
    said = []
    for key, change in to_be_told(result, Units.of(result.problem)).items():
        customer = result.problem.customers_by_id[key]
        phone = f" ({customer.phone})" if customer.phone else ""
        orders = "orders" if ", " in customer.order_id else "order"
        about = f"{orders} {customer.order_id}" if customer.order_id else "their order"
        is_told = key in result.told_late and all(e.customer != key for e in result.plan.broken_slots)
        who = f"{customer.label} has been told" if is_told else f"Tell {customer.label}{phone}"
        said.append(f"{who} about {about}: {change}")
    return said


def was_still_improving(result: Result) -> bool:
    """Did the search gain much in its last part, or end just after its first plan?"""
    history, limit = result.plan.history, result.settings.time_limit
    limit = CEILING_SECONDS if result.settings.auto else limit
    if result.kind is WITHOUT_ROUTES or not history or history[-1][0] < limit / 2 or is_optimal(result):
        return False
    earlier = [cost for seconds, cost in history if seconds <= _LAST_PART * history[-1][0]]
    return not earlier or earlier[-1] > (1 + _NOTABLE_GAIN) * history[-1][1]


def rules_in_words(problem: Problem, units: Units) -> str:
    rules = problem.rules
    together = plan_kind(problem).chosen_grouping(problem)
    if not (problem.places_boxes or problem.is_measured):
        return together or "none apply, since no box is placed"
    has_walls = any(kind.compartments[1:] for kind in problem.fleet)
    order = "unloading order" + (" within each compartment" if has_walls else "")
    kept = [
        f"{rules.min_support * 100:g} % support" if rules.support else "",
        "fragility" if rules.fragility else "",
        order + (" (by hand)" if rules.manual_lifo else "") if rules.lifo else "",
        "bearing" if rules.bearing else "",
        "stability" if rules.stability else "",
        "axle limits" if rules.axles and any(kind.axles for kind in problem.fleet) else "",
        "balance" if rules.balance else "",
        "" if rules.lift_weight is None else f"lifting ({lifting_in_words(rules, units)})",
    ]
    said = ", ".join(filter(None, kept))
    if said and not problem.is_measured:
        estimates = "; beside goods without sizes, any axle load or balance is an estimate"
        said += f" (for the boxes that are placed{estimates if rules.axles or rules.balance else ''})"
    return ", ".join(filter(None, (said, together))) or "none"


def lifting_in_words(rules: Rules, units: Units) -> str:
    if rules.lift_weight is None:
        return "off"
    return f"over {units.weight(rules.lift_weight)}, no higher than {units.size(rules.lift_height)}"
