"""One day to plan."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from solver.model.goods import Item, Temperature
from solver.model.load_units import USUAL_UNITS, LoadUnit
from solver.model.rules import Rules
from solver.model.sites import Customer, Site
from solver.model.travel import WEEKDAYS, Travel
from solver.model.values import (
    DESCRIBES,
    as_words,
    require,
    require_distinct,
    squeezed,
)
from solver.model.vehicles import Vehicle
from solver.provenance import Provenance


@dataclass(frozen=True, kw_only=True)
class Problem:
    """One day to plan."""

    depot: Site
    customers: tuple[Customer, ...]
    fleet: tuple[Vehicle, ...]
    rules: Rules = field(default_factory=Rules)
    travel: Travel = field(default_factory=Travel)
    name: str = field(default="", metadata=DESCRIBES)
    geographic: bool = False  # longitude and latitude, rather than kilometres on a plane
    unitless: bool = False  # a benchmark instance, whose numbers are shown as they are
    routed: bool = True  # False: the trucks are only loaded, so places, times and LIFO play no part
    keep_together: bool = False  # a customer's boxes share a truck, as they always do on routes
    currency: str = field(default="", metadata=DESCRIBES)  # of the fleet's costs, such as € or CHF
    other_depots: tuple[Site, ...] = ()
    cheapest: bool = False  # `load` minimises the trucks' fixed cost, rather than their number
    ignores_needs: bool = False  # without routes, needs and pins do not bind; for older plan files
    # The headers that drivers see.
    driver_extras: tuple[str, ...] = field(default=(), compare=False, metadata=DESCRIBES)
    provenance: Provenance = field(default_factory=Provenance, compare=False, metadata=DESCRIBES)
    even: bool = False  # the trucks that go out share the hours
    load_units: tuple[LoadUnit, ...] = ()  # a usual one that goods name is added by itself

    @classmethod
    def for_loading(
        cls,
        items: Mapping[str, Iterable[Item]],
        fleet: Iterable[Vehicle],
        *,
        rules: Rules | None = None,
        keep_together: bool = False,
        cheapest: bool = False,
        load_units: Iterable[LoadUnit] = (),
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
            load_units=tuple(load_units),
        )

    def __post_init__(self) -> None:
        object.__setattr__(self, "customers", tuple(self.customers))
        object.__setattr__(self, "fleet", tuple(self.fleet))
        object.__setattr__(self, "other_depots", tuple(self.other_depots))
        object.__setattr__(self, "driver_extras", as_words(self.driver_extras))
        if not self.routed:
            object.__setattr__(self, "rules", replace(self.rules, lifo=False, manual_lifo=False))
        if self.routed and any(vehicle.ends_at for vehicle in self.fleet):
            object.__setattr__(self, "fleet", tuple(map(self._with_end_placed, self.fleet)))
        sites = self.sites if self.routed else self.customers
        require(bool(self.fleet), "The fleet needs at least one type of truck.")
        require_distinct("Customer ids", (site.id for site in sites))
        require_distinct("Truck names", (vehicle.name for vehicle in self.fleet))
        known = {"", *(depot.id for depot in self.depots)}
        for vehicle in self.fleet if self.routed else ():
            require(vehicle.depot in known, f"Truck {vehicle.name}: there is no depot {vehicle.depot}.")
        require(not any(depot.closed for depot in self.depots), "A depot has one span of opening hours.")
        if self.geographic:
            lost = [site.id for site in sites if abs(site.x) > 180 or abs(site.y) > 90]
            require(not lost, f"Latitude or longitude out of range for: {', '.join(lost[:5])}.")
        if self.travel.matrix is not None:
            absent = [site.id for site in sites if site.id not in self.travel.matrix.index]
            require(not absent, f"The distance matrix has no row for: {', '.join(absent[:5])}.")
        if self.routed and any(period.weekdays for period in self.travel.traffic):
            object.__setattr__(self, "travel", self.travel.on(self._weekday()))
        self._complete_load_units()

    def _with_end_placed(self, vehicle: Vehicle) -> Vehicle:
        """A customer's place is copied, so that the truck still ends there if that order is cancelled."""
        if not isinstance(text := vehicle.ends_at, str) or text in ("", *(depot.id for depot in self.depots)):
            return vehicle
        if at := self.customers_by_id.get(text):
            end = Site(id=at.id, x=at.x, y=at.y, name=at.name, address=at.address, area=at.area)
            return replace(vehicle, ends_at=end)
        try:
            first, second = map(float, text.split(","))
        except ValueError:
            raise ValueError(
                f"Truck {vehicle.name}: it ends at {text}, which is no depot, customer or coordinates."
            ) from None
        x, y = (second, first) if self.geographic else (first, second)
        return replace(vehicle, ends_at=Site(id=text, x=x, y=y))

    def _weekday(self) -> str:
        try:
            return WEEKDAYS[datetime.date.fromisoformat(self.date).weekday()]
        except ValueError:
            raise ValueError("The traffic differs by weekday, so the orders need a date.") from None

    def _complete_load_units(self) -> None:
        own = {squeezed(kind.name): kind for kind in self.load_units}
        require_distinct("Load units", (own[squeezed(kind.name)].name for kind in self.load_units))
        lacking = {squeezed(name): name for customer in self.customers for name in customer.load_unit_names}
        usual = [kind for kind in USUAL_UNITS if squeezed(kind.name) in lacking.keys() - own.keys()]
        object.__setattr__(self, "load_units", (*own.values(), *usual))
        unknown = sorted(
            lacking[name] for name in lacking.keys() - map(squeezed, (k.name for k in self.load_units))
        )
        require(not unknown, f"There is no load unit {', '.join(unknown[:5])}. Add it to the load units.")

    def load_unit_named(self, name: str) -> LoadUnit | None:
        """Whatever its case and spaces."""
        return next((kind for kind in self.load_units if squeezed(kind.name) == squeezed(name)), None)

    @cached_property
    def names_load_units(self) -> bool:
        """Are some goods to be picked onto pallets or cages?"""
        return any(customer.load_unit_names for customer in self.customers)

    @property
    def depots(self) -> tuple[Site, ...]:
        return self.depot, *self.other_depots

    def depot_of(self, vehicle: Vehicle) -> Site:
        return next((depot for depot in self.other_depots if depot.id == vehicle.depot), self.depot)

    def end_of(self, vehicle: Vehicle) -> Site | None:
        """Where its last trip ends; None if that is at its last stop.

        `ends_at` may be given as the id of a depot or a customer, or as "x,y" or "latitude,longitude".
        A problem keeps a depot's id, and makes a `Site` of the others.
        """
        if not self.routed:
            return self.depot_of(vehicle)
        if isinstance(vehicle.ends_at, Site):
            return vehicle.ends_at
        named = (depot for depot in self.depots if vehicle.ends_at and depot.id == vehicle.ends_at)
        return next(named, self.depot_of(vehicle) if vehicle.returns else None)

    @property
    def ends(self) -> tuple[Site, ...]:
        """The places other than depots at which trucks end."""
        return tuple(dict.fromkeys(v.ends_at for v in self.fleet if isinstance(v.ends_at, Site)))

    @property
    def sites(self) -> tuple[Site, ...]:
        """All that a matrix needs a row for. An end with the id of another site shares its row."""
        sites = (*self.depots, *self.customers)
        ends = {end.id: end for end in self.ends}
        for site in sites if ends else ():
            ends.pop(site.id, None)
        return (*sites, *ends.values())

    def windows_of(self, customer: Customer) -> tuple[tuple[float, float], ...]:
        """When unloading may begin, in order. There is none if it takes longer than any window allows."""
        if not self.rules.done_by:
            return customer.windows
        shortened = ((opens, closes - customer.service_minutes) for opens, closes in customer.windows)
        return tuple(window for window in shortened if window[0] <= window[1])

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
    def separates_goods(self) -> bool:
        """Has it cold goods, goods that are kept apart, or compartments?"""
        lines = (line for customer in self.customers for item in customer.items for line in item.contents)
        return any(vehicle.compartments for vehicle in self.fleet) or any(
            line.apart_from or line.temperature is not Temperature.AMBIENT for line in lines
        )

    @cached_property
    def coldest_truck(self) -> Temperature:
        """Also of those that stay home."""
        return max(vehicle.coldest for vehicle in self.fleet)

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
