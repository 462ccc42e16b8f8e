"""What planning on has changed, in sentences. Slots that must be told again are among a plan's notices."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver import Event, Plan, Stop
from solver.for_app import Fetch, stops_done
from stowroute.common.names import distinct_labels, truck_names
from stowroute.common.reasons import reasons_in
from stowroute.common.result import Result
from stowroute.common.units import Units, with_and
from stowroute.views.running.causes import cause_of_leaving
from stowroute.views.running.progress import (
    closed_orders,
    doubt_about_time,
    fetch_of,
    is_stranded,
    late_customers,
    trip_notes,
)

_NOTABLE_MINUTES = 5


class Section(NamedTuple):
    title: str
    lines: list[str]  # plain text with users' names
    is_trouble: bool = False


def changes(before: Result, after: Result, units: Units, *, is_brief: bool = False) -> list[Section]:
    """Only the sections that have something to say.

    `is_brief` is for showing them all together, beside the customers to tell: each thing is then said once.
    """
    pair = _Pair(before, reasons_in(after, units), units, is_brief)
    doubt = doubt_about_time(before, after.plan.now or 0.0, units)
    sections = (
        Section("Check the time", [doubt] if doubt else [], is_trouble=True),
        Section("Trouble on the road", list(pair.on_the_road(is_trouble=True)), is_trouble=True),
        Section("Unserved", list(pair.unserved()), is_trouble=True),
        Section("Taken in", [*pair.taken_in(), *pair.nothing_to_fetch()]),
        Section("No longer taken in", list(pair.taken_back())),
        Section("Not done after all", list(pair.undone())),
        Section("New orders", list(pair.new_orders())),
        Section("On another truck", list(pair.moved())),
        Section("Why stops leave their truck", list(pair.causes())),
        Section("Late", [] if is_brief else list(pair.late()), is_trouble=True),
        Section("Trucks", [*pair.on_the_road(is_trouble=False), *pair.trucks()]),
        Section("Cost", list(pair.cost())),
    )
    return [section for section in sections if section.lines]


def cancelled_in(plan: Plan) -> set[str]:
    return {event.customer for event in plan.events if event.kind == "cancelled"}


def event_in_words(event: Event, result: Result, units: Units) -> str:
    if event.customer:
        name = distinct_labels(result.problem).get(event.customer, event.customer)
        what = {"delivered": "is done", "failed": "failed", "cancelled": "is cancelled"}[event.kind]
        return f"{name} {what}."
    truck = truck_names(result.plan).get(event.number) or event.truck
    if event.kind == "late":
        return f"{truck} is {units.duration(event.minutes)} late."
    return f"{truck} has broken down."


def visits(plan: Plan) -> dict[str, list[tuple[int, Stop]]]:
    """By customer, each stop with the position of its trip."""
    found = defaultdict(list)
    for position, trip in enumerate(plan.trucks):
        for stop in trip.stops:
            found[stop.customer].append((position, stop))
    return dict(found)


def _without(events: Sequence[Event], others: Sequence[Event]) -> list[Event]:
    return list((Counter(events) - Counter(others)).elements())


def _done_by(plan: Plan, number: int) -> list[str]:
    positions = (position for position, own in enumerate(plan.numbers) if own == number)
    return [key for n in positions for key in plan.trucks[n].customers[: stops_done(plan, n)]]


class _Pair:
    def __init__(self, before: Result, after: Result, units: Units, is_brief: bool) -> None:
        self._is_brief = is_brief
        self._before, self._after, self._plan, self._units = before, after, after.plan, units
        self._names = distinct_labels(before.problem) | distinct_labels(after.problem)
        self._old, self._new = visits(before.plan), visits(after.plan)
        self._events = _without(after.plan.events, before.plan.events)

    def taken_in(self) -> Iterator[str]:
        trips = zip(self._plan.numbers, self._plan.trucks, strict=True)
        stranded = {number for number, trip in trips if self._is_brief and is_stranded(trip)}  # as trouble
        new = [e for e in self._events if not (e.kind == "broken" and e.number in stranded)]
        yield from (event_in_words(e, self._after, self._units) for e in new if e.kind != "delivered")
        if done := [self._names[event.customer] for event in new if event.kind == "delivered"]:
            yield f"{len(done):,} stops are done." if done[3:] else f"Done: {with_and(done)}."
        for key in self._before.problem.customers_by_id:
            if key not in self._after.problem.customers_by_id:
                yield f"The order for {self._names[key]} is taken out."

    def nothing_to_fetch(self) -> Iterator[str]:
        fetched = {fetch.truck for trip in self._plan.trucks if (fetch := fetch_of(trip))}
        for event in self._events:
            if event.kind == "broken" and event.fetch and event.number not in fetched:
                truck = truck_names(self._plan).get(event.number) or event.truck
                yield f"There is nothing to fetch: {truck} carries no delivery that is still to be made."

    def undone(self) -> Iterator[str]:
        """Stops that the earlier plan took for done, and that a late truck cannot have made."""
        late, earlier = {e.number for e in self._events if e.kind == "late"}, self._before.plan
        for number in sorted(late):
            done = _done_by(self._plan, number)
            if keys := [key for key in _done_by(earlier, number) if key not in done]:
                yield (
                    f"The plan before took {with_and([self._names[key] for key in keys])} for done, but "
                    f"{truck_names(earlier)[number]} is too late for that. "
                    "If a stop was made, say that it is delivered."
                )

    def causes(self) -> Iterator[str]:
        closed, customers = closed_orders(self._plan), self._after.problem.customers_by_id
        for key in (key for key in self._old if key in customers and key not in closed):
            kept = {self._plan.numbers[position] for position, _ in self._new.get(key, ())}
            for position, stop in self._old[key]:
                if self._before.plan.numbers[position] not in kept and (
                    cause := cause_of_leaving(
                        self._before, self._after, self._events, position, stop, self._units
                    )
                ):
                    phone = customers[key].phone
                    yield f"{self._names[key]}{phone and f' ({phone})'}: {cause}"

    def cost(self) -> Iterator[str]:
        old, new, cost = round(self._before.plan.cost, 2), round(self._plan.cost, 2), self._units.cost
        if new == old:
            return
        said = [f"The day costs {cost(abs(new - old))} {'more' if new > old else 'less'}:"]
        said.append(f"{cost(new)} instead of {cost(old)}.")
        if new < old and len(self._plan.unserved) > len(self._before.plan.unserved):
            said.append("It also serves fewer orders.")
        if any(map(is_stranded, self._plan.trucks)):
            said.append("Getting a broken truck home is not counted.")
        yield " ".join(said)

    def taken_back(self) -> Iterator[str]:
        for event in _without(self._before.plan.events, self._plan.events):
            yield event_in_words(event, self._before, self._units)

    def new_orders(self) -> Iterator[str]:
        carried = {entry.customer for entry in self._plan.by_carrier}
        for key in self._after.problem.customers_by_id:
            if key in self._before.problem.customers_by_id:
                continue
            for position, stop in self._new.get(key, ()):
                trip = self._plan.trucks[position]
                leaves = "left" if trip.leaves < (self._plan.now or 0) else "leaves"
                yield (
                    f"{self._names[key]} is stop {trip.stops.index(stop) + 1} of "
                    f"{self._plan.name_of(position)}, "
                    f"at {self._units.clock(stop.start)}{self._slot(stop)}. "
                    f"That trip {leaves} at {self._units.clock(trip.leaves)}."
                )
            if key in carried:
                yield f"{self._names[key]} goes by carrier."

    def moved(self) -> Iterator[str]:
        earlier, was_carried = self._before.plan, {entry.customer for entry in self._before.plan.by_carrier}
        in_turn = dict.fromkeys((*self._new, *self._before.problem.customers_by_id))
        for key in (key for key in in_turn if key in self._before.problem.customers_by_id):
            old = {earlier.numbers[position]: position for position, _ in self._old.get(key, ())}
            had = with_and([truck_names(earlier)[number] for number in old])
            instead = f"instead of {had}" if had else "after all"
            for position, stop in self._new.get(key, ()):
                fetch = self._new_fetch(position)
                if self._plan.numbers[position] not in old and not (fetch and fetch.truck in old):
                    name, clock = self._plan.name_of(position), self._units.clock(stop.start)
                    yield f"{self._names[key]} goes on {name} {instead}, at {clock}."
            if key not in was_carried and any(entry.customer == key for entry in self._plan.by_carrier):
                yield f"{self._names[key]} goes by carrier {instead}."

    def late(self) -> Iterator[str]:
        for key, words in late_customers(self._after, self._units).items():
            phone = self._after.problem.customers_by_id[key].phone
            yield f"{self._names[key]}{phone and f' ({phone})'} is {words}."

    def on_the_road(self, is_trouble: bool) -> Iterator[str]:
        """What was not so before, such as goods that ride home."""
        known = {
            (number, note)
            for position, number in enumerate(self._before.plan.numbers)
            for note in trip_notes(self._before, position, self._units)
        }
        for position, number in enumerate(self._plan.numbers):
            if not is_trouble and self._new_fetch(position):
                continue
            notes = trip_notes(self._after, position, self._units)
            if new := [n.text for n in notes if n.is_trouble == is_trouble and (number, n) not in known]:
                yield f"{self._plan.name_of(position)}: {' '.join(new)}"

    def trucks(self) -> Iterator[str]:
        clock, earlier = self._units.clock, self._before.plan
        names = truck_names(earlier) | truck_names(self._plan)
        old = dict(zip(dict.fromkeys(earlier.numbers), earlier.shifts, strict=True))
        new = dict(zip(dict.fromkeys(self._plan.numbers), self._plan.shifts, strict=True))
        yield from (f"{names[number]} does not go out." for number in old if number not in new)
        for number, shift in new.items():
            name, last, records = names[number], shift[-1], [t.so_far for t in shift if t.so_far]
            if shift == old.get(number) or any(record.is_broken for record in records):
                continue
            if number not in old:
                yield f"{name} goes out at {clock(shift[0].leaves)}, and ends at {clock(last.returns)}."
                continue
            for turn, (was, trip) in enumerate(zip(old[number], shift, strict=False)):
                if abs(trip.leaves - was.leaves) >= _NOTABLE_MINUTES:
                    which = self._plan.name_of(self._plan.numbers.index(number) + turn)
                    leaves = "left" if trip.leaves < (self._plan.now or 0) else "leaves"
                    which += "," if shift[1:] else ""
                    yield f"{which} {leaves} at {clock(trip.leaves)} instead of {clock(was.leaves)}."
            if abs(last.returns - old[number][-1].returns) >= _NOTABLE_MINUTES:
                yield f"{name} ends at {clock(last.returns)} instead of {clock(old[number][-1].returns)}."

    def unserved(self) -> Iterator[str]:
        known = {entry.customer for entry in self._before.plan.unserved} | cancelled_in(self._plan)
        known.update(closed_orders(self._plan) if self._is_brief else ())  # they are among those taken in
        for entry in (entry for entry in self._plan.unserved if entry.customer not in known):
            yield f"{self._names[entry.customer]}{', in part' if entry.partly else ''}: {entry.reason}"

    def _new_fetch(self, position: int) -> Fetch | None:
        """One that needs no more words, since the broken truck's line says who takes over what, and when."""
        fetch = fetch_of(self._plan.trucks[position])
        is_new = fetch and any(e.kind == "broken" and e.number == fetch.truck for e in self._events)
        return fetch if self._is_brief and is_new else None

    def _slot(self, stop: Stop) -> str:
        return f", in the slot {self._units.window(*stop.slot)}" if stop.slot else ""
