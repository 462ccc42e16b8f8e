"""Trucks that differ only in what describes them are one type to the search, unless a pin parts them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from solver.model import Problem, Vehicle, deciding_values
from solver.plan import Plan, Trip
from solver.trips import trips_of

_P = TypeVar("_P", bound=Problem)
_HOW_MANY = ("count", "available")  # a group adds these up


@dataclass(frozen=True, kw_only=True)
class _PinnedType(Vehicle):
    """Answers to the pins of its trucks, whose plates and drivers it does not have."""

    pins: frozenset[str]

    def is_called(self, name: str) -> bool:
        return name in self.pins


def _pins_of(problem: Problem, vehicle: Vehicle) -> frozenset[str]:
    return frozenset(filter(vehicle.is_called, problem.pins))


def equal_groups(problem: Problem, fleet: Iterable[Vehicle]) -> list[list[Vehicle]]:
    """In the order of the fleet, but within a group those that are available come first."""
    groups: defaultdict[object, list[Vehicle]] = defaultdict(list)
    for vehicle in fleet:
        groups[deciding_values(vehicle, without=_HOW_MANY), _pins_of(problem, vehicle)].append(vehicle)
    return [sorted(group, key=lambda vehicle: vehicle.count_today == 0) for group in groups.values()]


def one_of_each(problem: Problem, fleet: Iterable[Vehicle]) -> list[Vehicle]:
    return [group[0] for group in equal_groups(problem, fleet)]


class EqualTrucks(Generic[_P]):
    """`problem` has one vehicle for each group, under the name of its first truck."""

    def __init__(self, problem: _P) -> None:
        self._groups = {group[0].name: group for group in equal_groups(problem, problem.fleet)}
        self._type_of = {member.name: name for name, group in self._groups.items() for member in group}
        fleet = tuple(_as_one_type(problem, group) for group in self._groups.values())
        self.problem: _P = problem if fleet == problem.fleet else replace(problem, fleet=fleet)

    def merged(self, trips: Iterable[Trip]) -> tuple[Trip, ...]:
        return tuple(replace(trip, vehicle=self._type_of.get(trip.vehicle, trip.vehicle)) for trip in trips)

    def restored(self, plan: Plan, earlier: Sequence[Trip] = ()) -> Plan:
        """Each shift goes to the truck that served most of its stops `earlier`, or else to the first free."""
        members = {member.name: member for group in self._groups.values() for member in group}
        carriers = {stop: trip.vehicle for trip in earlier for stop in trip.customers}
        shared = Counter(
            (position, carriers[stop])
            for position, shift in enumerate(plan.shifts)
            for trip in shift
            for stop in trip.customers
            if self._type_of.get(carriers.get(stop, "")) == trip.vehicle
        )
        others = (
            (position, member.name)
            for position, shift in enumerate(plan.shifts)
            for member in self._groups[shift[0].vehicle]
        )
        chosen: dict[int, Vehicle] = {}
        used: Counter[str] = Counter()
        for position, name in (*(pair for pair, _ in shared.most_common()), *others):
            if position not in chosen and used[name] != members[name].count_today:
                chosen[position] = members[name]
                used[name] += 1
        shifts = (
            tuple(replace(trip, vehicle=own.name, plate=own.plate, driver=own.driver) for trip in shift)
            for position, shift in enumerate(plan.shifts)
            for own in [chosen[position]]
        )
        return replace(plan, trucks=trips_of(shifts))


def _as_one_type(problem: Problem, group: list[Vehicle]) -> Vehicle:
    counts = [vehicle.count_today for vehicle in group]
    count = None if None in counts else sum(filter(None, counts))
    kind = replace(group[0], plate="", driver="", available=True, count=count)
    return _PinnedType(**vars(kind), pins=pins) if (pins := _pins_of(problem, group[0])) else kind
