"""Orders that join a day which is already planned. Each is a stop of its own, so no planned order changes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from solver import Customer, Item, LoadUnit, Matrix, Problem, Travel
from stowroute.common.errors import InputError
from stowroute.common.names import unused_name
from stowroute.reading.articles_to_measure import article_of
from stowroute.reading.contents.overnight import with_overnight_hours
from stowroute.reading.findings import Findings
from stowroute.reading.notation.load_units import overlaid
from stowroute.scenarios.traffic import with_traffic_kept
from stowroute.scenarios.what_if import with_orders
from stowroute.traffic.areas import Traffic


def with_new_orders(
    day: Problem, orders: Sequence[Customer], load_units: Sequence[LoadUnit], traffic: Traffic, no_roads: str
) -> Problem:
    """They come last. `traffic` is the firm's, and `no_roads` the advice if the day's matrix lacks them."""
    if not orders:
        return day
    new = _in_the_days_hours(day, with_free_ids(day, orders), overlaid(load_units, day.load_units))
    if (matrix := day.travel.matrix) is not None:
        matrix = with_same_places(matrix, day.customers, new)
        day = replace(day, travel=replace(day.travel, matrix=matrix))
    joined = with_orders(day, (*day.customers, *new), load_units, no_roads)
    if matrix is not None and (fresh := joined.travel.matrix) is not None and fresh is not matrix:
        joined = replace(joined, travel=replace(joined.travel, matrix=with_legs_kept(matrix, fresh)))
    return with_traffic_kept(day, joined, traffic)


def _in_the_days_hours(
    day: Problem, orders: Sequence[Customer], load_units: tuple[LoadUnit, ...]
) -> Sequence[Customer]:
    """On a night shift, a window in the small hours is the next morning's."""
    whole = replace(day, customers=(*day.customers, *orders), travel=Travel(), load_units=load_units)
    return with_overnight_hours(whole, 0.0, Findings()).customers[len(day.customers) :]


def with_free_ids(day: Problem, orders: Sequence[Customer]) -> list[Customer]:
    taken, renamed = [site.id for site in day.sites], []
    for order in orders:
        key = unused_name(order.id, taken)
        taken.append(key)
        name = order.name if key == order.id else order.label
        renamed.append(replace(order, id=key, name=name, date=day.date))
    return renamed


def with_legs_kept(old: Matrix, new: Matrix) -> Matrix:
    """What has been driven must not change because the roads were asked again."""
    shared = [site for site in new.ids if site in old.index]
    here, there = (np.ix_(*[[matrix.index[site] for site in shared]] * 2) for matrix in (new, old))
    tables = {}
    for name in ("distances", "minutes", "areas"):
        if (before := getattr(old, name)) is not None and (after := getattr(new, name)) is not None:
            tables[name] = after.astype(np.promote_types(before.dtype, after.dtype))
            tables[name][here] = before[there]
    return replace(new, **tables)


def with_same_places(matrix: Matrix, known: Iterable[Customer], orders: Sequence[Customer]) -> Matrix:
    """A second order for one of the `known` customers has that customer's roads."""
    rows = {(c.label, c.x, c.y): matrix.index[c.id] for c in known}
    new = {o.id: rows[o.label, o.x, o.y] for o in orders if (o.label, o.x, o.y) in rows}
    new = {key: row for key, row in new.items() if key not in matrix.index}
    if not new:
        return matrix
    cells = np.ix_(*[[*range(len(matrix.ids)), *new.values()]] * 2)
    return Matrix(
        ids=(*matrix.ids, *new),
        distances=matrix.distances[cells],
        minutes=None if matrix.minutes is None else matrix.minutes[cells],
        areas=None if matrix.areas is None else matrix.areas[cells],
    )


def without_planned(day: Problem, order: Customer, cancelled: Collection[str]) -> Customer | None:
    """Less the lines whose order numbers the day has, since a later export repeats those.

    Raises `InputError` if such an order has other goods now, unless its stop is among the `cancelled`.
    """
    lines = list(order.items)
    for number in filter(None, dict.fromkeys(_number_of(order, item) for item in order.items)):
        planned = [c for c in day.customers if number in numbers_of(c)]
        if any(_goods(c, number) == _goods(order, number) for c in planned):
            lines = [item for item in lines if _number_of(order, item) != number]
        elif other := next((c for c in planned if c.id not in cancelled), None):
            raise InputError(
                f"Order {number} is already in the plan, for {other.label}, with other goods. "
                "Give the new goods an order number of their own, or cancel that order."
            )
    if len(lines) == len(order.items):
        return order
    numbers = dict.fromkeys(filter(None, (_number_of(order, item) for item in lines)))
    return replace(order, items=tuple(lines), order_id=", ".join(numbers)) if lines else None


def is_same_order(order: Customer, other: Customer) -> bool:
    """Is `other` that order, or has it taken it in? By their numbers, or else by place and goods."""
    if order.order_id and other.order_id:
        return numbers_of(order) <= numbers_of(other)
    return is_same_place(order, other) and _goods(order) == _goods(other)


def is_same_place(first: Customer, second: Customer) -> bool:
    is_there = (first.x, first.y) == (second.x, second.y) or "" != first.address == second.address
    return is_there and first.label.casefold() == second.label.casefold()


def numbers_of(order: Customer) -> set[str]:
    return set(filter(None, order.order_id.split(", ")))


def _number_of(order: Customer, item: Item) -> str:
    return item.order_id or order.order_id


def _goods(order: Customer, number: str = "") -> Counter[tuple[object, ...]]:
    goods: Counter[tuple[object, ...]] = Counter()
    for item in order.items:
        if number in ("", _number_of(order, item)):
            name = "" if item.is_measured else article_of(item.id)
            goods[name, item.collect, item.volume, round(item.weight, 3), item.pallets] += item.quantity
    return goods
