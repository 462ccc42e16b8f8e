"""A day that ends elsewhere than at the truck's own depot."""

from __future__ import annotations

import re

from solver import Site
from solver.for_app import cargo_of, not_served
from stowroute.common.result import Result
from stowroute.reading.findings import some
from stowroute.views import style
from stowroute.views.loads.goods import line_in_words

_MOST_LINES = 4
_COORDINATES = re.compile(r"[-+(\s]*[\d.,]+[,;\s]+[-+]?[\d.,]+[)\s]*")


def is_unnamed(end: Site) -> bool:
    return bool(_COORDINATES.fullmatch(end.label))


def name_of_end(end: Site) -> str:
    """For a sentence, in which bare coordinates would run into the times."""
    return f"the point ({end.label.strip('() ')})" if is_unnamed(end) else end.label


def end_elsewhere(result: Result, position: int) -> Site | None:
    """None for a trip that comes back, or ends at its last stop."""
    stops = (trip := result.plan.trucks[position]).stops
    if not (stops or trip.so_far):
        return None
    depot, *others = result.sites_of(position)
    return next((end for end in others[len(stops) :] if end != depot), None)


def ends_in_use(result: Result) -> dict[Site, list[int]]:
    """The ends that are no depot, each with the positions of the trips that end there."""
    found: dict[Site, list[int]] = {}
    for position in range(len(result.plan.trucks)):
        if (end := end_elsewhere(result, position)) and end not in result.problem.depots:
            found.setdefault(end, []).append(position)
    return found


def still_aboard(result: Result, position: int) -> str:
    """As in "2 × keg from Red Lion", where no depot takes them off. Plain text with users' names."""
    problem, end = result.as_loaded.problem, end_elsewhere(result, position)
    if end is None or end in problem.depots or not problem.collects:
        return ""
    trip = result.plan.trucks[position]
    lines = (
        f"{line_in_words(customer, item, item.quantity)} from {style.shortened(customer.label, 40)}"
        for name, items in cargo_of(problem, trip).items()
        if name not in not_served(trip)
        for customer in [problem.customers_by_id[name]]
        for item in items
        if item.collect
    )
    return some(lines, _MOST_LINES)


def aboard_in_words(result: Result, position: int) -> str:
    goods = still_aboard(result, position)
    return f"Collected goods are still aboard: {goods}" if goods else ""
