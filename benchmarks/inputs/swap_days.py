"""Seeded days with collections, doors and wheel arches."""

from __future__ import annotations

import random
from dataclasses import replace
from typing import Any

from solver import Customer, Item, Priority, Problem, Rotation, Rules, Site, Vehicle
from solver.model import ARCH_MEASURES
from stowroute.common.rules import USUAL_RULES
from stowroute.reading.presets import PRESETS

_APPLIANCES = (
    Item(id="washer", length=620, width=670, height=890, weight=74),
    Item(id="dryer", length=620, width=670, height=890, weight=43),
    Item(id="dishwasher", length=630, width=650, height=860, weight=46),
    Item(id="fridge", length=650, width=720, height=1880, weight=76, stackable=False),
    Item(id="oven", length=670, width=640, height=660, weight=35),
    Item(id="television", length=1520, width=180, height=940, weight=27, stackable=False),
)
_OTHER_GOODS = (
    Item(id="pallet", length=1200, width=800, height=1100, weight=310, stackable=False),
    Item(id="carton", length=580, width=390, height=410, weight=11, rotation=Rotation.ANY, max_layers=3),
    Item(id="glass", length=1100, width=40, height=900, weight=21, fragile=True),
    Item(id="rug", length=2000, width=260, height=260, weight=13, rotation=Rotation.ANY),
    Item(id="sofa", length=2100, width=900, height=800, weight=55, rotation=Rotation.SIDE, max_load=30),
    Item(id="safe", length=500, width=450, height=700, weight=190, floor_only=True, rotation=Rotation.FIXED),
)
_DOORS = ("rear", "rear", "rear", "left", "right", "left right", "rear left", "rear right", "rear left right")
_DEPOT = Site(id="depot", x=0, y=0)


def old(item: Item) -> Item:
    return replace(item, id=f"old {item.id}", collect=True)


def appliance_day(seed: int, *, swaps: bool = False, pickups: bool = False, stops: int = 100) -> Problem:
    """`swaps`: every second stop hands back a box like its first. `pickups`: every fifth only collects."""
    draw, customers = random.Random(seed), []
    for number in range(stops):
        items = draw.sample(_APPLIANCES, draw.choice((1, 1, 1, 2)))
        items = list(map(old, items)) if pickups and number % 5 == 0 else items
        if swaps and number % 2 == 1 and not items[0].collect:
            items.append(old(items[0]))
        x, y = draw.gauss(0, 14), draw.gauss(0, 14)
        customers.append(Customer(id=f"C{number}", x=x, y=y, items=tuple(items), service_minutes=15))
    truck = Vehicle(name="Box", length=4200, width=2050, height=2200, payload=1150, max_hours=9)
    return Problem(depot=_DEPOT, customers=tuple(customers), fleet=(truck,), rules=USUAL_RULES)


def mixed_day(seed: int) -> Problem:
    """Any mix of the features that a day can have."""
    draw = random.Random(seed)
    collecting, goods = draw.choice((0, 0.2, 0.5, 0.5, 1)), _APPLIANCES + _OTHER_GOODS * draw.randint(0, 1)
    customers = []
    for number in range(draw.randint(2, 18)):
        most = draw.choice((1, 1, 2, 4, 30 if number == 0 else 2))
        items = [
            replace(item, quantity=draw.randint(1, most)) for item in draw.sample(goods, draw.randint(1, 3))
        ]
        opens = draw.choice((0, 0, 0, 120, 240))
        customers.append(
            Customer(
                id=f"C{number}",
                x=draw.uniform(-25, 25),
                y=draw.uniform(-25, 25),
                items=tuple(old(item) if draw.random() < collecting else item for item in items),
                window_start=opens,
                window_end=opens + (180 if opens else 900),
                service_minutes=10,
                priority=draw.choice(list(Priority)) if seed % 5 == 0 else Priority.NORMAL,
            )
        )
    rules = draw.choice(
        (USUAL_RULES, USUAL_RULES, Rules(), replace(USUAL_RULES, lifo=False), Rules(manual_lifo=True))
    )
    fleet = tuple(_truck(draw, f"T{number}") for number in range(draw.randint(1, 2)))
    return Problem(depot=_DEPOT, customers=tuple(customers), fleet=fleet, rules=rules)


def _truck(draw: random.Random, name: str) -> Vehicle:
    truck = PRESETS[draw.choice(("Van", "Van", "7.5 t box"))]
    body: dict[str, Any] = {"doors": draw.choice(_DOORS).split()}
    body |= dict.fromkeys(("door_width", "door_height", *ARCH_MEASURES))
    if draw.random() < 0.5:
        body |= {
            "door_width": truck.width - draw.randint(0, 400),
            "door_height": truck.height - draw.randint(0, 200),
        }
    if draw.random() < 0.5:
        body |= {
            "arch_start": draw.randint(0, truck.length - 900),
            "arch_length": 900,
            "arch_height": draw.choice((260, 380, 410)),
            "width_between_arches": truck.width - draw.randint(300, 600),
        }
    if draw.random() < 0.3:
        body |= {
            "max_trips": 3,
            "reload_minutes": 20,
            "break_minutes": 30,
            "break_start": 200,
            "break_end": 330,
        }
    return replace(truck, name=name, count=draw.choice((None, None, 2)), returns=draw.random() < 0.9, **body)
