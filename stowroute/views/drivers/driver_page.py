"""One truck's day as HTML for a phone: no costs, and no other truck."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import jinja2

from solver.for_app import pieces_of, stops_done
from stowroute.common.names import truck_names
from stowroute.common.result import Result
from stowroute.common.units import Units, date_in_words
from stowroute.store.publications.marks import DELIVERED, FAILED
from stowroute.views.drivers import stop_details
from stowroute.views.drivers.phones import country_of, country_of_day, phones_in
from stowroute.views.plans.summary import loading_notes, truck_name
from stowroute.views.plans.version_code import version_of
from stowroute.views.publishing.rounds import Call, calls_of
from stowroute.views.routes.route_map import asset
from stowroute.views.times.breaks import breaks_on
from stowroute.views.times.hours import driving_in_words


@dataclass(frozen=True)
class Marking:
    """Of one truck, on a page that follows the day."""

    kinds: Mapping[Call, str] = field(default_factory=dict)
    settled: Collection[Call] = ()  # the plan rests on these marks
    is_allowed: bool = False


class _Progress(NamedTuple):
    call: Call
    mark: str
    is_done: bool  # by the plan
    served: str  # the word for it
    words: str
    may_mark: bool


def driver_page(result: Result, number: int, units: Units, marking: Marking | None = None) -> str:
    """For the truck with that number, which must be in the plan."""
    result = result.as_loaded
    problem, plan = result.problem, result.plan
    positions = [position for position, own in enumerate(plan.numbers) if own == number]
    country = country_of_day(problem)
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    return environment.from_string(asset("driver.html")).render(
        name=truck_names(plan)[number] if positions[1:] else truck_name(result, positions[0]),
        day=date_in_words(problem.date),
        trips=[
            {
                "position": position,
                "name": plan.name_of(position),
                "hours": stop_details.hours_in_words(result, position, units),
                "version": version_of(result, position),
                "notes": loading_notes(result, position, units),
                "fetch": stop_details.fetch_link(result, position),
                "driving": driving_in_words(result, position, units),
                "breaks": breaks_on(result, position),
                "end": stop_details.ending(result, position, units),
                "stops": stop_details.deliveries(result, position, units),
            }
            for position in positions
        ],
        progress=_progress(result, number, marking or Marking()),
        units=units,
        has_places=any(plan.trucks[position].all_boxes for position in positions),
        phones=lambda customer: phones_in(customer.phone, country_of(customer) or country),
        navigate=partial(stop_details.navigation_link, problem),
    )


def _progress(result: Result, number: int, marking: Marking) -> dict[tuple[int, int], _Progress]:
    """By the trip's position and the stop's number."""
    plan, found = result.plan, {}
    for call, (position, index) in calls_of(result, number).items():
        trip, customer = plan.trucks[position], result.problem.customers_by_id[call.customer]
        own = [customer.items_by_id[item] for owner, item in pieces_of([trip]) if owner == customer.id]
        served = "Done" if not own else "Collected" if all(item.collect for item in own) else "Delivered"
        has_failed, is_done = trip.stops[index].failed, index < stops_done(plan, position)
        mark = FAILED if has_failed else marking.kinds.get(call, "")
        words = {DELIVERED: served, FAILED: "Failed"}.get(mark, "Done, as far as the planner knows" * is_done)
        may_mark = marking.is_allowed and not has_failed and call not in marking.settled
        found[position, index + 1] = _Progress(call, mark, is_done, served, words, may_mark)
    return found
