import io
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from solver import Axles, Box, Plan, build_truck, check
from stowroute import exports
from stowroute.common.result import Result
from stowroute.common.rules import USUAL_RULES
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.reading.presets import PRESETS
from stowroute.reading.purposes import FOR_ROUTES
from stowroute.ui.trucks.records import read_records, record_of, without_outdated_figures
from stowroute.views.loads import axles
from stowroute.views.loads.colouring import BY_STRENGTH, BY_WEIGHT, colouring
from stowroute.views.plans import display, tables
from tests.solver.days import customer, day, item, truck

LEVER = Axles(wheelbase=2000, front_axle_limit=900, rear_axle_limit=900, front_axle_empty=100)


def result(lever=LEVER):
    """The first stop's crate hangs behind the rear axle, and so lightens the front until it has gone."""
    orders = [
        customer("first", items=[item(1000, 1000, 1000, "crate", weight=200)]),
        customer("last", items=[item(1000, 1000, 500, "slab", weight=100, quantity=2, max_load=200)]),
    ]
    problem = day(orders, truck(4000, 1000, 2000, axles=lever), rules=USUAL_RULES)
    slab = Box(customer="last", item="slab", x=0, y=0, z=0, length=1000, width=1000, height=500)
    crate = replace(slab, customer="first", item="crate", x=2500, height=1000)
    plan = Plan(trucks=(build_truck(problem, "van", ["first", "last"], [slab, replace(slab, z=500), crate]),))
    assert not check(problem, plan)
    return Result(problem, plan)


def test_each_axle_has_its_own_worst_leg():
    shown = result()
    assert axles.in_words(shown.problem, shown.plan.trucks[0], METRIC) == (
        "Worst leg for each axle: front axle 250 of 900 kg after stop 1; "
        "rear axle 350 of 900 kg as it leaves."
    )


def test_a_truck_without_axle_data_says_so_in_the_report():
    assert b"Axles not checked" in exports.render(result(None), ".html")
    assert b"Axles not checked" not in exports.render(result(), ".html")


def test_a_gap_is_listed_with_its_place():
    assert display.as_text(tables.securing_table(result(), METRIC)) == [
        ["1", "1", "2 × slab", "0", "0", "0", "rear", "As it leaves", "Strap, or fill the gap"],
        ["1", "2", "1 × crate", "250", "0", "150", "cab, rear", "As it leaves", "Block the gap on the floor"],
    ]
    book = CalamineWorkbook.from_filelike(io.BytesIO(exports.render(result(), ".xlsx")))
    assert book.get_sheet_by_name("Axles").to_python()[1][:5] == [1, "front axle", 250, 900, "after stop 1"]
    assert book.get_sheet_by_name("Securing").to_python()[2][2] == "1 × crate"


@pytest.mark.parametrize(
    ("by", "labels"),
    [
        (BY_WEIGHT, ["up to 120 kg", "up to 120 kg", "up to 200 kg"]),
        (BY_STRENGTH, ["up to 50 %", "up to 25 %", "up to 25 %"]),
    ],
)
def test_colours_agree_with_their_legend(by, labels):
    shown = result()
    trip = shown.plan.trucks[0]
    colours, legend = colouring(shown.problem, trip, trip.boxes, by, METRIC)
    assert colours == [dict(legend)[label] for label in labels]


@pytest.mark.parametrize("units", [METRIC, IMPERIAL])
def test_the_fleet_editor_keeps_axles_until_they_or_the_truck_change(units):
    records = [record_of(kind, units) for kind in PRESETS.values()]
    assert read_records(records, PRESETS, units, FOR_ROUTES)[0] == tuple(PRESETS.values())

    def edited(**cells):
        (record,) = without_outdated_figures([records[1] | cells], PRESETS, units)
        return read_records([record], PRESETS, units, FOR_ROUTES)[0][0].axles

    assert edited(payload=1000).typical
    assert edited(length=records[1]["length"] + 50) is None
    assert not edited(rear_axle_limit=12000).typical
