"""Changing the firm's traffic and its areas. A demo keeps its changes to itself.

An area is known by its name, and everywhere by the empty one.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import count

from solver import Period
from stowroute.actions.open_draft import OpenDraft
from stowroute.common.errors import InputError
from stowroute.reading.contents.traffic.table import means_everywhere
from stowroute.store import Workspace
from stowroute.store.documents import Stored
from stowroute.store.firm import Firm
from stowroute.traffic.areas import Area, Corner, Traffic, area_key
from stowroute.traffic.typical import TYPICAL_DAYS
from stowroute.traffic.week import Step, with_steps


def choose_typical_day(seen: OpenDraft, name: str, key: str) -> None:
    """It replaces the area's periods, for the whole week."""
    day = TYPICAL_DAYS[key]
    area = replace(_area(seen, name), periods=day.periods, typical=key)
    _keep(seen, f"{_title(name)}: {day.title}", seen.setup.traffic.with_area(area))


def set_factors(seen: OpenDraft, name: str, weekdays: Collection[str], steps: Sequence[Step]) -> None:
    traffic, area = seen.setup.traffic, _area(seen, name)
    try:
        periods = with_steps(area.periods, weekdays, steps, traffic.everywhere.periods if name else ())
    except ValueError as error:
        raise InputError(str(error)) from error
    _keep(seen, f"{_title(name)} adjusted", traffic.with_area(_with_periods(area, periods)))


def clear_periods(seen: OpenDraft, name: str) -> None:
    _keep(seen, f"{_title(name)} cleared", seen.setup.traffic.with_area(_with_periods(_area(seen, name), ())))


def set_periods(seen: OpenDraft, periods: Sequence[Period]) -> None:
    """Those of all areas. One that is new here is for the stops whose rows name it."""
    traffic, typed = seen.setup.traffic, Traffic().with_table(periods)
    for area in (traffic.everywhere, *traffic.areas, *typed.areas):
        own = (typed.area(area.name) or Area()).periods
        traffic = traffic.with_area(_with_periods(traffic.area(area.name) or area, own))
    _keep(seen, "Periods of traffic changed", traffic)


def draw_area(seen: OpenDraft, name: str, corners: Sequence[Corner], geographic: bool) -> None:
    """It is added, or gets a new outline."""
    try:
        area = replace(_area(seen, name), corners=tuple(corners), geographic=geographic)
    except ValueError as error:
        raise InputError(str(error)) from error
    if not any(_turn(corners[0], a, b) for a in corners for b in corners):
        raise InputError("The corners lie on one line, so there is no area between them.")
    _keep(seen, f"Area drawn: {name}", seen.setup.traffic.with_area(area))


def unused_name(traffic: Traffic) -> str:
    return next(name for name in (f"Area {number}" for number in count(1)) if traffic.area(name) is None)


def rename_area(seen: OpenDraft, name: str, wanted: str) -> None:
    """The name of an area that has only periods gives that one the outline."""
    traffic, area, wanted = seen.setup.traffic, _area(seen, name), " ".join(wanted.split())
    if not wanted or means_everywhere(wanted):
        raise InputError("An area needs a name, and one that does not mean everywhere.")
    if area_key(wanted) != area_key(name) and (other := traffic.area(wanted)):
        if other.corners or area.periods:
            raise InputError(f"There is already an area called {other.name}.")
        traffic, area = (
            _without(traffic, other.name),
            replace(area, periods=other.periods, typical=other.typical),
        )
    _keep(seen, f"Area renamed: {name} to {wanted}", traffic.with_area(replace(area, name=wanted), name))


def remove_area(seen: OpenDraft, name: str) -> None:
    _keep(seen, f"Area removed: {name}", _without(seen.setup.traffic, name))


def forget_traffic(workspace: Workspace, seen: Stored[Firm]) -> None:
    workspace.documents.change("Traffic forgotten", seen.to(seen.value.with_settings(traffic=Traffic())))


def _area(seen: OpenDraft, name: str) -> Area:
    return seen.setup.traffic.area(name) or Area(name=name)


def _with_periods(area: Area, periods: tuple[Period, ...]) -> Area:
    return replace(area, periods=periods, typical=area.typical if periods else "")


def _without(traffic: Traffic, name: str) -> Traffic:
    return replace(traffic, areas=tuple(area for area in traffic.areas if area.name != name))


def _turn(a: Corner, b: Corner, c: Corner) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _title(name: str) -> str:
    return f"Traffic in {name}" if name else "Traffic"


def _keep(seen: OpenDraft, words: str, traffic: Traffic) -> None:
    traffic = replace(traffic, areas=tuple(area for area in traffic.areas if area.corners or area.periods))
    if seen.is_firms:
        seen.change(words, seen.firm.to(seen.firm.value.with_settings(traffic=traffic)))
    else:
        seen.change(words, seen.draft.to(replace(seen.draft.value, traffic=traffic)))
