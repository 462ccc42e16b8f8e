"""A day's exceptions, and which upload has its orders."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection
from dataclasses import replace

from solver import Problem
from stowroute.actions.open_draft import OpenDraft
from stowroute.reading.contents.trucks.fleet import off_the_road
from stowroute.store import Workspace
from stowroute.store.days import Day, order_keys
from stowroute.store.drafts import ORDERS


def file_draft(seen: OpenDraft, problem: Problem) -> None:
    """The latest upload for a day has its orders. The day keeps all else."""
    workspace = seen.workspace
    day = workspace.day_of(problem, seen.name)
    if not _is_later(workspace, day.value.draft, seen.name):
        keys = () if problem.date else order_keys(problem)
        workspace.documents.change("", day.to(replace(day.value, draft=seen.name, order_keys=keys)))


def later_upload(seen: OpenDraft, problem: Problem) -> str | None:
    """The draft that has taken this one's place, for the same date."""
    if not (seen.is_firms and problem.date):
        return None
    name = seen.workspace.day_of(problem).value.draft
    is_there = _is_later(seen.workspace, name, seen.name) and seen.workspace.draft(name).value.files
    return name if is_there else None


def _is_later(workspace: Workspace, name: str, other: str) -> bool:
    names = workspace.own_drafts(ORDERS)
    return name in names and other in names and names.index(name) < names.index(other)


def set_off_road(seen: OpenDraft, problem: Problem, shown: Collection[str], wanted: Collection[str]) -> None:
    """Only the trucks in which `shown` and `wanted` differ are touched, so no two tabs can conflict."""
    day, draft = seen.workspace.day_of(problem, seen.name), seen.now().draft
    back, home = [n for n in shown if n not in wanted], [n for n in wanted if n not in shown]
    words = "; ".join(
        f"{what}: {', '.join(names)}"
        for what, names in (("Off the road", home), ("Back on the road", back))
        if names
    )
    still = tuple(name for name in draft.value.choices.off_road if name not in back)  # from earlier releases
    seen.change(
        words,
        day.to(with_off_road(day.value, home, back)),
        draft.to(replace(draft.value, choices=replace(draft.value.choices, off_road=still))),
    )


def with_off_road(day: Day, home: Collection[str], back: Collection[str] = ()) -> Day:
    others = {name: since for name, since in day.off_road.items() if name not in back}
    return replace(day, off_road=others | dict.fromkeys(home, dt.date.today().isoformat()))


def off_road_since(day: Day, problem: Problem, uploaded: str) -> dict[str, str]:
    """Without a date, the same orders on a later morning are another day's."""
    return {name: entered for name, entered in day.off_road.items() if problem.date or uploaded <= entered}


def without_trucks(problem: Problem, names: Collection[str]) -> Problem:
    return replace(problem, fleet=off_the_road(problem.fleet, names))
