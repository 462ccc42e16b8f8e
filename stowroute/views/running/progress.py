"""How far a day has come, and what has gone wrong on it, in the words that every screen and sheet uses.

All of it is plain text with users' names, and empty for a plan that was not made during its day.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from solver import Plan, Problem, Stop
from solver.for_app import (
    Fetch,
    Position,
    Trip,
    as_loaded,
    closed_among_unserved,
    has_left,
    latest_end,
    not_served,
    pieces_of,
    stops_done,
)
from stowroute.common.names import distinct_labels, truck_names
from stowroute.common.result import Result
from stowroute.common.units import Units, counted, with_and

DONE, FAILED, TO_COME = "Done", "Failed", "To come"
AT_DEPOT, ON_THE_ROAD, FINISHED, BROKEN_DOWN = "Still to leave", "On the road", "Finished", "Broken down"
CANCELLED = "Cancelled"
NOTICED_OVERTIME = 0.5  # minutes
_NOON, _LONG_BEFORE = 12 * 60, 2 * 60
_AT_THE_DOOR = 1e-6  # of a road


class Note(NamedTuple):
    text: str
    is_trouble: bool = False  # the planner has to act on it


def stop_state(plan: Plan, position: int, index: int) -> str:
    """A stop whose time has passed is taken for done."""
    if plan.now is None:
        return ""
    if plan.trucks[position].stops[index].failed:
        return FAILED
    return DONE if index < stops_done(plan, position) else TO_COME


def trip_state(plan: Plan, position: int) -> str:
    trip = plan.trucks[position]
    if plan.now is None:
        return ""
    if is_stranded(trip):
        return BROKEN_DOWN
    if not has_left(plan, position) or (trip.leaves >= plan.now and not stops_done(plan, position)):
        return AT_DEPOT
    return FINISHED if trip.returns <= plan.now else ON_THE_ROAD


def is_over(plan: Plan, position: int) -> bool:
    return trip_state(plan, position) in (FINISHED, BROKEN_DOWN)


def is_stranded(trip: Trip) -> bool:
    """It broke down before it was back."""
    return bool(trip.so_far and trip.so_far.is_broken and not trip.so_far.is_back)


def breakdown_time(plan: Plan, position: int) -> float:
    """As it was reported. The trip itself lasts until a stop or a break that had begun is over."""
    reported = (e.at for e in plan.events if e.kind == "broken" and e.number == plan.numbers[position])
    return next((at for at in reported if at is not None), plan.trucks[position].returns)


def fetch_of(trip: Trip) -> Fetch | None:
    return trip.so_far.fetch if trip.so_far else None


def has_still_to_fetch(plan: Plan, position: int) -> bool:
    fetch = fetch_of(plan.trucks[position])
    return fetch is not None and fetch.end > (plan.now or 0)


def closed_orders(plan: Plan) -> dict[str, str]:
    """By customer, those of `Plan.unserved` that failed or were cancelled. They lack no truck."""
    return {
        name: FAILED if kind == "failed" else CANCELLED for name, kind in closed_among_unserved(plan).items()
    }


def left_in_words(plan: Plan, unserved: str = "unserved") -> str:
    """All of `Plan.unserved`, as in "2 orders unserved, 1 failed and 1 cancelled"."""
    closed = closed_orders(plan)
    counts = Counter({unserved: len(plan.unserved) - len(closed)})
    counts.update(fate.lower() for fate in sorted(closed.values(), reverse=True))
    parts = enumerate((+counts).items())
    return with_and(
        [f"{f'{count:,}' if n else counted(count, 'order')} {fate}" for n, (fate, count) in parts]
    )


def unserved_heading(result: Result) -> str:
    return "Orders that are not served" if closed_orders(result.plan) else result.kind.unserved_heading


def fates_of(plan: Plan) -> dict[str, str]:
    """For each of `Plan.unserved`: "unserved", "failed" or "cancelled", perhaps after "partly"."""
    closed = closed_orders(plan)
    return {
        entry.customer: "partly " * entry.partly + closed.get(entry.customer, "unserved").lower()
        for entry in plan.unserved
    }


def staying_aboard(result: Result, position: int) -> list[str]:
    """The customers whose deliveries it has and does not make, in unloading order."""
    trip, customers = result.plan.trucks[position], result.as_loaded.problem.customers_by_id
    if not (staying := not_served(trip)):
        return []
    labels = pieces_of([as_loaded(trip)])
    aboard = {name for name, item in labels if not customers[name].items_by_id[item].collect}
    return [name for name in staying if name in aboard]


def collects_from(result: Result, position: int) -> list[str]:
    """The customers at whom it collects, or has collected."""
    trip, customers = result.plan.trucks[position], result.as_loaded.problem.customers_by_id
    giving = {name for name, item in pieces_of([trip]) if customers[name].items_by_id[item].collect}
    return [stop.customer for stop in trip.stops if stop.customer in giving and not stop.failed]


def stranded_collections(result: Result) -> dict[str, str]:
    """By customer, a sentence for goods that were collected by a truck which then broke down."""
    plan = result.plan
    return {
        name: f"The collected goods are stranded on {truck_names(plan)[number]}, which has broken down."
        for position, number in enumerate(plan.numbers)
        if is_stranded(plan.trucks[position])
        for name in collects_from(result, position)
    }


def doubt_about_time(result: Result, at: float, units: Units) -> str:
    """For "2:30" where 14:30 may be meant. `result` is the plan from which it goes on."""
    if result.problem.unitless or not (trips := result.plan.trucks) or not 60 <= at < _NOON:
        return ""
    first, last = min(trip.leaves for trip in trips), max(trip.returns for trip in trips)
    if not at + _LONG_BEFORE <= first <= at + _NOON <= last:
        return ""
    return (
        f"At {units.clock(at)} no truck has left: the first leaves at {units.clock(first)}. "
        f"If you meant the afternoon, go back to the plan before and give {units.clock(at + _NOON)}."
    )


def place_in_words(problem: Problem, place: Position) -> str:
    """As in "at Red Lion" or "on the road from Depot to Red Lion, about 40 % of the way"."""
    labels = {site.id: site.label for site in problem.sites} | distinct_labels(problem)
    behind, ahead = labels[place.behind], labels[place.ahead]
    if place.behind == place.ahead or place.share < _AT_THE_DOOR:
        return f"at {behind}"
    if place.share > 1 - _AT_THE_DOOR:
        return f"at {ahead}"
    tenths = min(max(round(place.share * 10), 1), 9)
    return f"on the road from {behind} to {ahead}, about {tenths * 10} % of the way"


def point_to_fetch_from(result: Result, position: int) -> tuple[float, float] | None:
    """Its x and y. Between two sites it is an estimate."""
    if (fetch := fetch_of(result.plan.trucks[position])) is None:
        return None
    broken = max(n for n, number in enumerate(result.plan.numbers) if number == fetch.truck)
    site = result.sites_of(broken)[-1]
    return site.x, site.y


def fetch_in_words(result: Result, position: int) -> tuple[str, str]:
    """What a trip that fetches a load does first, and where."""
    fetch = fetch_of(result.plan.trucks[position])
    assert fetch is not None
    place = place_in_words(result.problem, fetch.position)
    return f"Take over goods from {truck_names(result.plan)[fetch.truck]}", place[0].upper() + place[1:]


def trip_notes(result: Result, position: int, units: Units) -> list[Note]:
    """For its driver and its planner alike. They do not name the truck, so they stand under its name."""
    if result.plan.now is None:
        return []
    parts = _out_of_hours, _fetch, _breakdown, _goods_aboard, _overtime, _old_labels
    return [note for part in parts for note in part(result, position, units)]


def stop_notes(result: Result, position: int, index: int, units: Units) -> list[str]:
    """What its driver must know at the door."""
    trip = result.plan.trucks[position]
    stop, state = trip.stops[index], stop_state(result.plan, position, index)
    said = [lateness_in_words(result.problem, stop, units)] if stop.late and state != FAILED else []
    if state == FAILED and stop.customer in staying_aboard(result, position):
        said.append("The goods stay aboard")
    if state == TO_COME and trip.so_far:
        blocking = [own for own, other in trip.so_far.in_the_way if other == stop.customer]
        said += [f"The goods for {_named(result, blocking)} are in the way"] if blocking else []
    return said


def lateness_in_words(problem: Problem, stop: Stop, units: Units) -> str:
    """As in "25 min too late for the window"."""
    customer = problem.customers_by_id[stop.customer]
    missed = [closes for _, closes in problem.windows_of(customer) if closes < stop.start]
    if not missed:
        return "Outside the window"
    minutes = units.duration(math.ceil(stop.start - missed[-1]))
    return f"{minutes} too late for the window"


def late_customers(result: Result, units: Units) -> dict[str, str]:
    """By id, for stops that are still to come, as in "due at 10:25, after their window, 08:00–10:00"."""
    times: dict[str, list[str]] = {}
    for position, trip in enumerate(result.plan.trucks):
        for stop in (stop for stop in trip.stops[stops_done(result.plan, position) :] if stop.late):
            times.setdefault(stop.customer, []).append(units.clock(stop.start))
    customers = result.problem.customers_by_id
    return {
        name: f"due at {with_and(own)}, too late for their window, {units.windows(customers[name])}"
        for name, own in times.items()
    }


def day_in_words(result: Result, units: Units) -> str:
    """As in "Planned on at 10:30, with 12 stops done, 1 failed and 9 to come."."""
    if (plan := result.plan).now is None:
        return ""
    states = [stop_state(plan, n, index) for n, t in enumerate(plan.trucks) for index in range(len(t.stops))]
    failed = [f"{states.count(FAILED):,} failed"] if FAILED in states else []
    parts = [f"{counted(states.count(DONE), 'stop')} done", *failed, f"{states.count(TO_COME):,} to come"]
    return f"Planned on at {units.clock(plan.now)}, with {with_and(parts)}."


def trouble_in_words(result: Result, units: Units) -> list[str]:
    """Of all trips, each under its name."""
    return [
        f"{result.plan.name_of(position)}: {' '.join(trouble)}"
        for position in range(len(result.plan.trucks))
        if (trouble := [note.text for note in trip_notes(result, position, units) if note.is_trouble])
    ]


def _named(result: Result, customers: list[str]) -> str:
    labels = distinct_labels(result.problem)
    return with_and([labels[name] for name in customers])


def _out_of_hours(result: Result, position: int, units: Units) -> Iterator[Note]:
    so_far = result.plan.trucks[position].so_far
    if so_far and so_far.is_out_of_hours:
        yield Note(
            "Out of hours: even the way home takes the driver over a limit on hours. "
            "Do not drive it as planned. Arrange a rest or another driver.",
            is_trouble=True,
        )


def _fetch(result: Result, position: int, units: Units) -> Iterator[Note]:
    plan = result.plan
    if (fetch := fetch_of(plan.trucks[position])) is None:
        return
    broken, place = truck_names(plan)[fetch.truck], place_in_words(result.problem, fetch.position)
    span = f"{units.clock(fetch.start)} to {units.clock(fetch.end)}"
    if not has_still_to_fetch(plan, position):
        yield Note(f"It took over goods from {broken}, from {span}.")
    else:
        yield Note(f"It goes empty to {broken}, which stands {place}. It takes over its goods from {span}.")


def _breakdown(result: Result, position: int, units: Units) -> Iterator[Note]:
    plan = result.plan
    if (so_far := plan.trucks[position].so_far) is None or not so_far.is_broken:
        return
    if so_far.is_back:
        yield Note("It broke down after this trip, and does not go out again.")
        return
    place = place_in_words(result.problem, so_far.position)
    yield Note(f"It broke down at {units.clock(breakdown_time(plan, position))}, {place}.", is_trouble=True)


def _goods_aboard(result: Result, position: int, units: Units) -> Iterator[Note]:
    plan, trip = result.plan, result.plan.trucks[position]
    staying = staying_aboard(result, position)
    if is_stranded(trip):
        for other, fetching in enumerate(plan.trucks):
            fetch = fetch_of(fetching)
            own = [name for name in staying if name in as_loaded(fetching).customers]
            if fetch and fetch.truck == plan.numbers[position] and own:
                staying = [name for name in staying if name not in own]
                verb = "takes" if has_still_to_fetch(plan, other) else "took"
                yield Note(
                    f"{truck_names(plan)[plan.numbers[other]]} {verb} over the goods for "
                    f"{_named(result, own)} at {units.clock(fetch.start)}.",
                    is_trouble=True,
                )
        if staying:
            yield Note(f"The goods for {_named(result, staying)} are still on it.", is_trouble=True)
        if collected := collects_from(result, position):
            yield Note(
                f"The goods collected from {_named(result, collected)} are stranded on it. "
                "Fetching takes over only its deliveries.",
                is_trouble=True,
            )
    elif staying and is_over(plan, position):
        yield Note(f"The goods for {_named(result, staying)} stayed aboard.")
    elif staying:
        pairs = trip.so_far.in_the_way if trip.so_far else ()
        to_come = trip.customers[stops_done(plan, position) :]
        for name in staying:
            said = f"The goods for {_named(result, [name])} ride home"
            if blocked := [other for own, other in pairs if own == name and other in to_come]:
                yield Note(f"{said}, and are in the way at {_named(result, blocked)}.", is_trouble=True)
            else:
                yield Note(f"{said}.")


def _old_labels(result: Result, position: int, units: Units) -> Iterator[Note]:
    trip = result.plan.trucks[position]
    if trip.so_far is None or not trip.stops[stops_done(result.plan, position) :]:
        return
    if trip.so_far.fetch or trip.so_far.unloading_order[: len(trip.stops)] != trip.customers:
        yield Note("Labels on the goods may bear old stop numbers, so go by the customer’s name.")


def _overtime(result: Result, position: int, units: Units) -> Iterator[Note]:
    plan = result.plan
    shift = [trip for trip, n in zip(plan.trucks, plan.numbers, strict=True) if n == plan.numbers[position]]
    trip = plan.trucks[position]
    if trip is not shift[-1] or is_stranded(trip):
        return
    limit = latest_end(result.problem, shift)
    if trip.returns > limit + NOTICED_OVERTIME:
        verb, over = "ended" if is_over(plan, position) else "ends", units.duration(trip.returns - limit)
        yield Note(
            f"Its day {verb} at {units.clock(trip.returns)}, {over} past its limit of {units.clock(limit)}.",
            is_trouble=not is_over(plan, position),
        )
