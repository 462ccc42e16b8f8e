"""What the solver returns: trucks with their stops and boxes, and the orders left behind."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count

from solver.model import Temperature, Vehicle, truck_label
from solver.model.events import Event, Fetch, Position, Spell

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")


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
class EstimatedRoom(Box):
    """Kept free, from floor to roof, for some of a stop's goods without sizes. `item` is one of those."""

    weight: float = 0.0
    collect: bool = False
    after: int = 0  # so many of the boxes that go the same way are loaded before it


@dataclass(frozen=True, kw_only=True, slots=True)
class Counted:
    """Pieces that are aboard with no place of their own, since they or their truck have no sizes."""

    customer: str
    item: str
    quantity: int


Load = tuple[Box | Counted, ...]  # all that a trip carries, with its estimated room among the boxes


@dataclass(frozen=True, kw_only=True)
class Unit:
    """One pallet or cage as it is picked. In a truck it is one box, whose `item` is this `id`."""

    id: str
    customer: str
    load_unit: str
    boxes: tuple[Box, ...] = field(hash=False)  # in building order, with z = 0 on top of its deck


@dataclass(frozen=True, kw_only=True, slots=True)
class PlacedCompartment:
    """Between its walls as they are set for one trip, measured from the cab wall."""

    temperature: Temperature
    start: int
    end: int


@dataclass(frozen=True, kw_only=True, slots=True)
class Stop:
    """A visit. The truck waits from `arrival` to `start`, then unloads until `departure`."""

    customer: str
    arrival: float
    start: float
    departure: float
    slot: tuple[float, float] | None = None  # promised to the customer: `start` lies within it
    failed: bool = False  # the truck was there, and the goods stayed where they were
    late: bool = False  # after its window, since the truck was held up with the goods aboard


@dataclass(frozen=True, kw_only=True, slots=True)
class PlannedBreak:
    """It may serve both the law and the firm."""

    start: float
    minutes: float


@dataclass(frozen=True, kw_only=True, slots=True)
class TripEnd:
    """Where a trip ends, if that is not at its depot."""

    id: str
    x: float
    y: float
    area: str = ""


@dataclass(frozen=True, kw_only=True)
class SoFar:
    """How far a trip had come when it was planned on. Up to `clock`, its times are a record and no plan."""

    clock: float
    position: Position
    stops_done: int
    log: tuple[Spell, ...]
    # Its whole load, also for customers at whom it no longer stops. See `under_way.as_loaded`.
    unloading_order: tuple[str, ...]
    boxes: tuple[Box, ...] = ()
    collected: tuple[Box, ...] = ()
    counted: tuple[Counted, ...] = ()
    estimated: tuple[EstimatedRoom, ...] = ()
    is_back: bool = False  # the trip is over, and the truck is free from `clock` on
    is_broken: bool = False  # it ends at `position`
    is_out_of_hours: bool = False  # even the way home takes the driver over a limit on hours
    fetch: Fetch | None = None
    in_the_way: tuple[tuple[str, str], ...] = ()  # whose goods ride home, and whose they block

    @property
    def distance(self) -> float:
        return sum((spell.distance for spell in self.log), 0.0)

    @property
    def is_over(self) -> bool:
        return self.is_back or self.is_broken


@dataclass(frozen=True, kw_only=True)
class Trip:
    """One trip from the depot and back, or with no stops a load alone. The boxes are in loading order."""

    vehicle: str
    stops: tuple[Stop, ...]
    boxes: tuple[Box, ...]
    distance: float
    cost: float
    leaves: float
    returns: float
    road: tuple[tuple[float, float], ...] = ()  # (x, y) along the roads driven, where known
    number: int = field(default=0, compare=False)  # that people know the truck by; 0: see `Plan.numbers`
    turn: int = 1  # which of the truck's trips this is; a later one follows the one before in `Plan.trucks`
    break_start: float | None = None  # of the first of `breaks`
    plate: str = field(default="", compare=False)  # these two are its vehicle's
    driver: str = field(default="", compare=False)
    collected: tuple[Box, ...] = ()  # these come aboard at their stops; `boxes` leave the depot
    counted: tuple[Counted, ...] = ()  # deliveries and collections, the last stop's first
    estimated: tuple[EstimatedRoom, ...] = ()  # for those, if the trip also has boxes
    compartments: tuple[PlacedCompartment, ...] = ()  # from the cab to the rear, if its truck has any
    container: bool = field(default=False, compare=False)  # as its vehicle is
    breaks: tuple[PlannedBreak, ...] = ()  # those that fall in this trip; read them by `breaks_of`
    end: TripEnd | None = None
    so_far: SoFar | None = None  # if it was changed after it had left

    @property
    def noun(self) -> str:
        return "container" if self.container else "truck"

    @property
    def all_boxes(self) -> tuple[Box, ...]:
        return self.boxes + self.collected

    @property
    def piece_count(self) -> int:
        """Boxes, and pieces that are only counted."""
        return len(self.boxes) + len(self.collected) + sum(goods.quantity for goods in self.counted)

    def aboard(self, stops_made: int) -> tuple[Box, ...]:
        done = set(self.customers[:stops_made])
        left = (box for box in self.boxes if box.customer not in done)
        return *left, *(box for box in self.collected if box.customer in done)

    @property
    def customers(self) -> tuple[str, ...]:
        return tuple(stop.customer for stop in self.stops)

    @property
    def label(self) -> str:
        """Its name with plate and driver; empty if it has neither."""
        return truck_label(self.vehicle, self.plate, self.driver) if self.plate or self.driver else ""


