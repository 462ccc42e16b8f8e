"""Goods without sizes beside measured boxes: each stop's become blocks on the floor, as high as the truck.

A block stands for goods of unknown shape, so nothing rests on it and it rests on nothing.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solver.model import CUBIC_METRE, Item, Temperature

PALLET = 1200, 800  # mm: one pallet place
METRES_PER_PALLET = 0.4  # a loading metre is 2.4 m wide
_GUESSED_DENSITY = 250.0  # kg in a cubic metre, of goods known by their weight alone
_GUESSED_PIECE = 0.03  # m³, where nothing is known
_LARGEST_PIECE = 2.5  # m³
# For each metre that its mean side is beyond the first, a piece takes the second share more room.
_HANDY_SIDE, _GAPS_PER_METRE = 0.7, 0.6
_LARGEST_BLOCK = 4.0  # m³: a larger one could not be laid around wheel arches or other boxes


class Kind(NamedTuple):
    collect: bool
    on_pallets: bool
    temperature: Temperature  # the same for all collections, which may ride anywhere


def kind_of(item: Item) -> Kind:
    """One stop's unmeasured goods of one kind share their blocks."""
    temperature = Temperature.AMBIENT if item.collect else item.temperature
    return Kind(item.collect, bool(item.pallets or item.loading_metres), temperature)


def with_blocks(items: Sequence[Item]) -> Sequence[Item]:
    """One stop's items as the packer gets them: those without sizes joined into a line of blocks per kind."""
    if all(item.is_measured for item in items):
        return items
    return [*(item for item in items if item.is_measured), *blocks_of(items).values()]


def blocks_of(items: Iterable[Item]) -> dict[Kind, Item]:
    """Each is named after the first item that it stands for."""
    groups = defaultdict(list)
    for item in items:
        if not item.is_measured:
            groups[kind_of(item)].append(item)
    return {kind: _line_of(group, *kind) for kind, group in groups.items()}


def _line_of(items: Sequence[Item], collect: bool, on_pallets: bool, temperature: Temperature) -> Item:
    if on_pallets:
        volume, places = 0.0, sum(item.pallets or item.loading_metres / METRES_PER_PALLET for item in items)
        count = max(1, math.ceil(places - 1e-9))
    else:
        volume = sum(map(_room_for, items))
        count = math.ceil(volume / _LARGEST_BLOCK)
    return Item(
        id=items[0].id,
        quantity=count,
        weight=sum(item.weight * item.quantity for item in items) / count,
        piece_volume=volume / count,
        pallets=count * on_pallets,
        collect=collect,
        temperature=temperature,
        floor_only=True,
        max_layers=1,
    )


def _room_for(item: Item) -> float:
    """In m³. Large pieces leave larger gaps, but a volume beyond that of any furniture is of many pieces."""
    piece = item.volume / CUBIC_METRE
    gaps = _GAPS_PER_METRE * max(0.0, piece ** (1 / 3) - _HANDY_SIDE) if piece <= _LARGEST_PIECE else 0.0
    return item.quantity * (piece * (1 + gaps) or item.weight / _GUESSED_DENSITY or _GUESSED_PIECE)
