"""What is to be planned: orders, trucks, rules and roads.

Sizes are whole millimetres, weights kilograms, distances kilometres, and times minutes after midnight.
Stated volumes are cubic metres. Goods and trucks whose sizes are not known have 0 for all three.
Every class checks its own values and raises `ValueError` in words that a planner can act on.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from enum import StrEnum
from functools import cache, cached_property
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from solver.provenance import Provenance

# Keeps areas and volumes well inside the 64-bit integers of the compiled code.
_LONGEST_SIDE = 1_000_000

# Marks a field on which no rule and no cost depends, other than through a pin that names a truck.
_DESCRIBES = {"describes": True}

CUBIC_METRE = 1e9  # in cubic millimetres
DOORS = ("rear", "left", "right")  # left is y = 0
CAPACITIES = ("max_volume", "max_pallets", "max_loading_metres", "max_units")
ARCH_MEASURES = ("arch_start", "arch_length", "arch_height", "width_between_arches")


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise ValueError(message)


def _require_sizes(owner: str, *sizes: int) -> None:
    """All three, or none."""
    if sizes == (0, 0, 0):
        return
    for side, size in zip(("length", "width", "height"), sizes, strict=True):
        if not (isinstance(size, (int, Integral)) and 0 < size <= _LONGEST_SIDE):  # int is the quick test
            raise ValueError(
                f"{owner}: {side} must be a whole number from 1 to {_LONGEST_SIDE:,}, not {size}."
            )


def _require_amounts(owner: str, **amounts: float) -> None:
    for name, amount in amounts.items():
        if not 0 <= amount < math.inf:
            raise ValueError(f"{owner}: {name} must be zero or more, not {amount}.")


def _require_distinct(what: str, names: Iterable[str]) -> None:
    repeated = [name for name, count in Counter(names).items() if count > 1]
    _require(not repeated, f"{what} used more than once: {', '.join(repeated[:5])}.")


def _words(words: Iterable[str]) -> tuple[str, ...]:
    return (words,) if isinstance(words, str) else tuple(words)


def _squeezed(name: str) -> str:
    return "".join(name.casefold().split())


@cache
def deciding_fields(kind: type) -> tuple[str, ...]:
    """The fields of one of these classes that do more than describe."""
    return tuple(each.name for each in fields(kind) if not each.metadata.get("describes"))


def deciding_values(value: object, without: Collection[str] = ()) -> Hashable:
    """Equal for two things that differ only in what describes them or their parts, or in `without`."""
    if isinstance(value, tuple):
        return tuple(map(deciding_values, value))
    if is_dataclass(value) and not isinstance(value, Matrix):
        kind: type = type(value)
        return tuple(deciding_values(getattr(value, n)) for n in deciding_fields(kind) if n not in without)
    return value


def truck_label(name: str, plate: str, driver: str) -> str:
    """As in "Van 2 (AB12 CDE, Crew B)". A name that was made from the plate does not repeat it."""
    name = name.removesuffix(f" ({plate or driver})")
    details = ", ".join(detail for detail in (plate, driver) if detail not in ("", name))
    return f"{name} ({details})" if details else name


class Rotation(StrEnum):
    FIXED = "fixed"  # its length lies along the truck
    UPRIGHT = "upright"  # may turn on its base
    SIDE = "side"  # may also lie on its side; its length stays level
    ANY = "any"  # may also lie on a side or stand on end


class Priority(StrEnum):
    """When not all can be served, one order outranks any number of a lower priority."""

    LOW = "low"
    NORMAL = "normal"
    HIGH = "high"


@dataclass(frozen=True, kw_only=True)
class Item:
    """One line of an order: `quantity` identical boxes of `weight` each.

    Without sizes they are not placed, but counted against the truck's capacities.
    """

    id: str
    length: int = 0
    width: int = 0
    height: int = 0
    weight: float = 0.0
    quantity: int = 1
    fragile: bool = False
    stackable: bool = True
    rotation: Rotation = Rotation.UPRIGHT
    floor_only: bool = False
    max_load: float | None = None  # what one box may carry in all, under the bearing rule
    max_pressure: float | None = None  # weight per unit of area on its top, as a benchmark states it
    description: str = field(default="", metadata=_DESCRIBES)
    order_id: str = field(default="", metadata=_DESCRIBES)
    max_layers: int | None = None  # boxes that rest on each other, counting from this one up
    # Other columns, by header.
    extras: Mapping[str, str] = field(default_factory=dict, compare=False, metadata=_DESCRIBES)
    collect: bool = False  # it comes aboard at its customer's stop, and rides to the end of the trip
    piece_volume: float = 0.0  # of one piece, in place of sizes
    pallets: float = 0.0  # these two are of the whole line; see `with_quantity`
    loading_metres: float = 0.0
    # Which of "volume" and "weight" are a guess, and not the firm's figures.
    estimated: tuple[str, ...] = field(default=(), metadata=_DESCRIBES)

    def __post_init__(self) -> None:
        owner = f"Item {self.id}"
        _require_sizes(owner, self.length, self.width, self.height)
        _require_amounts(
            owner, weight=self.weight, max_load=self.max_load or 0, max_pressure=self.max_pressure or 0
        )
        if not (isinstance(self.quantity, (int, Integral)) and self.quantity > 0):
            raise ValueError(f"{owner}: quantity must be a whole number above zero, not {self.quantity}.")
        if (layers := self.max_layers) is not None:
            valid = isinstance(layers, Integral) and layers > 0
            _require(valid, f"{owner}: max_layers must be a whole number above zero, not {layers}.")
        if not isinstance(self.rotation, Rotation):  # a day may have 100,000 items, so the usual is quick
            object.__setattr__(self, "rotation", Rotation(self.rotation))
        if self.estimated != ():
            object.__setattr__(self, "estimated", _words(self.estimated))
        if self.piece_volume or self.pallets or self.loading_metres:
            _require_amounts(
                owner,
                piece_volume=self.piece_volume,
                pallets=self.pallets,
                loading_metres=self.loading_metres,
            )

    @property
    def is_measured(self) -> bool:
        return self.length > 0

    @property
    def volume(self) -> int:
        """Of one piece, in cubic millimetres, rounded down so that an exact fit fits; 0 if not known."""
        return self.length * self.width * self.height or int(self.piece_volume * CUBIC_METRE + 1e-3)

    def with_quantity(self, quantity: int) -> Item:
        """More or fewer of the same pieces, with their share of the line's pallets and loading metres."""
        if quantity == self.quantity:
            return self
        pallets, metres = (
            amount * quantity / self.quantity for amount in (self.pallets, self.loading_metres)
        )
        return replace(self, quantity=quantity, pallets=pallets, loading_metres=metres)


