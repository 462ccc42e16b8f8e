"""Pallets, cages, compartments and cold goods in every file."""

import json
import shutil
import subprocess
from collections import Counter
from dataclasses import replace

import pytest
from markupsafe import escape
from streamlit.testing.v1 import AppTest

from solver import Counted, Plan, Problem, Unserved, build_truck, with_units
from stowroute import exports
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.exports.pdf.fonts import missing_letters
from stowroute.views.drivers.driver_page import driver_page
from tests.stowroute import samples
from tests.stowroute.exports.picked_day import REEFER, SIGN, picked_day, placed
from tests.stowroute.exports.test_formats import csv_rows, sheets

DAY = picked_day()


def printed(result, extension, **more):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    content = exports.render(result, extension, **more)
    return " ".join(subprocess.check_output(["pdftotext", "-raw", "-", "-"], input=content).decode().split())


def in_order(text, *parts):
    at = 0
    for part in parts:
        assert part in text[at:]
        at = text.index(part, at) + len(part)


def test_pick_sheets_follow_the_loading_and_leave_out_what_nobody_picks():
    text = printed(DAY, ".picks.pdf")
    in_order(
        text,
        "Pick 2 roll cages and 1 beer skid. Loose goods are on the truck’s sheet: 1 box.",
        "Roll cage 2 of 2, P-2 · Pub CHILLED Truck 1, stop 1, loading step 1, chilled compartment.",
        *("Beer skid 1 of 1, S-1 · Shop", "12 cases, 188 kg, 87 cm high", "A 12 LAG Lager 24x330ml"),
        *("Layers 1 and 3", "4 A in each", "Layer 2"),
        *("P-1", "A 4 KEG Keg 30 l Ø 35 × 40", "B 4 LAG"),
        *("By carrier", "C-1"),
    )
    assert "F-1" not in text
    assert "P-3" not in text


def test_the_trip_that_leaves_first_is_picked_first():
    trip = DAY.plan.trucks[0]
    late, early = (
        replace(trip, boxes=tuple(box for box in trip.boxes if box.customer == owner), leaves=leaves)
        for owner, leaves in (("P", 600), ("S", 360))
    )
    text = printed(replace(DAY, plan=replace(DAY.plan, trucks=(late, early))), ".picks.pdf")
    in_order(text, "Truck 2", "06:00", "S-1", "Truck 1", "10:00", "P-2")


def test_a_day_without_units_has_nothing_to_pick():
    assert "Nothing in this plan has to be picked" in printed(samples.day(), ".picks.pdf")
    empty, full = (exports.render(day, ".cases.csv").splitlines() for day in (samples.day(), DAY))
    assert empty == full[:1]


def test_a_unit_has_one_label():
    text = printed(DAY, ".labels.pdf")
    assert (text.count("Loading step"), text.count("By carrier"), text.count("CHILLED")) == (4, 1, 2)
    in_order(text, "Roll cage 1 of 2, P-1", "8 pieces, 251 kg", "4 × KEG", "In all: 2 roll cages and 1 box")
    assert (text.count("Loose 1 of 1"), text.count("In all: 2 roll cages and 1 box")) == (1, 3)
    assert "F-1" not in text
    assert "P-3" not in text


def test_a_unit_is_equally_high_on_every_sheet():
    kind = DAY.problem.load_unit_named("beer skid")
    day = replace(DAY, problem=replace(DAY.problem, load_units=(replace(kind, deck_height=144),)))
    height = day.as_loaded.problem.customers_by_id["S"].items_by_id["S-1"].height
    trip = day.plan.trucks[0]
    boxes = tuple(replace(box, height=height) if box.item == "S-1" else box for box in trip.boxes)
    day = replace(day, plan=replace(day.plan, trucks=(replace(trip, boxes=boxes),)))
    assert "80 × 80 × 86.4" in printed(day, ".pdf")
    assert all("86.4 cm high" in printed(day, end) for end in (".picks.pdf", ".labels.pdf"))


def test_the_drivers_tables_come_before_the_loading_steps_of_units():
    in_order(
        printed(DAY, ".pdf"), "Room for collections", "Strap, fill or block", "Loading: ", "Three: frozen"
    )


@pytest.mark.parametrize("has_sizes", [True, False])
def test_without_stops_the_loading_steps_list_what_is_on_each_unit(has_sizes):
    vehicle = REEFER if has_sizes else replace(REEFER, length=0, width=0, height=0)
    problem = replace(DAY.problem, routed=False, fleet=(vehicle,))
    boxes = [box for box in DAY.plan.trucks[0].boxes if box.item == "P-1"]
    load = boxes if has_sizes else [Counted(customer="P", item="P-1", quantity=1)]
    trip = build_truck(with_units(problem, DAY.plan.units), REEFER.name, (), load)
    text = printed(Result(problem, Plan(trucks=(trip,), units=DAY.plan.units)), ".pdf")
    in_order(text, "Roll cage 1 of 2, P-1", "4 × KEG Keg 30 l", "4 × LAG Lager 24x330ml")


