"""Who must do something when one plan is published in place of another."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from solver import Plan, Stop
from solver.for_app import as_loaded, stops_done
from stowroute.common.names import distinct_labels, truck_names
from stowroute.common.result import Result
from stowroute.common.units import Units, with_and
from stowroute.reading.findings import some
from stowroute.store.publications import Roster
from stowroute.views.plans.dock_work import boxes_in_words, departures_in_words, loads_that_differ
from stowroute.views.plans.slot_changes import slot_changes
from stowroute.views.plans.version_code import version_of
from stowroute.views.running.progress import is_over

_NOTICED = 30  # minutes by which a stop without a slot must move for its customer to be named


@dataclass(frozen=True)
class Affected:
    """Sentences, as plain text with users' names."""

    trucks: Sequence[str] = ()
    dock: Sequence[str] = ()  # how much work those make
    sheets: Sequence[str] = ()
    customers: Sequence[str] = ()

    def __bool__(self) -> bool:
        return bool(self.trucks or self.dock or self.sheets or self.customers)


def affected_by(before: Result | None, after: Result, units: Units, *, are_told: bool = False) -> Affected:
    """`before` is None for a day's first plan. `are_told`: the customers already know `after`."""
    customers = list(_customers(after if are_told else before, after, units))
    if before is None:
        return Affected(customers=customers)
    old = numbered_as_in(before, after)
    return Affected(
        trucks=[*_trucks(before, old, after), *departures_in_words(old, after, units)],
        dock=boxes_in_words(_as_loaded(old), _as_loaded(after)) if to_reload(before, after) else [],
        sheets=_sheets(before, after),
        customers=customers,
    )


def numbered_as_in(before: Result, after: Result) -> Result:
    """`before`, where each truck has the number that it has in `after`, or else one that nobody has there."""
    roster, unused = Roster.of(after), count(1 + max(after.plan.numbers, default=0))
    numbers: dict[int, int] = {}
    for truck, number in Roster.of(before).numbers.items():
        same = roster.number_of(truck)
        numbers[number] = same if same and same not in numbers.values() else next(unused)
    trips = zip(before.plan.numbers, before.plan.trucks, strict=True)
    plan = replace(before.plan, trucks=tuple(replace(trip, number=numbers[n]) for n, trip in trips))
    return replace(before, plan=plan)


def to_reload(before: Result, after: Result) -> list[int]:
    """The positions in `before` of the trips whose load is not the same in `after`."""
    old = numbered_as_in(before, after)
    differing = loads_that_differ(_as_loaded(old), _as_loaded(after))
    trips = enumerate(zip(old.plan.numbers, old.plan.trucks, strict=True))
    return [position for position, (number, trip) in trips if (number, trip.turn) in differing]


def _as_loaded(result: Result) -> Result:
    """Goods that ride home have not left their truck."""
    return replace(result, plan=replace(result.plan, trucks=tuple(map(as_loaded, result.plan.trucks))))


def _positions(plan: Plan) -> dict[tuple[int, int], int]:
    """By a truck's number and its trip."""
    return {(plan.numbers[position], trip.turn): position for position, trip in enumerate(plan.trucks)}


def _trucks(before: Result, old: Result, after: Result) -> Iterator[str]:
    """Those that stay home, then new ones, then the rest. `old` is `before` with the numbers of `after`."""
    was, now = _positions(old.plan), _positions(after.plan)
    loaded_before, loaded_now = _as_loaded(old), _as_loaded(after)
    differing = loads_that_differ(loaded_before, loaded_now)
    labels = distinct_labels(before.problem) | distinct_labels(after.problem)
    for key, position in sorted(was.items(), key=lambda entry: entry[0][1]):
        if key not in now:
            unloading = ", and must be unloaded" if key[1] == 1 else ""
            yield f"{_with_type(before, position)} no longer goes out{unloading}."
    for key, position in sorted(now.items(), key=lambda entry: entry[0] in was):
        name, trip = after.plan.name_of(position), loaded_now.plan.trucks[position]
        if key not in was:
            is_fetching = trip.so_far and trip.so_far.fetch
            work = "leaves empty, to fetch a load" if is_fetching else "must be loaded"
            link = "" if key[0] in old.plan.numbers else " Give its driver the link or the sheet."
            yield f"{_with_type(after, position)} is new, and {work}.{link}"
        elif key in differing:
            had = loaded_before.plan.trucks[was[key]].customers
            gained = some((labels[c] for c in trip.customers if c not in had), 3)
            lost = some((labels[c] for c in had if c not in trip.customers), 3)
            changes = [f"gains {gained}"] * bool(gained) + [f"loses {lost}"] * bool(lost)
            yield f"{name} must be reloaded" + (f": it {', and '.join(changes)}." if changes else ".")


