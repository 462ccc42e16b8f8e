"""Plans with pallets, cages, compartments, containers and round goods, placed by hand."""

from dataclasses import replace
from itertools import product

from solver import (
    Box,
    Compartment,
    Customer,
    Item,
    Plan,
    Problem,
    Site,
    Temperature,
    Unit,
    Vehicle,
    build_truck,
    with_units,
)
from stowroute.common.result import Result

LAGER = Item(id="LAG", description="Lager", length=400, width=260, height=240, weight=10, order_id="SO-1")
WINE = Item(id="WIN", description="Wine", length=400, width=260, height=300, weight=8, order_id="SO-2")
MILK = Item(id="MILK", length=400, width=300, height=300, weight=12, temperature=Temperature.CHILLED)
ICE = Item(id="ICE", length=600, width=500, height=500, weight=20, temperature=Temperature.FROZEN)
DRUM = Item(id="drum", diameter=580, height=880, weight=185, quantity=2)
PIPE = Item(id="pipe", diameter=300, length=2000, weight=160)
REEFER = Vehicle(
    name="Reefer",
    length=6000,
    width=2450,
    height=2200,
    payload=5000,
    compartments=tuple(Compartment(temperature=each) for each in reversed(Temperature)),
)
CONTAINER = Vehicle(name="20 ft", length=5900, width=2350, height=2390, payload=28000, container=True)


def placed(customer, item, x, y, z=0, *, turned=False):
    length, width = (item.width, item.length) if turned else (item.length, item.width)
    return Box(customer=customer, item=item.id, x=x, y=y, z=z, length=length, width=width, height=item.height)


def layer(customer, item, z, deep, across):
    places = product(range(deep), range(across))
    return [placed(customer, item, item.length * x, item.width * y, z) for x, y in places]


def wholesale(wine="Wine"):
    """The pub gets a cage of milk and a loose box of ice. The shop gets two pallets, one of them turned."""
    drinks = replace(LAGER, quantity=27), replace(WINE, quantity=4, description=wine)
    cold = replace(MILK, quantity=12), replace(ICE, load_unit="loose")
    problem = Problem(
        depot=Site(id="depot", x=0, y=0),
        customers=(
            Customer(id="P", name="Pub", x=1, y=2, items=cold, load_unit="roll cage"),
            Customer(id="S", name="Shop", x=3, y=0, items=drinks, load_unit="euro pallet"),
        ),
        fleet=(REEFER,),
    )
    milk = [box for z in (0, 300, 600) for box in layer("P", MILK, z, 2, 2)]
    lager = [box for z in (0, 240) for box in layer("S", LAGER, z, 3, 3)]
    units = (
        Unit(id="P-1", customer="P", load_unit="roll cage", boxes=tuple(milk)),
        Unit(id="S-1", customer="S", load_unit="euro pallet", boxes=tuple(lager)),
        Unit(
            id="S-2", customer="S", load_unit="euro pallet", boxes=(*lager[:9], *layer("S", WINE, 240, 2, 2))
        ),
    )
    loaded = with_units(problem, units)
    pub, shop = (customer.items_by_id for customer in loaded.customers)
    boxes = [
        placed("P", pub["ICE"], 0, 0),
        placed("P", pub["P-1"], 600, 0),
        placed("S", shop["S-1"], 1400, 1250),
        placed("S", shop["S-2"], 1400, 0, turned=True),
    ]
    return Result(problem, Plan(trucks=(build_truck(loaded, "Reefer", ["P", "S"], boxes),), units=units))


def drums():
    """In a container, with a gap at either end."""
    problem = Problem.for_loading({"": (DRUM, PIPE)}, [CONTAINER])
    boxes = [placed("", DRUM, 2000, 0), placed("", DRUM, 2000, 580), placed("", PIPE, 2600, 200, turned=True)]
    return Result(problem, Plan(trucks=(build_truck(problem, "20 ft", [], boxes),), lower_bound=1))


def trailer():
    """33 pallets of 60 cases."""
    case = replace(LAGER, length=300, quantity=33 * 60)
    problem = Problem.for_loading(
        {"S": [replace(case, load_unit="euro pallet")]},
        [Vehicle(name="Trailer", length=13600, width=2450, height=2700)],
    )
    cases = tuple(box for z in range(0, 1200, 240) for box in layer("S", case, z, 4, 3))
    units = tuple(Unit(id=f"S-{n}", customer="S", load_unit="euro pallet", boxes=cases) for n in range(33))
    loaded = with_units(problem, units)
    places = product(range(0, 13200, 1200), range(0, 2400, 800))
    boxes = [placed("S", item, *at) for item, at in zip(loaded.customers[0].items, places, strict=True)]
    return Result(problem, Plan(trucks=(build_truck(loaded, "Trailer", [], boxes),), units=units))
