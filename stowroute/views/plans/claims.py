"""What was checked of a plan's goods, and what was guessed or not looked at."""

from __future__ import annotations

import math
from collections.abc import Sequence

from solver import Item, Problem, Truck, Vehicle
from solver.evaluation.capacity import shares_of
from stowroute.common.measuring import articles_to_measure, measuring_in_words
from stowroute.common.units import Units
from stowroute.reading.findings import some
from stowroute.views.loads import goods
from stowroute.views.loads.fill import fill_by_leg

NOTHING_KNOWN = "Nothing is known of the goods: no size, weight or volume. Whether they fit was not checked."


def is_theoretical(problem: Problem) -> bool:
    return (problem.places_boxes or problem.is_measured) and not problem.rules.support


def checked_for(problem: Problem) -> str:
    """For the foot of a report."""
    if problem.is_measured:
        return "fit, payload and delivery hours" if problem.routed else "fit and payload"
    limits = "the trucks’ capacities, as far as they and the goods are known"
    return f"delivery hours and {limits}" if problem.routed else limits


def checked_in_words(problem: Problem, trips: Sequence[Truck], units: Units) -> str:
    """What was done for goods that have no place. Empty if there are none, or a notice says it all."""
    trips = [trip for trip in trips if trip.counted]
    limited = dict.fromkeys(
        goods.title_of(capacity, units).lower()
        for trip in trips
        for capacity, by_leg in fill_by_leg(problem, trip).items()
        if by_leg.fullest.share is not None
    )
    is_mixed = any(trip.estimated for trip in trips)
    if not (limited or is_mixed):
        return ""
    has_sizes = any(line.item.is_measured for trip in trips for line in goods.counted_lines(problem, trip))
    subject = "Goods without sizes"
    if has_sizes:
        subject = "Goods that have no sizes, or whose truck has none,"
    *others, last = limited or ["piece"]
    by = f"{', '.join(others)} and {last}" if others else last
    said = f"{subject} were counted by {by}, and not placed."
    if is_mixed:
        said += " Beside boxes they have estimated room."
    return f"{said} How they fit, stack and load the axles was not checked."


def doubts_of_goods(problem: Problem, trips: Sequence[Truck]) -> list[str]:
    """Goods that count against nothing, and figures that are our guess. Plain text with users' names."""
    found = []
    lines = [
        (line, problem.vehicles_by_name[trip.vehicle], bool(trip.estimated))
        for trip in trips
        for line in goods.counted_lines(problem, trip)
    ]
    free = [
        line for line, vehicle, has_room in lines if not _is_limited(problem, line.item, vehicle, has_room)
    ]
    unknown = [line for line in free if not _is_known(line.item)]
    if unknown and len(unknown) == len(lines) and not any(trip.all_boxes for trip in trips):
        return [NOTHING_KNOWN]
    if unknown:
        found.append(
            f"No weight or room is known for {_named(unknown)}. Whether these goods fit was not checked."
        )
    if unlimited := [line for line in free if _is_known(line.item)]:
        found.append(
            f"The truck states no capacity in what is known of {_named(unlimited)}. "
            "Whether these goods fit was not checked."
        )
    if guessed := dict.fromkeys(line.item.id for line, *_ in lines if line.item.estimated):
        found.append(f"The volume and weight of {some(guessed)} are our guess, and not your figures.")
    return found


def _is_known(item: Item) -> bool:
    return any(goods.amount_of(item, capacity) for capacity in (goods.WEIGHT, *goods.SPACE))


def _is_limited(problem: Problem, item: Item, vehicle: Vehicle, has_room: bool) -> bool:
    is_weighed = bool(item.weight) and (has_room or vehicle.payload < math.inf)
    return is_weighed or any(shares_of(item, vehicle, problem.rules))


def _named(lines: Sequence[goods.Line]) -> str:
    def name(line: goods.Line) -> str:
        what = "the goods" if goods.is_consignment(line.item) else line.item.id
        return f"{what} of {line.customer.label}" if line.customer.id else what

    return some(dict.fromkeys(map(name, lines)), 3)


def what_to_measure(problem: Problem) -> str:
    """Empty if every article has sizes. Plain text with users' names."""
    return "" if problem.is_measured else measuring_in_words(articles_to_measure(problem))
