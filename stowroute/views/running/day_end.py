"""The morning's plan beside what happened. Only what was marked or reported is known; the rest is assumed."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import pandas as pd

from solver import Plan, Stop
from solver.for_app import Trip
from stowroute.common.names import distinct_labels, truck_names
from stowroute.common.reasons import reasons_in
from stowroute.common.result import Result
from stowroute.common.units import Units, counted, with_and
from stowroute.store.publications import Mark, Roster
from stowroute.views.running.changes import cancelled_in, event_in_words, visits

DONE, ASSUMED, FAILED, TO_COME = "Done", "Assumed done", "Failed", "Still to come"
CANCELLED, UNSERVED, CARRIER = "Cancelled", "Unserved", "By carrier"
_STOP_COLUMNS = (
    "Customer",
    "Order",
    "Planned truck",
    "Planned",
    "Last truck",
    "Last planned",
    "Marked",
    "Outcome",
    "Note",
)


class DayEnd(NamedTuple):
    remarks: list[str]
    tables: dict[str, pd.DataFrame]  # by title: Totals, Trucks, Stops and Events


def day_end(
    morning: Result,
    last: Result,
    marks: Mapping[tuple[int, str], Mark],
    clock: float,
    units: Units,
    published: Iterable[Result] = (),
) -> DayEnd:
    """`marks` are by the position of their trip in `last`, and their customer.

    `published` are the day's plans in turn, which tell when an order came in.
    """
    stops = pd.DataFrame(list(_stops(morning, reasons_in(last, units), marks, clock, units)), dtype=object)
    stops = stops.reindex(columns=_STOP_COLUMNS).fillna("")
    outcomes = Counter(stops["Outcome"])
    tables = {
        "Totals": _totals(morning.plan, last.plan, outcomes, units),
        "Trucks": _trucks(morning, last, units),
        "Stops": stops,
        "Events": _events(last, marks, _came_in(morning, last, published), units),
    }
    return DayEnd(list(_remarks(last, marks, outcomes)), tables)


def _remarks(last: Result, marks: Mapping[tuple[int, str], Mark], outcomes: Counter[str]) -> Iterator[str]:
    if outcomes[TO_COME]:
        yield f"The day is not over, with {counted(outcomes[TO_COME], 'stop')} still to come."
    if outcomes[ASSUMED]:
        yield f"For {counted(outcomes[ASSUMED], 'stop')} nothing was marked, and the plan is assumed."
    trips = last.plan.trucks
    if any(
        mark.kind == "failed" and not trips[n].stops[trips[n].customers.index(key)].failed
        for (n, key), mark in marks.items()
    ):
        yield "Stops have failed since the last plan was made. Its figures do not allow for that."
    yield "Distances, hours and costs are the last published plan’s. Nothing measures them on the road."


def _stops(
    morning: Result, last: Result, marks: Mapping[tuple[int, str], Mark], clock: float, units: Units
) -> Iterator[dict[str, str]]:
    customers = morning.problem.customers_by_id | last.problem.customers_by_id
    names, plan = distinct_labels(morning.problem) | distinct_labels(last.problem), last.plan
    planned, made, cancelled = visits(morning.plan), visits(plan), cancelled_in(plan)
    left = {entry.customer: entry for entry in plan.unserved}
    for key in dict.fromkeys((*planned, *made, *customers)):
        own = planned.get(key, [])
        row = {
            "Customer": names[key],
            "Order": customers[key].order_id,
            "Planned truck": with_and([morning.plan.name_of(position) for position, _ in own]),
            "Planned": with_and([units.clock(stop.start) for _, stop in own]),
        }
        notes = [] if key in morning.problem.customers_by_id else ["Came in during the day."]
        for position, stop in made.get(key, ()):
            kind, at = _reported(plan, position, stop, marks.get((position, key)))
            outcome = {"delivered": DONE, "failed": FAILED}.get(
                kind, ASSUMED if stop.start < clock else TO_COME
            )
            late = [f"Planned after its window, {units.windows(customers[key])}."] if stop.late else []
            rest = ["Part of the order is unserved."] if key in left and outcome != FAILED else []
            yield row | {
                "Last truck": plan.name_of(position),
                "Last planned": units.clock(stop.start),
                "Marked": "" if at is None else units.clock(at),
                "Outcome": outcome,
                "Note": " ".join(notes + late + rest),
            }
        if key in made:
            continue
        if key not in last.problem.customers_by_id:
            yield row | {"Outcome": CANCELLED, "Note": "The last plan does not have this order."}
        elif key in cancelled:
            yield row | {"Outcome": CANCELLED, "Note": " ".join(notes)}
        elif key in left:
            has_failed = any(event.kind == "failed" and event.customer == key for event in plan.events)
            yield row | {
                "Outcome": FAILED if has_failed else UNSERVED,
                "Note": " ".join([*notes, left[key].reason]),
            }
        else:
            yield row | {"Outcome": CARRIER, "Note": " ".join(notes)}


def _reported(plan: Plan, position: int, stop: Stop, mark: Mark | None) -> tuple[str, float | None]:
    """What was said of it, and when. A mark may be newer than the plan."""
    if mark:
        return mark.kind, mark.at
    kind = "failed" if stop.failed else "delivered"
    for event in plan.events:
        if (event.kind, event.customer) == (kind, stop.customer) and event.number in (
            0,
            plan.numbers[position],
        ):
            return kind, event.at
    return kind if stop.failed else "", None


def _totals(morning: Plan, last: Plan, outcomes: Counter[str], units: Units) -> pd.DataFrame:
    def figures(plan: Plan) -> dict[str, str]:
        return {
            "Trucks": f"{len(plan.shifts):,}",
            "Distance": units.distance(plan.distance),
            "Drivers’ time": units.duration(sum(plan.shift_minutes)),
            "Cost": units.cost(plan.cost),
            "Stops": f"{sum(len(trip.stops) for trip in plan.trucks):,}",
        }

    rows = [(name, value, figures(last)[name]) for name, value in figures(morning).items()]
    at_first = {UNSERVED: sum(not e.partly for e in morning.unserved), CARRIER: len(morning.by_carrier)}
    for name in (DONE, ASSUMED, TO_COME, FAILED, CANCELLED, UNSERVED, CARRIER):
        if outcomes[name] or at_first.get(name):
            rows.append((name, f"{at_first[name]:,}" if name in at_first else "", f"{outcomes[name]:,}"))
    return pd.DataFrame(rows, columns=["Figure", "In the morning", "In the end"])


def _trucks(morning: Result, last: Result, units: Units) -> pd.DataFrame:
    old, new = (dict(zip(dict.fromkeys(r.plan.numbers), r.plan.shifts, strict=True)) for r in (morning, last))
    first, final = Roster.of(morning), Roster.of(last)
    pairs: list[tuple[int | None, int | None]] = [(n, final.number_of(first.truck(n))) for n in old]
    pairs += [(None, number) for number in new if number not in {later for _, later in pairs}]

    def figures(shift: tuple[Trip, ...] | None) -> tuple[str, str, str]:
        if shift is None:
            return "", "", ""
        hours = f"{units.clock(shift[0].leaves)}–{units.clock(shift[-1].returns)}"
        return str(sum(len(t.stops) for t in shift)), units.distance(sum(t.distance for t in shift)), hours

    rows = []
    for earlier, later in pairs:
        name = truck_names(last.plan)[later] if later else truck_names(morning.plan)[earlier or 0]
        said = [
            event_in_words(e, last, units) for e in last.plan.events if not e.customer and e.number == later
        ]
        both = zip(figures(old.get(earlier or 0)), figures(new.get(later or 0)), strict=True)
        rows.append((name, *(cell for pair in both for cell in pair), " ".join(said)))
    headings = (f"{what}, {when}" for what in ("Stops", "Distance", "Hours") for when in ("morning", "end"))
    return pd.DataFrame(rows, columns=["Truck", *headings, "Note"])


def _came_in(morning: Result, last: Result, published: Iterable[Result]) -> dict[str, float | None]:
    """For each order that the morning's plan lacks, the time of the first plan that has it."""
    new = [key for key in last.problem.customers_by_id if key not in morning.problem.customers_by_id]
    plans = [*published, last] if new else []
    return {key: next(r.plan.now for r in plans if key in r.problem.customers_by_id) for key in new}


def _events(
    last: Result, marks: Mapping[tuple[int, str], Mark], came_in: Mapping[str, float | None], units: Units
) -> pd.DataFrame:
    """All but the stops that were done."""
    events, names = last.plan.events, distinct_labels(last.problem)
    said = [(e.at, event_in_words(e, last, units)) for e in events if e.kind != "delivered"]
    known = {event.customer for event in events if event.kind == "failed"}
    said += [
        (mark.at, f"{names[key]} failed.")
        for (_, key), mark in marks.items()
        if mark.kind == "failed" and key not in known
    ]
    said += [(at, f"An order for {names[key]} came in.") for key, at in came_in.items()]
    said.sort(key=lambda entry: math.inf if entry[0] is None else entry[0])
    rows = [("" if at is None else units.clock(at), words) for at, words in said]
    return pd.DataFrame(rows, columns=["Reported", "What happened"])
