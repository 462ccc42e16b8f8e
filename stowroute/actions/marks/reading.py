"""The marks that stand, and where they fall in a plan."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, lru_cache

from solver import Event
from stowroute.common.result import Result
from stowroute.store import Store, Workspace
from stowroute.store.publications import Mark, Publication, Roster, marks, plans
from stowroute.views.publishing.rounds import Call, Rounds, calls_of


def are_allowed(workspace: Workspace, day: str) -> bool:
    """To drivers. A planner may always mark."""
    return workspace.day(day).value.allows_marks


def of_day(workspace: Workspace, day: str) -> list[Mark]:
    """The oldest first."""
    log, last = marks.log(workspace.scenarios, day), plans.of_day(workspace.scenarios, day)[-1:]
    return standing(log, rounds_of(workspace.scenarios, last[0]).roster if log and last else None)


def standing(log: Iterable[Mark], roster: Roster | None) -> list[Mark]:
    """`roster` tells that two marks are of one truck, if it got another driver or name between them."""
    number_of = cache(roster.number_of) if roster else lambda _: None
    last = {(number_of(mark.truck) or mark.truck, mark.customer, mark.visit): mark for mark in log}
    return sorted((mark for mark in last.values() if mark.kind), key=lambda mark: mark.made)


def on_stops(workspace: Workspace, day: str, result: Result) -> dict[tuple[int, str], Mark]:
    """By the position of the trip, and the customer."""
    placed = _placed(workspace, day, result)
    return {(position, mark.customer): mark for mark, position in placed if position is not None}


def strays(workspace: Workspace, day: str, result: Result) -> list[Mark]:
    """Those whose truck has no such stop in this plan, unless the plan has taken them in."""
    roster = Roster.of(result)
    return [
        mark
        for mark, position in _placed(workspace, day, result)
        if position is None and not is_known(result, roster.number_of(mark.truck), mark)
    ]


def events(workspace: Workspace, day: str, result: Result, at: float | None = None) -> list[Event]:
    """Those that the plan does not know yet, to plan on from `at`. A time later than that is left out."""
    found = []
    for (position, customer), mark in on_stops(workspace, day, result).items():
        number = result.plan.numbers[position]
        if not is_known(result, number, mark):
            when = None if at is not None and (mark.at or 0) > at else mark.at
            found.append(Event(kind=mark.kind, customer=customer, truck=str(number), at=when))
    return found


def is_known(result: Result, number: int | None, mark: Mark) -> bool:
    """Whether the plan has taken it in. `number` is that of its truck there."""
    is_split = mark.customer in result.plan.split
    own = (e for e in result.plan.events if e.customer == mark.customer)
    kinds = [event.kind for event in own if event.number in (0, number) or not is_split]
    # One truck may call twice for a split order, and events do not say which call they are about.
    return mark.kind in (kinds[mark.visit :] if is_split else kinds[-1:])


@lru_cache(maxsize=256)
def rounds_of(store: Store, publication: Publication) -> Rounds:
    return Rounds.of(plans.result(store, publication))


def _placed(workspace: Workspace, day: str, result: Result) -> list[tuple[Mark, int | None]]:
    """Each with the position of its trip."""
    if not (log := marks.log(workspace.scenarios, day)):
        return []
    roster = Roster.of(result)
    calls = {truck: calls_of(result, roster.number_of(truck) or 0) for truck in {mark.truck for mark in log}}
    return [
        (mark, calls[mark.truck].get(Call(mark.customer, mark.visit), (None,))[0])
        for mark in standing(log, roster)
    ]