@dataclass(frozen=True, kw_only=True)
class Site:
    """A place and its hours. In a geographic problem `x` is the longitude and `y` the latitude."""

    id: str
    x: float
    y: float
    name: str = field(default="", metadata=_DESCRIBES)
    address: str = field(default="", metadata=_DESCRIBES)
    window_start: float = 0.0
    window_end: float = math.inf  # unloading must have begun by then
    # "street", "postcode" or "town", if a search for its address came no closer.
    found_only: str = field(default="", metadata=_DESCRIBES)
    closed: tuple[tuple[float, float], ...] = ()  # spans that divide its window into several
    # "pin", "table", "house" or `found_only`; else its row.
    placed_by: str = field(default="", compare=False, metadata=_DESCRIBES)

    def __post_init__(self) -> None:
        _require(math.isfinite(self.x + self.y), f"{self.id}: its coordinates must be numbers.")
        _require_amounts(self.id, window_start=self.window_start)
        _require(self.window_start <= self.window_end, f"{self.id}: its window ends before it starts.")
        object.__setattr__(self, "closed", tuple(sorted((start, end) for start, end in self.closed)))
        _require(
            all(start < end for start, end in self.closed), f"{self.id}: a closed span must have a length."
        )
        _require(bool(self.windows), f"{self.id}: it is closed throughout its window.")

    @property
    def windows(self) -> tuple[tuple[float, float], ...]:
        """When unloading may begin, in order."""
        found, opens = [], self.window_start
        for start, end in self.closed:
            found.append((opens, min(start, self.window_end)))
            opens = max(opens, end)
        return tuple(span for span in (*found, (opens, self.window_end)) if span[0] <= span[1])

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True, kw_only=True)
class Customer(Site):
    """A site with its order."""

    items: tuple[Item, ...]
    service_minutes: float = 0.0
    order_id: str = field(default="", metadata=_DESCRIBES)  # several are separated by commas
    date: str = field(default="", metadata=_DESCRIBES)  # as in 2026-12-21
    phone: str = field(default="", metadata=_DESCRIBES)
    notes: str = field(default="", metadata=_DESCRIBES)
    priority: Priority = Priority.NORMAL
    needs: tuple[str, ...] = ()  # what its truck must have, whatever the case
    address_2: str = field(default="", metadata=_DESCRIBES)  # a flat, floor or entrance
    # Other columns, by header.
    extras: Mapping[str, str] = field(default_factory=dict, compare=False, metadata=_DESCRIBES)
    truck: str = ""  # only this truck or type may serve it; see `Vehicle.is_called`
    carrier_cost: float | None = None  # what an outside carrier would charge; None: we deliver it
    # These two are the firm's own plan, which is priced beside ours.
    route: str = field(default="", metadata=_DESCRIBES)
    sequence: float | None = field(default=None, metadata=_DESCRIBES)

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "items", tuple(self.items))
        object.__setattr__(self, "needs", _words(self.needs))
        object.__setattr__(self, "priority", Priority(self.priority))
        _require(bool(self.items), f"{self.id}: an order needs at least one item.")
        _require_amounts(self.id, service_minutes=self.service_minutes, carrier_cost=self.carrier_cost or 0)
        _require_amounts(self.id, sequence=self.sequence or 0)
        _require_distinct(f"{self.id}: item ids", (item.id for item in self.items))

    @cached_property
    def items_by_id(self) -> dict[str, Item]:
        return {item.id: item for item in self.items}

    @property
    def weight(self) -> float:
        return sum(item.weight * item.quantity for item in self.items)

    @property
    def volume(self) -> int:
        return sum(item.volume * item.quantity for item in self.items)

    @property
    def box_count(self) -> int:
        return sum(item.quantity for item in self.items)


