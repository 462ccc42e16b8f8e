"""What people call a picked pallet or cage, and how they count them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from solver import Customer, Item
from solver.for_app import UnitItem
from stowroute.common.units import counted
from stowroute.views.style import shortened

# The name of a kind is the firm's text, in any language. Only these last words get a plural.
_NOUNS = frozenset({"bin", "box", "cage", "cart", "container", "crate", "pallet", "rack", "skid", "trolley"})
_LONGEST_KIND = 60


def picked_among(items: Iterable[Item]) -> list[UnitItem]:
    return [item for item in items if isinstance(item, UnitItem)]


def kind_name(unit: UnitItem) -> str:
    """As it begins a sentence: "Roll cage"."""
    name = shortened(unit.kind.name, _LONGEST_KIND)
    return name[0].upper() + name[1:] if name.split()[0].islower() else name


def counted_kind(count: int, name: str) -> str:
    """As in "4 roll cages" or "4 × Rollbehälter"."""
    name = shortened(name, _LONGEST_KIND)
    last = name.split()[-1]
    return counted(count, name) if last[0].lower() + last[1:] in _NOUNS else f"{count:,} × {name}"


def counts_by_kind(items: Iterable[Item]) -> list[str]:
    """Of the units among them, the most frequent first."""
    counts = Counter(unit.kind.name for unit in picked_among(items))
    return [counted_kind(count, name) for name, count in counts.most_common()]


def unit_name(customer: Customer, unit: UnitItem) -> str:
    """As in "Roll cage 2 of 3", among the customer's of that kind. `customer` is as loaded."""
    alike = [
        other.id
        for other in picked_among(customer.items)
        if (other.kind.name, other.collect) == (unit.kind.name, unit.collect)
    ]
    return f"{kind_name(unit)} {alike.index(unit.id) + 1:,} of {len(alike):,}"


def unit_name_and_id(customer: Customer, unit: UnitItem) -> str:
    """As in "Roll cage 2 of 3, C7-U2"."""
    return f"{unit_name(customer, unit)}, {unit.id}"
