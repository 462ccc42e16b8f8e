"""What the solver returns: trucks with their stops and boxes, and the orders left behind."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True, slots=True)
class Box:
    """One box as placed: x runs from the cab wall to the door, y across, z up."""

    customer: str
    item: str
    x: int
    y: int
    z: int
    length: int
    width: int
    height: int

    @property
    def volume(self) -> int:
        return self.length * self.width * self.height


@dataclass(frozen=True, kw_only=True, slots=True)
class Stop:
    """A visit. The truck waits from `arrival` to `start`, then unloads until `departure`."""

    customer: str
    arrival: float
    start: float
    departure: float


@dataclass(frozen=True, kw_only=True)
class Truck:
    """One trip from the depot and back, or with no stops a load alone. The boxes are in loading order."""

    vehicle: str
    stops: tuple[Stop, ...]
    boxes: tuple[Box, ...]
    distance: float
    cost: float
    leaves: float
    returns: float
    road: tuple[tuple[float, float], ...] = ()  # (x, y) along the roads driven, where known

    @property
    def customers(self) -> tuple[str, ...]:
        return tuple(stop.customer for stop in self.stops)


@dataclass(frozen=True, kw_only=True)
class Unserved:
    """An order left behind: all of it, or with `partly` the boxes of a split order that are on no truck."""

    customer: str
    reason: str
    partly: bool = False


@dataclass(frozen=True, kw_only=True)
class Plan:
    """For a problem that is not routed, `history` and `lower_bound` count trucks instead of cost."""

    trucks: tuple[Truck, ...]
    unserved: tuple[Unserved, ...] = ()
    split: tuple[str, ...] = ()  # customers whose order was too large for one truck
    history: tuple[tuple[float, float], ...] = ()  # (seconds, cost) as the best plan improved
    lower_bound: float | None = None  # proven, for plans that deliver the same boxes and split no more orders

    @property
    def distance(self) -> float:
        return sum((truck.distance for truck in self.trucks), 0.0)

    @property
    def cost(self) -> float:
        return sum((truck.cost for truck in self.trucks), 0.0)


@dataclass(frozen=True, kw_only=True)
class ShortestLoad:
    """A truck's boxes packed into as little of its length as was found possible."""

    length: int
    lower_bound: int  # proven: no load is shorter
    boxes: tuple[Box, ...]


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A report from a running solve."""

    message: str
    elapsed: float  # seconds of the time limit used; 0 while the solver is being compiled
    plan: Plan | None  # the best so far, checked; the same object until a better one is found
