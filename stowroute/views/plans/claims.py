"""What was checked of a plan's goods, and what was guessed or not looked at."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

from solver import Item, Problem, Vehicle
from solver.for_app import Trip, capacities_of
from stowroute.common.plan_kinds import plan_kind
from stowroute.common.units import Units, with_and
from stowroute.reading.articles_to_measure import articles_to_measure, measuring_in_words
from stowroute.reading.findings import some
from stowroute.views.loads import goods

NOTHING_KNOWN = "Nothing is known of the goods: no size, weight or volume. Whether they fit was not checked."


def is_theoretical(problem: Problem) -> bool:
    return (problem.places_boxes or problem.is_measured) and not problem.rules.support


def checked_for(problem: Problem) -> str:
    """For the foot of a report."""
    kind = plan_kind(problem)
    if problem.is_measured:
        return kind.checked_if_measured
    return f"{kind.checked_if_counted}, as far as they and the goods are known"


def checked_in_words(problem: Problem, trips: Sequence[Trip], units: Units) -> str:
    """What was done for goods that have no place. Empty if there are none, or a notice says it all."""
    trips = [trip for trip in trips if trip.counted]
    used = {
        capacity
        for trip in trips
        for line in goods.counted_lines(problem, trip)
        for capacity in _limited_by(problem, line.item, problem.vehicles_by_name[trip.vehicle])
    }
    every = (*goods.SPACE, goods.PIECES, goods.WEIGHT)
    limited = [goods.title_of(capacity, units).lower() for capacity in every if capacity in used]
    is_mixed = any(trip.estimated for trip in trips)
    if not (limited or is_mixed):
        return ""
    has_sizes = any(line.item.is_measured for trip in trips for line in goods.counted_lines(problem, trip))
    subject = "Goods without sizes"
    if has_sizes:
        subject = "Goods that have no sizes, or whose truck has none,"
    said = f"{subject} were not placed."
    if limited:
        said = (
            f"{subject} were not placed, but checked against the trucks’ capacities by {with_and(limited)}."
        )
    if is_mixed:
        said += " Beside boxes they have estimated room."
    return f"{said} How they fit, stack and load the axles was not checked."


def doubts_of_goods(problem: Problem, trips: Sequence[Trip]) -> list[str]:
    """Goods that count against nothing, and figures that are our guess. Plain text with users' names."""
    found = []
    lines = [
        (line, problem.vehicles_by_name[trip.vehicle])
        for trip in trips
        for line in goods.counted_lines(problem, trip)
    ]
    free = [line for line, vehicle in lines if not _limited_by(problem, line.item, vehicle)]
    unknown = [line for line in free if not _is_known(line.item)]
    if unknown and len(unknown) == len(lines) and not any(trip.all_boxes for trip in trips):
        return [NOTHING_KNOWN]
    if unknown:
        found.append(f"Whether {_named(unknown)} fit was not checked: they have no size, weight or volume.")
    if unlimited := [line for line in free if _is_known(line.item)]:
        found.append(
            f"Whether {_named(unlimited)} fit was not checked: "
            "the truck has no capacity in the measure in which they are given."
        )
    by_figures: defaultdict[tuple[str, ...], dict[str, None]] = defaultdict(dict)
    for item in (item for item in goods.items_on(problem, trips) if item.estimated):
        by_figures[item.estimated][item.id] = None
    for figures, names in by_figures.items():
        found.append(
            f"The {' and '.join(figures)} of {some(names)} {'are' if figures[1:] else 'is'} our guess."
        )
    return found


def _is_known(item: Item) -> bool:
    return any(goods.amount_of(item, capacity) for capacity in (goods.WEIGHT, *goods.SPACE))


def _limited_by(problem: Problem, item: Item, vehicle: Vehicle) -> list[str]:
    """The capacities in which both the goods and the truck are known."""
    limits = capacities_of(vehicle, problem.rules, False)._asdict() | {goods.WEIGHT: vehicle.payload}
    return [name for name, limit in limits.items() if limit < math.inf and goods.amount_of(item, name)]


def _named(lines: Sequence[goods.Line]) -> str:
    def name(line: goods.Line) -> str:
        if goods.is_consignment(line.item):
            return line.customer.label
        return f"{line.item.id} for {line.customer.label}" if line.customer.id else line.item.id

    names = some(filter(None, dict.fromkeys(map(name, lines))), 3)
    return f"some goods ({names})" if names else "some goods"


def what_to_measure(problem: Problem) -> str:
    """Empty if every article has sizes. Plain text with users' names."""
    return "" if problem.is_measured else measuring_in_words(articles_to_measure(problem))
