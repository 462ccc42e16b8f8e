"""Weight, volume and the other capacities: what a route must keep to before any box is placed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from solver.common.estimated_room import METRES_PER_PALLET, PALLET
from solver.compiled.portable import portable
from solver.evaluation.compartments import CompartmentGroup, compartment_groups, lacks_compartment
from solver.model import CUBIC_METRE, Item, Rules, Vehicle

WEIGHT_TOLERANCE = 1e-7  # stricter than the checker, so that rounding never sets the two at odds
SHARE_TOLERANCE = 1e-10
_LOADING_METRE_WIDTH = 2400  # mm

# Of a run of stops, in weight or volume: what they hand over, and the most of theirs that is ever aboard.
Aboard = tuple[float, float]
NOTHING = 0.0, 0.0


class Measures(NamedTuple):
    """What goods take or a truck holds besides weight, or the one as shares of the other."""

    volume: float  # mm³
    pallets: float
    loading_metres: float
    units: float


@portable
def with_stop(aboard: Aboard, delivered: float, collected: float) -> Aboard:
    """With one more stop at the end."""
    return aboard[0] + collected, max(aboard[1] + delivered, aboard[0] + collected)


def amounts_of(items: Sequence[Item], figure: str) -> tuple[float, float]:
    """The "weight" or the "volume" that is delivered, and that which is collected."""
    amounts = [0.0, 0.0]
    for item in items:
        amounts[item.collect] += getattr(item, figure) * item.quantity
    return amounts[0], amounts[1]


def peak_of(stops: Iterable[Sequence[Item]], figure: str) -> float:
    aboard = NOTHING
    for items in stops:
        aboard = with_stop(aboard, *amounts_of(items, figure))
    return aboard[1]


@portable
def is_within_payload(weight: float, payload: float) -> bool:
    return weight <= payload + WEIGHT_TOLERANCE


@portable
def is_within_share(share: float) -> bool:
    return share <= 1 + SHARE_TOLERANCE


@portable
def has_capacity(weight: float, payload: float, volume: float, space: float) -> bool:
    return is_within_payload(weight, payload) and volume <= space


def measures_of(item: Item) -> Measures:
    """Of the whole line; 0 for what is not known."""
    return Measures(item.volume * item.quantity, item.pallets, item.loading_metres, item.quantity)


@lru_cache(maxsize=4096)
def capacities_of(vehicle: Vehicle, rules: Rules, placed: bool) -> Measures:
    """For boxes that are `placed`, or for goods that are only counted; infinite where there is no limit.

    What a truck does not state follows from its sizes. Placed boxes need no such estimate.
    """
    volume = round(vehicle.max_volume * CUBIC_METRE) if vehicle.max_volume else math.inf
    pallets, metres = vehicle.max_pallets or math.inf, vehicle.max_loading_metres or math.inf
    if placed:
        volume = min(volume, vehicle.volume)
    elif vehicle.is_measured:
        volume = volume if vehicle.max_volume else rules.usable * vehicle.volume
        pallets = vehicle.max_pallets or _pallet_places(vehicle)
        floor = vehicle.length / 1000 * min(1.0, vehicle.width / _LOADING_METRE_WIDTH)
        metres = vehicle.max_loading_metres or floor
    else:
        pallets, metres = (
            vehicle.max_pallets or metres / METRES_PER_PALLET,
            vehicle.max_loading_metres or pallets * METRES_PER_PALLET,
        )
    return Measures(volume, pallets, metres, vehicle.max_units or math.inf)


def _pallet_places(vehicle: Vehicle) -> int:
    """The best mix of rows with the pallets' short or long sides to the door."""
    (long, short), width = PALLET, vehicle.width_between_arches or vehicle.width
    return max(
        rows * (width // short) + (vehicle.length - rows * long) // short * (width // long)
        for rows in range(vehicle.length // long + 1)
    )


def shares_of(item: Item, vehicle: Vehicle, rules: Rules) -> Measures:
    """How much of each capacity the line takes.

    Volume, pallets and loading metres all measure the one space. So goods that are only counted take, of
    each that is not known, the share that they take of another.
    """
    placed = vehicle.places(item)
    volume, pallets, metres, units = (
        amount and (amount / most if most else math.inf)
        for amount, most in zip(measures_of(item), capacities_of(vehicle, rules, placed), strict=True)
    )
    if placed:
        return Measures(volume, pallets, metres, units)
    return Measures(
        volume or pallets or metres, pallets or metres or volume, metres or pallets or volume, units
    )


def space_share(item: Item, vehicle: Vehicle, rules: Rules) -> float:
    """How much of the truck's length the line takes. Its pieces count only if nothing else does."""
    if vehicle.places(item):
        fills_column = item.floor_only and item.max_layers == 1 and rules.support
        height = vehicle.height if fills_column else item.height
        return item.quantity * item.length * item.width * height / vehicle.volume
    *space, units = shares_of(item, vehicle, rules)
    return max(space) or units


def all_shares_of(item: Item, vehicle: Vehicle, rules: Rules) -> tuple[float, ...]:
    """Those of `shares_of`, and then one for each group of compartments."""
    shares = shares_of(item, vehicle, rules)
    if not vehicle.compartments:
        return shares
    taken = space_share(item, vehicle, rules)
    return *shares, *(
        taken / each.share if each.must_hold(item) else 0.0 for each in compartment_groups(vehicle)
    )


def capacity_count(vehicle: Vehicle) -> int:
    return len(Measures._fields) + (len(compartment_groups(vehicle)) if vehicle.compartments else 0)


def shares_by_direction(items: Iterable[Item], vehicle: Vehicle, rules: Rules) -> list[list[float]]:
    """For each capacity, the share that one stop's deliveries take, and that of its collections."""
    totals = [[0.0, 0.0] for _ in range(capacity_count(vehicle))]
    for item in items:
        for total, share in zip(totals, all_shares_of(item, vehicle, rules), strict=True):
            total[item.collect] += share
    return totals


def peak_shares(stops: Iterable[Sequence[Item]], vehicle: Vehicle, rules: Rules) -> tuple[float, ...]:
    """The most of each capacity that is taken on any leg."""
    aboard = [NOTHING] * capacity_count(vehicle)
    for items in stops:
        shares = shares_by_direction(items, vehicle, rules)
        aboard = [with_stop(so_far, *each) for so_far, each in zip(aboard, shares, strict=True)]
    return tuple(peak for _, peak in aboard)


def states_capacities(vehicle: Vehicle) -> bool:
    """A compartment's fixed length is one, too."""
    stated = vehicle.max_volume or vehicle.max_pallets or vehicle.max_loading_metres or vehicle.max_units
    return bool(stated or (vehicle.compartments and any(part.length for part in vehicle.compartments)))


def is_within_capacities(
    stops: Sequence[Sequence[Item]], vehicle: Vehicle, rules: Rules, payload: float
) -> bool:
    if not is_within_payload(peak_of(stops, "weight"), payload):
        return False
    if vehicle.compartments and any(lacks_compartment(vehicle, item) for items in stops for item in items):
        return False
    if not states_capacities(vehicle) and all(vehicle.places(item) for items in stops for item in items):
        return peak_of(stops, "volume") <= vehicle.volume  # the same verdict, sooner
    return is_within_share(max(peak_shares(stops, vehicle, rules)))


def fullest_capacity(
    stops: Sequence[Sequence[Item]], vehicle: Vehicle, rules: Rules
) -> tuple[str, float, float]:
    """The name of the capacity that these stops fill most, how much the truck holds, and the share taken.

    Only a capacity in which some of the goods are stated is named. The name is empty if there is none.
    """
    items = [item for each in stops for item in each]
    limits = capacities_of(vehicle, rules, all(map(vehicle.places, items)))
    stated = [any(amounts) for amounts in zip(*map(measures_of, items), strict=True)]
    named = zip(Measures._fields, limits, peak_shares(stops, vehicle, rules), stated, strict=False)
    return max(
        ((name, limit, share) for name, limit, share, is_stated in named if is_stated and limit < math.inf),
        key=lambda capacity: capacity[2],
        default=("", math.inf, 0.0),
    )


def overfull_compartments(
    stops: Sequence[Sequence[Item]], vehicle: Vehicle, rules: Rules
) -> tuple[CompartmentGroup, float] | None:
    """The smallest group of them that these stops overfill, and the share taken."""
    shares = peak_shares(stops, vehicle, rules)[len(Measures._fields) :]
    taken = zip(compartment_groups(vehicle), shares, strict=True)
    return next(((group, share) for group, share in taken if not is_within_share(share)), None)


def most_pieces(item: Item, vehicle: Vehicle, rules: Rules, payload: float, taken: Sequence[float]) -> int:
    """Of this line, within the `payload` and beside the shares that are `taken`."""
    room = [(payload + WEIGHT_TOLERANCE / 2, item.weight * item.quantity)]
    shares = all_shares_of(item, vehicle, rules)
    room += [(1 + SHARE_TOLERANCE / 2 - used, share) for used, share in zip(taken, shares, strict=True)]
    return max(
        0, int(min(min(1.0, left / needed) if needed else 1.0 for left, needed in room) * item.quantity)
    )
