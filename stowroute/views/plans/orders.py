"""A row for each order, as it goes back into the firm's system or on to a texting service."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

import pandas as pd

from solver import Customer, Item, Plan, Stop
from solver.for_app import Trip, pieces_of, stops_done
from stowroute.common.names import truck_names
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.views.plans.carried_columns import extras_of, with_extras
from stowroute.views.plans.slot_changes import to_be_told
from stowroute.views.plans.splits import split_reason
from stowroute.views.plans.summary import has_cold_goods
from stowroute.views.running.progress import fates_of, stranded_collections
from stowroute.views.units.cold import cold_marks
from stowroute.views.units.names import picked_among

_OF_A_VISIT = ("Truck", "Plate", "Driver", "Trip", "Stop", "Arrival", "Slot start", "Slot end")


def orders_table(result: Result, units: Units) -> pd.DataFrame:
    """An order that is split has the cells of all its visits, separated by semicolons."""
    result = result.as_loaded
    plan, visits = result.plan, defaultdict(list)
    to_come: set[str] = set()
    for position, trip in enumerate(plan.trucks):
        to_come.update(trip.customers[stops_done(plan, position) :])
        aboard = pieces_of([trip])
        for number, stop in enumerate(trip.stops, 1):
            visits[stop.customer].append((aboard, _visit(plan, position, trip, number, stop, units)))
    fates = {entry.customer: ("carrier", "") for entry in plan.by_carrier}
    fates |= {
        e.customer: (fate, e.reason) for e, fate in zip(plan.unserved, fates_of(plan).values(), strict=True)
    }
    changed = {key: said[0].upper() + said[1:] for key, said in to_be_told(result, units).items()}
    added: dict[str, Callable[[list[Item]], str]] = {"Units": _unit_ids} if plan.units else {}
    added |= {"Cold": cold_marks} if has_cold_goods(result.problem) else {}
    rows, carried, stranded = [], [], stranded_collections(result)
    for c in result.problem.customers:
        status, reason = fates.get(c.id, ("planned" if c.id in to_come else "done", ""))
        split = f"Split, since {why}." if (why := split_reason(result, c.id)) else ""
        for order, items in _orders(c):
            own = [
                cells for aboard, cells in visits[c.id] if any((c.id, item.id) in aboard for item in items)
            ]
            cells = ["; ".join(filter(None, column)) for column in zip(*own, strict=True)] or [""] * len(
                _OF_A_VISIT
            )
            aside = stranded.get(c.id) if any(item.collect for item in items) else ""
            note = " ".join(filter(None, (changed.get(c.id), reason, aside, split)))
            place = ", ".join(filter(None, (c.address_2, c.address)))
            job = [_job(items)] if result.problem.collects else []
            goods = [cell(items) for cell in added.values()]
            rows.append((order, c.id, c.label, place, c.phone, c.date, *job, status, *cells, note, *goods))
            carried.append(extras_of(c, _lines_of(order, items)))
    headings = [
        "Order",
        "Customer id",
        "Customer",
        "Address",
        "Phone",
        "Date",
        *(["Job"] if result.problem.collects else []),
        "Status",
        *_OF_A_VISIT,
        "Note",
        *added,
    ]
    return with_extras(pd.DataFrame(rows, columns=headings, dtype=object), carried)


def _unit_ids(items: list[Item]) -> str:
    return "; ".join(unit.id for unit in picked_among(items))


def _lines_of(order: str, items: list[Item]) -> list[Item]:
    """A unit may hold lines of several orders."""
    lines = [line for item in items for line in item.contents]
    return [line for line in lines if order in line.order_id.split(", ")] or lines


def _job(items: list[Item]) -> str:
    ways = {item.collect for item in items}
    return "deliver and collect" if len(ways) > 1 else "collect" if True in ways else "deliver"


def _orders(customer: Customer) -> Iterator[tuple[str, list[Item]]]:
    numbers = [
        *customer.order_id.split(", "),
        *(n for item in customer.items for n in item.order_id.split(", ")),
    ]
    for order in list(filter(None, dict.fromkeys(numbers))) or [customer.id]:
        own = [item for item in customer.items if order in item.order_id.split(", ")]
        yield order, own or list(customer.items)


def _visit(plan: Plan, position: int, trip: Trip, number: int, stop: Stop, units: Units) -> tuple[str, ...]:
    slot = map(units.clock, stop.slot) if stop.slot else ("", "")
    name = truck_names(plan)[plan.numbers[position]]
    return name, trip.plate, trip.driver, str(trip.turn), str(number), units.clock(stop.start), *slot