@dataclass(frozen=True, kw_only=True)
class Axles:
    """From the data sheet of a rigid truck or, with a `trailer_wheelbase`, of a tractor and its semi-trailer.

    A group of axles counts as one, at its middle. The empty weights are those of the whole vehicle, as a
    weighbridge shows them without cargo.
    """

    wheelbase: float  # from the front axle to the rear axle, which on a tractor is the drive axle
    front_axle_limit: float
    rear_axle_limit: float
    front_axle_empty: float = 0.0
    rear_axle_empty: float = 0.0
    front_axle_to_body: float = 0.0  # rigid: how far the cargo space begins behind the front axle
    trailer_wheelbase: float | None = None  # from the kingpin to the trailer's axles
    kingpin_setback: float = 0.0  # how far the kingpin is behind the front wall of the cargo space
    fifth_wheel_lead: float = 0.0  # how far the kingpin is ahead of the drive axle
    trailer_axle_limit: float = math.inf
    trailer_axle_empty: float = 0.0
    # Of such trucks in general, and not from this one's papers.
    typical: bool = field(default=False, metadata=_DESCRIBES)

    def __post_init__(self) -> None:
        for name, base in (("wheelbase", self.wheelbase), ("trailer_wheelbase", self.trailer_wheelbase)):
            _require(base is None or 0 < base < math.inf, f"Axles: {name} must be above zero, not {base}.")
        offsets = self.front_axle_to_body + self.kingpin_setback + self.fifth_wheel_lead
        _require(math.isfinite(offsets), "Axles: every distance must be a number.")
        _require(self.fifth_wheel_lead < self.wheelbase, "Axles: the kingpin must be behind the front axle.")
        for axle in ("front_axle", "rear_axle", "trailer_axle"):
            empty, limit = getattr(self, f"{axle}_empty"), getattr(self, f"{axle}_limit")
            _require_amounts("Axles", **{f"{axle}_empty": empty})
            _require(empty < limit, f"Axles: {axle}_limit must be above {axle}_empty, not {limit}.")


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """A type of truck, with the inner sizes of its cargo space. With a plate or a driver it is one truck.

    Without sizes, no box is placed in it: all goods are counted against its capacities.
    """

    name: str = field(metadata=_DESCRIBES)
    length: int = 0
    width: int = 0
    height: int = 0
    count: int | None = None  # None: as many as needed
    payload: float = math.inf
    fixed_cost: float = 0.0
    cost_per_km: float = 1.0
    cost_per_hour: float = 0.0
    shift_start: float = 0.0
    shift_end: float = math.inf
    axles: Axles | None = None  # None: they are not checked
    has: tuple[str, ...] = ()  # matched with a customer's `needs`
    depot: str = ""  # the id of its depot; empty for the first
    returns: bool = True  # False: its day ends at its last stop
    max_trips: int = 1
    reload_minutes: float = 0.0  # at the depot, between trips
    max_hours: float = math.inf  # from first leaving to last returning
    # One break, which begins in this window. It is not needed by a truck that is done by the window's end,
    # or that leaves late enough to have had it.
    break_minutes: float = 0.0
    break_start: float = 0.0
    break_end: float = math.inf
    plate: str = field(default="", metadata=_DESCRIBES)
    driver: str = field(default="", metadata=_DESCRIBES)
    available: bool = True  # False: it stays home, whatever its count
    # These two choose its roads on a map; None: estimated.
    outer_height: int | None = field(default=None, metadata=_DESCRIBES)
    gross_weight: float | None = field(default=None, metadata=_DESCRIBES)
    door_width: int | None = None  # of the rear opening; None: the whole end opens
    door_height: int | None = None
    doors: tuple[str, ...] = ("rear",)  # a side opens along its whole length
    arch_start: int | None = None  # two equal wheel arches, from the cab wall; None: a flat floor
    arch_length: int | None = None
    arch_height: int | None = None
    width_between_arches: int | None = None
    max_stops: int | None = None  # these two are for all its trips together
    max_km: float = math.inf
    max_volume: float | None = None  # these three hold for all goods aboard; None: as its sizes allow
    max_pallets: float | None = None
    max_loading_metres: float | None = None
    max_units: int | None = None  # pieces

    def __post_init__(self) -> None:
        owner = f"Truck {self.name}"
        _require_sizes(owner, self.length, self.width, self.height)
        _require_amounts(
            owner,
            fixed_cost=self.fixed_cost,
            cost_per_km=self.cost_per_km,
            cost_per_hour=self.cost_per_hour,
            shift_start=self.shift_start,
        )
        valid = self.count is None or (isinstance(self.count, Integral) and self.count >= 0)
        _require(valid, f"{owner}: count must be a whole number, not {self.count}.")
        if self.is_named:
            object.__setattr__(self, "count", 1 if self.count is None else min(self.count, 1))
        _require(self.payload > 0, f"{owner}: payload must be above zero, not {self.payload}.")
        _require(self.shift_start <= self.shift_end, f"{owner}: its shift ends before it starts.")
        object.__setattr__(self, "has", _words(self.has))
        _require_amounts(owner, reload_minutes=self.reload_minutes, break_minutes=self.break_minutes)
        valid = isinstance(self.max_trips, Integral) and self.max_trips > 0
        _require(valid, f"{owner}: max_trips must be a whole number above zero, not {self.max_trips}.")
        _require(self.max_hours > 0, f"{owner}: max_hours must be above zero, not {self.max_hours}.")
        has_window = 0 <= self.break_start <= self.break_end < math.inf
        _require(has_window or not self.break_minutes, f"{owner}: a break needs a window in which it begins.")
        valid = self.max_stops is None or (isinstance(self.max_stops, Integral) and self.max_stops > 0)
        _require(valid, f"{owner}: max_stops must be a whole number above zero, not {self.max_stops}.")
        _require(self.max_km > 0, f"{owner}: max_km must be above zero, not {self.max_km}.")
        for name in CAPACITIES:
            most = getattr(self, name)
            _require(most is None or 0 < most < math.inf, f"{owner}: {name} must be above zero, not {most}.")
        self._check_body(owner)

    def _check_body(self, owner: str) -> None:
        doors = {door.strip().lower() for door in _words(self.doors)} or {"rear"}
        _require(doors <= set(DOORS), f"{owner}: its doors can be rear, left and right, not {self.doors}.")
        object.__setattr__(self, "doors", tuple(door for door in DOORS if door in doors))
        for name in ("door_width", "door_height", *ARCH_MEASURES):
            size, least = getattr(self, name), int(name != "arch_start")
            valid = size is None or (isinstance(size, Integral) and least <= int(size) <= _LONGEST_SIDE)
            _require(valid, f"{owner}: {name} must be a whole number of {least} or more, not {size}.")
        if lacking := [name for name in ARCH_MEASURES if getattr(self, name) is None]:
            _require(len(lacking) == 4, f"{owner}: its wheel arches also need {' and '.join(lacking)}.")
            return
        _require(self.is_measured, f"{owner}: its wheel arches need the sizes of its cargo space.")
        start, length, height, between = (getattr(self, name) for name in ARCH_MEASURES)
        _require(start + length <= self.length, f"{owner}: its wheel arches end behind its cargo space.")
        _require(height < self.height, f"{owner}: its wheel arches are as high as its cargo space.")
        _require(between < self.width, f"{owner}: the width between its arches must be less than its width.")

    @property
    def is_measured(self) -> bool:
        return self.length > 0

    @property
    def opening(self) -> tuple[int, int] | None:
        """The width and height that every box must pass, where that is less than the cargo space's."""
        size = (
            min(self.door_width or self.width, self.width),
            min(self.door_height or self.height, self.height),
        )
        return size if self.doors == ("rear",) and size != (self.width, self.height) else None

    @property
    def arches(self) -> tuple[tuple[int, int, int, int, int], ...]:
        """The x, y, length, width and height of the left and the right one."""
        depth = (self.width - (self.width_between_arches or self.width)) // 2
        x, length, height = self.arch_start or 0, self.arch_length or 0, self.arch_height or 0
        return tuple((x, y, length, depth, height) for y in (0, self.width - depth) if depth)

    def with_length(self, length: int) -> Vehicle:
        """Cut off or extended at the rear."""
        if arch_length := max(0, min(self.arch_length or 0, length - (self.arch_start or 0))):
            return replace(self, length=length, arch_length=arch_length)
        return replace(self, length=length, **dict.fromkeys(ARCH_MEASURES))  # type: ignore[arg-type]

    @property
    def is_named(self) -> bool:
        return bool(self.plate or self.driver)

    @property
    def label(self) -> str:
        return truck_label(self.name, self.plate, self.driver)

    @property
    def count_today(self) -> int | None:
        return self.count if self.available else 0

    def is_called(self, name: str) -> bool:
        """By its name, plate or driver, or by the type that its name was made from."""
        kind = self.name.removesuffix(f" ({self.plate or self.driver})")
        own = self.name, kind, self.plate, self.driver, self.label
        return bool(name.strip()) and _squeezed(name) in map(_squeezed, own)

    def may_serve(self, customer: Customer) -> bool:
        """False if the order is pinned to another truck."""
        return not customer.truck or self.is_called(customer.truck)

    def lacks(self, customer: Customer) -> tuple[str, ...]:
        """What the customer needs and this truck does not have."""
        own = {" ".join(word.casefold().split()) for word in self.has} if customer.needs else set()
        return tuple(need for need in customer.needs if " ".join(need.casefold().split()) not in own)

    @property
    def volume(self) -> int:
        """In cubic millimetres, by its sizes or else as stated; 0 if it is not known."""
        return self.length * self.width * self.height or round((self.max_volume or 0) * CUBIC_METRE)

    def places(self, item: Item) -> bool:
        """Does each box get a place in it? If not, the item is only counted."""
        return self.is_measured and item.is_measured


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The rules in force. Geometry, weight, time, truck counts and an item's own limits hold anyway."""

    support: bool = True
    min_support: float = 0.75  # share of a box's base; counts only with `support`
    fragility: bool = True  # also keeps the tops of non-stackable boxes free
    lifo: bool = True
    manual_lifo: bool = False  # relaxes `lifo`: a later stop's box may be above, if it does not touch
    bearing: bool = False  # no box carries more than it can
    stability: bool = False  # the load stands still, also after every stop
    axles: bool = False  # no axle is over its limit, also after every stop
    balance: bool = False  # neither side carries more than 70 % of the payload
    lift_weight: float | None = None  # a heavier box has its base no higher than `lift_height`
    lift_height: int = 0
    usable: float = 0.8  # the share of a measured truck that goods known only by their volume may fill

    def __post_init__(self) -> None:
        _require(0 < self.usable <= 1, f"The usable share must be above 0 and at most 1, not {self.usable}.")
        _require(0 < self.min_support <= 1, f"Support must be above 0 and at most 1, not {self.min_support}.")
        _require_amounts("Lifting", weight=self.lift_weight or 0, height=self.lift_height)


