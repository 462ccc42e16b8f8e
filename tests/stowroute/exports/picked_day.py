"""A day on pallets and cages, built by hand so that tests know every figure in it."""

from dataclasses import replace
from itertools import product

from solver import (
    Box,
    ByCarrier,
    Compartment,
    Customer,
    Item,
    LoadUnit,
    Plan,
    Problem,
    Site,
    Temperature,
    Unit,
    Unserved,
    Vehicle,
    build_truck,
    check,
    with_units,
)
from stowroute.common.result import Result

LAGER = Item(id="LAG", description="Lager 24x330ml", length=400, width=300, height=240, weight=14)
KEG = Item(id="KEG", description="Keg 30 l", diameter=350, height=400, weight=40)
MILK = Item(id="MILK", length=400, width=300, height=300, weight=12, temperature=Temperature.CHILLED)
SIGN = Item(id="sign", length=600, width=400, height=400, weight=9, load_unit="loose")
REEFER = Vehicle(
    name="Reefer",
    length=4000,
    width=2000,
    height=2000,
    payload=3000,
    compartments=(Compartment(temperature=Temperature.CHILLED), Compartment(temperature=Temperature.AMBIENT)),
)


def placed(customer, item, x, y, z=0):
    sizes = {"length": item.length, "width": item.width, "height": item.height}
    return Box(customer=customer, item=item.id, x=x, y=y, z=z, **sizes)


def _four(customer, item, z=0):
    return [placed(customer, item, x, y, z) for x, y in product((0, 400), (0, 350))]


def picked_day(kind="beer skid", article="Lager 24x330ml"):
    """The pub gets two cages and a sign, and returns a cage of kegs. The shop gets one unit of `kind`.

    The club's cage goes by carrier, and the farm's is unserved.
    """
    lager, empty = (
        replace(LAGER, description=article),
        replace(KEG, id="empty", collect=True, load_unit="roll cage"),
    )
    orders = {
        "Pub": (replace(KEG, quantity=4), replace(lager, quantity=4), replace(MILK, quantity=4), SIGN, empty),
        "Shop": (replace(lager, quantity=12, load_unit=kind),),
        "Club": (replace(MILK, quantity=4),),
        "Farm": (replace(MILK, quantity=4),),
    }
    customers = tuple(
        Customer(id=name[0], name=name, x=n, y=0, items=items, order_id=f"SO{n}", load_unit="roll cage")
        for n, (name, items) in enumerate(orders.items(), 1)
    )
    problem = Problem(
        depot=Site(id="depot", x=0, y=0),
        customers=(*customers[:2], replace(customers[2], carrier_cost=30), customers[3]),
        fleet=(REEFER,),
        load_units=(LoadUnit(name=kind, length=800, width=800, deck_height=150, max_height=1500, tare=20),),
    )
    cages = {
        "P-1": [*_four("P", KEG), *_four("P", lager, 400)],
        "P-2": _four("P", MILK),
        "P-3": [placed("P", empty, 0, 0)],
        "C-1": _four("C", MILK),
        "F-1": _four("F", MILK),
    }
    corners = product(range(3), (0, 400), (0, 300))
    staggered = [placed("S", lager, x, y + 50 * (layer % 2), 240 * layer) for layer, x, y in corners]
    units = (
        *(
            Unit(id=name, customer=name[0], load_unit="roll cage", boxes=tuple(b))
            for name, b in cages.items()
        ),
        Unit(id="S-1", customer="S", load_unit=kind, boxes=tuple(staggered)),
    )
    loaded = with_units(problem, units)
    places = {"P-2": (0, 0), "S-1": (800, 0), "P-1": (1600, 0), "sign": (1600, 700), "P-3": (0, 1300)}
    items = {item.id: (c.id, item) for c in loaded.customers for item in c.items}
    trip = build_truck(
        loaded, "Reefer", ["P", "S"], [placed(*items[name], *at) for name, at in places.items()]
    )
    plan = Plan(
        trucks=(trip,),
        units=units,
        by_carrier=(ByCarrier(customer="C", cost=30),),
        unserved=(Unserved(customer="F", reason="It is too far."),),
    )
    assert not (faults := check(problem, plan)), faults
    return Result(problem, plan)
