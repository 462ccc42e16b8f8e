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
            has_left = not stood.is_withdrawn and left_between(workspace, stood, publication.made)
            if is_under_way or has_left or first_mark < publication.made:
                break
        stood = publication
    return stood


def left_between(workspace: Workspace, publication: Publication, time: float) -> list[int]:
    """The positions of its trips that were due to leave after it was published and before that time.

    By this computer's clock. A plan without a date has none.
    """
    result = result_of(workspace, publication)
    try:
        midnight = dt.datetime.combine(dt.date.fromisoformat(result.problem.date), dt.time())
    except ValueError:
        return []
    since, until = (
        (dt.datetime.fromtimestamp(each) - midnight) / dt.timedelta(minutes=1)
        for each in (publication.made, time)
    )
    return [position for position, trip in enumerate(result.plan.trucks) if since <= trip.leaves < until]
