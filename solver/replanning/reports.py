"""Find the truck and the stop that each event is about."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from solver.model import Problem
from solver.model.events import BROKEN, CANCELLED, DELIVERED, FAILED, LATE, STOP_EVENTS, Event
from solver.model.values import squeezed
from solver.plan import Plan
from solver.under_way import as_loaded


@dataclass
class Report:
    """What is new about one truck."""

    minutes_late: float = 0.0
    breakdown: Event | None = None
    marks: dict[str, Event] = field(default_factory=dict)  # delivered or failed, by customer
    known_visits: set[str] = field(default_factory=set)  # marked earlier, so no delay can undo them


def resolved(problem: Problem, plan: Plan, events: Iterable[Event]) -> list[Event]:
    """Each with its truck's number and vehicle. Those that only repeat what the plan knows are left out."""
    found: list[Event] = []
    for event in events:
        known = [*plan.events, *found]
        if event.kind in STOP_EVENTS:
            own = _about_stop(problem, plan, event)
            found += [each for each in own if _last_word(known, each) != each.kind]
        else:
            event = _about_truck(problem, plan, event)
            if any(each.kind == BROKEN and each.number == event.number > 0 for each in plan.events):
                raise ValueError(f"{event.truck} has broken down already.")
            is_repeated = any(
                each.kind == event.kind == BROKEN and each.truck == event.truck for each in found
            )
            found += [] if is_repeated else [event]
    return found


def reports_of(plan: Plan, events: Iterable[Event]) -> defaultdict[int, Report]:
    """By truck number."""
    reports = defaultdict[int, Report](Report)
    for event in plan.events:
        if event.kind in (DELIVERED, FAILED):
            reports[event.number].known_visits.add(event.customer)
    for event in events:
        report = reports[event.number]
        if event.kind == LATE:
            report.minutes_late += event.minutes
        elif event.kind == BROKEN:
            report.breakdown = event
        elif event.kind != CANCELLED:
            report.marks[event.customer] = event
    return reports


def _last_word(known: Iterable[Event], event: Event) -> str:
    about_it = (e.kind for e in known if (e.customer, e.number) == (event.customer, event.number))
    return ["", *about_it][-1]


def _about_stop(problem: Problem, plan: Plan, event: Event) -> Iterator[Event]:
    if (customer := problem.customers_by_id.get(event.customer)) is None:
        raise ValueError(f"There is no customer {event.customer}.")
    if event.kind == CANCELLED:
        yield replace(event, truck="", number=0, vehicle="")
        return
    trips = [
        (number, trip)
        for number, trip in zip(plan.numbers, plan.trucks, strict=True)
        if customer.id in (trip if trip.so_far and trip.so_far.is_broken else as_loaded(trip)).customers
    ]
    numbers = list(dict.fromkeys(number for number, _ in trips))
    if event.truck or event.number:
        named = _about_truck(problem, plan, event)
        if named.number not in numbers:
            raise ValueError(f"{named.truck} does not stop at {customer.label}.")
        yield named
    elif len(numbers) == 1:
        yield _of_number(plan, event, numbers[0])
    elif numbers:
        raise ValueError(f"The order of {customer.label} is on several trucks. Say which one is meant.")
    else:
        raise ValueError(f"No truck stops at {customer.label}, so it cannot have {_PAST[event.kind]}.")


_PAST = {DELIVERED: "been delivered", FAILED: "failed"}


def _about_truck(problem: Problem, plan: Plan, event: Event) -> Event:
    if event.number in plan.numbers:
        return _of_number(plan, event, event.number)
    text, kinds = squeezed(event.truck), [kind for kind in problem.fleet if kind.is_called(event.truck)]
    trips = list(zip(plan.numbers, plan.trucks, strict=True))
    by_number = {
        number
        for number, trip in trips
        if text in (squeezed(f"{word} {number}") for word in ("", "truck", trip.noun, trip.vehicle))
    }
    by_name = {number for number, trip in trips if trip.vehicle in (kind.name for kind in kinds)}
    # A truck that is named like another's number is only taken for that one if it is not in the fleet.
    numbers = by_name if len(kinds) == 1 and len(by_name) <= 1 else by_number or by_name
    if len(numbers) == 1 and (len(kinds) <= 1 or by_number):
        return _of_number(plan, event, numbers.pop())
    if numbers or kinds[1:]:
        raise ValueError(f"Several trucks are called {event.truck}. Give its number, plate or driver.")
    if not kinds:
        raise ValueError(f"There is no truck {event.truck}. Give its number, name, plate or driver.")
    if event.kind != BROKEN:
        raise ValueError(f"{kinds[0].label} has no trip in this plan.")
    return replace(event, truck=kinds[0].label, number=0, vehicle=kinds[0].name)


def _of_number(plan: Plan, event: Event, number: int) -> Event:
    trip = plan.trucks[plan.numbers.index(number)]
    name = trip.label or f"{trip.noun.capitalize()} {number}"
    return replace(event, truck=name, number=number, vehicle=trip.vehicle)
