"""What a trip carries, whether it is placed or only counted, and the words for it."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver import Box, Customer, EstimatedRoom, Item, Problem
from solver.for_app import Measures, Trip, UnitItem, as_loaded, cargo_of, kind_of, measures_of
from stowroute.common.units import Measure, Units, counted, with_and
from stowroute.reading.articles_to_measure import UNNAMED_GOODS, UNNAMED_PALLET
from stowroute.views.style import shortened
from stowroute.views.units.cold import cold_mark
from stowroute.views.units.names import counts_by_kind, kind_name, picked_among, unit_name_and_id

WEIGHT = "weight"
VOLUME, PALLETS, LOADING_METRES, PIECES = Measures._fields
SPACE = (VOLUME, PALLETS, LOADING_METRES)
WITHOUT_PALLETS = (WEIGHT, VOLUME, LOADING_METRES)
_LONGEST_NAME = 500  # letters; a sheet cuts a text of 1,000, and the handling comes last


class Line(NamedTuple):
    customer: Customer
    item: Item  # in the quantity that this trip carries


def whole_load(trip: Trip) -> Trip:
    """With its stops as they are, and also the goods aboard for customers at whom it does not stop."""
    if trip.so_far is None:
        return trip
    loaded = as_loaded(trip)
    collected = tuple(box for box in loaded.collected if box.customer in trip.customers)
    rooms = tuple(room for room in loaded.estimated if not room.collect or room.customer in trip.customers)
    return replace(loaded, stops=trip.stops, collected=collected, estimated=rooms)


def items_on(problem: Problem, trips: Iterable[Trip]) -> list[Item]:
    return [item for trip in trips for items in cargo_of(problem, trip).values() for item in items]


def counted_lines(problem: Problem, trip: Trip) -> list[Line]:
    """The goods that have no place of their own, the last stop's first."""
    return [
        Line(customer, customer.items_by_id[goods.item].with_quantity(goods.quantity))
        for goods in trip.counted
        for customer in [problem.customers_by_id[goods.customer]]
    ]


def is_counted_only(trip: Trip) -> bool:
    """Such a trip has no load to draw."""
    trip = whole_load(trip)
    return bool(trip.counted) and not trip.all_boxes


def items_in(problem: Problem, trip: Trip, room: EstimatedRoom) -> list[Item]:
    """The goods for which this room is kept. They may have more rooms than this one."""
    items = problem.customers_by_id[room.customer].items_by_id
    return [
        items[goods.item].with_quantity(goods.quantity)
        for goods in trip.counted
        if goods.customer == room.customer and kind_of(items[goods.item]) == kind_of(items[room.item])
    ]


def amount_of(item: Item, capacity: str) -> float:
    """Of the whole line; 0 if it is not known."""
    amount: float = (
        item.weight * item.quantity if capacity == WEIGHT else getattr(measures_of(item), capacity)
    )
    return amount


def total_of(items: Iterable[Item], capacity: str) -> float:
    return math.fsum(amount_of(item, capacity) for item in items)


def unit_of(capacity: str, units: Units) -> Measure:
    floor = Measure("ft", 0.3048, 1) if units.imperial else Measure("m", 1, 2)
    known = {WEIGHT: units.weight, VOLUME: units.volume, LOADING_METRES: floor}
    return known.get(capacity, Measure("", 1, 2))


def title_of(capacity: str, units: Units) -> str:
    if capacity == LOADING_METRES:
        return "Loading length" if units.imperial or units.unitless else "Loading metres"
    return "Pieces" if capacity == PIECES else capacity.capitalize()


def number_in_words(amount: float, unit: Measure) -> str:
    """Something small is never shown as nothing."""
    if amount and not unit.value(amount):
        return f"under {10**-unit.decimals:g}"
    return unit.number(amount)


def amount_in_words(amount: float, capacity: str, units: Units) -> str:
    unit = unit_of(capacity, units)
    number = number_in_words(amount, unit)
    nouns = {PALLETS: "pallet", PIECES: "piece"} | (
        {} if units.imperial else {LOADING_METRES: "loading metre"}
    )
    if capacity in nouns:
        return f"{number} {nouns[capacity]}{'' if number == '1' else 's'}"
    return f"{number} {unit.symbol}{' of floor' if capacity == LOADING_METRES else ''}".rstrip()


def amounts_in_words(
    items: Sequence[Item], units: Units, capacities: Sequence[str] = (WEIGHT, *SPACE)
) -> str:
    """As in "2,700 kg, 9 pallets": all that is known of these goods together. Empty if nothing is."""
    parts = [
        ("" if all(amount_of(item, capacity) for item in items) else "at least ")
        + amount_in_words(total, capacity, units)
        for capacity in capacities
        if (total := total_of(items, capacity))
    ]
    guessed = [
        capacity in item.estimated for item in items for capacity in capacities if amount_of(item, capacity)
    ]
    if any(guessed):
        return f"{', '.join(parts)} ({'guessed' if all(guessed) else 'partly guessed'})"
    return ", ".join(parts)