def with_terms(**terms):
    """By article. The farm, which is unserved, also orders bleach."""
    bleach = replace(SIGN, id="bleach")
    orders = ((c, (*c.items, bleach) if c.id == "F" else c.items) for c in DAY.problem.customers)
    customers = (
        replace(c, items=tuple(replace(i, **terms.get(i.id, {})) for i in items)) for c, items in orders
    )
    return replace(DAY, problem=replace(DAY.problem, customers=tuple(customers)))


def test_goods_that_are_kept_apart_are_marked_though_only_the_other_side_says_so():
    day = with_terms(KEG={"group": "beer"}, bleach={"group": "oxidiser", "apart_from": ("Beer", "sign")})
    note = "Carries BEER, sign. Load no OXIDISER with it."
    for text in (printed(day, ".pdf"), driver_page(day, 1, METRIC)):
        in_order(text, note, "P-1 · BEER", "4 × KEG")
        assert "1 × sign · KEPT APART" in text
    in_order(printed(day, ".pdf"), "Loads", "BEER, KEPT APART", "Loading: ", "P-1 · BEER")
    in_order(printed(day, ".picks.pdf"), "P-1 · Pub BEER", "Keg 30 l (BEER)")
    in_order(printed(day, ".labels.pdf"), "P-1 BEER", "sign KEPT APART")


def test_a_hazard_class_is_always_marked_and_a_mere_group_is_not():
    text = printed(with_terms(KEG={"group": "class 3"}, LAG={"group": "first class 1"}), ".labels.pdf")
    assert ("P-1 CLASS 3" in text, "first" in text.lower()) == (True, False)


def test_the_truck_sheet_lists_cases_to_sign_for_and_sets_the_wall_between_steps():
    wall = "Set the wall between chilled and ambient at 80 cm from the cab wall."
    in_order(
        printed(DAY, ".pdf"),
        *("To pick: 3 roll cages and 1 beer skid.", wall),
        *(
            "2 roll cages with 12 pieces, and 1 box loose",
            "P-1",
            "4 × KEG Keg 30 l",
            "4 × LAG Lager 24x330ml",
        ),
        *("Loading: steps 1–4", "P-2 (CHILLED)", wall, "S-1", "by pallet truck"),
    )
    assert "at 31.5 in from the cab wall" in printed(DAY, ".pdf", units=IMPERIAL)


def test_the_driver_is_told_what_is_on_each_unit_and_where_it_is():
    in_order(
        driver_page(DAY, 1, METRIC),
        *("Set the wall", "2 roll cages with 12 pieces", "Roll cage 2 of 2, P-2 (CHILLED)"),
        *("chilled compartment", "4 × MILK", "Then collect", "P-3", "1 × empty"),
    )


def test_the_driver_is_told_why_an_order_is_split_and_needs_no_freezer_for_its_ambient_part():
    ice = replace(SIGN, id="ice", temperature="frozen")
    shop = replace(DAY.problem.customers_by_id["S"], items=(SIGN, ice), load_unit="loose", needs=("freezer",))
    van = replace(REEFER, name="Van", compartments=())
    problem = replace(
        DAY.problem, customers=(shop,), fleet=(van, replace(van, name="Cold", has=("freezer",)))
    )
    trips = tuple(
        build_truck(problem, name, ["S"], [placed("S", item, 0, 0)])
        for name, item in (("Van", SIGN), ("Cold", ice))
    )
    dry, cold = (driver_page(Result(problem, Plan(trucks=trips, split=("S",))), n, METRIC) for n in (1, 2))
    assert all("on another trip, since the order has frozen goods" in page for page in (dry, cold))
    assert ("Needs freezer" in dry, "Needs freezer" in cold) == (False, True)


def test_the_menu_offers_pick_sheets_only_for_a_plan_with_units():
    def page(result):
        from stowroute.ui.plans.downloads import loading_downloads

        loading_downloads("Monday", result)

    menus = (AppTest.from_function(page, args=(day,)).run(timeout=30) for day in (DAY, samples.loads()))
    with_units, without = ({button.proto.label for button in menu.get("download_button")} for menu in menus)
    assert with_units - without == {"Pick sheets", "Case list", "Labels"}


