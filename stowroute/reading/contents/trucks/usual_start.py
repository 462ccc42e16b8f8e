"""When trucks set off, if neither they nor their depot have hours."""

from __future__ import annotations

import math
from dataclasses import replace

from solver import Problem, Travel, build_truck
from stowroute.common.errors import Finding
from stowroute.reading.contents.trucks.duties import without_drivers_rules
from stowroute.reading.findings import Findings
from stowroute.reading.notation.clocks import format_clock

USUAL_START = 8 * 60.0
_LONGEST_DRIVE, _BREAK = 270.0, 45.0  # minutes, under the stricter of the rules on drivers' hours


def with_usual_start(problem: Problem, findings: Findings) -> Problem:
    """Trucks with no stated hours leave at 08:00, or early enough to be at any window as it opens."""
    hours = [(depot.window_start, depot.window_end) for depot in problem.depots]
    hours += [(truck.shift_start, truck.shift_end) for truck in problem.fleet]
    if any(span != (0, math.inf) for span in hours):
        return problem
    start, truck = USUAL_START, problem.fleet[0]
    # A trip to one stop alone leaves just in time for the opening. On free roads that is quick to find.
    free_roads = replace(
        problem,
        fleet=(without_drivers_rules(truck),),
        travel=replace(problem.travel, traffic=()),
        rules=replace(problem.rules, done_by=False),
    )
    has_rule = any(each.hours_rule for each in problem.fleet)
    for customer in problem.customers:
        if customer.window_end < math.inf:
            trip = build_truck(free_roads, truck.name, [customer.id], ())
            if trip.distance < math.inf:
                arrival = trip.stops[0].arrival
                areas = problem.travel.areas_of(problem.depot_of(truck), customer)
                leaves = _latest_departure(problem.travel, areas, arrival, arrival - trip.leaves)
                breaks = (arrival - leaves) // _LONGEST_DRIVE * _BREAK if has_rule else 0.0
                start = max(0.0, min(start, leaves - breaks))
    start = round(start, 6) // 15 * 15
    message = (
        f"The trucks have no shifts and the depot no hours, so trucks may leave from {format_clock(start)}."
    )
    findings.assume(Finding(message))
    return replace(problem, fleet=tuple(replace(truck, shift_start=start) for truck in problem.fleet))


def _latest_departure(travel: Travel, areas: tuple[str, str], arrival: float, minutes: float) -> float:
    """For a leg that takes `minutes` on free roads."""
    edges = {edge for period in travel.traffic for edge in (period.start, period.end) if edge < arrival}
    for edge in sorted(edges, reverse=True):
        factor = sum(travel.factor_at(edge, area) for area in areas) / 2
        if minutes * factor <= arrival - edge:
            return arrival - minutes * factor
        minutes, arrival = minutes - (arrival - edge) / factor, edge
    return arrival - minutes
