"""A day: what holds for one date, whichever upload has its orders and whichever scenario plans them."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field

from solver import Problem
from stowroute.reading.contents.customers.usual_needs import address_or_point

Slot = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Promise:
    """What a customer was last told. A split order has several slots, and one that cannot come has none."""

    customer: str  # these three find the customer again in a later export
    orders: tuple[str, ...]
    place: str
    slots: tuple[Slot, ...]


@dataclass(frozen=True, kw_only=True)
class Day:
    draft: str = ""  # the id of the latest upload that has its orders
    earlier_draft: str = ""  # which that one replaced
    order_keys: tuple[str, ...] = ()  # by which a day without a date is known
    off_road: Mapping[str, int] = field(default_factory=dict)  # by truck: `Documents.next_number` at the time
    promises: Mapping[str, Promise] = field(default_factory=dict)
    slot_minutes: float = 0.0
    told_plan: str = ""  # the scenario and revision whose customers have all been told
    told_late: Mapping[str, tuple[float, ...]] = field(default_factory=dict)  # its times after a window
    traffic_off: int = 0  # if it is switched off: 1, or without a date `Documents.next_number` at the time
    allows_marks: bool = False  # by drivers


def order_keys(problem: Problem) -> tuple[str, ...]:
    return tuple(short_digest(f"{c.id}|{c.order_id}|{address_or_point(c)}") for c in problem.customers)


def short_digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]
