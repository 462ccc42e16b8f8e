"""What the clock and the marks say of a plan that is being driven, beyond what the plan itself knows."""

from __future__ import annotations

import datetime as dt
import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from solver.for_app import stops_done
from stowroute.actions import marks, publishing
from stowroute.actions.replanning.clock import moment_of
from stowroute.actions.replanning.planning_on import has_begun
from stowroute.common.result import Result
from stowroute.store import Scenario, Workspace


@dataclass(frozen=True)
class OnTheRoad:
    is_today: bool = False
    now: float | None = None  # by the clock, once a truck has left
    held: Mapping[int, str] = field(default_factory=dict)  # by its position, why a trip cannot be changed

    def applied_to(self, result: Result) -> Result:
        """Planning on with no events would leave each trip as it is, so only the plan's time changes."""
        return result if self.now is None else replace(result, plan=replace(result.plan, now=self.now))


def on_the_road(
    workspace: Workspace, scenario: Scenario, result: Result, zone: dt.tzinfo | None
) -> OnTheRoad:
    """`zone` is the planner's, or None for this computer's. A what-if is not on the road."""
    if not scenario.is_published and result.plan.now is None:
        return OnTheRoad()
    day, found = workspace.day_of_scenario(scenario).name, OnTheRoad()
    if publishing.is_driven(workspace, day, zone):
        clock = dt.datetime.fromtimestamp(time.time(), dt.UTC).astimezone(zone)
        minutes, is_today = moment_of(workspace, day, result, clock)
        is_told = is_today and has_begun(result.plan, minutes)
        found = OnTheRoad(is_today, minutes if is_told else None)
    return replace(found, held=_held(workspace, day, found.applied_to(result)))


def _held(workspace: Workspace, day: str, result: Result) -> dict[int, str]:
    """Trips that are further than the plan thinks, or have goods aboard of which it does not know."""
    plan, held = result.plan, {}
    for (position, customer), mark in marks.on_stops(workspace, day, result).items():
        index = plan.trucks[position].customers.index(customer)
        is_past = index < stops_done(plan, position)
        if not is_past or (mark.kind == "failed" and not plan.trucks[position].stops[index].failed):
            held[position] = (
                f"{plan.name_of(position)} has left: {result.problem.customers_by_id[customer].label} is "
                f"marked as {mark.kind}, which this plan does not know. Plan on from now first."
            )
    return held
