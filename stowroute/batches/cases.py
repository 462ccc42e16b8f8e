"""The variations of a day that each kind of batch solves."""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver import Item, Plan, Problem, Vehicle
from solver.for_app import CAPACITIES, EqualTrucks, measures_of
from stowroute.common.errors import InputError
from stowroute.common.rules import NAMES, WEIGHT_RULES, switched, without_weight_rules
from stowroute.common.units import date_in_words
from stowroute.reading.presets import PRESETS
from stowroute.reading.tables.fields import BODY_FIELDS, SIDES
from stowroute.roads import with_fleet
from stowroute.traffic.areas import Area, Traffic
from stowroute.traffic.day import weekday_of, with_traffic
from stowroute.traffic.delays import with_delays
from stowroute.traffic.typical import TYPICAL_DAYS, USUAL_WEEKDAY

RULES, SAFETY, DEMAND, TRAFFIC = "rules", "safety", "demand", "traffic"
DATES = "dates"  # other days, rather than variations of one
RULE_STUDIES = (RULES, SAFETY)  # their baseline, "all", has the rules that each variant leaves out

NO_RULE_APPLIES = "The loading rules need goods and trucks with sizes, so none applies to this day."

_SUPPORT_SHARES = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
_GROWTH = (0, 10, 20, 30, 50)
_DELAYS = (0, 50, 100, 150, 200)  # per cent of the day's
_TRUCK_SHARES = (80, 120, 150)  # per cent, for trucks that no preset can be compared with
_MOST_DRAWN = 100  # pieces of a line without sizes; a longer one just grows by its share


@dataclass(frozen=True)
class Case:
    name: str
    label: str
    problem: Problem
    baseline: bool = False


class Kind(NamedTuple):
    title: str
    question: str
    method: str  # what is varied, and what is held
    cases: Callable[[Problem, Plan], list[Case]]
    obstacle: Callable[[Problem], str] = lambda _: ""  # why it could show nothing for a day
    is_offered: Callable[[Problem], bool] = lambda _: True  # in the app; the command takes it all the same


def _without_boxes(problem: Problem) -> str:
    return "" if problem.places_boxes else NO_RULE_APPLIES


def _without_amounts(problem: Problem) -> str:
    items = (item for customer in problem.customers for item in customer.items)
    is_known = any(item.weight or any(measures_of(item)[:-1]) for item in items)
    is_counted = any(vehicle.max_units for vehicle in problem.fleet)
    return "" if is_known or is_counted else "Nothing is known of the goods, so no truck is ever full."


def _rule_sets(problem: Problem, _: Plan) -> list[Case]:
    if not problem.places_boxes:
        return [Case("all", "As planned", problem, baseline=True)]
    strict = replace(problem.rules, support=True, fragility=True, lifo=True)
    rule_sets = (
        ("all", "All rules", strict),
        ("no-fragility", "No fragility", switched(strict, off=["fragility"])),
        ("no-lifo", "No unloading order", switched(strict, off=["lifo"])),
        ("no-support", "No support", switched(strict, off=["support"])),
        ("loading-only", "Loading only", without_weight_rules(switched(strict, off=NAMES))),
    )
    return [
        Case(name, label, replace(problem, rules=rules), name == "all") for name, label, rules in rule_sets
    ]


def _safety(problem: Problem, _: Plan) -> list[Case]:
    """A rule that cannot bind on this fleet is left out: its variant would only measure noise."""
    strict = switched(problem.rules, on=WEIGHT_RULES)
    binds = {
        "bearing": ("No bearing", True),
        "stability": ("No stability", True),
        "axles": ("No axle limits", any(kind.axles and kind.is_measured for kind in problem.fleet)),
        "balance": (
            "No balance",
            any((kind.payload < math.inf or kind.container) and kind.is_measured for kind in problem.fleet),
        ),
    }
    rule_sets = [("all", "All rules", strict)]
    rule_sets += [
        (f"no-{rule}", label, switched(strict, off=[rule])) for rule, (label, can) in binds.items() if can
    ]
    if strict.lift_weight is not None:
        rule_sets.append(("no-lifting", "No lifting limit", replace(strict, lift_weight=None, lift_height=0)))
    rule_sets.append(("no-safety", "None of these", without_weight_rules(strict)))
    return [
        Case(name, label, replace(problem, rules=rules), name == "all") for name, label, rules in rule_sets
    ]


def _support(problem: Problem, _: Plan) -> list[Case]:
    today = problem.rules.min_support
    return [
        Case(
            f"support-{share * 100:g}",
            f"{share * 100:g} %",
            replace(problem, rules=replace(problem.rules, support=True, min_support=share)),
            share == today,
        )
        for share in sorted({*_SUPPORT_SHARES, today})
    ]