Truck = Trip  # its public name, which pickles also hold


def breaks_of(trip: Trip, vehicle: Vehicle) -> tuple[PlannedBreak, ...]:
    """`break_start` alone decides for a truck with just one break, since programs set it without `breaks`."""
    if trip.breaks and (vehicle.limits_driving or vehicle.breaks or not vehicle.break_minutes):
        return trip.breaks
    minutes = next((each.minutes for each in vehicle.all_breaks), 0.0)
    return () if trip.break_start is None else (PlannedBreak(start=trip.break_start, minutes=minutes),)


def pieces_of(trips: Iterable[Trip]) -> Counter[tuple[str, str]]:
    """By customer and item, whether they are placed or counted."""
    pieces: Counter[tuple[str, str]] = Counter()
    for trip in trips:
        pieces.update((box.customer, box.item) for box in trip.all_boxes)
        for goods in trip.counted:
            pieces[goods.customer, goods.item] += goods.quantity
    return pieces


def successors(routes: Sequence[Trip], trips: Sequence[Trip]) -> dict[int, int]:
    """By position, the trip that each route has become. No trip stands for two routes.

    It has most of the route's stops. Of equals, it is on the same vehicle, or has the fewest other stops.
    """
    route_of = {stop: number for number, route in enumerate(routes) for stop in route.customers}
    shared = Counter(
        (route_of[stop], at) for at, trip in enumerate(trips) for stop in trip.customers if stop in route_of
    )

    def unlikeness(pair: tuple[int, int]) -> tuple[int, bool, int]:
        route, trip = routes[pair[0]], trips[pair[1]]
        return -shared[pair], route.vehicle != trip.vehicle, len(trip.stops)

    found: dict[int, int] = {}
    for number, position in sorted(shared, key=unlikeness):
        if number not in found and position not in found.values():
            found[number] = position
    return found


def load_of(trip: Trip) -> Load:
    """In the form that `build_truck` takes."""
    spaces = with_room_as_boxes(trip)
    return spaces.all_boxes + trip.counted


def with_room_as_boxes(trip: Trip) -> Trip:
    """For whatever only asks where things stand: each estimated room is among the boxes, in loading order."""
    if not trip.estimated:
        return trip
    delivered, collected = ([room for room in trip.estimated if room.collect == way] for way in (False, True))
    return replace(
        trip, boxes=_among(trip.boxes, delivered), collected=_among(trip.collected, collected), estimated=()
    )


def _among(boxes: Sequence[Box], rooms: Sequence[EstimatedRoom]) -> tuple[Box, ...]:
    merged = list(boxes)
    for room in reversed(rooms):
        merged.insert(room.after, room)
    return tuple(merged)


@dataclass(frozen=True, kw_only=True)
class Unserved:
    """An order left behind: all of it, or with `partly` the boxes of a split order that are on no truck."""

    customer: str
    reason: str
    partly: bool = False


@dataclass(frozen=True, kw_only=True)
class ByCarrier:
    """An order that an outside carrier takes, whole."""

    customer: str
    cost: float


@dataclass(frozen=True, kw_only=True)
class BrokenSlot:
    """A promise that a change could not keep. The customer has another slot now, or no stop.

    A split order has an entry for each slot that it was promised, even if only one of them has changed.
    """

    customer: str
    slot: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class OwnPlan:
    """The firm's own routes, priced on the same roads and costs. It may break rules."""

    distance: float
    cost: float
    trucks: int
    violations: tuple[str, ...] = ()  # rules that it certainly breaks
    not_loaded: tuple[str, ...] = ()  # for each route for which no load was found, though one may exist
    reordered: tuple[str, ...] = ()  # routes without a sequence, which got the best one found
    routes: tuple[str, ...] = ()  # the name of each trip
    trips: tuple[Trip, ...] = ()  # one without a load has no boxes
    adopted: bool = False  # the plan beside it was made from these routes, and bears their names


