"""Seeded days that mix load units, temperatures, goods kept apart, round goods and containers."""

from __future__ import annotations

import random
from dataclasses import replace

from solver import Compartment, Customer, Item, LoadUnit, Problem, Site, Temperature, Vehicle
from stowroute.common.rules import USUAL_RULES

_OWN_UNITS = (
    LoadUnit(
        name="half pallet",
        length=800,
        width=600,
        deck_height=140,
        max_height=1100,
        tare=10,
        max_weight=400,
        stackable=True,
    ),
    LoadUnit(
        name="stillage",
        length=1200,
        width=1000,
        deck_height=150,
        max_height=1000,
        tare=60,
        max_weight=900,
        walls=True,
        stackable=True,
    ),
)
_UNIT_NAMES = ("", "euro pallet", "pallet", "US pallet", "roll cage", "roll cage", "half pallet", "stillage")
_GROUPS = ("food", "solvent", "oxidiser")


def goods_day(seed: int) -> Problem:
    """Each day has only some of the features, so that they meet in many combinations."""
    draw = random.Random(seed)
    temperatures = draw.choice([["ambient"], ["ambient", "chilled"], ["ambient", "chilled", "frozen"]])
    has_groups, collects = draw.random() < 0.4, draw.random() < 0.5
    articles = [_article(draw, f"A{n}", temperatures, has_groups) for n in range(draw.randint(4, 12))]
    customers = []
    for number in range(draw.randint(4, 14)):
        lines = [
            article.with_quantity(draw.randint(1, 2 if article.volume > 2e8 or article.lies else 24))
            for article in draw.sample(articles, draw.randint(1, 4))
        ]
        if collects and draw.random() < 0.4:
            unit = draw.choice(["", "", "roll cage"])
            empties = Item(id="Empties", diameter=400, height=530, weight=12, collect=True, load_unit=unit)
            lines.append(empties.with_quantity(draw.randint(1, 5)))
        x, y, unit = draw.uniform(-40, 40), draw.uniform(-40, 40), draw.choice(_UNIT_NAMES)
        customers.append(
            Customer(id=f"C{number}", x=x, y=y, items=tuple(lines), service_minutes=10, load_unit=unit)
        )
    return Problem(
        depot=Site(id="depot", x=0, y=0),
        customers=tuple(customers),
        fleet=tuple(_truck(draw, f"T{n}", temperatures) for n in range(draw.randint(1, 3))),
        rules=replace(USUAL_RULES, manual_lifo=draw.random() < 0.15),
        load_units=_OWN_UNITS,
    )


def _article(draw: random.Random, name: str, temperatures: list[str], has_groups: bool) -> Item:
    shape = draw.random()
    if shape < 0.1:
        item = Item(
            id=name,
            diameter=draw.randint(300, 590),
            height=draw.randint(350, 880),
            weight=draw.randint(20, 180),
        )
    elif shape < 0.15:
        item = Item(
            id=name,
            diameter=draw.randint(100, 300),
            length=draw.randint(1500, 3000),
            weight=draw.randint(10, 90),
        )
    elif shape < 0.27:  # a ready pallet
        item = Item(
            id=name,
            length=1200,
            width=draw.choice([800, 1000]),
            height=draw.randint(700, 1600),
            weight=draw.randint(200, 1100),
            stackable=draw.random() < 0.5,
            load_unit="loose",
        )
    else:
        length, width, height = draw.randint(240, 600), draw.randint(160, 400), draw.randint(120, 400)
        weight = round(length * width * height / 1e6 * draw.uniform(0.05, 0.7), 1)
        item = Item(
            id=name,
            length=length,
            width=width,
            height=height,
            weight=weight,
            fragile=draw.random() < 0.15,
            max_layers=draw.choice([None] * 8 + [2, 4]),
        )
    group = draw.choice(_GROUPS) if has_groups and draw.random() < 0.5 else ""
    return replace(
        item,
        temperature=Temperature(draw.choice(["ambient", *temperatures])),
        group=group,
        apart_from=("Oxidiser", "food") if group == "solvent" else (),
    )


def _truck(draw: random.Random, name: str, temperatures: list[str]) -> Vehicle:
    if draw.random() < 0.2:
        truck = Vehicle(
            name=name,
            length=5898,
            width=2352,
            height=2393,
            door_width=2340,
            door_height=2280,
            payload=28_200,
            container=True,
        )
    else:
        length, width, height, payload = draw.choice(
            [(3400, 1750, 1850, 1300), (6100, 2400, 2200, 3500), (8200, 2450, 2300, 9500)]
        )
        doors = draw.choice([("rear",), ("rear",), ("rear", "left"), ("right",)])
        truck = Vehicle(name=name, length=length, width=width, height=height, payload=payload, doors=doors)
        if length < 4000 and draw.random() < 0.5:
            truck = replace(
                truck, arch_start=1900, arch_length=900, arch_height=350, width_between_arches=1350
            )
    if temperatures[1:] and not truck.container and draw.random() < 0.7:
        spaces = draw.sample(temperatures, draw.randint(2, len(temperatures)))
        first = draw.choice([None, None, truck.length // 3 // 100 * 100])
        lengths = [first] + [None] * (len(spaces) - 1)
        parts = (
            Compartment(temperature=Temperature(t), length=n) for t, n in zip(spaces, lengths, strict=True)
        )
        truck = replace(truck, compartments=tuple(parts))
    elif temperatures[1:] and draw.random() < 0.7:
        truck = replace(truck, has=("refrigerated", "freezer"))
    count, trips = draw.choice([(None, 1), (None, 1), (3, 2), (2, 3)])
    return replace(truck, count=count, max_trips=trips, reload_minutes=20, fixed_cost=truck.length / 100)
