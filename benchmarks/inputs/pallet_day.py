"""A seeded day of pallets from 40 to 1,300 kg, on 13.6 m trailers."""

from __future__ import annotations

import math
import random
from dataclasses import replace

from solver import Customer, Item, Problem, Site, Travel
from stowroute.common.rules import USUAL_RULES
from stowroute.reading.presets import PRESETS

_LIGHTEST, _HEAVIEST = 40, 1300  # kg
_KINDS = 12


def pallet_day(customers: int, seed: int) -> Problem:
    """Each customer takes up to ten pallets, of one or two of the day's kinds."""
    draw = random.Random(seed)
    weights = [_LIGHTEST, _HEAVIEST, *(draw.randint(_LIGHTEST, _HEAVIEST) for _ in range(_KINDS - 2))]
    kinds = [
        Item(
            id=f"Pallet of {weight} kg ({number})",
            length=1200,
            width=draw.choice((800, 800, 1000)),
            height=50 * math.ceil(draw.uniform(14, 36)),
            weight=weight,
            stackable=draw.random() < 0.8,
        )
        for number, weight in enumerate(weights, 1)
    ]
    orders = [
        Customer(
            id=f"C{number}",
            x=draw.uniform(-100, 100),
            y=draw.uniform(-100, 100),
            items=tuple(
                replace(kind, quantity=draw.randint(1, 5)) for kind in draw.sample(kinds, draw.randint(1, 2))
            ),
        )
        for number in range(1, customers + 1)
    ]
    return Problem(
        name=f"Pallet day {seed}",
        depot=Site(id="depot", x=0, y=0),
        customers=tuple(orders),
        fleet=(PRESETS["13.6 m trailer"],),
        rules=USUAL_RULES,
        travel=Travel(detour=1.3),
    )
