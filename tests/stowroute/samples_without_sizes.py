"""Planned days on which some goods or trucks have no sizes."""

from dataclasses import replace
from functools import cache

from solver import Axles, Item, Vehicle
from stowroute.common.result import Result
from tests.solver.days import SAFE, customer, day, solved
from tests.stowroute.samples import AWKWARD_NAMES

WASHER = Item(id="washer", length=600, width=600, height=850, weight=70, quantity=2)
AXLES = Axles(
    wheelbase=3660, front_axle_limit=1850, rear_axle_limit=2300, front_axle_empty=1300, rear_axle_empty=900
)
VAN = Vehicle(name="Van", length=4200, width=1750, height=1900, payload=1100, axles=AXLES)


def pallets(count, weight, **rest):
    return Item(**{"id": "Pallet", **rest}, quantity=count, pallets=count, weight=weight)


def _planned(orders, truck, **more):
    """The shops lie along one road, and their windows fix the order of the stops."""
    stops = [
        customer(
            f"S{n}",
            10 * n,
            n % 2,
            items,
            name=f"Shop {n}",
            window_start=420 + 60 * n,
            window_end=450 + 60 * n,
        )
        for n, items in enumerate(orders, 1)
    ]
    stops = [replace(stop, **more.get(stop.id, {})) for stop in stops]
    problem = day(stops, truck, rules=SAFE)
    return Result(problem, solved(problem, 300))


@cache
def on_pallets():
    """One trip, with a collection."""
    orders = [
        [pallets(4, 300)],
        [pallets(6, 200), pallets(9, 20, id="empties", collect=True)],
        [pallets(2, 500)],
    ]
    return _planned(
        orders, Vehicle(name="Rigid", max_pallets=15, payload=9000), S2={"name": AWKWARD_NAMES[0]}
    )


@cache
def mixed():
    """One trip with boxes and estimated room, in both directions."""
    orders = [
        [WASHER, Item(id="spares", piece_volume=0.25, quantity=2, weight=20)],
        [
            Item(id="bedding", piece_volume=2, weight=90, estimated=("volume", "weight")),
            Item(id="old sofa", piece_volume=1, weight=45, collect=True),
        ],
        [replace(WASHER, id="dryer", quantity=3, weight=40), pallets(2, 100)],
    ]
    return _planned(orders, VAN)


@cache
def boxes_in_a_truck_without_sizes():
    return _planned([[WASHER], [WASHER]], Vehicle(name="Van", max_volume=2))


@cache
def nothing_known():
    return _planned([[Item(id="Goods")]] * 3, Vehicle(name="Van", max_stops=2))


@cache
def by_weight():
    """In a truck that has sizes."""
    return _planned([[Item(id="Goods", weight=weight)] for weight in (600, 500, 600)], VAN)


@cache
def many_pieces():
    """A split order, a second trip, a carrier and an order that no truck takes."""
    orders = [
        [Item(id="leaflet", quantity=30_000, weight=0.01)],
        [Item(id="leaflet", quantity=70_000, weight=0.01)],
        [Item(id="Goods", piece_volume=3)],
        [Item(id="Goods", piece_volume=50)],
    ]
    truck = Vehicle(name="Van", max_units=50_000, max_volume=12, count=2, max_trips=2, fixed_cost=50)
    always = {"window_start": 0, "window_end": 1440}
    return _planned(orders, truck, S1=always, S2=always, S3={"carrier_cost": 1})


ALL = on_pallets, mixed, boxes_in_a_truck_without_sizes, nothing_known, by_weight, many_pieces