def _as_types(problem: Problem, plan: Plan) -> tuple[Problem, Plan]:
    """There cannot be two of a truck with a plate, so a study of the fleet varies trucks like it."""
    if not any(kind.is_named or not kind.available for kind in problem.fleet):
        return problem, plan
    equal, own = EqualTrucks(_without_pins(problem)), problem.vehicles_by_name
    names = {name: f"like {name}" if own[name].is_named else name for name in equal.problem.vehicles_by_name}
    fleet = tuple(replace(kind, name=names[kind.name]) for kind in equal.problem.fleet)
    trips = tuple(replace(trip, vehicle=names[trip.vehicle]) for trip in equal.merged(plan.trucks))
    return replace(_without_pins(problem), fleet=fleet), replace(plan, trucks=trips)


def _without_pins(problem: Problem) -> Problem:
    """For a fleet in which the trucks that they name no longer are."""
    unpinned = tuple(replace(customer, truck="") for customer in problem.customers)
    return replace(problem, customers=unpinned) if problem.pins else problem


def _truck_counts(problem: Problem, plan: Plan) -> list[Case]:
    problem, plan = _as_types(problem, plan)
    varied = _busiest(problem, plan)
    used = sum(truck.vehicle == varied.name for truck, *_ in plan.shifts) or varied.count or 1
    others = any(kind.count != 0 for kind in problem.fleet if kind is not varied)
    fewer, more = (1, 4) if plan.unserved else (3, 2)
    cases = []
    for count in range(max(0 if others else 1, used - fewer), used + more + 1):
        fleet = tuple(replace(kind, count=count) if kind is varied else kind for kind in problem.fleet)
        cases.append(
            Case(f"trucks-{count}", f"{count} × {varied.name}", with_fleet(problem, fleet), count == used)
        )
    return cases


def _truck_types(today: Problem, plan: Plan) -> list[Case]:
    problem, _ = _as_types(_without_pins(today), plan)
    kinds = problem.fleet if len(problem.fleet) > 1 else (*problem.fleet, *_other_sizes(problem))
    return [
        Case("today", "Today’s fleet", today, baseline=True),
        *(
            Case(f"only-{kind.name}", f"Only {kind.name}", with_fleet(problem, (replace(kind, count=None),)))
            for kind in sorted(kinds, key=lambda kind: (kind.volume, kind.payload))
            if (kind,) != problem.fleet or kind.count is not None
        ),
    ]