@dataclass(frozen=True, kw_only=True)
class Plan:
    """For a problem without routes, `history` and `lower_bound` count trucks instead of cost."""

    trucks: tuple[Trip, ...]
    unserved: tuple[Unserved, ...] = ()
    split: tuple[str, ...] = ()  # customers whose order no one truck could take whole
    history: tuple[tuple[float, float], ...] = ()  # (seconds, cost) as the best plan improved
    lower_bound: float | None = None  # proven, for plans that deliver the same boxes and split no more orders
    by_carrier: tuple[ByCarrier, ...] = ()  # part of the cost, and not unserved
    slot_minutes: float = 0.0  # if slots are promised: the length of a new stop's
    broken_slots: tuple[BrokenSlot, ...] = ()
    uneven_cost: float | None = field(default=None, compare=False)  # the least found without `Problem.even`
    own_plan: OwnPlan | None = field(default=None, compare=False)  # if the orders name routes
    units: tuple[Unit, ...] = ()  # of all orders, also of those that are on no truck
    now: float | None = None  # when it was last planned on during its day; all before that is the past
    events: tuple[Event, ...] = ()  # up to then

    @cached_property
    def shifts(self) -> tuple[tuple[Trip, ...], ...]:
        """The trips of each truck."""
        found: list[list[Trip]] = []
        for trip in self.trucks:
            if trip.turn == 1 or not found:
                found.append([])
            found[-1].append(trip)
        return tuple(map(tuple, found))

    @cached_property
    def numbers(self) -> tuple[int, ...]:
        """For each trip, its truck's number.

        A truck with none, or with another's, gets the lowest free one.
        """
        claimed = {shift[0].number: position for position, shift in reversed(list(enumerate(self.shifts)))}
        free = (number for number in count(1) if number not in claimed)
        numbers: list[int] = []
        for position, shift in enumerate(self.shifts):
            own = shift[0].number
            numbers += [own if own > 0 and claimed[own] == position else next(free)] * len(shift)
        return tuple(numbers)

    @cached_property
    def route_names(self) -> dict[int, str]:
        """By position, if the firm's own routes were adopted. A name goes with most of its route's stops."""
        if not (self.own_plan and self.own_plan.adopted):
            return {}
        names = dict(enumerate(self.own_plan.routes))
        return {at: names[n] for n, at in successors(self.own_plan.trips, self.trucks).items() if n in names}

    @property
    def noun(self) -> str:
        """What all its trucks may be called."""
        return "container" if {trip.noun for trip in self.trucks} == {"container"} else "truck"

    def name_of(self, position: int) -> str:
        """As in "Truck 2", "Container 1", "Van (AB12 CDE)", "Van 2, second trip" or "Truck 2, route A"."""
        name, route = self._truck_and_turn(position), self.route_names.get(position, "")
        trip = self.trucks[position]
        if route.casefold() in (each.casefold() for each in ("", name, trip.plate, trip.driver)):
            return name
        return f"{name}, {route}" if route.casefold().startswith("route") else f"{name}, route {route}"

    def _truck_and_turn(self, position: int) -> str:
        trip, following = self.trucks[position], self.trucks[position + 1 : position + 2]
        if trip.turn == 1 and not any(other.turn > 1 for other in following):
            return trip.label or f"{trip.noun.capitalize()} {self.numbers[position]}"
        turn = f"{_ORDINALS[trip.turn - 1]} trip" if 0 < trip.turn <= len(_ORDINALS) else f"trip {trip.turn}"
        name = trip.label or f"{trip.vehicle} {self.numbers[position]}"
        return f"{name}, {turn}"

    @property
    def distance(self) -> float:
        return sum((truck.distance for truck in self.trucks), 0.0)

    @property
    def cost(self) -> float:
        return sum((part.cost for parts in (self.trucks, self.by_carrier) for part in parts), 0.0)

    @property
    def shift_minutes(self) -> list[float]:
        """For each truck, from first leaving to last returning."""
        return [shift[-1].returns - shift[0].leaves for shift in self.shifts]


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
    share: float | None = None  # how far it is, from 0 to 1, while compiling and with an automatic time limit
