"""The figures that sum up a plan and each of its trucks."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver import Box, Customer, Item, Plan, Problem, Rules, Truck, Vehicle
from solver.runtime.auto_budget import CEILING_SECONDS
from stowroute.common.presets import typical_parts
from stowroute.common.provenance import still_to_do
from stowroute.common.result import Result
from stowroute.common.units import Units, counted, percent
from stowroute.views import style
from stowroute.views.plans.bounds import verdict

THEORETICAL = "Theoretical: planned without the support rule, so boxes may hang in the air. Do not load it."
STILL_IMPROVING = "The plan was still improving when time ran out."

OTHER_CURRENCIES = "These plans are priced in different currencies, so their costs are not compared."
_MOST_NAMED = 6
_LAST_PART, _NOTABLE_GAIN = 0.75, 0.01


class Figure(NamedTuple):
    label: str
    value: str
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Fill:
    """What some trucks carry at their fullest, against what they could."""

    volume: float
    space: float
    weight: float
    payload: float

    @property
    def by_volume(self) -> float:
        return self.volume / self.space if self.space else 0.0

    @property
    def by_weight(self) -> float | None:
        """None where there is no payload to measure against."""
        return self.weight / self.payload if 0 < self.payload < math.inf else None


def item_of(problem: Problem, box: Box) -> Item:
    return problem.customers_by_id[box.customer].items_by_id[box.item]


def boxes_in_words(delivered: int, collected: int) -> str:
    if not collected:
        return counted(delivered, "box")
    return (
        f"{counted(delivered, 'box')} out, {collected:,} back"
        if delivered
        else f"{counted(collected, 'box')} to collect"
    )


def boxes_ordered(customers: Iterable[Customer]) -> str:
    items = [item for customer in customers for item in customer.items]
    return boxes_in_words(
        *(sum(item.quantity for item in items if item.collect == way) for way in (False, True))
    )


def boxes_carried(trips: Sequence[Truck]) -> str:
    return boxes_in_words(sum(len(trip.boxes) for trip in trips), sum(len(trip.collected) for trip in trips))


def handling(item: Item) -> str:
    keeps_top_free = not item.stackable or item.max_load == 0 or item.max_layers == 1
    marks = (
        ["fragile"] * item.fragile + ["nothing on top"] * keeps_top_free + ["floor only"] * item.floor_only
    )
    return ", ".join(
        marks + [f"at most {item.max_layers} high"] * (bool(item.max_layers) and not keeps_top_free)
    )


def fill(problem: Problem, trucks: Sequence[Truck]) -> Fill:
    vehicles = [problem.vehicles_by_name[truck.vehicle] for truck in trucks]
    trips = [
        [t.aboard(made) for made in range(len(t.stops) + 1)] if t.collected else [t.boxes] for t in trucks
    ]
    return Fill(
        volume=sum(max(sum(box.volume for box in leg) for leg in legs) for legs in trips),
        space=sum(vehicle.volume for vehicle in vehicles),
        weight=math.fsum(
            max(math.fsum(item_of(problem, b).weight for b in leg) for leg in legs) for legs in trips
        ),
        payload=sum(vehicle.payload for vehicle in vehicles),
    )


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
    return list(result.plan.trucks[truck].road) or [(site.x, site.y) for site in result.sites_of(truck)]


def minutes_out(trucks: Sequence[Truck]) -> float:
    return sum(truck.returns - truck.leaves for truck in trucks)


def has_costs(problem: Problem) -> bool:
    """False when the fleet has no prices, so that cost is only the distance again."""
    if not problem.routed:
        return any(kind.fixed_cost for kind in problem.fleet)
    rates = {(kind.fixed_cost, kind.cost_per_km, kind.cost_per_hour) for kind in problem.fleet}
    return bool(rates - {(0, 1, 0)}) or any(c.carrier_cost is not None for c in problem.customers)


def share_a_currency(results: Iterable[Result]) -> bool:
    return len({result.problem.currency for result in results} - {""}) <= 1


def loaded_length(truck: Truck) -> int:
    return max((box.x + box.length for box in truck.boxes), default=0)


def left_behind(result: Result) -> dict[str, Counter[str]]:
    """For each customer in `Plan.unserved`, the boxes of each item that are on no truck."""
    loaded = Counter((box.customer, box.item) for truck in result.plan.trucks for box in truck.all_boxes)
    customers = (result.problem.customers_by_id[entry.customer] for entry in result.plan.unserved)
    return {c.id: +Counter({i.id: i.quantity - loaded[c.id, i.id] for i in c.items}) for c in customers}


def left_in_words(result: Result) -> dict[str, str]:
    """By customer, as in "2 × beam, 1 × sofa"."""
    return {
        customer: ", ".join(f"{count:,} × {item}" for item, count in left.items())
        if len(left) <= _MOST_NAMED
        else f"{counted(left.total(), 'box')} of {len(left):,} items"
        for customer, left in left_behind(result).items()
    }


def boxes_left(problem: Problem, plan: Plan) -> int:
    return sum(c.box_count for c in problem.customers) - sum(len(truck.all_boxes) for truck in plan.trucks)


def loading_in_words(problem: Problem, plan: Plan) -> str:
    """As in "3 trucks, 2 boxes left behind"."""
    left = boxes_left(problem, plan)
    return counted(len(plan.trucks), "truck") + (f", {counted(left, 'box')} left behind" if left else "")


def truck_name(result: Result, truck: int) -> str:
    name, vehicle = result.plan.name_of(truck), result.plan.trucks[truck].vehicle
    return name if result.plan.trucks[truck].label or name.startswith(vehicle) else f"{name} · {vehicle}"


def colour_of(plan: Plan, truck: int) -> str:
    return style.truck_colour(plan.numbers[truck] - 1)


def headline(result: Result, units: Units) -> list[Figure]:
    problem, plan = result.problem, result.plan
    load, orders = fill(problem, plan.trucks), len(problem.customers)
    counts = [vehicle.count_today for vehicle in problem.fleet]
    available = "" if None in counts else f"of {sum(filter(None, counts)):,} available"
    boxes = sum(len(truck.boxes) for truck in plan.trucks)
    trips = counted(len(plan.trucks), "trip") if len(plan.trucks) > len(plan.shifts) else ""
    if problem.routed:
        figures = [
            Figure(
                "Orders served",
                f"{orders - len(plan.unserved):,} of {orders:,}",
                f"{len(plan.by_carrier):,} by carrier" if plan.by_carrier else boxes_carried(plan.trucks),
            ),
            Figure("Trucks", f"{len(plan.shifts):,}", ", ".join(filter(None, (available, trips)))),
            Figure("Distance", units.distance(plan.distance)),
            Figure("Time on the road", units.duration(minutes_out(plan.trucks)), "all trucks together"),
        ]
    else:
        weight = units.weight(load.weight) if load.weight else ""
        figures = [
            Figure("Trucks", f"{len(plan.trucks):,}", verdict(result) or available),
            Figure("Boxes loaded", f"{boxes:,} of {boxes + boxes_left(problem, plan):,}", weight),
        ]
    by_weight = "" if load.by_weight is None else f"{percent(load.by_weight)} by weight"
    figures.append(Figure("Fill by volume", percent(load.by_volume), by_weight))
    if has_costs(problem):
        stops = sum(len(truck.stops) for truck in plan.trucks) + len(plan.by_carrier)
        figures.insert(
            2,
            Figure(
                "Cost", units.cost(plan.cost), f"{units.cost(plan.cost / stops)} per stop" if stops else ""
            ),
        )
    return figures


def truck_figures(result: Result, truck: int, units: Units) -> list[Figure]:
    problem, trip = result.problem, result.plan.trucks[truck]
    load = fill(problem, [trip])
    hours = f"{units.clock(trip.leaves)}–{units.clock(trip.returns)}"
    if problem.routed:
        figures = [
            Figure("Stops", f"{len(trip.stops):,}", boxes_carried([trip])),
            Figure("Distance", units.distance(trip.distance), hours),
        ]
    else:
        owners = {box.customer for box in trip.boxes} - {""}
        figures = [
            Figure(
                "Boxes", f"{len(trip.boxes):,}", f"for {counted(len(owners), 'customer')}" if owners else ""
            )
        ]
    volumes = f"{units.volume.number(load.volume)} of {units.volume(load.space)}"
    filled = "Fullest" if trip.collected else "Fill"
    figures += [
        Figure(
            f"{filled} by volume", percent(load.by_volume), volumes if units.volume.value(load.space) else ""
        ),
        Figure("Weight", units.weight(load.weight), "no payload given")
        if load.by_weight is None
        else Figure(
            f"{filled} by weight",
            percent(load.by_weight),
            f"{units.weight.number(load.weight)} of {units.weight(load.payload)}",
        ),
        Figure(
            "Loading metres" if not (units.imperial or units.unitless) else "Loading length",
            units.length.at_most(loaded_length(trip), whole := problem.vehicles_by_name[trip.vehicle].length),
            f"of {units.length(whole)}, as loaded",
        ),
    ]
    if centre := centre_of_gravity(problem, trip.boxes):
        where = f"behind the cab wall, {units.length(centre[2])} high"
        figures.append(Figure("Centre of gravity", units.length(centre[0]), where))
    return figures


def body_in_words(vehicle: Vehicle, units: Units) -> str:
    """Empty for a plain box whose whole end opens."""
    size, parts = units.size._replace(decimals=0), []
    if vehicle.opening:
        parts.append(f"Rear opening {size.number(vehicle.opening[0])} × {size(vehicle.opening[1])}.")
    if vehicle.doors != ("rear",):
        parts.append(f"Opens at the {' and '.join(vehicle.doors)}.")
    if vehicle.width_between_arches:
        parts.append(f"{size(vehicle.width_between_arches)} between the wheel arches.")
    typical = ["Typical figures, not this truck’s own."] * bool(parts and typical_parts(vehicle))
    return " ".join(parts + typical)


def notices(result: Result, *, with_doubts: bool = True) -> list[str]:
    """What anyone shown the plan must be told, besides its unserved orders. Plain text with users' names."""
    found = [] if result.problem.rules.support else [THEORETICAL]
    found += [f"In doubt: {doubt}" for doubt in result.problem.provenance.doubts if with_doubts]
    found += still_to_do(result.problem)
    found += broken_slots(result)
    for customer in result.plan.split:
        if shared := _division(result.plan, customer):
            name = result.problem.customers_by_id[customer].label
            found.append(f"The order of {name} is too large for one truck and is {shared}.")
    customers = result.problem.customers if result.problem.ignores_needs else ()
    if any(customer.needs for customer in customers):
        found.append("Needs were not matched with trucks in this plan. Load it again to match them.")
    if result.plan.unserved and len({customer.priority for customer in customers}) > 1:
        found.append("Priorities did not decide what is left behind. Load it again to follow them.")
    return found


