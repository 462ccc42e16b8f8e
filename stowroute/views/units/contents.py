"""What is on a picked unit."""

from __future__ import annotations

from solver.for_app import UnitItem
from stowroute.common.units import Units, counted
from stowroute.views.loads.goods import item_name
from stowroute.views.style import shortened

_LONGEST_NAME = 120


def case_count(unit: UnitItem) -> int:
    return len(unit.unit.boxes)


def content_lines(unit: UnitItem) -> list[str]:
    """As in "14 × WIN6 Wine 6x75cl": one for each article, in building order."""
    return [f"{item.quantity:,} × {shortened(item_name(item), _LONGEST_NAME)}" for item in unit.goods]


def contents_in_words(unit: UnitItem, most: int = 3) -> str:
    """The first few articles, and how much else there is."""
    lines, rest = content_lines(unit), unit.goods[most:]
    if not rest[1:]:
        return ", ".join(lines)
    cases = counted(sum(item.quantity for item in rest), "case")
    return f"{', '.join(lines[:most])} and {cases} of {len(rest):,} other articles"


def amounts_of(unit: UnitItem, units: Units) -> str:
    """As in "42 cases, 412 kg, 175 cm high". Weight and height include the pallet or cage."""
    weight, size = units.weight._replace(decimals=0), units.size._replace(decimals=0)
    weighed = [weight.at_most(unit.weight)] if any(item.weight for item in unit.goods) else []
    return ", ".join((counted(case_count(unit), "case"), *weighed, f"{size.at_most(unit.height)} high"))
