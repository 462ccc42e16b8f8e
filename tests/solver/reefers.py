"""Trucks with compartments, and goods for them."""

import random

from solver import Axles, Compartment, Item, Rules, Temperature
from tests.solver.days import SAFE, customer, day, item, truck


def compartments(text):
    """From "frozen 3000; chilled", in millimetres."""
    words = (part.split() for part in text.split(";"))
    return tuple(
        Compartment(temperature=name, length=int(size[0]) if size else None) for name, *size in words
    )


def reefer(text="chilled; ambient", length=8200, **rest):
    return truck(length, 2450, 2300, **{"name": "reefer", "compartments": compartments(text), **rest})


def pallets(temperature="ambient", quantity=1, length=1200, width=1000, **rest):
    rest = {"id": temperature, "floor_only": True, "max_layers": 1, **rest}
    return item(length, width, 1500, temperature=temperature, quantity=quantity, **rest)


def walls(trip):
    return [(part.start, part.end) for part in trip.compartments]


LAYOUTS = (
    "chilled; ambient",
    "frozen; chilled; ambient",
    "frozen 2000; chilled; ambient",
    "ambient; chilled 2500",
    "ambient; chilled; ambient",
    "chilled; frozen 1700; ambient",
    "ambient 2500; chilled 2500; ambient 2500",
    "chilled",
)
BODIES = (
    {},
    {},
    {"doors": ("rear", "left")},
    {"doors": ("right",)},
    {"doors": ("left", "right")},
    {"arch_start": 4500, "arch_length": 1100, "arch_height": 300, "width_between_arches": 2050},
    {"door_width": 2000, "door_height": 2000},
)
AXLES = Axles(wheelbase=5200, front_axle_limit=2600, rear_axle_limit=6500, front_axle_to_body=900)


def random_reefer(draw, name="reefer"):
    axles = draw.choice([None, AXLES])
    return reefer(draw.choice(LAYOUTS), name=name, payload=7000, axles=axles, **draw.choice(BODIES))


def random_order(draw, temperatures, unmeasured=0.0):
    lines = []
    for number in range(draw.randint(1, 3)):
        rest = {"id": f"item {number}", "collect": draw.random() < 0.2}
        rest["temperature"] = draw.choice(list(Temperature) if rest["collect"] else temperatures)
        if draw.random() < unmeasured:
            amount = draw.choice([{"pallets": draw.randint(1, 3)}, {"piece_volume": draw.uniform(0.2, 1.5)}])
            lines.append(Item(weight=100, quantity=draw.randint(1, 3), **amount, **rest))
        elif draw.random() < 0.6:
            length, width = draw.choice([(1200, 800), (1200, 1000), (800, 700)])
            weight = draw.randint(100, 800)
            lines.append(
                pallets(quantity=draw.randint(1, 2), length=length, width=width, weight=weight, **rest)
            )
        else:
            sizes = (draw.randint(300, 800) for _ in range(3))
            lines.append(item(*sizes, weight=draw.randint(5, 40), quantity=draw.randint(1, 10), **rest))
    return lines


def random_cold_day(seed, size=5):
    draw = random.Random(seed)
    vehicle, unmeasured = random_reefer(draw), draw.choice([0.0, 0.0, 0.3, 1.0])
    temperatures = [part.temperature for part in vehicle.compartments]
    orders = [
        customer(
            f"C{n}",
            draw.uniform(-30, 30),
            draw.uniform(-30, 30),
            random_order(draw, temperatures, unmeasured),
        )
        for n in range(size)
    ]
    return day(orders, vehicle, rules=draw.choice([Rules(), SAFE, SAFE, Rules(lifo=False)]))
