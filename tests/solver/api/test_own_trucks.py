"""The firm's own routes get the trucks with which they break the fewest rules."""

from dataclasses import replace

import pytest

import solver
from tests.solver.days import customer, day, item, truck

BULKY = item(50, 50, 50, id="bulky")  # its route is given a truck first
SCARCE = [
    ({"compartments": ["frozen", "ambient"]}, {"items": [item(temperature="frozen")]}),
    ({"has": ["tail lift"]}, {"needs": ["tail lift"]}),
    ({"length": 200}, {"items": [item(150, 10, 10)]}),
    ({"payload": 900}, {"items": [item(weight=800)]}),
    ({"length": 120}, {"items": [item(60, 60, 60, quantity=2)]}),  # only the packer can tell
]


def trucks_of(problem):
    own = solver.adopt_routes(problem, time_limit=1).own_plan
    assert own.violations == own.not_loaded == ()
    return {name: trip.vehicle for name, trip in zip(own.routes, own.trips, strict=True)}


@pytest.mark.parametrize(("has", "needs"), SCARCE)
def test_a_scarce_truck_goes_to_the_route_that_needs_it(has, needs):
    plain = truck(name="plain", payload=500, count=1, fixed_cost=9)
    orders = [
        customer("A", items=[replace(BULKY, quantity=4)], route="1"),
        customer("B", route="2", **needs),
    ]
    special = replace(plain, name="special", fixed_cost=0, **has)
    assert trucks_of(day(orders, special, plain)) == {"1": "plain", "2": "special"}


def test_trucks_are_passed_along_a_chain_of_routes():
    kit = {"both": ["crane", "lift"], "lift": ["lift"], "plain": []}
    fleet = [truck(name=name, has=has, count=1, fixed_cost=n) for n, (name, has) in enumerate(kit.items())]
    orders = [
        customer(name, items=[replace(BULKY, quantity=3 - n)], route=name, needs=needs)
        for n, (name, needs) in enumerate({"A": [], "B": ["lift"], "C": ["crane"]}.items())
    ]
    assert trucks_of(day(orders, *fleet)) == {"A": "plain", "B": "lift", "C": "both"}


def test_the_only_suitable_truck_makes_a_second_trip():
    orders = [customer(name, route=name, needs=["crane"]) for name in "AB"]
    fleet = truck(name="crane", has=["crane"], count=1, max_trips=2), truck(name="plain", count=1)
    assert trucks_of(day(orders, *fleet)) == {"A": "crane", "B": "crane"}
