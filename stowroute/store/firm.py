"""The firm: what stays the same from one day to the next."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from solver import Vehicle
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.setup import Setup

Fleet = tuple[Vehicle, ...]
TYPED_IN = ""  # in place of a file's digest


@dataclass(frozen=True)
class FleetRows:
    """A table of trucks as it was typed, while it has errors."""

    rows: tuple[Mapping[str, Any], ...]  # without their empty cells
    imperial: bool
    known: Fleet


@dataclass(frozen=True)
class Trucks:
    fleet: Fleet = ()  # as it last stood without errors
    typed: FleetRows | None = None
    written: Fleet = ()  # in its file, when it was last edited

    @property
    def usable(self) -> Fleet:
        """None while the table has errors."""
        return () if self.typed else self.fleet


@dataclass(frozen=True, kw_only=True)
class Firm:
    settings: Setup = field(default_factory=Setup)  # all of the set-up but its trucks and products
    # By the digest of their file, so that edits hold on every day that has this file, and on no other.
    fleets: Mapping[str, Trucks] = field(default_factory=dict)
    usual_fleet: str = TYPED_IN  # for days whose files have no trucks
    depot_answer: str | None = None  # as it was typed on the day that its depots come from
    settled_rules: tuple[str, ...] = ()  # the groups of rules with which it has planned a day
    # From `Documents.next_number`. A file that was uploaded before then does not replace these.
    fleet_since: int = 0
    products_since: int = 0
    traffic_since: int = 0

    @property
    def trucks(self) -> Trucks:
        return self.fleets.get(self.usual_fleet, Trucks())

    def with_settings(self, **changes: Any) -> Firm:
        return replace(self, settings=replace(self.settings, **changes))

    def with_habits(self, **changes: Any) -> Firm:
        return self.with_settings(habits=replace(self.settings.habits, **changes))


@dataclass(frozen=True)
class Products:
    """The list can be long, and so is stored apart. Both fields are those of a `Setup`."""

    products: Mapping[str, Product] = field(default_factory=dict)
    corrected: Mapping[str, Product] = field(default_factory=dict)


def setup_of(firm: Firm, listed: Products) -> Setup:
    return replace(firm.settings, fleet=firm.trucks.fleet, **vars(listed))
