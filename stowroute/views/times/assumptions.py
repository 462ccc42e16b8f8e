"""What a plan's times assume, for whoever reads them without the orders at hand."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from solver import Break, Vehicle
from stowroute.common.result import Result
from stowroute.common.units import Units, with_and
from stowroute.reading.findings import some
from stowroute.views.times.traffic import periods_in_words

_LAWS = {
    "eu": "the EU’s rules on drivers’ hours (a break after 4 h 30 min of driving or 6 h of work, "
    "and at most 9 h of driving in a day of 13 h)",
    "us": "the US rules on drivers’ hours (30 min off the wheel after 8 h of driving, "
    "at most 11 h of driving, and none after the 14th hour)",
}
_BEYOND_THE_DAY = "Each driver is taken to start rested. Weekly limits are not checked."
_DONE_BY = "Unloading must be finished by the end of a window."


def assumptions(result: Result, units: Units) -> list[str]:
    """Plain text with users' names. Empty for a day with no traffic, no drivers' hours and plain windows."""
    problem = result.problem
    used = dict.fromkeys(trip.vehicle for trip in result.plan.trucks if trip.stops)
    fleet = [problem.vehicles_by_name[name] for name in used]
    traffic, typical = periods_in_words(problem.travel, units), problem.provenance.typical_traffic
    if not (fleet and (traffic or problem.rules.done_by or any(v.limits_driving or v.breaks for v in fleet))):
        return []
    names: defaultdict[str, list[str]] = defaultdict(list)
    for vehicle in fleet:
        for rule in _rules_of(vehicle, units):
            names[rule].append(vehicle.label)
    said = [
        f"For {'all trucks' if len(own) == len(fleet) else some(own)}: {rule}." for rule, own in names.items()
    ]
    if any(vehicle.hours_rule for vehicle in fleet):
        if free := [vehicle.label for vehicle in fleet if not vehicle.hours_rule]:
            said.append(f"For {some(free)}: no law on drivers’ hours.")
        said.append(_BEYOND_THE_DAY)
    if problem.rules.done_by:
        said.append(_DONE_BY)
    title = f"Traffic that is typical of {typical}, not measured" if typical else "Traffic"
    return [f"{title}. {traffic}" if traffic else "No traffic: a road takes equally long all day.", *said]


def assumptions_of_days(days: Sequence[tuple[str, Result]], units: Units) -> list[str]:
    """A line that holds on only some of the days names them."""
    labels: defaultdict[str, list[str]] = defaultdict(list)
    for label, result in days:
        for line in assumptions(result, units):
            labels[line].append(label)
    return [line if len(own) == len(days) else f"{some(own, 3)}: {line}" for line, own in labels.items()]


def _rules_of(vehicle: Vehicle, units: Units) -> Iterator[str]:
    if vehicle.hours_rule:
        yield _LAWS[vehicle.hours_rule]
    if vehicle.max_driving_hours < math.inf:
        yield f"the firm’s limit of {units.duration(60 * vehicle.max_driving_hours)} of driving"
    if rests := vehicle.all_breaks:
        listed = with_and([break_in_words(each, units) for each in rests])
        yield f"the firm’s {'breaks' if rests[1:] else 'break'} of {listed}"


def break_in_words(rest: Break, units: Units) -> str:
    start, end = units.clock(rest.start), units.clock(rest.end)
    when = f"at {start}" if start == end else f"starting between {start} and {end}"
    return f"{units.duration(rest.minutes)} {when}"
