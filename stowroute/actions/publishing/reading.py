"""What is published for a day, and what was before."""

from __future__ import annotations

import datetime as dt
import math

from stowroute.common.result import Result
from stowroute.store import Scenario, Workspace
from stowroute.store.publications import Publication, marks, plans


def published(workspace: Workspace, day: str) -> Publication | None:
    return plans.current(workspace.scenarios, day)


def published_for(workspace: Workspace, scenario: Scenario) -> Publication | None:
    """For its day, from whichever scenario."""
    return published(workspace, workspace.day_of_scenario(scenario).name)


def is_current(publication: Publication | None, scenario: Scenario) -> bool:
    """Whether the scenario's plan, as it stands, is that publication."""
    return publication is not None and (publication.scenario, publication.revision) == (
        scenario.id,
        scenario.revision,
    )


def result_of(workspace: Workspace, publication: Publication) -> Result:
    return plans.result(workspace.scenarios, publication)


def history(workspace: Workspace, day: str) -> list[Publication]:
    """The oldest first, with those that were withdrawn."""
    return plans.of_day(workspace.scenarios, day)


def morning_plan(workspace: Workspace, day: str) -> Publication | None:
    """The one that stood when the trucks left: by the clock, the first mark, or planning on from now."""
    first_mark = min((mark.made for mark in marks.log(workspace.scenarios, day)), default=math.inf)
    stood = None
    for publication in history(workspace, day):
        if stood is not None:
            is_under_way = result_of(workspace, publication).plan.now is not None
            has_left = not stood.is_withdrawn and _sent_out_before(workspace, stood, publication.made)
            if is_under_way or has_left or first_mark < publication.made:
                break
        stood = publication
    return stood


def is_driven(workspace: Workspace, day: str, zone: dt.tzinfo | None = None) -> bool:
    """Whether the clock tells where its trucks are: it is dated, and had a plan before they were due back."""
    if (last := published(workspace, day)) is None:
        return False
    result = result_of(workspace, last)
    first = minutes_into(result, history(workspace, day)[0].made, zone)
    return first is not None and any(first < trip.returns for trip in result.plan.trucks)


def minutes_into(result: Result, time: float, zone: dt.tzinfo | None = None) -> float | None:
    """Into its day, if it has a date. With no `zone`, by this computer's clock."""
    try:
        midnight = dt.datetime.combine(dt.date.fromisoformat(result.problem.date), dt.time(), zone)
    except ValueError:
        return None
    return (dt.datetime.fromtimestamp(time, zone) - midnight) / dt.timedelta(minutes=1)


def _sent_out_before(workspace: Workspace, publication: Publication, time: float) -> bool:
    """Whether one of its trips was due to leave after it was published and before that time."""
    result = result_of(workspace, publication)
    since, until = minutes_into(result, publication.made), minutes_into(result, time)
    if since is None or until is None:
        return False
    return any(since <= trip.leaves < until for trip in result.plan.trucks)
