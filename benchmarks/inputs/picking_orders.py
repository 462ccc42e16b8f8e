"""Seeded orders of cases for pallets and roll cages."""

from __future__ import annotations

import random
from dataclasses import replace

from solver import Customer, Item, Problem, Site, Temperature, Vehicle


def catalogue(draw: random.Random, size: int) -> list[Item]:
    """Cases of the sizes and densities that a wholesaler stocks."""
    items = []
    for number in range(size):
        length = draw.choice([draw.randint(24, 40), draw.randint(36, 40), draw.randint(48, 60)])
        width, height = draw.randint(16, min(length, 30)), draw.randint(12, 32)
        weight = round(length * width * height / 1000 * draw.uniform(0.1, 0.6), 1)
        item = Item(id=f"A{number}", length=10 * length, width=10 * width, height=10 * height, weight=weight)
        items.append(item)
    return items


def picking_day(seed: int, orders: int = 60, lines: int = 5, cases: int = 50) -> Problem:
    """Each order has that many cases in that many lines. A sixth of the articles are chilled."""
    draw, customers = random.Random(seed), []
    stock = catalogue(draw, 200)
    stock[::6] = [replace(item, temperature=Temperature.CHILLED) for item in stock[::6]]
    for number in range(orders):
        cuts = [0, *sorted(draw.sample(range(1, cases), lines - 1)), cases]
        items = (
            item.with_quantity(cuts[n + 1] - cuts[n]) for n, item in enumerate(draw.sample(stock, lines))
        )
        x, y, unit = draw.uniform(-30, 30), draw.uniform(-30, 30), ("euro pallet", "roll cage")[number % 2]
        customers.append(Customer(id=f"C{number}", x=x, y=y, items=tuple(items), load_unit=unit))
    lorry = Vehicle(name="Lorry", length=8200, width=2450, height=2300, payload=9500)
    van = Vehicle(name="Van", length=3400, width=1750, height=1850, payload=1100, door_height=1760)
    return Problem(depot=Site(id="depot", x=0, y=0), customers=tuple(customers), fleet=(lorry, van))
