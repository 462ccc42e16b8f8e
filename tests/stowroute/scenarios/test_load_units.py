"""What-ifs on a day with pallets, cold goods and goods that are kept apart."""

from dataclasses import replace

import pytest

import solver
from solver.for_app import USUAL_UNITS
from stowroute.actions.products import listed_in
from stowroute.batches import cases
from stowroute.common.errors import InputError
from stowroute.common.result import Result, Settings
from stowroute.common.units import METRIC
from stowroute.reading.choices import Choices
from stowroute.scenarios.differences import input_differences
from stowroute.scenarios.fair_comparison import WhatIf, only_orders_differ, solve_fairly
from stowroute.scenarios.order_sheets import OrderSheets
from stowroute.scenarios.what_if import require_lockable, with_load_unit, with_orders
from stowroute.views.plans.brief import what_if_in_words
from tests.solver.days import solved
from tests.stowroute.reading.sheets import read

FLEET = """vehicle,count,length,width,height,payload,has,cost_per_km
Cold,2,420,200,200,3000,reefer,1
Dry van,3,420,200,200,3000,,0.5"""
PRODUCTS = """sku,length,width,height,diameter,weight,temperature,group,apart_from,hazard class
MILK,42,34,30,,17,chilled,food,,
COLA,40,27,12,,9,ambient,food,,
READY,120,80,100,,300,ambient,,,
DRUM,,,60,40,50,ambient,solvent,food,3
KEG,,,53,40,60,ambient,,,
BLEACH,30,20,30,,10,ambient,,,5.1"""
ORDERS = """customer,x,y,sku,quantity,load unit
A,30,0,MILK,4,roll cage
A,30,0,COLA,30,roll cage
B,-30,0,COLA,40,roll cage
B,-30,0,READY,1,loose
C,0,30,DRUM,2,euro pallet
B,-30,0,KEG,2,loose"""
READING = read(ORDERS, fleet=FLEET, products=PRODUCTS, strict=False)
DAY = READING.problem
EURO_PALLET = USUAL_UNITS[0]


def sheets(is_listed=True, **more):
    return OrderSheets(DAY, METRIC, listed_in(READING).sound_ones() if is_listed else {}, **more)


def changed_by(own):
    assert not own.mistakes
    day = with_orders(DAY, list(own.customers.values()), own.load_units)
    return replace(day, fleet=own.equipped_fleet())


def late(own=None, **cells):
    rows = (own := own or sheets()).late_orders()
    rows.loc[0, list(cells)] = list(cells.values())
    own.apply_late_orders(rows)
    return own


def edited(row, **cells):
    rows = (own := sheets()).boxes()
    rows.loc[row, list(cells)] = list(cells.values())
    own.apply_boxes(rows)
    return own


def said(changed):
    return list(map(str, input_differences(DAY, changed, METRIC)))


@pytest.fixture(scope="module")
def base():
    return Result(DAY, solved(DAY, 200))


def test_everything_goes_loose_or_on_one_unit_as_a_single_change():
    loose, pallets = with_load_unit(DAY, None), with_load_unit(DAY, EURO_PALLET)
    assert solver.build_units(loose) == ()
    units = solver.build_units(pallets)
    assert {unit.load_unit for unit in units} == {"euro pallet"}
    assert {box.item for unit in units for box in unit.boxes} == {"MILK", "COLA", "DRUM", "KEG"}
    assert said(loose) == ["Load units from euro pallet, roll cage and loose to loose"]
    assert len(said(pallets)) == 1
    assert not only_orders_differ(DAY, loose)


@pytest.mark.parametrize("steady", [False, True])
def test_a_late_line_rebuilds_only_the_units_that_it_joins(base, steady):
    changed = changed_by(late(customer="A", item="COLA", quantity=5))
    asked = WhatIf(base=base, against="", changed=changed, settings=Settings(time_limit=0.4), steady=steady)
    outcome = solve_fairly(asked)
    assert solver.check(changed, outcome.plan) == solver.check(DAY, outcome.improved) == []
    (gone,) = set(base.plan.units) - set(outcome.plan.units)
    assert (gone.customer, gone.boxes[0].item) == ("A", "COLA")
    assert gone.id not in {unit.id for unit in outcome.plan.units}
    assert set(outcome.improved.units) == set(base.plan.units)
    (new,) = set(outcome.plan.units) - set(base.plan.units)
    assert {box.item for box in new.boxes} == {"COLA"}
    notice = f"Tell the warehouse: {new.id} must be picked; {gone.id} is no longer part of the plan."
    assert notice in what_if_in_words(Result(changed, outcome.plan, account=outcome.account), METRIC)


