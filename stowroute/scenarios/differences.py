"""What differed in the input of two scenarios."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from solver import Customer, Item, LoadUnit, Matrix, Problem, Site, Temperature, Travel, Vehicle
from solver.for_app import CAPACITIES, LOOSE
from stowroute.common.names import distinct_labels
from stowroute.common.plan_kinds import WITH_ROUTES
from stowroute.common.result import Result, Settings
from stowroute.common.rules import WEIGHT_RULES
from stowroute.common.units import Units, counted, with_and
from stowroute.reading.choices import Kind
from stowroute.reading.contents.trucks.axles import axle_figures
from stowroute.reading.notation.measures import Measure
from stowroute.reading.tables.fields import (
    AXLE_FIELDS,
    BODY_FIELDS,
    FIELDS,
    PLAIN_CUSTOMER,
    PLAIN_VEHICLE,
    Field,
)
from stowroute.reading.tables.fields.showing import heading, shown
from stowroute.scenarios.item_cells import AMOUNT_FIELDS, OTHER_FIELDS
from stowroute.scenarios.traffic_differences import traffic_differences
from stowroute.views.plans.summary import boxes_ordered, lifting_in_words
from stowroute.views.running.changes import event_in_words
from stowroute.views.times.assumptions import break_in_words
from stowroute.views.times.ends import is_unnamed

_ABSENT, _NO_SIZES = "–", "no sizes"

# For each aspect of a thing, its exact value and how to show it: rounding must not hide a change.
_Aspects = dict[str, tuple[Any, str]]


class Difference(NamedTuple):
    what: str
    before: str
    after: str

    def __str__(self) -> str:
        if _ABSENT in (self.before, self.after):
            return f"{self.what} ({self.after if self.before == _ABSENT else self.before})"
        return f"{self.what} from {self.before} to {self.after}"


def input_differences(before: Problem, after: Problem, units: Units) -> list[Difference]:
    depots = [{depot.id: depot for depot in day.other_depots} for day in (before, after)]
    found = [
        *_collections(before.vehicles_by_name, after.vehicles_by_name, lambda v: _vehicle(v, after, units)),
        *_changed("", _day(before, units), _day(after, units)),
        *travel_differences(before, after, units),
        *_changed("Depot", _site(before.depot, before, units), _site(after.depot, after, units)),
        *_collections(depots[0], depots[1], lambda depot: _site(depot, after, units)),
    ]
    used = {name for day in (before, after) for c in day.customers for name in c.load_unit_names}
    kinds = [{k.name: k for k in day.load_units if k.name in used} for day in (before, after)]
    for name in (name for name in kinds[0] if name in kinds[1]):
        found += _changed(name, *(_load_unit(each[name], units) for each in kinds))
    if is_one_unit := has_another_load_unit(before, after):
        found.append(Difference("Load units", _travel_in_words(before), _travel_in_words(after)))
    shared = before.customers_by_id.keys() & after.customers_by_id.keys()  # a dropped order changes no price
    prices = [{day.customers_by_id[key].carrier_cost for key in shared} for day in (before, after)]
    if is_one_price := len(prices[1]) == 1 and prices[0] != prices[1] and len(shared) > 1:
        words = [
            "own prices" if len(each) > 1 else "no carrier" if price is None else units.cost(price)
            for each in prices
            for price in [next(iter(each), None)]
        ]
        found.append(Difference("Carrier for any order", *words))
    for key, name in (distinct_labels(before) | distinct_labels(after)).items():
        old, new = before.customers_by_id.get(key), after.customers_by_id.get(key)
        old = replace(old, carrier_cost=new.carrier_cost) if old and new and is_one_price else old
        if old is None or new is None:
            what = f"{name}: order {'dropped' if old else 'added'}"
            found.append(Difference(what, _order(old, units), _order(new, units)))
        elif old != new:
            found += _changed(name, _site(old, before, units), _site(new, after, units))
            lines = (_lines(each, names_units=not is_one_unit) for each in (old, new))
            items = _collections(next(lines), next(lines), lambda item: _item(item, units))
            found += [entry._replace(what=f"{name}, {entry.what}") for entry in items]
    return found


def travel_differences(before: Problem, after: Problem, units: Units) -> list[Difference]:
    """In how far, or how long, it is from one place to another."""
    return [
        *_changed("", _travel(before.travel, units), _travel(after.travel, units)),
        *map(Difference._make, traffic_differences(before, after, units)),
        *_matrices(before.travel.matrix, after.travel.matrix),
    ]


def has_another_load_unit(before: Problem, after: Problem) -> bool:
    """Do all orders now go loose, or all on one kind of unit, where several did not?"""
    now = {customer.load_unit for customer in after.customers}
    if len(now) > 1 or not now.issuperset(name for name in _load_units(after.customers) if name):
        return False
    pairs = ((before.customers_by_id.get(c.id, c), c) for c in after.customers)
    return sum(_load_units([old]) != _load_units([new]) for old, new in pairs) >= min(2, len(after.customers))


def _load_units(customers: Iterable[Customer]) -> set[str]:
    """Of the deliveries, with "" for loose ones."""
    return {c.load_unit_of(item) for c in customers for item in c.items if not item.collect}


def _travel_in_words(day: Problem) -> str:
    names = sorted(_load_units(day.customers), key=lambda name: (not name, name))
    return with_and([name or LOOSE for name in names])


def _lines(customer: Customer, *, names_units: bool) -> dict[str, Item]:
    """Each with the unit that it goes on, whether the line or its customer names that."""
    return {
        item.id: replace(item, load_unit=customer.load_unit_of(item) if names_units else "")
        for item in customer.items
    }


def _load_unit(kind: LoadUnit, units: Units) -> _Aspects:
    return _plain(kind, {name: f for name, f in FIELDS[Kind.UNITS].items() if name != "load_unit"}, units)


def day_differences(before: Result, after: Result, units: Units) -> list[Difference]:
    """The events that only one of them knows, but for stops that were done."""
    found = []
    for own, other in ((before, after), (after, before)):
        for event in own.plan.events:
            if event.kind != "delivered" and event not in other.plan.events:
                when = "reported" if event.at is None else units.clock(event.at)
                cells = (when, _ABSENT) if own is before else (_ABSENT, when)
                found.append(Difference(event_in_words(event, own, units).removesuffix("."), *cells))
    return found


def search_differences(before: Settings, after: Settings) -> list[Difference]:
    def aspects(settings: Settings) -> _Aspects:
        return {
            "Time limit": (settings.time_in_words, settings.time_in_words),
            "Seed": (settings.seed, str(settings.seed)),
            "Cores": (settings.threads, str(settings.threads or "all")),
            "Method": (settings.method, WITH_ROUTES.method_label(settings.method)),
        }

    return list(_changed("", aspects(before), aspects(after)))


def _changed(owner: str, before: _Aspects, after: _Aspects) -> Iterator[Difference]:
    for aspect, (value, words) in before.items():
        if value != after[aspect][0]:
            yield Difference(f"{owner}: {aspect}" if owner else aspect, words, after[aspect][1])


def _collections(
    before: Mapping[str, Any], after: Mapping[str, Any], describe: Callable[[Any], _Aspects]
) -> Iterator[Difference]:
    def brief(thing: Any) -> str:
        """Its first two aspects: how many, and how large."""
        return ", ".join(words for _, words in list(describe(thing).values())[:2])

    for name in {**before, **after}:
        if name not in after:
            yield Difference(f"{name}: removed", brief(before[name]), _ABSENT)
        elif name not in before:
            yield Difference(f"{name}: added", _ABSENT, brief(after[name]))
        elif before[name] != after[name]:
            yield from _changed(name, describe(before[name]), describe(after[name]))


def _day(problem: Problem, units: Units) -> _Aspects:
    rules = problem.rules
    support = f"{rules.min_support * 100:g} %" if rules.support else "off"
    order = ("by hand" if rules.manual_lifo else "on") if rules.lifo else "off"
    return {
        "Support": (support, support),
        "Fragility": (rules.fragility, "on" if rules.fragility else "off"),
        "Unloading order": (order, order),
        **{name.title(): (on := getattr(rules, name), "on" if on else "off") for name in WEIGHT_RULES},
        "Lifting limit": ((rules.lift_weight, rules.lift_height), lifting_in_words(rules, units)),
        "Usable share of a truck": (rules.usable, f"{rules.usable * 100:g} %"),
        "Finish within the window": (rules.done_by, "on" if rules.done_by else "off"),
        "Even hours": (problem.even, "on" if problem.even else "off"),
    }


def _travel(travel: Travel, units: Units) -> _Aspects:
    return {
        "Speed": (travel.speed, f"{units.distance(travel.speed)} per hour"),
        "Detour factor": (travel.detour, f"{travel.detour:g}"),
    }


def _matrices(before: Matrix | None, after: Matrix | None) -> Iterator[Difference]:
    if before is None or after is None:
        if before is not after:
            yield Difference("Distances", *("by road" if m else "estimated" for m in (before, after)))
        return
    shared = [site for site in before.ids if site in after.index]
    for what, table in (("Road distances", "distances"), ("Driving times", "minutes")):
        old, new = (_total(matrix, table, shared) for matrix in (before, after))
        if old != new:
            after_words = f"{new / old:.0%} of that".replace("%", " %") if old and new else "other values"
            yield Difference(what, "as given" if old else "from the speed", after_words)


def _total(matrix: Matrix, table: str, sites: list[str]) -> float:
    if (values := getattr(matrix, table)) is None:
        return 0.0
    rows = [matrix.index[site] for site in sites]
    between = values[rows][:, rows]
    return float(between[between < float("inf")].sum())


def _vehicle(truck: Vehicle, problem: Problem, units: Units) -> _Aspects:
    sides, shift = (truck.length, truck.width, truck.height), (truck.shift_start, truck.shift_end)
    return {
        "number": (
            truck.count,
            "as many as needed" if truck.count is None else counted(truck.count, "truck"),
        ),
        "size": (sides, units.sizes(*sides) if truck.is_measured else _NO_SIZES),
        "payload": (truck.payload, units.weight(truck.payload)),
        **_plain(truck, {name: FIELDS[Kind.FLEET][name] for name in CAPACITIES}, units),
        "fixed cost": (truck.fixed_cost, units.cost(truck.fixed_cost)),
        f"cost per {units.distance.symbol or 'distance'}": (
            truck.cost_per_km,
            units.cost(truck.cost_per_km * units.distance.worth),
        ),
        "cost per hour": (truck.cost_per_hour, units.cost(truck.cost_per_hour)),
        "shift": (shift, units.window(*shift) or "any time"),
        "today": (truck.available, "going out" if truck.available else "staying home"),
        **_plain(truck, PLAIN_VEHICLE, units),
        "depot": (truck.depot, truck.depot or "the first"),
        "comes back": (truck.returns, "yes" if truck.returns else "no"),
        "end of the day": _end(truck, problem),
        "equipment": (truck.has, ", ".join(truck.has) or "none"),
        "trips": (truck.max_trips, f"up to {truck.max_trips}"),
        "reloading": (truck.reload_minutes, units.duration(truck.reload_minutes)),
        "longest day": _hours(truck.max_hours),
        "most driving": _hours(truck.max_driving_hours),
        "drivers’ hours": (
            truck.hours_rule,
            f"{truck.hours_rule.upper()} rules" if truck.hours_rule else "no rules",
        ),
        "break": (
            truck.all_breaks,
            "; ".join(break_in_words(each, units) for each in truck.all_breaks) or "none",
        ),
        "compartments": (truck.compartments, _compartments_in_words(truck, units)),
        "container": (truck.container, "yes" if truck.container else "no"),
        "doors": (truck.doors, ", ".join(truck.doors)),
        **_plain(truck, {name: field for name, field in BODY_FIELDS.items() if field.measure}, units),
        **{name.replace("_", " "): _axle_figure(truck, name, units) for name in AXLE_FIELDS},
    }


def _hours(most: float) -> tuple[float, str]:
    return most, f"{most:g} h" if most < math.inf else "no limit"


def _end(truck: Vehicle, problem: Problem) -> tuple[object, str]:
    """Its area is told with the traffic."""
    if not isinstance(end := truck.ends_at, Site):
        return end, end or ("its depot" if truck.returns else "its last stop")
    place = _place(end, problem)[1]
    return (end.id, end.x, end.y), place if is_unnamed(end) else f"{end.label} ({place})"


def _place(site: Site, problem: Problem) -> tuple[tuple[float, float], str]:
    place = (site.y, site.x) if problem.geographic else (site.x, site.y)
    return place, f"{place[0]:.7g}, {place[1]:.7g}"


def _compartments_in_words(truck: Vehicle, units: Units) -> str:
    parts = (
        f"{p.temperature} {units.size(p.length)}" if p.length else p.temperature for p in truck.compartments
    )
    return "; ".join(parts) or "one space"


def _axle_figure(truck: Vehicle, name: str, units: Units) -> tuple[float | None, str]:
    figure = axle_figures(truck.axles).get(name)
    unit = units.size if AXLE_FIELDS[name].measure is Measure.SIZE else units.weight
    return figure, _ABSENT if figure is None else unit(figure)


def _site(site: Site, problem: Problem, units: Units) -> _Aspects:
    details = {name: getattr(site, name, "") for name in ("priority", "address", "phone", "notes")}
    details["needs"] = ", ".join(site.needs_of_all_goods if isinstance(site, Customer) else ())
    service = site.service_minutes if isinstance(site, Customer) else 0.0
    return {
        "name": (site.label, site.label),
        "place": _place(site, problem),
        "window": (site.windows, units.windows(site) or "any time"),
        **{name: (text, str(text or "none")) for name, text in details.items()},
        "unloading time": (service, units.duration(service)),
        **_plain(site, PLAIN_CUSTOMER if isinstance(site, Customer) else {}, units),
    }


def _item(item: Item, units: Units) -> _Aspects:
    sides = item.length, item.width, item.height
    noun = "box" if item.is_measured else "pallet" if item.pallets == item.quantity else "piece"
    return {
        "quantity": (item.quantity, counted(item.quantity, noun) + (" to collect" if item.collect else "")),
        "size": (sides, units.sizes(*sides) if item.is_measured else _NO_SIZES),
        **{
            heading(field, units).lower(): (
                amount,
                f"{shown(field, amount, units):g}" if amount else "not stated",
            )
            for name, field in AMOUNT_FIELDS.items()
            for amount in [getattr(item, name)]
        },
        "weight": (item.weight, units.weight(item.weight)),
        "job": (item.collect, "collect" if item.collect else "deliver"),
        "fragile": (item.fragile, "yes" if item.fragile else "no"),
        "stackable": (item.stackable, "yes" if item.stackable else "no"),
        "rotation": (item.rotation, item.rotation.value),
        "max load": (item.max_load, "not stated" if item.max_load is None else units.weight(item.max_load)),
        "floor only": (item.floor_only, "yes" if item.floor_only else "no"),
        **_plain(item, OTHER_FIELDS, units),
        "load unit": (item.load_unit, item.load_unit or LOOSE),
        "temperature": (item.temperature, item.temperature.value),
    }


def _plain(thing: object, fields: Mapping[str, Field], units: Units) -> _Aspects:
    values = ((field, getattr(thing, name)) for name, field in fields.items())
    return {heading(f, units).lower(): (value, _as_text(shown(f, value, units))) for f, value in values}


def _as_text(value: object) -> str:
    return f"{value:,.10g}" if value and isinstance(value, float) else str(value or "none")


def _order(customer: Customer | None, units: Units) -> str:
    if customer is None:
        return _ABSENT
    is_weighed = customer.weight or all(item.is_measured for item in customer.items)
    cold = sorted({item.temperature for item in customer.items} - {Temperature.AMBIENT})
    parts = [boxes_ordered([customer]), *([units.weight(customer.weight)] if is_weighed else []), *cold]
    return ", ".join([*parts, *(f"on {name}" for name in sorted(customer.load_unit_names))])
