"""A plan as the board draws it: a row for each truck, and rows for what is on none."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import Any

from solver import Stop
from solver.for_app import breaks_of, has_left, stops_done, why_fixed
from stowroute.actions.replanning.on_the_road import OnTheRoad, on_the_road
from stowroute.common.names import distinct_labels, truck_names
from stowroute.common.reasons import in_units
from stowroute.common.result import Result
from stowroute.common.units import Units, counted
from stowroute.scenarios import moving
from stowroute.scenarios.moving import Carrier, Destination, NextTrip, NoTruck, Visit
from stowroute.store import Scenario, Workspace
from stowroute.ui.plans.plan_view import stop_key
from stowroute.views import style
from stowroute.views.plans import summary
from stowroute.views.running import progress

Drawing = dict[str, Any]  # for browser/rows.js

_SOLVING = "Stops can be moved once the search has ended."
_MOST_TICKS = 26


def destination_key(destination: Destination) -> str:
    if isinstance(destination, NextTrip):
        return f"after {destination.after}"
    if isinstance(destination, int | str):
        return f"{'trip' if isinstance(destination, int) else 'extra'} {destination}"
    return "carrier" if isinstance(destination, Carrier) else "unserved"


@dataclass(frozen=True)
class Rows:
    scenario: Scenario
    saved: Result
    units: Units
    marks: Mapping[Visit, str]  # "delivered" or "failed"
    is_solving: bool
    zone: dt.tzinfo | None = None  # the planner's
    road: OnTheRoad = field(default_factory=OnTheRoad)

    def by_the_clock(self, workspace: Workspace) -> Rows:
        """The same object if nothing is new."""
        road = on_the_road(workspace, self.scenario, self.saved, self.zone)
        return self if road == self.road else replace(self, road=road)

    @cached_property
    def result(self) -> Result:
        return self.road.applied_to(self.saved)

    @property
    def version(self) -> str:
        """The browser names it in each request, since its keys mean other stops in another plan."""
        return f"{self.scenario.id} {self.scenario.revision}"

    @cached_property
    def visits(self) -> dict[str, Visit]:
        """By key, those that can be picked up."""
        free = () if self.is_solving else moving.movable(self.result, self.scenario.locked)
        return {stop_key(*v): v for v in free if v not in self.marks and v.truck not in self.road.held}

    @cached_property
    def destinations(self) -> dict[str, Destination]:
        """By key. Locked trucks are among them, so that a drop there is told why it fails."""
        found = (*range(len(self.result.plan.trucks)), *self._open)
        return {destination_key(destination): destination for destination in found}

    @cached_property
    def drawing(self) -> Drawing:
        plan, names = self.result.plan, truck_names(self.result.plan)
        shifts = groupby(range(len(plan.trucks)), plan.numbers.__getitem__)
        trips = {number: list(positions) for number, positions in shifts}
        return {
            "rows": [self._truck(names[number], trips[number]) for number in sorted(trips)],
            "others": list(self._others()),
            "ticks": self._ticks(),
            "now": self._now(),
            "totals": self._totals(),
            "closed": _SOLVING if self.is_solving else "",
            "can_undo": bool(self.scenario.edit) and not self.is_solving,
        }

    @cached_property
    def _open(self) -> dict[Destination, str]:
        return {} if self.is_solving else moving.destinations(self.result, self.scenario.locked)

    @cached_property
    def _names(self) -> dict[str, str]:
        return distinct_labels(self.result.problem)

    def _clock(self, minutes: float) -> str:
        return self.units.clock(minutes)

    def _now(self) -> Drawing | None:
        if (now := self.result.plan.now) is None:
            return None
        return {"time": now, "label": f"{'As of' if self.road.now is None else 'Now'} {self._clock(now)}"}

    def _totals(self) -> str:
        problem, plan = self.result.problem, self.result.plan
        served = len(problem.customers) - len(plan.unserved)
        orders = len(problem.customers) - [*progress.closed_orders(plan).values()].count(progress.CANCELLED)
        parts = [f"{served:,} of {orders:,} served", self.units.distance(plan.distance)]
        parts += [f"cost {self.units.cost(plan.cost)}"] if summary.has_costs(problem) else []
        return " · ".join(parts)

    def _ticks(self) -> list[Drawing]:
        if not (trips := self.result.plan.trucks):
            return []
        first, last = min(trip.leaves for trip in trips), max(trip.returns for trip in trips)
        step = 15 if last - first <= 120 else 30 if last - first <= 240 else 60
        step *= math.ceil((last - first) / step / _MOST_TICKS) or 1
        times = range(math.floor(first / step) * step, math.ceil(last) + 1, step)
        return [{"time": time, "label": self._clock(time)} for time in times]

    def _truck(self, name: str, positions: list[int]) -> Drawing:
        plan = self.result.plan
        trips = [plan.trucks[position] for position in positions]
        is_broken = any(trip.so_far and trip.so_far.is_broken for trip in trips) or any(
            event.kind == "broken" and event.number == plan.numbers[positions[0]] for event in plan.events
        )
        is_late = any(e.kind == "late" and e.number == plan.numbers[positions[0]] for e in plan.events)
        is_locked = positions[0] < self.scenario.locked
        notes = [
            counted(sum(len(trip.stops) for trip in trips), "stop"),
            self.units.distance(sum(trip.distance for trip in trips)),
            *([] if trips[0].vehicle in name else [trips[0].vehicle]),
        ]
        return {
            "name": name,
            "note": " · ".join(notes),
            "colour": summary.colour_of(plan, positions[0]),
            "state": "Broken down" if is_broken else "Delayed" if is_late else "Locked" if is_locked else "",
            "is_alarming": is_broken,
            "trips": [self._trip(position) for position in positions],
        }

    def _trip(self, position: int) -> Drawing:
        plan, units = self.result.plan, self.units
        trip, name = plan.trucks[position], plan.name_of(position)
        stops = [self._stop(position, index, stop) for index, stop in enumerate(trip.stops)]
        rests = breaks_of(trip, self.result.problem.vehicles_by_name[trip.vehicle])
        left = "left" if has_left(plan, position) else "leaves"
        hours = f"{name}: {left} at {self._clock(trip.leaves)}, ends at {self._clock(trip.returns)}."
        return {
            "position": position,
            "turn": trip.turn,
            "name": name,
            "tip": " ".join(
                (hours, *(note.text for note in progress.trip_notes(self.result, position, units)))
            ),
            "leaves": trip.leaves,
            "returns": trip.returns,
            "to": destination_key(position),
            "next": destination_key(NextTrip(position)) if NextTrip(position) in self._open else "",
            "can_be_ordered": sum(not stop["fixed"] for stop in stops) > 1,
            "breaks": [
                {"start": start, "end": end, "tip": f"Break {units.window(start, end)}"}
                for start, end in ((rest.start, rest.start + rest.minutes) for rest in rests)
            ],
            "fetch": self._fetch(position),
            "stops": stops,
        }

    def _fetch(self, position: int) -> Drawing | None:
        plan = self.result.plan
        if (fetch := progress.fetch_of(plan.trucks[position])) is None:
            return None
        broken = truck_names(plan).get(fetch.truck, "a broken truck")
        return {
            "start": fetch.start,
            "when": f"{self._clock(fetch.start)} fetch",
            "name": broken,
            "tip": f"Takes over the load of {broken}, {self.units.window(fetch.start, fetch.end)}",
        }

    def _stop(self, position: int, index: int, stop: Stop) -> Drawing:
        plan, units = self.result.plan, self.units
        customer, mark = self.result.problem.customers_by_id[stop.customer], self._mark(position, stop)
        is_done = bool(mark) or index < stops_done(plan, position)
        is_off_slot = any(broken.customer == stop.customer for broken in plan.broken_slots)
        word = mark or ("late" if stop.late else "new slot" if is_off_slot and not is_done else "")
        said = [
            f"{plan.name_of(position)}, stop {index + 1} at {self._clock(stop.start)}",
            word or ("done" if is_done else ""),
            f"window {window}" if (window := units.windows(customer)) else "",
            f"promised {units.window(*stop.slot)}" if stop.slot else "",
            *progress.stop_notes(self.result, position, index, units),
        ]
        over = ("This stop has failed." if mark == "failed" else "This stop is done.") if is_done else ""
        looks = "failed" if mark == "failed" else "done" if is_done else "late" if word else ""
        when = {"delivered": "✓", "new slot": "!"}.get(word, word)
        return self._card(stop.customer, position, said, over) | {
            "start": stop.start,
            "when": when if mark == "failed" else f"{self._clock(stop.start)} {when}".rstrip(),
            "state": looks,
        }

    def _mark(self, position: int, stop: Stop) -> str:
        return "failed" if stop.failed else self.marks.get(Visit(stop.customer, position), "")

    def _card(self, customer: str, position: int | None, said: list[str], over: str = "") -> Drawing:
        key, name = stop_key(customer, position), self._names[customer]
        why = why_fixed(
            self.result.problem, self.result.plan, Visit(customer, position), self.scenario.locked
        )
        held = "" if position is None else self.road.held.get(position)
        return {
            "key": key,
            "customer": customer,
            "name": name,
            "tip": " · ".join(filter(None, (name, *said))),
            "fixed": "" if key in self.visits else over or (why[1] if why else held or _SOLVING),
            "state": "",
        }

    def _others(self) -> Iterator[Drawing]:
        plan, units = self.result.plan, self.units
        spares = [
            {"to": destination_key(name), "name": self.result.problem.vehicles_by_name[name].label}
            for name in self._open
            if isinstance(name, str)
        ]
        if spares:
            noun = summary.noun_of(self.result.problem, plan)
            yield _other(f"An extra {noun}", style.MUTED, [], None) | {"spares": spares}
        if plan.by_carrier or Carrier() in self._open:
            cards = [
                self._card(entry.customer, None, [f"by carrier, for {units.cost(entry.cost)}"])
                | {"when": units.cost(entry.cost)}
                for entry in plan.by_carrier
            ]
            yield _other("By carrier", style.MUTED, cards, Carrier())
        if plan.unserved or NoTruck() in self._open:
            ended = progress.closed_orders(plan)
            cards = []
            for entry in plan.unserved:
                reason = in_units(entry.reason, units)
                window = units.windows(self.result.problem.customers_by_id[entry.customer])
                when = ended.get(entry.customer) or ("in part" if entry.partly else window or "any time")
                card = self._card(entry.customer, None, ["unserved", reason])
                cards.append(card | {"when": when, "state": "done" if entry.customer in ended else ""})
            yield _other("Unserved", style.ALERT, cards, NoTruck())


def _other(name: str, colour: str, cards: list[Drawing], destination: Destination | None) -> Drawing:
    return {
        "name": name,
        "note": counted(len(cards), "order") if cards else "",
        "colour": colour,
        "to": "" if destination is None else destination_key(destination),
        "stops": cards,
        "spares": [],
    }
