"""A day's orders in a sentence."""

from __future__ import annotations

from solver import Problem, Vehicle
from stowroute.common.units import Units, counted
from stowroute.reading.findings import some
from stowroute.reading.summary import cold_pieces, pieces_by_load_unit
from stowroute.views.loads.goods import LOADING_METRES, VOLUME, WEIGHT, amounts_in_words
from stowroute.views.plans.summary import boxes_ordered


def day_in_words(problem: Problem, units: Units) -> str:
    """Plain text with users' names."""
    customers = problem.customers
    orders = [counted(len(customers), "order")] if all(customer.id for customer in customers) else []
    goods = [
        *orders,
        boxes_ordered(customers),
    ]
    items = [item for customer in customers for item in customer.items]
    if not all(item.is_measured for item in items):
        goods += filter(
            None, (amounts_in_words(items, units, [each]) for each in (VOLUME, LOADING_METRES, WEIGHT))
        )
    elif not units.unitless:
        goods.append(units.volume(sum(customer.volume for customer in customers)))
        goods.append(units.weight(sum(customer.weight for customer in customers)))
    fleet = [_in_words(kind) for kind in problem.fleet if kind.available]
    at_home = some(kind.label for kind in problem.fleet if not kind.available)
    lines = [" · ".join(goods), *_how_they_travel(problem), f"Trucks: {some(fleet, 8) or 'none'}"]
    return "\n".join([*lines, f"Staying home: {at_home}"] if at_home else lines)


def _how_they_travel(problem: Problem) -> list[str]:
    """Nothing for loose goods at one temperature."""
    on_units, cold = pieces_by_load_unit(problem), cold_pieces(problem)
    items = [item for customer in problem.customers for item in customer.items]
    pairs = dict.fromkeys(
        tuple(sorted((item.group or item.id, other))) for item in items for other in item.apart_from
    )
    present = {name for item in items for name in item.names} if pairs else set()
    parts = {
        "Picked onto": [f"{name} ({counted(count, 'box')})" for name, count in on_units.items()],
        "Cold": [f"{count:,} {name}" for name, count in cold.items()],
        "Kept apart": [" and ".join(pair) for pair in pairs if present.issuperset(map(str.casefold, pair))],
    }
    return [f"{title}: {some(each, 4)}" for title, each in parts.items() if each]


def _in_words(kind: Vehicle) -> str:
    if kind.is_named and kind.count:
        return kind.label
    return f"{kind.name} (as many as needed)" if kind.count is None else f"{kind.count} × {kind.name}"
