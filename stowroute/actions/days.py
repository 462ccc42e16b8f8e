"""A day's exceptions, and which upload has its orders."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

from solver import Problem
from stowroute.actions.open_draft import OpenDraft
from stowroute.common.units import date_in_words
from stowroute.reading.contents.trucks.fleet import off_the_road
from stowroute.store import Workspace
from stowroute.store.days import Day, order_keys
from stowroute.store.drafts import ORDERS


@dataclass(frozen=True)
class Exceptions:
    """How one day differs from what the firm and the files say."""

    off_road: tuple[str, ...] = ()
    traffic_off: bool = False

    def applied_to(self, problem: Problem) -> Problem:
        if self.off_road:
            problem = replace(problem, fleet=off_the_road(problem.fleet, self.off_road))
        if not self.traffic_off:
            return problem
        provenance = replace(problem.provenance, typical_traffic="")
        return replace(problem, travel=replace(problem.travel, traffic=()), provenance=provenance)


def exceptions_since(day: Day, problem: Problem, begun: float) -> Exceptions:
    """Without a date, an export that was `begun` later is another day's, though it has the same customers."""

    def holds(entered: int) -> bool:
        return bool(problem.date) or begun <= entered

    off_road = tuple(name for name, entered in day.off_road.items() if holds(entered))
    return Exceptions(off_road, day.traffic_off > 0 and holds(day.traffic_off))


def exceptions_of(seen: OpenDraft, problem: Problem | None) -> Exceptions:
    if problem is None or seen.is_loading:
        return Exceptions()
    return exceptions_since(seen.workspace.day_of(problem, seen.name).value, problem, seen.draft.value.begun)


def file_draft(seen: OpenDraft, problem: Problem) -> None:
    """The latest upload for a day has its orders. The day keeps all else."""
    workspace = seen.workspace
    day = workspace.day_of(problem, seen.name)
    if not _is_later(workspace, day.value.draft, seen.name):
        keys = () if problem.date else order_keys(problem)
        earlier = day.value.earlier_draft if day.value.draft == seen.name else day.value.draft
        filed = replace(day.value, draft=seen.name, earlier_draft=earlier, order_keys=keys)
        workspace.documents.change("", day.to(filed))


def later_upload(seen: OpenDraft, problem: Problem) -> str | None:
    """The draft that has taken this one's place, for the same date."""
    if not (seen.is_firms and problem.date):
        return None
    name = seen.workspace.day_of(problem).value.draft
    is_there = _is_later(seen.workspace, name, seen.name) and seen.workspace.draft(name).value.files
    return name if is_there else None


def edits_left_behind(seen: OpenDraft, problem: Problem) -> list[str]:
    """The tables that were edited in the upload which this one replaced, for the same date."""
    day = seen.workspace.day_of(problem).value if seen.is_firms and problem.date else Day()
    if day.draft != seen.name or not day.earlier_draft:
        return []
    earlier, own = seen.workspace.draft(day.earlier_draft).value.edits, seen.draft.value.edits
    return [
        source
        for source, table in earlier.items()
        if table.is_edited and (source not in own or own[source].unedited != table.unedited)
    ]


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
        f"{words} on {date_in_words(problem.date)}" if problem.date else words,
        day.to(with_off_road(seen.workspace, day.value, home, back)),
        draft.to(replace(draft.value, choices=replace(draft.value.choices, off_road=still))),
    )


def with_off_road(workspace: Workspace, day: Day, home: Collection[str], back: Collection[str] = ()) -> Day:
    others = {name: since for name, since in day.off_road.items() if name not in back}
    return replace(day, off_road=dict.fromkeys(home, workspace.documents.next_number()) | others)


def switch_traffic(seen: OpenDraft, problem: Problem, on: bool) -> None:
    """For this day alone."""
    if exceptions_of(seen, problem).traffic_off != on:
        return
    day, words = seen.workspace.day_of(problem, seen.name), f"Traffic switched {'on' if on else 'off'}"
    since = 0 if on else 1 if problem.date else seen.workspace.documents.next_number()
    seen.change(
        f"{words} for {date_in_words(problem.date)}" if problem.date else words,
        day.to(replace(day.value, traffic_off=since)),
    )