def guesses_in_words(items: Sequence[Item]) -> str:
    figures = [figure for figure in (VOLUME, WEIGHT) if any(figure in item.estimated for item in items)]
    return f"{' and '.join(figures)} guessed" if figures else ""


def amounts_beside_names(items: Sequence[Item], units: Units) -> str:
    """For goods that `goods_in_words` has named: "4 × Pallet" needs no "4 pallets"."""
    if all(isinstance(item, UnitItem) for item in items):
        return amounts_in_words(items, units, (WEIGHT,))
    are_told = all(item.id == UNNAMED_PALLET and item.pallets == item.quantity for item in items)
    return amounts_in_words(items, units, WITHOUT_PALLETS if are_told else (WEIGHT, *SPACE))


def is_consignment(item: Item) -> bool:
    """A customer's goods as a whole: the files say neither what they are, nor how many."""
    is_unnamed = item.id.partition(" (")[0] == UNNAMED_GOODS
    return is_unnamed and item.quantity == 1 and not item.is_measured


def pieces_in_words(items: Iterable[Item]) -> str:
    """As in "12 boxes" or "4 roll cages, 2 boxes and 9 pallets". A box has sizes, and is not round."""
    items = list(items)
    counts: Counter[str] = Counter()
    pallets = 0.0
    for item in (item for item in items if not isinstance(item, UnitItem)):
        if item.is_measured:
            counts["piece" if item.diameter else "box"] += item.quantity
        elif item.pallets:
            pallets += item.pallets
        else:
            counts["consignment" if is_consignment(item) else "piece"] += item.quantity
    nouns = {"box": "box", "piece": "other piece" if counts["box"] else "piece", "consignment": "consignment"}
    parts = [counted(counts[kind], noun) for kind, noun in nouns.items() if counts[kind]]
    if pallets:
        number = number_in_words(pallets, Measure("", 1, 2))
        parts.insert(bool(counts["box"]), f"{number} pallet{'' if number == '1' else 's'}")
    return with_and(counts_by_kind(items) + parts) or counted(0, "box")


def pieces_in_short(items: Sequence[Item], most_kinds: int = 1) -> str:
    """As `pieces_in_words`, but units of more kinds are counted together: "15 units and 4 boxes"."""
    picked, loose = picked_among(items), [item for item in items if not isinstance(item, UnitItem)]
    if len({unit.kind.name for unit in picked}) <= most_kinds:
        return pieces_in_words(items)
    rest = pieces_in_words(loose) if loose else ""
    return (", " if " and " in rest else " and ").join(filter(None, (counted(len(picked), "unit"), rest)))


def pieces_title(items: Sequence[Item]) -> str:
    """What a count of all their quantities is a count of."""
    if picked := picked_among(items):
        return "Units" if len(picked) == len(items) else "Pieces"
    if all(item.is_measured and not item.diameter for item in items):
        return "Boxes"
    if all(item.pallets == item.quantity and not item.is_measured for item in items):
        return "Pallets"
    return "Consignments" if all(map(is_consignment, items)) else "Pieces"


def both_ways_in_words(items: Sequence[Item]) -> str:
    delivered, collected = ([item for item in items if item.collect == way] for way in (False, True))
    if not collected:
        return pieces_in_words(delivered)
    if not delivered:
        return f"{pieces_in_words(collected)} to collect"
    back = pieces_in_words(collected)
    if all(item.is_measured for item in items) and not picked_among(items):
        back = f"{sum(item.quantity for item in collected):,}"
    return f"{pieces_in_words(delivered)} out, {back} back"


def handling(item: Item) -> str:
    """As in "CHILLED, fragile"."""
    return ", ".join(filter(None, (cold_mark(item), care_of(item))))


def care_of(item: Item) -> str:
    """That a unit stays on the floor and carries nothing goes without saying."""
    marks = ["fragile"] if item.fragile else []
    if isinstance(item, UnitItem):
        return ", ".join(marks)
    keeps_top_free = not item.stackable or item.max_load == 0 or item.max_layers == 1
    if item.lies:
        marks.append("can roll: chock it")
    if keeps_top_free:
        marks.append("nothing on top")
    if item.floor_only:
        marks.append("floor only")
    if item.max_layers and not keeps_top_free:
        marks.append(f"at most {item.max_layers} high")
    return ", ".join(marks)


def item_name(item: Item) -> str:
    if isinstance(item, UnitItem):
        return f"{kind_name(item)} {item.id}"
    return f"{item.id} {item.description}" if item.description not in ("", item.id) else item.id


def name_of_box(problem: Problem, box: Box) -> str:
    return item_name(problem.customers_by_id[box.customer].items_by_id[box.item])


def goods_in_words(item: Item, count: int) -> str:
    name = shortened(item_name(item), _LONGEST_NAME)
    what = name if is_consignment(item) or isinstance(item, UnitItem) else f"{count:,} × {name}"
    return what + (f" ({care})" if (care := handling(item)) else "")


def line_in_words(customer: Customer, item: Item, count: int) -> str:
    """As `goods_in_words`, but a unit is named as on its label."""
    if not isinstance(item, UnitItem):
        return goods_in_words(item, count)
    return unit_name_and_id(customer, item) + (f" ({care})" if (care := handling(item)) else "")
