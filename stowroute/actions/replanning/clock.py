"""How far a day has come by the planner's clock."""

from __future__ import annotations

import datetime as dt
import math
from typing import NamedTuple

from stowroute.actions import publishing
from stowroute.common.result import Result
from stowroute.reading.notation.clocks import DAY
from stowroute.store import Workspace

_OVERRUN = 6 * 60  # after a night shift should have ended, it may still be under way


class Moment(NamedTuple):
    minutes: float  # of the plan's day: 0 before it, and infinite once it is over
    is_today: bool


def moment_of(workspace: Workspace, day: str, result: Result, now: dt.datetime) -> Moment:
    """`now` has the planner's time zone. It is never earlier than the plan's own `now`."""
    least = result.plan.now or 0.0
    ends = max((trip.returns for trip in result.plan.trucks), default=0.0)
    if result.problem.unitless or (date := _date_of(workspace, day, result, ends, now)) is None:
        return Moment(least, is_today=False)
    # Rounded up, so that a mark of this very minute is in the past.
    minutes = (now.date() - date).days * DAY + now.hour * 60 + now.minute + math.ceil(now.second / 60)
    if minutes > (ends + _OVERRUN if ends > DAY - _OVERRUN / 2 else DAY):
        return Moment(math.inf, is_today=False)
    return Moment(max(least, minutes), is_today=minutes >= 0)


def _date_of(workspace: Workspace, day: str, result: Result, ends: float, now: dt.datetime) -> dt.date | None:
    """Orders without one are for the day on which they were published, or the next if that was too late."""
    if result.problem.date:
        return dt.date.fromisoformat(result.problem.date)
    if not (history := publishing.history(workspace, day)):
        return None
    first = dt.datetime.fromtimestamp(history[0].made, now.tzinfo)
    planned = publishing.result_of(workspace, history[0]).plan.trucks
    is_too_late = first.hour * 60 + first.minute > max((trip.returns for trip in planned), default=ends)
    return first.date() + dt.timedelta(days=is_too_late)