def _with_type(result: Result, position: int) -> str:
    """One number may stand for two trucks, in two plans."""
    name, trip = result.plan.name_of(position), result.plan.trucks[position]
    has_types = len(result.problem.fleet) > 1 and not trip.label and not name.startswith(trip.vehicle)
    return f"{name} ({trip.vehicle})" if has_types else name


def _sheets(before: Result, after: Result) -> list[str]:
    printed, plan = {version_of(before, n) for n in range(len(before.plan.trucks))}, after.plan
    changed = [n for n in range(len(plan.trucks)) if version_of(after, n) not in printed]
    said, changed = [], [n for n in changed if not is_over(plan, n)]
    if at_depot := [plan.name_of(n) for n in changed if plan.trucks[n].leaves >= (plan.now or 0)]:
        said.append(f"Print the sheets and labels for {_listed(at_depot)}.")
    away = {plan.numbers[n] for n in changed if plan.trucks[n].leaves < (plan.now or 0)}
    if names := [name for number, name in truck_names(plan).items() if number in away]:
        said.append(f"On the road with an outdated sheet: {_listed(names)}. Only a link shows the change.")
    return said


def _listed(names: list[str]) -> str:
    return "; ".join(names) if any(", " in name for name in names) else with_and(names)


def _customers(before: Result | None, after: Result, units: Units) -> Iterator[str]:
    """First those to whom no truck comes, then those who are served too late."""
    promised, now = slot_changes(after, units), _stops(after.plan)
    was = _stops(before.plan) if before else now
    labels = (_with_phones(before) if before else {}) | _with_phones(after)
    past = {
        stop.customer
        for position, trip in enumerate(after.plan.trucks)
        for stop in trip.stops[: stops_done(after.plan, position)]
    } - {
        stop.customer
        for position, trip in enumerate(after.plan.trucks)
        for stop in trip.stops[stops_done(after.plan, position) :]
    }
    everyone = dict.fromkeys([*promised, *now, *was])
    for customer in sorted(everyone, key=lambda c: (c in now, not any(s.late for s in now.get(c, ())))):
        old, new = was.get(customer, []), now.get(customer, [])
        if customer in past:
            continue
        is_late = any(stop.late for stop in new)
        late = " That is after their window." if is_late else ""
        if customer in promised:
            yield f"{labels[customer]} was {promised[customer]}{late}"
        elif not new:
            yield f"{labels[customer]} was due at {_times(old, units)}. {_instead(after, customer)}"
        elif not old:
            slots = " and ".join(units.window(*stop.slot) for stop in new if stop.slot)
            when = f"in the slot {slots}" if slots else f"at {_times(new, units)}"
            yield f"{labels[customer]} gets a stop {when}.{late}"
        elif _has_moved(old, new) or (is_late and customer not in after.told_late):
            is_other = _times(old, units) != _times(new, units)
            earlier = f", instead of {_times(old, units)}" if is_other else ""
            yield f"{labels[customer]} is now due at {_times(new, units)}{earlier}.{late}"


def _with_phones(result: Result) -> dict[str, str]:
    customers = result.problem.customers_by_id
    return {
        key: f"{label} ({phone})" if (phone := customers[key].phone) else label
        for key, label in distinct_labels(result.problem).items()
    }


def _stops(plan: Plan) -> dict[str, list[Stop]]:
    found = defaultdict(list)
    for stop in sorted((stop for trip in plan.trucks for stop in trip.stops), key=lambda stop: stop.start):
        found[stop.customer].append(stop)
    return dict(found)


def _times(stops: list[Stop], units: Units) -> str:
    return " and ".join(dict.fromkeys(units.clock(stop.start) for stop in stops))


def _has_moved(old: list[Stop], new: list[Stop]) -> bool:
    """A customer with a slot was told nothing but that."""
    if len(old) != len(new):
        return True
    return any(abs(a.start - b.start) >= _NOTICED for a, b in zip(old, new, strict=True) if not b.slot)


def _instead(after: Result, customer: str) -> str:
    is_cancelled = any(e.kind == "cancelled" and e.customer == customer for e in after.plan.events)
    if is_cancelled or customer not in after.problem.customers_by_id:
        return "The order is taken out, and no truck comes."
    if any(entry.customer == customer for entry in after.plan.by_carrier):
        return "A carrier now takes the order."
    return "The order is now left out of this day’s plan."