def test_a_truck_without_sizes_is_loaded_one_compartment_after_the_other():
    problem = replace(DAY.problem, fleet=(replace(REEFER, length=0, width=0, height=0),))
    load = [Counted(customer=name[0], item=name, quantity=1) for name in ("S-1", "P-1", "P-2")]
    trip = build_truck(with_units(problem, DAY.plan.units), REEFER.name, ["P", "S"], load)
    text = printed(Result(problem, replace(DAY.plan, trucks=(trip,))), ".pdf")
    in_order(
        text,
        "83 kg; in the chilled compartment",
        "Loading order",
        "chilled, then ambient",
        "P-2",
        "S-1",
        "P-1",
    )


def test_every_case_is_listed_once_with_its_unit_layer_and_truck():
    rows = csv_rows(exports.render(DAY, ".cases.csv"))
    ordered = {(c.id, i.id): i.quantity for c in DAY.problem.customers for i in c.items if i.id != SIGN.id}
    assert Counter((row["Customer id"], row["Item"]) for row in rows) == ordered
    assert {(row["Unit"], row["Status"], row["Job"], row["Truck"], row["Stop"]) for row in rows} == {
        *((unit, "planned", "deliver", "1", "1") for unit in ("P-1", "P-2")),
        ("P-3", "planned", "collect", "1", "1"),
        ("S-1", "planned", "deliver", "1", "2"),
        ("C-1", "carrier", "deliver", "", ""),
        ("F-1", "unserved", "deliver", "", ""),
    }
    assert "".join(row["Layer"] for row in rows if row["Unit"] == "S-1") == "111122223333"
    book = sheets(exports.render(DAY, ".xlsx"))
    assert (len(book["Cases on units"]) - 1, len(book["Units"]) - 1) == (len(rows), 6)


def test_released_columns_still_count_cases():
    features = json.loads(exports.render(DAY, ".geojson"))["features"]
    pub, shop = (each["properties"] for each in features if each["properties"]["kind"] == "stop")
    assert (pub["boxes"], pub["units"], pub["collected"], pub["chilled"]) == (13, 2, 1, True)
    assert "chilled" not in shop


def test_the_plan_file_holds_the_orders_and_not_the_units_as_items():
    opened = planfile.loads(exports.render(DAY, ".json"), "plan")
    assert (opened.problem.customers, opened.plan.units) == (DAY.problem.customers, DAY.plan.units)


def test_a_unit_that_is_left_behind_is_listed_by_its_goods():
    farm = DAY.problem.customers_by_id["F"]
    problem = replace(DAY.problem, customers=(farm,), routed=False)
    plan = Plan(trucks=(), unserved=(Unserved(customer="F", reason="No room."),), units=DAY.plan.units[4:5])
    (row,) = csv_rows(exports.render(Result(problem, plan), ".csv"))
    assert (row["Item"], row["Note"]) == ("MILK", "4 CHILLED left behind: No room.")


def test_a_container_has_no_cab():
    container = replace(REEFER, compartments=(), container=True)
    problem = Problem.for_loading({"": [SIGN]}, [container])
    trip = build_truck(problem, container.name, (), [placed("", SIGN, 1000, 0)])
    text = printed(Result(problem, Plan(trucks=(trip,))), ".pdf")
    in_order(
        text,
        "Container 1",
        "9 kg, with its centre 1.3 m",
        "Block from the front wall",
        "FRONT",
        "DOORS",
        "BLOCK",
    )
    assert "cab" not in text.lower()


def test_the_krebs_format_refuses_units():
    with pytest.raises(InputError, match="cannot hold pallets, cages or compartments"):
        exports.render(replace(DAY, problem=replace(DAY.problem, unitless=True)), ".txt")


@pytest.mark.parametrize("name", samples.AWKWARD_NAMES[:2])
def test_names_stay_text(name):
    result = picked_day(kind=name, article=name)
    page = driver_page(result, 1, METRIC)
    assert f"1 × {escape(name[:40])}" in page
    assert f"12 × LAG {escape(name)}" in page
    assert "<script>" not in page
    cell = ("'" if name[0] == "=" else "") + name
    rows = csv_rows(exports.render(result, ".cases.csv"))
    assert {(row["Load unit"], row["Description"]) for row in rows if row["Unit"] == "S-1"} == {(cell, cell)}
    assert any(name in row for row in sheets(exports.render(result, ".xlsx"))["Units"])


@pytest.mark.parametrize("field", ["kind", "article"])
def test_units_and_their_goods_print_in_any_script(field):
    assert all("托盘" in printed(picked_day(**{field: "托盘"}), end) for end in (".picks.pdf", ".labels.pdf"))
    odd = picked_day(**{field: "x\U0010fffd"})
    assert all("print ?" in missing_letters(each.problem) for each in (odd, odd.as_loaded))
