"""One truck's day as HTML for a phone: no costs, and no other truck."""

from __future__ import annotations

from functools import partial

import jinja2

from stowroute.common.names import truck_names
from stowroute.common.result import Result
from stowroute.common.units import Units, date_in_words
from stowroute.views.drivers import stop_details
from stowroute.views.drivers.phones import country_of, country_of_day, phones_in
from stowroute.views.plans.summary import loading_notes, truck_name
from stowroute.views.plans.version_code import version_of
from stowroute.views.routes.route_map import asset
from stowroute.views.times.breaks import breaks_on
from stowroute.views.times.hours import driving_in_words


def driver_page(result: Result, number: int, units: Units) -> str:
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
                "name": plan.name_of(position),
                "hours": stop_details.hours_in_words(result, position, units),
                "version": version_of(result, position),
                "notes": loading_notes(result, position, units),
                "driving": driving_in_words(result, position, units),
                "breaks": breaks_on(result, position),
                "end": stop_details.ending(result, position, units),
                "stops": stop_details.deliveries(result, position, units),
            }
            for position in positions
        ],
        units=units,
        has_places=any(plan.trucks[position].all_boxes for position in positions),
        phones=lambda customer: phones_in(customer.phone, country_of(customer) or country),
        navigate=partial(stop_details.navigation_link, problem),
    )
