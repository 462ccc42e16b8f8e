"""Trucks and containers."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from numbers import Integral
from typing import Any

from solver.model.breaks import Break
from solver.model.goods import CUBIC_METRE, Item, Temperature, cold_meant_by
from solver.model.sites import Customer, Site
from solver.model.values import (
    DESCRIBES,
    LONGEST_SIDE,
    as_words,
    require,
    require_amounts,
    require_sizes,
    squeezed,
)

DOORS = ("rear", "left", "right")  # left is y = 0
MOST_COMPARTMENTS = 8
MOST_BREAKS = 6
HOURS_RULES = ("eu", "us")
CAPACITIES = ("max_volume", "max_pallets", "max_loading_metres", "max_units")
ARCH_MEASURES = ("arch_start", "arch_length", "arch_height", "width_between_arches")


def truck_label(name: str, plate: str, driver: str) -> str:
    """As in "Van 2 (AB12 CDE, Crew B)". A name that was made from the plate does not repeat it."""
    name = name.removesuffix(f" ({plate or driver})")
    details = ", ".join(detail for detail in (plate, driver) if detail not in ("", name))
    return f"{name} ({details})" if details else name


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
    typical: bool = field(default=False, metadata=DESCRIBES)

    def __post_init__(self) -> None:
        for name, base in (("wheelbase", self.wheelbase), ("trailer_wheelbase", self.trailer_wheelbase)):
            require(base is None or 0 < base < math.inf, f"Axles: {name} must be above zero, not {base}.")
        offsets = self.front_axle_to_body + self.kingpin_setback + self.fifth_wheel_lead
        require(math.isfinite(offsets), "Axles: every distance must be a number.")
        require(self.fifth_wheel_lead < self.wheelbase, "Axles: the kingpin must be behind the front axle.")
        for axle in ("front_axle", "rear_axle", "trailer_axle"):
            empty, limit = getattr(self, f"{axle}_empty"), getattr(self, f"{axle}_limit")
            require_amounts("Axles", **{f"{axle}_empty": empty})
            require(empty < limit, f"Axles: {axle}_limit must be above {axle}_empty, not {limit}.")


@dataclass(frozen=True, kw_only=True)
class Compartment:
    """A part of a cargo space, across its whole width and with a door of its own."""

    temperature: Temperature
    length: int | None = None  # None: its walls move

    def __post_init__(self) -> None:
        object.__setattr__(self, "temperature", Temperature(self.temperature))
        valid = self.length is None or (isinstance(self.length, Integral) and int(self.length) > 0)
        require(valid, f"A compartment's length must be a whole number above zero, not {self.length}.")


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """A type of truck, with the inner sizes of its cargo space. With a plate or a driver it is one truck.

    Without sizes, no box is placed in it: all goods are counted against its capacities.
    """

    name: str = field(metadata=DESCRIBES)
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
    break_minutes: float = 0.0  # these three are one `Break`
    break_start: float = 0.0
    break_end: float = math.inf
    plate: str = field(default="", metadata=DESCRIBES)
    driver: str = field(default="", metadata=DESCRIBES)
    available: bool = True  # False: it stays home, whatever its count
    # These two choose its roads on a map; None: estimated.
    outer_height: int | None = field(default=None, metadata=DESCRIBES)
    gross_weight: float | None = field(default=None, metadata=DESCRIBES)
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
    compartments: tuple[Compartment, ...] = ()  # from the cab to the rear; none: one space
    container: bool = False  # it is lifted by crane
    hours_rule: str = ""  # the law on drivers' hours: "eu" or "us"
    max_driving_hours: float = math.inf  # in one shift
    breaks: tuple[Break, ...] = ()  # see `all_breaks`
    ends_at: str | Site = ""  # of its last trip; see `Problem.end_of`

    def __post_init__(self) -> None:
        owner = f"Truck {self.name}"
        require_sizes(owner, self.length, self.width, self.height)
        require_amounts(
            owner,
            fixed_cost=self.fixed_cost,
            cost_per_km=self.cost_per_km,
            cost_per_hour=self.cost_per_hour,
            shift_start=self.shift_start,
        )
        valid = self.count is None or (isinstance(self.count, Integral) and self.count >= 0)
        require(valid, f"{owner}: count must be a whole number, not {self.count}.")
        if self.is_named:
            object.__setattr__(self, "count", 1 if self.count is None else min(self.count, 1))
        require(self.payload > 0, f"{owner}: payload must be above zero, not {self.payload}.")
        require(self.shift_start <= self.shift_end, f"{owner}: its shift ends before it starts.")
        object.__setattr__(self, "has", as_words(self.has))
        require_amounts(owner, reload_minutes=self.reload_minutes, break_minutes=self.break_minutes)
        valid = isinstance(self.max_trips, Integral) and self.max_trips > 0
        require(valid, f"{owner}: max_trips must be a whole number above zero, not {self.max_trips}.")
        require(self.max_hours > 0, f"{owner}: max_hours must be above zero, not {self.max_hours}.")
        self._check_duties(owner)
        valid = self.max_stops is None or (isinstance(self.max_stops, Integral) and self.max_stops > 0)
        require(valid, f"{owner}: max_stops must be a whole number above zero, not {self.max_stops}.")
        require(self.max_km > 0, f"{owner}: max_km must be above zero, not {self.max_km}.")
        for name in CAPACITIES:
            most = getattr(self, name)
            require(most is None or 0 < most < math.inf, f"{owner}: {name} must be above zero, not {most}.")
        self._check_body(owner)
        if self.compartments != ():
            self._check_compartments(owner)

    def _check_duties(self, owner: str) -> None:
        object.__setattr__(self, "hours_rule", rule := (self.hours_rule or "").strip().lower())
        require(rule in ("", *HOURS_RULES), f"{owner}: hours_rule can be eu or us, not {rule}.")
        most = self.max_driving_hours
        require(most > 0, f"{owner}: max_driving_hours must be above zero, not {most}.")
        has_window = 0 <= self.break_start <= self.break_end < math.inf
        require(has_window or not self.break_minutes, f"{owner}: a break needs a window in which it begins.")
        object.__setattr__(self, "breaks", tuple(self.breaks))
        require(
            all(isinstance(each, Break) for each in self.breaks), f"{owner}: breaks is a list of `Break`."
        )
        require(len(self.all_breaks) <= MOST_BREAKS, f"{owner}: it has over {MOST_BREAKS} breaks.")
        free = 0.0
        for each in self.all_breaks:
            require(free <= each.end, f"{owner}: one of its breaks cannot be over when the next must begin.")
            free = max(free, each.start) + each.minutes
        valid = isinstance(self.ends_at or "", str | Site)
        require(valid, f'{owner}: ends_at is a site, an id or a text such as "5,5", not {self.ends_at}.')
        if self.ends_at:
            object.__setattr__(self, "returns", True)

    def _check_compartments(self, owner: str) -> None:
        given: tuple[object, ...] = as_words(self.compartments)  # type: ignore[arg-type]
        parts = tuple(
            part if isinstance(part, Compartment) else Compartment(temperature=Temperature(str(part)))
            for part in given
        )
        object.__setattr__(self, "compartments", parts)
        require(len(parts) <= MOST_COMPARTMENTS, f"{owner}: it has over {MOST_COMPARTMENTS} compartments.")
        fixed = [part.length for part in parts if part.length]
        require(self.is_measured or not fixed, f"{owner}: a compartment's length needs the truck's sizes.")
        most = self.length - (len(fixed) < len(parts))
        require(
            not fixed or sum(fixed) <= most, f"{owner}: its compartments are longer than its cargo space."
        )

    def _check_body(self, owner: str) -> None:
        doors = {door.strip().lower() for door in as_words(self.doors)} or {"rear"}
        require(doors <= set(DOORS), f"{owner}: its doors can be rear, left and right, not {self.doors}.")
        object.__setattr__(self, "doors", tuple(door for door in DOORS if door in doors))
        for name in ("door_width", "door_height", *ARCH_MEASURES):
            size, least = getattr(self, name), int(name != "arch_start")
            valid = size is None or (isinstance(size, Integral) and least <= int(size) <= LONGEST_SIDE)
            require(valid, f"{owner}: {name} must be a whole number of {least} or more, not {size}.")
        if lacking := [name for name in ARCH_MEASURES if getattr(self, name) is None]:
            require(len(lacking) == 4, f"{owner}: its wheel arches also need {' and '.join(lacking)}.")
            return
        require(self.is_measured, f"{owner}: its wheel arches need the sizes of its cargo space.")
        start, length, height, between = (getattr(self, name) for name in ARCH_MEASURES)
        require(start + length <= self.length, f"{owner}: its wheel arches end behind its cargo space.")
        require(height < self.height, f"{owner}: its wheel arches are as high as its cargo space.")
        require(between < self.width, f"{owner}: the width between its arches must be less than its width.")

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
        """Cut off or extended at the rear. Fixed compartments keep their shares of it."""
        parts = tuple(
            replace(part, length=part.length and max(1, part.length * length // self.length))
            for part in self.compartments
        )
        return self._cut(0, length, parts)

    def section(self, start: int, end: int) -> Vehicle:
        """That part of its length as one space, with its doors and arches. The axles carry the whole only."""
        part = self._cut(start, end, ())
        return part if (start, end) == (0, self.length) else replace(part, axles=None)

    def _cut(self, start: int, end: int, compartments: tuple[Compartment, ...]) -> Vehicle:
        arch_start = max(self.arch_start or 0, start)
        arch_end = min((self.arch_start or 0) + (self.arch_length or 0), end)
        arches: dict[str, Any] = dict.fromkeys(ARCH_MEASURES)
        if arch_start < arch_end:
            arches = {"arch_start": arch_start - start, "arch_length": arch_end - arch_start}
        return replace(self, length=end - start, compartments=compartments, **arches)

    @property
    def length_in_use(self) -> int:
        """Compartments that are all fixed may end short of the rear."""
        lengths = [part.length or 0 for part in self.compartments]
        return sum(lengths) if lengths and all(lengths) else self.length

    def longest_space_for(self, item: Item) -> int:
        """The greatest length that one compartment can have for it; 0 if there is none."""
        movable = self.length - sum(part.length or 0 for part in self.compartments)
        own = (part for part in self.compartments if item.collect or part.temperature is item.temperature)
        return max((part.length or movable for part in own), default=0) if self.compartments else self.length

    @property
    def limits_driving(self) -> bool:
        return bool(self.hours_rule) or self.max_driving_hours < math.inf

    @property
    def all_breaks(self) -> tuple[Break, ...]:
        """The firm's own, in the order in which they are taken."""
        if not self.break_minutes and not self.breaks[1:]:
            return self.breaks
        found = set(self.breaks)
        if self.break_minutes:
            found.add(Break(start=self.break_start, end=self.break_end, minutes=self.break_minutes))
        return tuple(sorted(found, key=lambda each: (each.end, each.start, each.minutes)))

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
        return bool(name.strip()) and squeezed(name) in map(squeezed, own)

    def may_serve(self, customer: Customer) -> bool:
        """False if the order is pinned to another truck."""
        return not customer.truck or self.is_called(customer.truck)

    def lacks(self, customer: Customer) -> tuple[str, ...]:
        """What the customer needs and this truck does not have. A cold compartment counts as equipment."""
        if not customer.needs:
            return ()
        own = {" ".join(word.casefold().split()) for word in self.has}
        cold = max((part.temperature for part in self.compartments), default=Temperature.AMBIENT)
        return tuple(
            need
            for need in customer.needs
            if " ".join(need.casefold().split()) not in own
            and not Temperature.AMBIENT < cold_meant_by(need) <= cold
        )

    def lacks_for_all_goods(self, customer: Customer) -> tuple[str, ...]:
        """The part of that which keeps it from bringing any of the order."""
        return tuple(need for need in self.lacks(customer) if need in customer.needs_of_all_goods)

    def is_equipped_for(self, customer: Customer) -> bool:
        """Do its pin and its needs let this truck bring at least some of the order?"""
        return self.may_serve(customer) and not self.lacks_for_all_goods(customer)

    @property
    def coldest(self) -> Temperature:
        """That it can keep goods at, by its equipment or its compartments."""
        kept = *map(cold_meant_by, self.has), *(part.temperature for part in self.compartments)
        return max(kept, default=Temperature.AMBIENT)

    @property
    def volume(self) -> int:
        """In cubic millimetres, by its sizes or else as stated; 0 if it is not known."""
        return self.length * self.width * self.height or round((self.max_volume or 0) * CUBIC_METRE)

    def places(self, item: Item) -> bool:
        """Does each box get a place in it? If not, the item is only counted."""
        return self.is_measured and item.is_measured
