"""Finding the same physical truck in another plan of its day, which may number its trucks differently."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from solver import Vehicle
from solver.for_app import truck_label
from stowroute.common.result import Result


@dataclass(frozen=True, order=True)
class TruckId:
    vehicle: str
    number: int = 0  # only if it has neither plate nor driver
    plate: str = ""
    driver: str = ""

    @property
    def label(self) -> str:
        if self.number:
            return f"Truck {self.number} ({self.vehicle})"
        return truck_label(self.vehicle, self.plate, self.driver)


@dataclass(frozen=True)
class Roster:
    """The trucks of one plan."""

    numbers: Mapping[TruckId, int]  # of those that go out
    named: tuple[TruckId, ...]  # all with a plate or a driver, also those that stay home

    @classmethod
    def of(cls, result: Result) -> Roster:
        vehicles, plan = result.problem.vehicles_by_name, result.plan
        trips = zip(plan.numbers, plan.trucks, strict=True)
        return cls(
            {_id_of(vehicles[trip.vehicle], number): number for number, trip in trips},
            tuple(_id_of(vehicle, 0) for vehicle in result.problem.fleet if vehicle.is_named),
        )

    def truck(self, number: int) -> TruckId:
        return next(truck for truck, own in self.numbers.items() if own == number)

    def number_of(self, truck: TruckId) -> int | None:
        """By plate, else by driver, else by type and number. None if it stays home, or in doubt."""
        if truck.number:
            return self.numbers.get(truck)
        alike = [other for other in self.named if _may_be_same(truck, other)]
        # One truck may have two shifts, and one name may stand for two drivers.
        for detail in ("plate", "driver", "vehicle"):
            wanted = _folded(getattr(truck, detail))
            alike = [other for other in alike if _folded(getattr(other, detail)) == wanted] or alike
        return self.numbers.get(alike[0]) if len(alike) == 1 else None


def _id_of(vehicle: Vehicle, number: int) -> TruckId:
    return TruckId(vehicle.name, 0 if vehicle.is_named else number, vehicle.plate, vehicle.driver)


def _may_be_same(one: TruckId, other: TruckId) -> bool:
    if one.plate and other.plate:
        return _folded(one.plate) == _folded(other.plate)
    return bool(one.driver) and _folded(one.driver) == _folded(other.driver)


def _folded(text: str) -> str:
    return "".join(text.replace("-", " ").casefold().split())
