"""Setting a mark and taking it back, from the planner's page or from a driver's phone."""

from __future__ import annotations

import datetime as dt
import time
from dataclasses import dataclass, replace

from stowroute.actions.marks.reading import are_allowed, is_known, rounds_of, standing
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.store import Workspace
from stowroute.store.days import Day
from stowroute.store.documents import Stored
from stowroute.store.publications import Mark, Roster, TruckId, marks, plans
from stowroute.store.publications.marks import DELIVERED, FAILED, TAKEN_BACK
from stowroute.views.publishing.rounds import Call, calls_of

_DAY = 24 * 60
_MOST_A_STOP = 40  # so that a link cannot fill the disk
_DELAY_VARIES = 30  # seconds, between two requests of one phone


class RefusedError(InputError):
    """Sending it again will not help, unlike after an error of the store."""


@dataclass(frozen=True, kw_only=True)
class Sent:
    """A mark as a phone sends it."""

    token: str
    publication: int  # the number of the one that it showed
    call: Call
    kind: str
    made: float  # seconds since 1970
    utc_offset: float  # minutes by which its clock is ahead


def allow(workspace: Workspace, seen: Stored[Day], allowed: bool) -> None:
    workspace.documents.change("", seen.to(replace(seen.value, allows_marks=allowed)))


def set_by_planner(
    workspace: Workspace,
    day: str,
    result: Result,
    position: int,
    customer: str,
    kind: str | None,
    seen: Mark | None,
    at: float | None = None,
) -> None:
    """On that trip of that plan. A `kind` of None takes the mark back."""
    _require_kind(kind or TAKEN_BACK)
    roster, number = Roster.of(result), result.plan.numbers[position]
    calls = (
        c for c, (trip, _) in calls_of(result, number).items() if (trip, c.customer) == (position, customer)
    )
    if (call := next(calls, None)) is None:
        raise InputError(f"{result.plan.name_of(position)} has no such stop.")
    if at is not None and not 0 <= at < 2 * _DAY:
        raise InputError("A mark needs a time on its day, or on the next.")

    def decide(log: list[Mark]) -> Mark | None:
        own = _of_stop(log, roster, roster.truck(number), call)
        now = next(iter(standing(own, roster)), None)
        if (now.kind if now else None) == kind and at is None:
            return None
        if now != seen:
            raise InputError(
                f"The mark on {result.problem.customers_by_id[customer].label} has just been changed, by its "
                "driver or in another tab. Look at it, then try again."
            )
        made = max([time.time(), *(mark.made for mark in own)])
        truck = roster.truck(number)
        return Mark(
            truck=truck, customer=customer, visit=call.visit, kind=kind or TAKEN_BACK, at=at, made=made
        )

    marks.add(workspace.scenarios, day, decide)


def dismiss(workspace: Workspace, day: str, seen: Mark) -> None:
    """Take back one whose stop is no longer its truck's."""

    def decide(log: list[Mark]) -> Mark:
        if seen not in standing(log, None):
            raise InputError("That mark has just been changed. Look at it, then try again.")
        return replace(seen, kind=TAKEN_BACK, at=None, made=max(time.time(), seen.made), token=None)

    marks.add(workspace.scenarios, day, decide)


def take_from_driver(workspace: Workspace, day: str, truck: TruckId, sent: Sent) -> None:
    """`RefusedError` tells the driver why not. A mark that has been taken before is passed over.

    It counts if the stop was that truck's in the plan that the phone showed, whatever was published since.
    """
    store, publications = workspace.scenarios, plans.of_day(workspace.scenarios, day)
    _require_kind(sent.kind)
    shown = next((each for each in publications if each.number == sent.publication), None)
    own_round = rounds_of(store, shown).of_truck(truck) if shown else None
    if own_round is None or sent.call not in own_round.calls:
        raise RefusedError("That stop is not your truck’s on this day.")
    is_allowed, latest = are_allowed(workspace, day), plans.result(store, publications[-1])
    roster = rounds_of(store, publications[-1]).roster
    at = _minutes_into_day(latest.problem.date, sent, own_round.calls[sent.call].start)

    def decide(log: list[Mark]) -> Mark | None:
        if any((mark.truck, mark.token) == (truck, sent.token) for mark in log):
            return None
        if not is_allowed:
            raise RefusedError("The planner has switched marks off. Please tell them.")
        own = _of_stop(log, roster, truck, sent.call)
        if len(own) >= _MOST_A_STOP:
            raise RefusedError("That stop has been marked too often. Please tell the planner.")
        now = next(iter(standing(own, roster)), None)
        if now and now.kind != sent.kind and is_known(latest, roster.number_of(truck), now):
            raise RefusedError(f"The planner has already planned on with it as {now.kind}. Please tell them.")
        just_before = (m.made for m in own if m.by_driver and m.made < sent.made + _DELAY_VARIES)
        made = max([sent.made, *just_before])
        customer, visit = sent.call
        return Mark(
            truck=truck, customer=customer, visit=visit, kind=sent.kind, at=at, made=made, token=sent.token
        )

    marks.add(store, day, decide)


def _require_kind(kind: str) -> None:
    if kind not in (DELIVERED, FAILED, TAKEN_BACK):
        raise RefusedError("A stop can be marked as delivered or as failed.")


def _of_stop(log: list[Mark], roster: Roster, truck: TruckId, call: Call) -> list[Mark]:
    same = roster.number_of(truck) or truck
    at_customer = (mark for mark in log if (mark.customer, mark.visit) == call)
    return [mark for mark in at_customer if (roster.number_of(mark.truck) or mark.truck) == same]


def _minutes_into_day(date: str, sent: Sent, due: float) -> float | None:
    """In the phone's time zone, since the server may stand in another. None for another day's mark."""
    local = dt.datetime.fromtimestamp(sent.made + 60 * sent.utc_offset, dt.UTC)
    minutes = local.hour * 60 + local.minute + local.second / 60
    try:
        days = (local.date() - dt.date.fromisoformat(date)).days
    except ValueError:
        days = int(due - minutes > _DAY / 2 and due > _DAY * 3 / 4)  # a night round, marked after midnight
    return minutes + days * _DAY if days in (0, 1) else None
