"""What is on a picked unit."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from solver import Item
from solver.for_app import UnitItem
from stowroute.common.units import Units, counted
from stowroute.views.loads.goods import item_name
from stowroute.views.style import shortened

_LONGEST_NAME = 120


def case_count(unit: UnitItem) -> int:
    return len(unit.unit.boxes)


def case_noun(goods: Iterable[Item]) -> str:
    """A drum is no case."""
    return "piece" if any(item.diameter for item in goods) else "case"


def cases_in_words(goods: Sequence[Item]) -> str:
    return counted(sum(item.quantity for item in goods), case_noun(goods))


def cases_on(picked: Iterable[UnitItem]) -> str:
    return cases_in_words([item for unit in picked for item in unit.goods])


def side_by_side(articles: Iterable[str], letters: int) -> list[str]:
    """Several to a line, so that no quantity is parted from its name."""
    lines: list[str] = []
    for article in articles:
        if lines and len(joined := f"{lines[-1]} · {article}") <= letters:
            lines[-1] = joined
        else:
            lines.append(article)
    return lines


def content_lines(unit: UnitItem) -> list[str]:
    """As in "14 × WIN6 Wine 6x75cl": one for each article, in building order."""
    return [f"{item.quantity:,} × {shortened(item_name(item), _LONGEST_NAME)}" for item in unit.goods]


def contents_in_words(unit: UnitItem, most: int = 3) -> str:
    """The first few articles, and how much else there is."""
    lines, rest = content_lines(unit), unit.goods[most:]
    if not rest[1:]:
        return ", ".join(lines)
    return f"{', '.join(lines[:most])} and {cases_in_words(rest)} of {len(rest):,} other articles"


def amounts_of(unit: UnitItem, units: Units) -> str:
    """As in "42 cases, 412 kg, 175 cm high". Weight and height include the pallet or cage."""
    weight = units.weight._replace(decimals=0)
    weighed = [weight.at_most(unit.weight)] if any(item.weight for item in unit.goods) else []
    return ", ".join((cases_on([unit]), *weighed, f"{units.size(unit.height)} high"))
