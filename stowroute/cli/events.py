"""What has happened on the day, as the options of `stowroute replan` say it."""

from __future__ import annotations

import math
from collections.abc import Sequence

from solver import Customer, Event, Problem
from stowroute.common.errors import InputError, quoted
from stowroute.common.methods import refusals_as_input_errors
from stowroute.reading.findings import some
from stowroute.scenarios.new_orders import numbers_of


def stop_events(kind: str, values: Sequence[str] | None, day: Problem) -> list[Event]:
    """Each value is STOP, or STOP=TRUCK for one part of a split order."""
    events = []
    for value in values or ():
        name, truck = value, ""
        if kind != "cancelled" and "=" in value and not _called(value, day):
            name, _, truck = value.rpartition("=")
        events.append(
            Event(kind=kind, customer=_stop(f"--{kind}", name.strip(), day).id, truck=truck.strip())
        )
    return events


def late_events(values: Sequence[str] | None) -> list[Event]:
    events = []
    for value in values or ():
        truck, _, text = value.rpartition("=")
        minutes = _minutes(text)
        if not truck.strip() or minutes is None:
            raise InputError(f"--late {quoted(value)}: write a truck and its minutes, like --late 2=45.")
        with refusals_as_input_errors():
            events.append(Event(kind="late", truck=truck.strip(), minutes=minutes))
    return events


def broken_events(trucks: Sequence[str] | None, fetch: bool, minutes: float | None) -> list[Event]:
    if (fetch or minutes is not None) and not trucks:
        raise InputError("--fetch needs the truck whose load is fetched: add --broken TRUCK.")
    if minutes is not None and not (fetch and 0 < minutes < math.inf):
        raise InputError("--fetch-minutes takes a number above zero, and goes with --fetch.")
    with refusals_as_input_errors():
        return [
            Event(kind="broken", truck=truck.strip(), fetch=fetch, minutes=minutes or 0.0)
            for truck in dict.fromkeys(trucks or ())
        ]


def _minutes(text: str) -> float | None:
    try:
        minutes = float(text.strip().removesuffix("min"))
    except ValueError:
        return None
    return minutes if 0 < minutes < math.inf else None


def _stop(option: str, name: str, day: Problem) -> Customer:
    found = _called(name, day)
    if not found:
        raise InputError(f"{option} {quoted(name)}: the plan has no stop with this id, name or order number.")
    if found[1:]:
        ids = some(quoted(customer.id) for customer in found)
        raise InputError(
            f"{option} {quoted(name)}: this could be several stops. Give one of their ids: {ids}."
        )
    stop = found[0]
    if len(numbers_of(stop)) > 1 and _folded(name) not in map(_folded, (stop.id, stop.label)):
        raise InputError(
            f"{option} {quoted(name)}: orders {stop.order_id} are one stop, and go together. "
            f"For all of them, give its id: {quoted(stop.id)}."
        )
    return stop


def _called(name: str, day: Problem) -> list[Customer]:
    """An id as it is written comes first, since it is the only way to tell namesakes apart."""
    if name in day.customers_by_id:
        return [day.customers_by_id[name]]
    wanted = _folded(name)
    return [c for c in day.customers if wanted in map(_folded, (c.id, c.label, *numbers_of(c)))]


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())