def _other_sizes(problem: Problem) -> list[Vehicle]:
    """Something to compare a fleet of one type with. Prices and shifts stay those of that type."""
    own = problem.fleet[0]
    if problem.unitless:
        return [
            replace(own.with_length(max(1, own.length * share // 100)), name=f"{share} % length")
            for share in _TRUCK_SHARES
        ]
    if not own.is_measured or own.max_units:
        return [_scaled(own, share) for share in _TRUCK_SHARES]
    others = [kind for kind in PRESETS.values() if kind.name != own.name and kind.volume != own.volume]
    nearest = sorted(others, key=lambda kind: abs(math.log(kind.volume / own.volume)))
    smaller = [kind for kind in nearest if kind.volume < own.volume]
    larger = [kind for kind in nearest if kind.volume > own.volume]
    return [_with_body_of(kind, own) for kind in (*smaller[:2], *larger[:2])]


def _with_body_of(preset: Vehicle, own: Vehicle) -> Vehicle:
    """Each fixed compartment keeps its share of the length."""
    body = "name", *SIDES, "payload", "axles", "container", *CAPACITIES, *BODY_FIELDS
    compartments = own.with_length(preset.length).compartments
    return replace(own, compartments=compartments, **{name: getattr(preset, name) for name in body})


def _scaled(vehicle: Vehicle, share: int) -> Vehicle:
    limits = {
        name: most * share / 100 for name in ("payload", *CAPACITIES) if (most := getattr(vehicle, name))
    }
    limits |= {name: max(1, int(limits[name])) for name in limits.keys() & {"max_pallets", "max_units"}}
    longer = vehicle.with_length(vehicle.length * share // 100)
    return replace(longer, name=f"{share} % capacity", axles=None, **limits)


def _demand(problem: Problem, _: Plan, loaded: Container[str] = ()) -> list[Case]:
    """Copies of boxes drawn in one fixed order, so that each step contains the one before."""
    lines = [(c.id, item) for c in problem.customers if c.id not in loaded for item in c.items]
    boxes = [(name, item.id) for name, item in lines if _is_drawn(item) for _ in range(item.quantity)]
    random.Random(0).shuffle(boxes)
    cases = []
    for growth in _GROWTH:
        extra = Counter(boxes[: math.ceil(len(boxes) * growth / 100)])
        customers = tuple(
            replace(
                c, items=tuple(_grown(i, extra[c.id, i.id], 0 if c.id in loaded else growth) for i in c.items)
            )
            for c in problem.customers
        )
        label = f"{growth} % more" if growth else "Today"
        cases.append(Case(f"demand-{growth}", label, replace(problem, customers=customers), growth == 0))
    return cases


def _is_drawn(item: Item) -> bool:
    """A line with no sizes and no count is often a whole order, and a copy would double it."""
    return item.is_measured or (item.quantity <= _MOST_DRAWN and bool(item.quantity > 1 or item.pallets))


def _grown(item: Item, copies: int, growth: int) -> Item:
    factor = 1 + growth / 100
    if _is_drawn(item) or item.quantity > 1:
        return item.with_quantity(
            item.quantity + copies if _is_drawn(item) else round(item.quantity * factor)
        )
    return replace(
        item,
        weight=item.weight * factor,
        piece_volume=item.piece_volume * factor,
        loading_metres=item.loading_metres * factor,
    )


def _without_clock(problem: Problem) -> str:
    is_known = problem.travel.traffic or not problem.unitless
    return "" if is_known else "The day has none, and its times are not those of the clock."


def _traffic(problem: Problem, _: Plan) -> list[Case]:
    """From the lightest to the heaviest. A step that changes no period is left out."""
    if not problem.travel.traffic:
        return [Case("traffic-0", "No traffic", problem, baseline=True), *_typical_days(problem)]
    labels = {0: "No delays", 100: "As planned"}
    return [
        Case(f"traffic-{share}", labels.get(share, f"{share} % of the delays"), day, share == 100)
        for share in _DELAYS
        if (day := with_delays(problem, share / 100)) is not problem or share == 100
    ]


def _typical_days(problem: Problem) -> Iterator[Case]:
    for key, day in TYPICAL_DAYS.items():
        traffic = Traffic(everywhere=Area(periods=day.periods, typical=key))
        changed = with_traffic(problem, traffic, weekday_of(problem.date) or USUAL_WEEKDAY)
        yield Case(f"traffic-{key}", day.title, changed)


def _busiest(problem: Problem, plan: Plan) -> Vehicle:
    used = Counter(truck.vehicle for truck in plan.trucks)
    return max(problem.fleet, key=lambda kind: (used[kind.name], kind.volume))


KINDS = {
    RULES: Kind(
        "Loading rules",
        "What does each loading rule cost?",
        "The day is planned with all rules, without each rule in turn, and with none. "
        "Bearing goes with fragility and with support, and stability with support.",
        _rule_sets,
        _without_boxes,
    ),
    SAFETY: Kind(
        "Weight and safety",
        "What does a safe load cost?",
        "The day is planned with bearing, stability, axle limits, balance and any lifting limit, "
        "without each in turn, and with none.",
        _safety,
        _without_boxes,
    ),
    "support": Kind(
        "Support",
        "How much of a box’s base should be carried?",
        "The share of its base on which a stacked box must rest goes from 50 to 100 %.",
        _support,
        _without_boxes,
    ),
    "trucks": Kind(
        "Number of trucks",
        "How many trucks does the day need?",
        "The most used type of truck is made scarcer and more plentiful. Other types stay as they are.",
        _truck_counts,
    ),
    "truck-type": Kind(
        "Truck type",
        "Which type of truck suits the day?",
        "Each type does the whole day alone, with as many trucks as it needs. "
        "A fleet of one type is set against other sizes, at its own prices and shifts.",
        _truck_types,
        _without_amounts,
    ),
    DEMAND: Kind(
        "Demand growth",
        "What if customers order more?",
        "The same customers order up to 50 % more of the same goods, and the fleet stays as it is.",
        _demand,
        _without_amounts,
    ),
    TRAFFIC: Kind(
        "Traffic",
        "What do lighter and heavier traffic cost?",
        "The time that traffic adds to a drive goes from none to twice the day’s. "
        "The day is planned anew for each, with the same trucks.",
        _traffic,
        _without_clock,
        lambda problem: bool(problem.travel.traffic),
    ),
}
SWEEPS = (*(kind for kind in KINDS if kind != RULES), DATES)


def cases_of_days(days: Sequence[Problem]) -> list[Case]:
    return [Case(day.date, date_in_words(day.date), day, day is days[0]) for day in days]


def cases_for(kind: str, problem: Problem, plan: Plan, locked: int = 0) -> list[Case]:
    if not problem.customers:
        raise InputError("There are no orders to compare plans for.")
    if kind != RULES and (obstacle := KINDS[kind].obstacle(problem)):
        raise InputError(f"{KINDS[kind].title} cannot be varied. {obstacle}")
    if kind == DEMAND:
        return _demand(problem, plan, {stop for trip in plan.trucks[:locked] for stop in trip.customers})
    return KINDS[kind].cases(problem, plan)
