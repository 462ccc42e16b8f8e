"""One truck's day as HTML for a phone: no costs, and no other truck."""

from __future__ import annotations

from functools import partial

import jinja2

from stowroute.common.result import Result
from stowroute.common.units import Units, date_in_words
from stowroute.views import doorstep
from stowroute.views.route_map import asset


def driver_page(result: Result, number: int, units: Units) -> str:
    """For the truck with that number, which must be in the plan."""
    problem, plan = result.problem, result.plan
    positions = [position for position, own in enumerate(plan.numbers) if own == number]
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    return environment.from_string(asset("driver.html")).render(
        name=plan.trucks[positions[0]].label or f"Truck {number} · {plan.trucks[positions[0]].vehicle}",
        day=date_in_words(problem.date),
        trips=[
            {
                "name": plan.name_of(position),
                "hours": doorstep.hours_in_words(result, position, units),
                "rest": doorstep.break_in_words(problem, plan.trucks[position], units),
                "stops": doorstep.deliveries(result, position, units),
            }
            for position in positions
        ],
        call=doorstep.call_link,
        navigate=partial(doorstep.navigation_link, problem),
    )