@dataclass(frozen=True, kw_only=True, eq=False)
class Matrix:
    """Road distances, and driving minutes if known, from the site of each row to that of each column.

    Infinity, or 999,999 and more, means no road. Sites that a problem does not have are ignored.
    """

    ids: tuple[str, ...]
    distances: NDArray[np.float64]
    minutes: NDArray[np.float64] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "ids", tuple(self.ids))
        _require_distinct("Matrix ids", self.ids)
        for name in ("distances", "minutes"):
            if getattr(self, name) is not None:
                table = np.array(getattr(self, name), dtype=np.float64)
                _require(table.shape == (len(self.ids),) * 2, f"The {name} need a row and a column per site.")
                _require(bool((table >= 0).all()), f"The {name} must be numbers, zero or more.")
                table.flags.writeable = False
                object.__setattr__(self, name, table)

    @cached_property
    def index(self) -> dict[str, int]:
        return {site: row for row, site in enumerate(self.ids)}

    def _content(self) -> tuple[object, ...]:
        return self.ids, self.distances.tobytes(), None if self.minutes is None else self.minutes.tobytes()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self.ids)


@dataclass(frozen=True, kw_only=True)
class Travel:
    """How far and how long: the matrix where it says so, else a straight line times `detour`, at `speed`."""

    detour: float = 1.0
    speed: float = 60.0  # km/h
    matrix: Matrix | None = None

    def __post_init__(self) -> None:
        _require(1 <= self.detour < math.inf, f"The detour factor must be 1 or more, not {self.detour}.")
        _require(0 < self.speed < math.inf, f"The speed must be above zero, not {self.speed}.")


