"""A van of mixed parcels for eight stops, made to fill a given share of it."""

from __future__ import annotations

import math
import random

from solver import Customer, Item, Problem, Site, Vehicle
from stowroute.common.rules import USUAL_RULES

_VAN = Vehicle(name="Van", length=4200, width=2050, height=2100, payload=2500, count=1)
_PARCELS, _STOPS = 120, 8


def parcel_day(fill: float, seed: int) -> Problem:
    """No two parcels are alike. Each may turn on its base, and one in ten is fragile."""
    draw = random.Random(seed)
    shapes = [(draw.uniform(30, 80), draw.uniform(25, 60), draw.uniform(20, 60)) for _ in range(_PARCELS)]
    scale = (fill * _VAN.volume / sum(map(math.prod, shapes))) ** (1 / 3)
    items = []
    for number, shape in enumerate(shapes):
        length, width, height = (10 * round(side * scale / 10) for side in shape)
        weight = round(length * width * height / 1e9 * draw.uniform(60, 140), 1)
        sizes = {"length": length, "width": width, "height": height}
        items.append(Item(id=f"P{number}", weight=weight, fragile=draw.random() < 0.1, **sizes))
    customers = tuple(
        Customer(id=f"C{n}", x=draw.uniform(-20, 20), y=draw.uniform(-20, 20), items=tuple(items[n::_STOPS]))
        for n in range(_STOPS)
    )
    return Problem(depot=Site(id="depot", x=0, y=0), customers=customers, fleet=(_VAN,), rules=USUAL_RULES)
