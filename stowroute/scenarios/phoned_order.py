"""One order as it is taken down on the phone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from solver import Customer, Problem
from stowroute.common.errors import InputError
from stowroute.common.names import distinct_labels
from stowroute.common.units import Units
from stowroute.reading.contents.customers.depots import typed_place
from stowroute.reading.setup import Setup
from stowroute.scenarios.new_orders import numbers_of
from stowroute.scenarios.order_sheets import OrderSheets


def phoned_order(
    day: Problem,
    setup: Setup,
    units: Units,
    who: str,
    where: str,
    details: Mapping[str, Any],
    lines: Sequence[Mapping[str, Any]],
) -> Customer:
    """`details` and `lines` have the columns of `OrderSheets.late_orders`.

    `where` is an address or coordinates. Without it, `who` names one of the day's customers.
    """
    who, where = " ".join(who.split()), where.strip()
    if not who:
        raise InputError("Say whom the order is for.")
    number = str(details.get("order_id") or "").strip()
    if other := next((c for c in day.customers if number in numbers_of(c)), None):
        raise InputError(f"Order {number} is already in the plan, for {other.label}.")
    known = _called(who, day)
    place = _place(where, day) if where else {}
    if not (place or known):
        raise InputError(f"{who} has no other order on this day. Say where it is.")
    areas = [area.name for area in setup.traffic.areas]
    sheets = OrderSheets(day, units, setup.products, setup.pins, (), setup.load_units, setup.habits, areas)
    first, *others = lines
    rows = [{"customer": known.label if known else who, **place, **details, **first}, *others]
    try:
        return sheets.separate_order(rows, None if place else known)
    except ValueError as mistake:
        advice = (
            " Fill that in, or choose an article that is known."
            if str(mistake).endswith(" is empty.")
            else ""
        )
        raise InputError(f"The order cannot be taken: {mistake}{advice}") from mistake


def _called(who: str, day: Problem) -> Customer | None:
    names = distinct_labels(day)
    found = [c for c in day.customers if who.casefold() == names[c.id].casefold()]
    found = found or [c for c in day.customers if who.casefold() == c.label.casefold()]
    return found[0] if len({(c.x, c.y) for c in found}) == 1 else None


def _place(where: str, day: Problem) -> dict[str, Any]:
    if (typed := typed_place(where, day.geographic, has_sources=True)) is None:
        how = (
            "an address, or a latitude and a longitude like 52.48, -1.89"
            if day.geographic
            else "x, y like 12, 30"
        )
        raise InputError(f"Say where it is as {how}.")
    return dict(zip("xy", typed["point"], strict=True)) if "point" in typed else typed
