"""Whether a change can only make a day harder, or only easier."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np

from solver import Break, Customer, Item, Problem, Rules, Site, Travel, Vehicle
from solver.for_app import CAPACITIES, deciding_fields, deciding_values
from stowroute.common.what_if_effect import HARDER, LOOSER, SAME

_SHORTCUT = 0.9  # of the direct way
_LAWS = ("", "us", "eu")  # a day that keeps one of these also keeps those before it
_BREAK_FIELDS = ("breaks", "break_minutes", "break_start", "break_end")


def direction(before: Problem, after: Problem) -> str:
    """Empty where the change cuts both ways, or may."""
    if _has_shortcuts(before, after) or _has_shortcuts(after, before) or _may_wait_out_a_rush(before, after):
        return ""
    harder, looser = _day(after, before), _day(before, after)
    if before.even or after.even:  # the best plan is then not the cheapest
        return SAME if harder and looser and before.even == after.even else ""
    return SAME if harder and looser else HARDER if harder else LOOSER if looser else ""


def _has_shortcuts(day: Problem, other: Problem) -> bool:
    """Does a quicker way between two places lead through a stop that only `day` has?"""
    if (matrix := day.travel.matrix) is None:
        return False
    table = matrix.distances if matrix.minutes is None else matrix.minutes
    own = [matrix.index[name] for name in day.customers_by_id if name not in other.customers_by_id]
    return any((table[:, row, None] + table[row] < _SHORTCUT * table).any() for row in own)


def _may_wait_out_a_rush(before: Problem, after: Problem) -> bool:
    """No truck dawdles, so being held up at a stop can spare it a rush, and with that hours of driving."""
    days = before, after
    is_limited = any(v.limits_driving for day in days for v in day.fleet)
    if not (is_limited and any(day.travel.traffic for day in days)):
        return False
    pairs = ((old, after.customers_by_id.get(old.id, old)) for old in before.customers)
    return any(
        (old.window_start, old.closed, old.service_minutes)
        != (new.window_start, new.closed, new.service_minutes)
        for old, new in pairs
    )


# Each of these says whether `hard` is at least as hard as `easy`.
def _day(hard: Problem, easy: Problem) -> bool:
    parts = ["depot", "other_depots", "customers", "fleet", "rules", "travel", "even", "load_units"]
    places = {site.id: site for site in hard.sites}
    sites = [(places[site.id], site) for site in easy.sites if site.id in places]
    return (
        _ordered(hard, easy, apart=parts)
        and len(hard.depots) == len(easy.depots)
        and all(map(_is_same_place, hard.depots, easy.depots))
        and all(hard.load_unit_named(kind.name) in (kind, None) for kind in easy.load_units)
        and (not (hard.pins or easy.pins) or _crews(hard) == _crews(easy))
        and _covers(hard.customers_by_id, easy.customers_by_id, _customer)
        and _covers(easy.vehicles_by_name, hard.vehicles_by_name, lambda own, other: _vehicle(other, own))
        and _rules(hard.rules, easy.rules)
        and _travel(hard.travel, easy.travel, [site.id for site, _ in sites])
        and _traffic(hard.travel, easy.travel, sites)
    )


def _crews(day: Problem) -> set[tuple[str, str, str]]:
    """Pins go by these, which otherwise only describe."""
    return {(truck.name, truck.plate, truck.driver) for truck in day.fleet if truck.is_named}


def _covers(more: Mapping[str, Any], fewer: Mapping[str, Any], holds: Callable[[Any, Any], bool]) -> bool:
    return all(key in more and holds(more[key], thing) for key, thing in fewer.items())


def _ordered(
    hard: Any, easy: Any, *, more: Iterable[str] = (), less: Iterable[str] = (), apart: Iterable[str] = ()
) -> bool:
    """Some fields may be `more` in the harder and some `less`. Any not judged `apart` must be equal."""
    kind: type = type(hard)
    same = set(deciding_fields(kind)).difference(more, less, apart)
    return (
        all(getattr(hard, name) >= getattr(easy, name) for name in more)
        and all(getattr(hard, name) <= getattr(easy, name) for name in less)
        and all(_is_same(getattr(hard, name), getattr(easy, name)) for name in same)
    )


def _is_same(one: object, other: object) -> bool:
    return one == other or deciding_values(one) == deciding_values(other)


def _is_same_place(one: Site | str, other: Site | str) -> bool:
    """An area counts only through its traffic."""
    if isinstance(one, Site) and isinstance(other, Site):
        return _ordered(one, other, apart=["area"])
    return one == other


def _customer(hard: Customer, easy: Customer) -> bool:
    return (
        _ordered(
            hard,
            easy,
            more=["service_minutes"],
            apart=["items", "needs", "window_start", "window_end", "closed", "truck", "carrier_cost", "area"],
        )
        and easy.truck in ("", hard.truck)
        and _or_infinite(hard.carrier_cost) >= _or_infinite(easy.carrier_cost)
        and set(hard.needs) >= set(easy.needs)
        and all(any(a <= start and end <= b for a, b in easy.windows) for start, end in hard.windows)
        and _covers(hard.items_by_id, easy.items_by_id, _item)
    )


def _or_infinite(amount: float | None) -> float:
    return math.inf if amount is None else amount


def _item(hard: Item, easy: Item) -> bool:
    if hard.is_measured != easy.is_measured:
        return False
    more = ["length", "width", "height", "weight", "quantity", "floor_only"]
    more += [name for name in ("piece_volume", "pallets", "loading_metres") if getattr(easy, name)]
    has_fewer_layers = (hard.max_layers or math.inf) <= (easy.max_layers or math.inf)
    return (
        has_fewer_layers
        and set(hard.apart_from) >= set(easy.apart_from)
        and _ordered(hard, easy, more=more, less=["stackable"], apart=["max_layers", "apart_from"])
    )


def _vehicle(hard: Vehicle, easy: Vehicle) -> bool:
    more = ["fixed_cost", "cost_per_km", "cost_per_hour", "shift_start", "reload_minutes", "container"]
    less = ["length", "width", "height", "payload", "shift_end", "max_trips", "max_hours", "max_km"]
    # A capacity that is not stated follows from the others, so stating one may cut either way.
    stated = [name for name in CAPACITIES if getattr(hard, name) and getattr(easy, name)]
    apart = ["count", "available", "has", "max_stops", "hours_rule", "ends_at", *_BREAK_FIELDS]
    return (
        hard.is_measured == easy.is_measured
        and _ordered(hard, easy, more=more, less=[*less, "max_driving_hours", *stated], apart=apart)
        and _LAWS.index(hard.hours_rule) >= _LAWS.index(easy.hours_rule)
        and _breaks(hard.all_breaks, easy.all_breaks)
        and _is_same_place(hard.ends_at, easy.ends_at)
        and _or_infinite(hard.max_stops) <= _or_infinite(easy.max_stops)
        and (
            easy.count_today is None
            or (hard.count_today is not None and hard.count_today <= easy.count_today)
        )
        and set(hard.has) <= set(easy.has)
    )


def _breaks(hard: Iterable[Break], easy: Iterable[Break]) -> bool:
    """Each of the easier breaks is served by a harder one of its own."""
    unused = iter(hard)
    return all(any(_ordered(h, e, more=["start", "minutes"], less=["end"]) for h in unused) for e in easy)


def _rules(hard: Rules, easy: Rules) -> bool:
    if easy.lift_weight is None:
        hard = replace(hard, lift_weight=None, lift_height=easy.lift_height)
    more = ["support", "fragility", "lifo", "bearing", "stability", "axles", "balance", "done_by"]
    return _ordered(
        hard,
        easy,
        more=[*more, "min_support"] if easy.support else more,
        less=["usable", "manual_lifo"] if easy.lifo else ["usable"],
        apart=["min_support", "manual_lifo"],
    )


def _travel(hard: Travel, easy: Travel, sites: list[str]) -> bool:
    if not _ordered(hard, easy, more=["detour"], less=["speed"], apart=["matrix", "traffic"]):
        return False
    if hard.matrix is None or easy.matrix is None:
        return hard.matrix is easy.matrix
    grids = [np.ix_(*[[matrix.index[site] for site in sites]] * 2) for matrix in (hard.matrix, easy.matrix)]
    return all(
        longer is shorter
        if longer is None or shorter is None
        else (longer[grids[0]] >= shorter[grids[1]]).all()
        for longer, shorter in (
            (hard.matrix.distances, easy.matrix.distances),
            (hard.matrix.minutes, easy.matrix.minutes),
        )
    )


def _traffic(hard: Travel, easy: Travel, sites: list[tuple[Site, Site]]) -> bool:
    """At all times, and for each end of each leg, whichever areas that has on the two days."""
    if not (periods := (*hard.traffic, *easy.traffic)):
        return True
    areas = {(one.area, other.area) for one, other in sites}
    if any(travel.matrix and travel.matrix.areas is not None for travel in (hard, easy)):
        for start, end in permutations(sites, 2):
            areas.update(zip(hard.areas_of(start[0], end[0]), easy.areas_of(start[1], end[1]), strict=True))
    changes = {time for period in periods for time in (period.start, period.end)}
    return all(hard.factor_at(t, one) >= easy.factor_at(t, other) for one, other in areas for t in changes)