def broken_slots(result: Result) -> list[str]:
    units, names, said = Units.of(result.problem), result.problem.customers_by_id, []
    for entry in (entry for entry in result.plan.broken_slots if entry.customer in names):
        stops = (
            stop for trip in result.plan.trucks for stop in trip.stops if stop.customer == entry.customer
        )
        now = " and ".join(units.window(*stop.slot) for stop in stops if stop.slot)
        customer = names[entry.customer]
        said.append(
            f"Tell {customer.label}{f' ({customer.phone})' * bool(customer.phone)}: the slot "
            f"{units.window(*entry.slot)} cannot be kept. "
            + (f"The new one is {now}." if now else "No truck of yours comes.")
        )
    return said


def _division(plan: Plan, customer: str) -> str:
    positions = [
        n for n, trip in enumerate(plan.trucks) if any(box.customer == customer for box in trip.all_boxes)
    ]
    names = [plan.name_of(position) for position in positions]
    numbers = [str(plan.numbers[position]) for position in positions]
    if names != [f"Truck {number}" for number in numbers]:
        return f"split over {'; '.join(names)}" if names[1:] else f"split, with a part on {names[0]}"
    if numbers[1:]:
        return f"split over trucks {', '.join(numbers[:-1])} and {numbers[-1]}"
    return f"split, with a part on truck {numbers[0]}" if numbers else ""