@pytest.mark.parametrize("customer", ["A", "B"])
def test_an_article_that_goes_loose_beside_units_does_so_in_a_late_order(customer):
    stop = changed_by(late(customer=customer, item="KEG")).customers_by_id[customer]
    assert (stop.items[-1].diameter, stop.load_unit_of(stop.items[-1])) == (400, "")


def test_a_truck_cannot_stay_loaded_if_its_goods_are_picked_again(base):
    require_lockable(base, changed_by(late(customer="D", x=1, y=1, item="COLA")), [0])
    with pytest.raises(InputError, match="would have to be picked again"):
        require_lockable(base, with_load_unit(DAY, None), [0])


@pytest.mark.parametrize("is_listed", [False, True])
def test_a_late_order_travels_as_its_article_does_even_with_other_sizes(is_listed):
    sizes = {"length": 40, "width": 30, "height": 20, "weight": 5}
    milk = changed_by(late(sheets(is_listed), customer="D", x=1, y=1, item="MILK", **sizes))
    (item,) = (stop := milk.customers_by_id["D"]).items
    assert (item.temperature, item.group, stop.load_unit_of(item)) == ("chilled", "food", "roll cage")
    assert said(milk) == ["D: order added (1 box, 5 kg, chilled, on roll cage)"]
    drums = changed_by(late(sheets(is_listed), customer="B", item="DRUM"))
    assert drums.customers_by_id["B"].items[-1].diameter == 400
    assert "B" in solved(drums, 200).split


def test_a_new_hazard_class_is_kept_apart_unless_the_firm_has_said_otherwise():
    def trips_to_c(**more):
        plan = solved(changed_by(late(sheets(**more), customer="D", x=0, y=31, item="BLEACH")), 200)
        return [set(trip.customers) for trip in plan.trucks if "C" in trip.customers]

    assert trips_to_c() == [{"C"}]
    assert trips_to_c(answers=Choices(word={"3+5.1": "together"})) == [{"C", "D"}]


def test_a_late_order_may_name_one_of_the_firms_units():
    skid = replace(EURO_PALLET, name="Skid")
    day = changed_by(late(sheets(load_units=[skid]), customer="B", item="MILK", load_unit="skid"))
    assert "Skid" in {unit.load_unit for unit in solver.build_units(day)}
    assert changed_by(sheets(load_units=[skid])) == DAY
    told = sheets(answers=Choices(word={"load_unit:dolly": "roll cage"}))
    dolly = changed_by(late(told, customer="C", item="MILK", load_unit="Dolly"))
    assert dolly.customers_by_id["C"].items[-1].load_unit == "roll cage"
    assert "no load unit" in late(customer="B", item="MILK", load_unit="Skid").mistakes[0]


def test_the_need_for_a_cold_truck_comes_and_goes_with_the_cold_line():
    assert changed_by(edited(0, quantity=0)).customers_by_id["A"].needs == ()
    cold = changed_by(edited(2, temperature="chilled"))
    assert cold.customers_by_id["B"].needs == ("refrigerated",)
    assert "B, COLA: temperature from ambient to chilled" in said(cold)


def test_an_emptied_load_unit_means_loose():
    assert said(changed_by(edited(2, load_unit=None))) == ["B, COLA: load unit from roll cage to loose"]


def test_round_goods_are_resized_by_their_diameter():
    assert changed_by(edited(5, diameter=50)).customers_by_id["C"].items[0].length == 500
    assert "it is round" in edited(5, length=50).mistakes[0]
    pipe = changed_by(late(customer="C", item="Pipe", diameter=10, length=300, weight=9))
    assert pipe.customers_by_id["C"].items[-1].lies


def test_other_sizes_of_truck_keep_the_share_of_each_compartment(base):
    parts = solver.Compartment(temperature="chilled", length=4000), solver.Compartment(temperature="ambient")
    day = replace(DAY, fleet=(replace(DAY.fleet[0], length=8000, compartments=parts),))
    trucks = [case.problem.fleet[0] for case in cases.cases_for("truck-type", day, base.plan)]
    assert len({truck.length for truck in trucks}) > 2
    assert all(truck.compartments[0].length == truck.length // 2 for truck in trucks)
