"""Articles that just miss fitting their pallet or cage, and so take far more units than they need."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from solver import Item, LoadUnit, Problem
from solver.for_app import simple_patterns, turns
from stowroute.common.errors import Finding
from stowroute.reading.contents.goods.load_units import named_units
from stowroute.reading.findings import Findings, some
from stowroute.reading.tables.table import Table

_POOR_COVER = 0.6  # of the deck
_MOST_GROWTH = 1.2  # of a side of the deck
_FEWEST_SAVED = 3  # units, on one line


def note_poor_fits(problem: Problem, tables: Sequence[Table], findings: Findings) -> None:
    """One note, about the line on which a slightly larger deck would save most units."""
    saved: dict[tuple[Item, LoadUnit], int] = {}
    for item, unit, obstacle in named_units(problem):
        if item.quantity > _FEWEST_SAVED and not obstacle and _cover(item, unit) < _POOR_COVER:
            fewer = _units_for(item, unit) - _units_for(item, _roomier(item, unit))
            if fewer >= _FEWEST_SAVED:
                saved[item, unit] = fewer
    if not saved:
        return
    item, unit = max(saved, key=saved.__getitem__)
    better = _roomier(item, unit)
    in_inches = any(column.unit == "in" for table in tables for column in table.columns.values())
    step, symbol = (25.4, "in") if in_inches else (10, "cm")
    deck = " × ".join(str(math.ceil(side / step - 0.05)) for side in (better.length, better.width))
    message = (
        f"{unit.name[:1].upper()}{unit.name[1:]} holds only {_pieces_on(item, unit):,} × {item.id}, since "
        f"nothing may overhang, so {item.quantity:,} take about {_units_for(item, unit):,} units. "
        f"A deck of {deck} {symbol} would hold {_pieces_on(item, better):,}. Or let them go loose."
    )
    if unit.stackable and not unit.walls:
        message += " With so little of the deck covered, no unit can stand on such a one."
    if others := dict.fromkeys(other.id for other, _ in saved if other.id != item.id):
        message += f" These fit their units badly too: {some(others)}."
    findings.assume(Finding(message))


def _layers(item: Item, unit: LoadUnit) -> list[tuple[int, int, int]]:
    """For each way up: the pieces in a layer, the layers, and the area of one piece."""
    sizes, found = list(turns(item)), []
    for length, width, height in sizes:
        patterns = simple_patterns(unit.length, unit.width, length, width, (width, length, height) in sizes)
        most = item.max_layers if item.stackable and not item.floor_only else 1
        layers = min((unit.max_height - unit.deck_height) // height, most or item.quantity)
        found.append((max(map(len, patterns), default=0), layers, length * width))
    return found


def _cover(item: Item, unit: LoadUnit) -> float:
    if 25 * item.length * item.width < unit.length * unit.width:  # small cases fill any deck
        return 1.0
    areas = (count * area for count, layers, area in _layers(item, unit) if layers)
    return max(areas) / (unit.length * unit.width)


def _pieces_on(item: Item, unit: LoadUnit) -> int:
    by_room = max(count * layers for count, layers, _ in _layers(item, unit))
    by_weight = (unit.max_weight - unit.tare) / item.weight if item.weight else math.inf
    return max(1, int(min(by_room, by_weight)))


def _units_for(item: Item, unit: LoadUnit) -> int:
    return math.ceil(item.quantity / _pieces_on(item, unit))


def _roomier(item: Item, unit: LoadUnit) -> LoadUnit:
    """The smallest of the slightly larger decks that hold most."""

    def grown(side: int) -> set[int]:
        whole = (math.ceil(side / own) * own for own in (item.length, item.width))
        return {side, *(each for each in whole if each <= _MOST_GROWTH * side)}

    decks = sorted(product(grown(unit.length), grown(unit.width)), key=math.prod)
    return max((replace(unit, length=a, width=b) for a, b in decks), key=lambda each: _pieces_on(item, each))