def was_still_improving(result: Result) -> bool:
    """Did the search gain much in its last part, or end just after its first plan?"""
    history, limit = result.plan.history, result.settings.time_limit
    limit = CEILING_SECONDS if result.settings.auto else limit
    if not result.problem.routed or not history or history[-1][0] < limit / 2:
        return False
    earlier = [cost for seconds, cost in history if seconds <= _LAST_PART * history[-1][0]]
    return not earlier or earlier[-1] > (1 + _NOTABLE_GAIN) * history[-1][1]


def rules_in_words(problem: Problem, units: Units) -> str:
    rules = problem.rules
    kept = [
        f"{rules.min_support * 100:g} % support" if rules.support else "",
        "fragility" if rules.fragility else "",
        ("unloading order" + (" (by hand)" if rules.manual_lifo else "")) if rules.lifo else "",
        "bearing" if rules.bearing else "",
        "stability" if rules.stability else "",
        "axle limits" if rules.axles and any(kind.axles for kind in problem.fleet) else "",
        "balance" if rules.balance else "",
        "" if rules.lift_weight is None else f"lifting ({lifting_in_words(rules, units)})",
        "each customer on one truck" if problem.keep_together and not problem.routed else "",
    ]
    return ", ".join(filter(None, kept)) or "none"


def lifting_in_words(rules: Rules, units: Units) -> str:
    if rules.lift_weight is None:
        return "off"
    return f"over {units.weight(rules.lift_weight)}, no higher than {units.size(rules.lift_height)}"
