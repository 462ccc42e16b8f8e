"""A late order needs of its truck what the same line would need in the day's files."""

from dataclasses import replace

import pytest

import solver
from stowroute.actions.products import listed_in
from stowroute.common.units import METRIC
from stowroute.scenarios.order_sheets import OrderSheets
from stowroute.scenarios.what_if import with_orders
from tests.stowroute.reading.sheets import read

FLEET = """vehicle,count,length,width,height,has,cost_per_km
Cold,1,420,200,200,reefer; liftgate,1
Dry van,1,420,200,200,,0.5"""
PRODUCTS = """sku,length,width,height,weight,temperature,Tail lift
MILK,42,34,30,17,chilled,no
COLA,40,27,12,9,ambient,no
KEG,40,40,60,60,ambient,yes"""
ORDERS = "customer,x,y,sku,quantity,needs\nA,30,0,{},4,\nB,-30,0,COLA,4,{}"


def late(cells, *, first="MILK", needs="", is_listed=True):
    reading = read(ORDERS.format(first, needs), fleet=FLEET, products=PRODUCTS, strict=False)
    sheets = OrderSheets(reading.problem, METRIC, listed_in(reading).sound_ones() if is_listed else {})
    rows = sheets.late_orders()
    rows.loc[0, list(cells)] = list(cells.values())
    sheets.apply_late_orders(rows)
    assert not sheets.mistakes
    return replace(
        with_orders(reading.problem, list(sheets.customers.values())), fleet=sheets.equipped_fleet()
    )


@pytest.mark.parametrize(
    ("article", "day"),
    [("MILK", {}), ("MILK", {"first": "COLA"}), ("MILK", {"is_listed": False}), ("KEG", {})],
)
def test_a_new_customer_goes_on_the_truck_that_its_product_needs(article, day):
    problem = late({"customer": "C", "x": -31, "y": 0, "item": article}, **day)
    plan = solver.solve(problem, max_iterations=200, threads=1)
    assert [trip.vehicle for trip in plan.trucks if "C" in trip.customers] == ["Cold"]


def test_an_added_line_adds_to_the_needs_of_its_stop():
    problem = late({"customer": "B", "item": "MILK", "needs": "crane"}, needs="liftgate")
    assert problem.customers_by_id["B"].needs == ("liftgate", "crane", "refrigerated")


def test_goods_that_need_nothing_change_no_truck():
    problem = late({"customer": "C", "x": -31, "y": 0, "item": "COLA"}, first="COLA")
    assert (problem.customers_by_id["C"].needs, problem.fleet[0].has) == ((), ("reefer", "liftgate"))