@dataclass(frozen=True, kw_only=True)
class Problem:
    """One day to plan."""

    depot: Site
    customers: tuple[Customer, ...]
    fleet: tuple[Vehicle, ...]
    rules: Rules = field(default_factory=Rules)
    travel: Travel = field(default_factory=Travel)
    name: str = field(default="", metadata=_DESCRIBES)
    geographic: bool = False  # longitude and latitude, rather than kilometres on a plane
    unitless: bool = False  # a benchmark instance, whose numbers are shown as they are
    routed: bool = True  # False: the trucks are only loaded, so places, times and LIFO play no part
    keep_together: bool = False  # a customer's boxes share a truck, as they always do on routes
    currency: str = field(default="", metadata=_DESCRIBES)  # of the fleet's costs, such as € or CHF
    other_depots: tuple[Site, ...] = ()
    cheapest: bool = False  # `load` minimises the trucks' fixed cost, rather than their number
    ignores_needs: bool = False  # without routes, needs and pins do not bind; for older plan files
    # The headers that drivers see.
    driver_extras: tuple[str, ...] = field(default=(), compare=False, metadata=_DESCRIBES)
    provenance: Provenance = field(default_factory=Provenance, compare=False, metadata=_DESCRIBES)
    even: bool = False  # the trucks that go out share the hours

    @classmethod
    def for_loading(
        cls,
        items: Mapping[str, Iterable[Item]],
        fleet: Iterable[Vehicle],
        *,
        rules: Rules | None = None,
        keep_together: bool = False,
        cheapest: bool = False,
    ) -> Problem:
        """A problem for `load`, from the items of each customer. Those under "" belong to nobody."""
        return cls(
            depot=Site(id="depot", x=0, y=0),
            customers=tuple(Customer(id=name, x=0, y=0, items=tuple(order)) for name, order in items.items()),
            fleet=tuple(fleet),
            rules=rules or Rules(),
            routed=False,
            keep_together=keep_together,
            cheapest=cheapest,
        )

    def __post_init__(self) -> None:
        object.__setattr__(self, "customers", tuple(self.customers))
        object.__setattr__(self, "fleet", tuple(self.fleet))
        object.__setattr__(self, "other_depots", tuple(self.other_depots))
        object.__setattr__(self, "driver_extras", _words(self.driver_extras))
        if not self.routed:
            object.__setattr__(self, "rules", replace(self.rules, lifo=False, manual_lifo=False))
        sites = (*self.depots, *self.customers) if self.routed else self.customers
        _require(bool(self.fleet), "The fleet needs at least one type of truck.")
        _require_distinct("Customer ids", (site.id for site in sites))
        _require_distinct("Truck names", (vehicle.name for vehicle in self.fleet))
        known = {"", *(depot.id for depot in self.depots)}
        for vehicle in self.fleet if self.routed else ():
            _require(vehicle.depot in known, f"Truck {vehicle.name}: there is no depot {vehicle.depot}.")
        _require(not any(depot.closed for depot in self.depots), "A depot has one span of opening hours.")
        if self.geographic:
            lost = [site.id for site in sites if abs(site.x) > 180 or abs(site.y) > 90]
            _require(not lost, f"Latitude or longitude out of range for: {', '.join(lost[:5])}.")
        if self.travel.matrix is not None:
            absent = [site.id for site in sites if site.id not in self.travel.matrix.index]
            _require(not absent, f"The distance matrix has no row for: {', '.join(absent[:5])}.")

    @property
    def depots(self) -> tuple[Site, ...]:
        return self.depot, *self.other_depots

    def depot_of(self, vehicle: Vehicle) -> Site:
        return next((depot for depot in self.other_depots if depot.id == vehicle.depot), self.depot)

    @cached_property
    def collects(self) -> bool:
        return any(item.collect for customer in self.customers for item in customer.items)

    @cached_property
    def is_measured(self) -> bool:
        """Do all goods and all trucks have sizes?"""
        items = (item for customer in self.customers for item in customer.items)
        return all(vehicle.is_measured for vehicle in self.fleet) and all(item.is_measured for item in items)

    @cached_property
    def places_boxes(self) -> bool:
        """Do some goods and some trucks have sizes? If not, no rule about loads can apply."""
        items = (item for customer in self.customers for item in customer.items)
        return any(vehicle.is_measured for vehicle in self.fleet) and any(item.is_measured for item in items)

    @cached_property
    def pins(self) -> frozenset[str]:
        """The names of the trucks and types to which orders are pinned."""
        return frozenset(customer.truck for customer in self.customers if customer.truck)

    @property
    def date(self) -> str:
        return next((customer.date for customer in self.customers if customer.date), "")

    @cached_property
    def customers_by_id(self) -> dict[str, Customer]:
        return {customer.id: customer for customer in self.customers}

    @cached_property
    def vehicles_by_name(self) -> dict[str, Vehicle]:
        return {vehicle.name: vehicle for vehicle in self.fleet}
