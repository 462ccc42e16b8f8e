"""Where a plan is at odds with the trucks that have left, by the clock or by their marks."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable

from solver import Plan
from solver.for_app import has_left
from stowroute.actions import marks
from stowroute.actions.publishing.reading import is_driven, minutes_into, result_of
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.reading.findings import some
from stowroute.store import Workspace
from stowroute.store.publications import Publication
from stowroute.views.publishing.affected import numbered_as_in, to_reload

_NOTICED = 5  # minutes by which a departure differs
_GRACE = 15  # minutes, since a planner reads a plan before publishing it

_Key = tuple[int, int]  # a truck's number, and its trip


def ignored_departures(workspace: Workspace, last: Publication, result: Result) -> list[str]:
    before, plan = result_of(workspace, last), result.plan
    clock = minutes_into(before, time.time()) if is_driven(workspace, last.day) else None
    clock = -math.inf if clock is None else clock
    old = numbered_as_in(before, result).plan
    was, now = _positions(old), _positions(plan)
    # A truck that is late or has broken down may still be at the depot, so there this plan decides.
    news = (event for event in plan.events if event not in old.events)
    held_up = {event.number for event in news if event.kind in ("late", "broken")}
    on_time = {key: n for key, n in was.items() if before.plan.numbers[n] not in held_up}
    away = {key for key, n in on_time.items() if old.trucks[n].leaves < clock}
    away |= {key for key, n in now.items() if has_left(plan, n)}
    marked = {position for position, _ in marks.on_stops(workspace, last.day, before)}
    away |= {key for key, n in was.items() if n in marked}

    def of_those_away(what: str, positions: Iterable[int]) -> list[str]:
        gone = {was[key] for key in away & was.keys()}
        names = some((before.plan.name_of(n) for n in positions if n in gone), between="; ")
        return [f"This plan changes the {what} of {names}, which should have left by now."] if names else []

    retimed = [
        key
        for key, n in now.items()
        if key not in was or abs(plan.trucks[n].leaves - old.trucks[was[key]].leaves) >= _NOTICED
    ]
    rerouted = [
        n
        for key, n in was.items()
        if key in now and (key in retimed or plan.trucks[now[key]].customers != old.trucks[n].customers)
    ]
    said = of_those_away("load", to_reload(before, result))
    if not said and plan.now is None:
        said = of_those_away("stops or times", rerouted)
    past = [
        f"{plan.name_of(n)} at {Units.of(result.problem).clock(plan.trucks[n].leaves)}"
        for n in (now[key] for key in retimed if key not in away)
        if plan.trucks[n].leaves < clock - _GRACE
    ]
    if past:
        said.append(f"It is too late to leave as this plan says: {some(past, between='; ')}.")
    return said


def _positions(plan: Plan) -> dict[_Key, int]:
    return {(plan.numbers[position], trip.turn): position for position, trip in enumerate(plan.trucks)}
