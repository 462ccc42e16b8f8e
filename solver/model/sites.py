"""Depots, and customers with their orders."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from solver.model.goods import Item, Temperature, cold_meant_by
from solver.model.load_units import LOOSE
from solver.model.values import (
    DESCRIBES,
    as_words,
    require,
    require_amounts,
    require_distinct,
    squeezed,
)


class Priority(StrEnum):
    """When not all can be served, one order outranks any number of a lower priority."""

    LOW = "low"
    NORMAL = "normal"
    HIGH = "high"


@dataclass(frozen=True, kw_only=True)
class Site:
    """A place and its hours. In a geographic problem `x` is the longitude and `y` the latitude."""

    id: str
    x: float
    y: float
    name: str = field(default="", metadata=DESCRIBES)
    address: str = field(default="", metadata=DESCRIBES)
    window_start: float = 0.0
    window_end: float = math.inf  # unloading must have begun by then, or with `Rules.done_by` ended
    # "street", "postcode" or "town", if a search for its address came no closer.
    found_only: str = field(default="", metadata=DESCRIBES)
    closed: tuple[tuple[float, float], ...] = ()  # spans that divide its window into several
    # "pin", "table", "house" or `found_only`; else its row.
    placed_by: str = field(default="", compare=False, metadata=DESCRIBES)
    area: str = ""  # for traffic

    def __post_init__(self) -> None:
        require(math.isfinite(self.x + self.y), f"{self.id}: its coordinates must be numbers.")
        require_amounts(self.id, window_start=self.window_start)
        require(self.window_start <= self.window_end, f"{self.id}: its window ends before it starts.")
        object.__setattr__(self, "closed", tuple(sorted((start, end) for start, end in self.closed)))
        require(
            all(start < end for start, end in self.closed), f"{self.id}: a closed span must have a length."
        )
        require(bool(self.windows), f"{self.id}: it is closed throughout its window.")

    @property
    def windows(self) -> tuple[tuple[float, float], ...]:
        """In order. `Problem.windows_of` says when unloading may begin."""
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
    order_id: str = field(default="", metadata=DESCRIBES)  # several are separated by commas
    date: str = field(default="", metadata=DESCRIBES)  # as in 2026-12-21
    phone: str = field(default="", metadata=DESCRIBES)
    notes: str = field(default="", metadata=DESCRIBES)
    priority: Priority = Priority.NORMAL
    needs: tuple[str, ...] = ()  # what its truck must have, whatever the case
    address_2: str = field(default="", metadata=DESCRIBES)  # a flat, floor or entrance
    # Other columns, by header.
    extras: Mapping[str, str] = field(default_factory=dict, compare=False, metadata=DESCRIBES)
    truck: str = ""  # only this truck or type may serve it; see `Vehicle.is_called`
    carrier_cost: float | None = None  # what an outside carrier would charge; None: we deliver it
    # These two are the firm's own plan, which is priced beside ours.
    route: str = field(default="", metadata=DESCRIBES)
    sequence: float | None = field(default=None, metadata=DESCRIBES)
    load_unit: str = ""  # for its deliveries that name none

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "items", tuple(self.items))
        object.__setattr__(self, "needs", as_words(self.needs))
        object.__setattr__(self, "priority", Priority(self.priority))
        require(bool(self.items), f"{self.id}: an order needs at least one item.")
        require_amounts(self.id, service_minutes=self.service_minutes, carrier_cost=self.carrier_cost or 0)
        require_amounts(self.id, sequence=self.sequence or 0)
        require_distinct(f"{self.id}: item ids", (item.id for item in self.items))

    @cached_property
    def items_by_id(self) -> dict[str, Item]:
        return {item.id: item for item in self.items}

    @cached_property
    def needs_of_all_goods(self) -> tuple[str, ...]:
        """Without a need for cold that its own cold lines account for, which holds for those alone."""
        coldest = max(item.temperature for item in self.items)
        return tuple(need for need in self.needs if not Temperature.AMBIENT < cold_meant_by(need) <= coldest)

    def load_unit_of(self, item: Item) -> str:
        """The name of what this line is picked onto, as it is written. Empty if it goes loose."""
        name = item.load_unit or ("" if item.collect else self.load_unit)
        return "" if name and squeezed(name) in ("", LOOSE) else name

    @cached_property
    def load_unit_names(self) -> frozenset[str]:
        return frozenset(filter(None, map(self.load_unit_of, self.items)))

    @property
    def weight(self) -> float:
        return sum(item.weight * item.quantity for item in self.items)

    @property
    def volume(self) -> int:
        return sum(item.volume * item.quantity for item in self.items)

    @property
    def box_count(self) -> int:
        return sum(item.quantity for item in self.items)
