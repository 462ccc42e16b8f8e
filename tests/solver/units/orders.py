"""Small orders for pallets and cages, and their checked units."""

import random

import solver
from solver import Item, LoadUnit, Plan, Rotation, Rules, Temperature, Unserved
from tests.solver.days import customer, day, truck

SKID = LoadUnit(
    name="skid", length=1200, width=800, deck_height=150, max_height=1750, tare=20, max_weight=800
)
CAGE = LoadUnit(name="cage", length=800, width=700, deck_height=180, max_height=1750, tare=35, walls=True)
LORRY = truck(8000, 2450, 2400, name="lorry")


def carton(id="carton", size=(600, 400, 400), quantity=1, weight=10, **rest):
    return Item(
        id=id, length=size[0], width=size[1], height=size[2], quantity=quantity, weight=weight, **rest
    )


def order(*items, fleet=(LORRY,), kind=SKID, **rest):
    return day([customer("A", items=items, load_unit=kind.name)], *fleet, load_units=[kind], **rest)


def faults(problem, units):
    waiting = tuple(Unserved(customer=each.id, reason="") for each in problem.customers)
    return solver.check(problem, Plan(trucks=(), unserved=waiting, units=tuple(units)))


def built(problem, keep=()):
    units = solver.build_units(problem, keep=keep)
    assert faults(problem, units) == []
    return units


def sizes(units):
    return [len(unit.boxes) for unit in units]


def top(unit):
    return max(box.z + box.height for box in unit.boxes)


def mixed_orders(seed):
    """Two orders whose lines have every limit that a line can have."""
    draw = random.Random(seed)

    def line(number):
        return carton(
            f"item {number}",
            (
                draw.randint(200, 700),
                draw.randint(150, 450),
                draw.choice([150, 200, 300, draw.randint(100, 700)]),
            ),
            quantity=draw.choice([1, 2, 5, 14]),
            weight=draw.choice([0, 2, 9, 20, 60]),
            fragile=draw.random() < 0.15,
            stackable=draw.random() < 0.9,
            floor_only=draw.random() < 0.07,
            rotation=draw.choice(list(Rotation)),
            max_load=draw.choice([None, None, None, 0, 25, 200]),
            max_layers=draw.choice([None] * 5 + [1, 3]),
            temperature=draw.choice([Temperature.AMBIENT] * 5 + [Temperature.CHILLED]),
            apart_from=["item 0"] if number and draw.random() < 0.1 else [],
        )

    customers = [
        customer(kind.name, items=[line(n) for n in range(draw.randint(1, 6))], load_unit=kind.name)
        for kind in (SKID, CAGE)
    ]
    rules = Rules(
        min_support=draw.choice([0.6, 0.75, 1]), lift_weight=draw.choice([None, 25]), lift_height=900
    )
    return day(customers, LORRY, load_units=[SKID, CAGE], rules=rules)
