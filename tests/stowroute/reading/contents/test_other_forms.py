"""Exports that say the same thing in a less usual way get the right plan, or a question."""

import pytest

from tests.stowroute.reading.sheets import boxes, day, names, question, read, sheet


@pytest.mark.parametrize(
    "table",
    [
        "Item,L,W,H,Weight,Unit System\nCrate,50,40,30,100,Imperial",
        "Item,L,W,H,Weight,UOM\nCrate,50,40,30,100,in/lb",
        ",Dimensions (inches),,,Weight (lbs)\nItem,L,W,H,Gross\nCrate,50,40,30,100",
        "Item,L,W,H,Weight,Units\nCrate,127,100,75,45.36,Metric",
        "Maßeinheit:,Millimeter,,,\nGewichtseinheit:,Gramm,,,\nArtikel,L,B,H,Gewicht\nKiste,1270,1000,750,45360",
    ],
)
def test_units_are_found_where_they_are_stated(table):
    (crate,) = boxes(table)
    assert (crate.length, crate.weight) == (1270, pytest.approx(45.36, abs=0.01))


@pytest.mark.parametrize("headers", ["L,W,H,Weight (lbs)", "L (in),W (in),H (in),Weight"])
def test_one_imperial_unit_puts_the_other_in_doubt(headers):
    table = f"Item,{headers}\nCrate,50,40,30,100"
    steps = question(table, routed=False).remedies[0].steps
    (crate,) = boxes(table, column={key: value for _, key, value in steps})
    assert (crate.length, crate.weight) == (1270, pytest.approx(45.36, abs=0.01))
    assert read(table, routed=False, size_unit="in", weight_unit="lb").problem


@pytest.mark.parametrize(
    "table",
    [
        "Total gross weight (kg):,400,,,,\nItem,L,W,H,Qty,Weight\nA,60,40,40,20,240\nB,50,40,30,10,160",
        "Item,L,W,H,Qty,Weight\nA,60,40,40,20,240\nB,50,40,30,10,160\nTotal weight: 400 kg,,,,,",
        "Item,L,W,H,Qty,Weight\nA,60,40,40,20,240\nB,50,40,30,10,160\nTotal weight,400,,,,",
        "Item,L,W,H,Qty,Unit Weight,Weight\nA,60,40,40,20,12,240\nB,50,40,30,10,16,160",
        "Item,L,W,H,Qty,Ext Weight\nA,60,40,40,20,240\nB,50,40,30,10,160",
        "Item,L,W,H,Ctns,GW/CTN\nA,60,40,40,20,12\nB,50,40,30,10,16",
        "Total weight:,400,,,,\nItem,L,W,H,Qty,Weight\nA,60,40,40,20,12\nB,50,40,30,10,16",
    ],
)
def test_the_file_shows_whose_weight_it_is(table):
    assert [item.weight for item in boxes(table)] == [12, 16]


@pytest.mark.parametrize("header", ["Master Cartons", "Anzahl Kartons", "Nb de colis", "Packstücke"])
def test_cartons_count_the_boxes(header):
    assert boxes(f"Item,L,W,H,Qty,{header}\nMugs,40,30,30,1200,100")[0].quantity == 100


@pytest.mark.parametrize("cell", ["Crates,100", "Handling Units,100", "Per Carton,12", "Inner,12"])
def test_what_may_count_the_boxes_has_an_answer_that_does(cell):
    table = "Item,L,W,H,Qty,{}\nMugs,40,30,30,1200,{}".format(*cell.split(","))
    answer = question(table, routed=False).answers[-1]
    assert boxes(table, column={answer.key: answer.value})[0].quantity == 100


@pytest.mark.parametrize(("header", "cell"), [("Packing", "12 pcs/ctn"), ("Carton No.", "1-100")])
def test_words_that_put_pieces_in_boxes_are_asked_about(header, cell):
    table = f"Item,L,W,H,{{}},{header}\nMugs,40,30,30,{{}},{cell}"
    assert question(table.format("Qty", 1200), routed=False).about.column == header
    assert boxes(table.format("Cartons", 100))[0].quantity == 100


@pytest.mark.parametrize(
    ("header", "going", "staying"),
    [("Status Code", "OP", "CN"), ("Sts", "O", "X"), ("Stock Status", "In stock", "Out of stock")],
)
def test_a_firms_own_status_is_asked_about(header, going, staying):
    table = sheet(header, going, staying)
    assert staying in [word.text for word in question(table).words]
    assert names(table, word={going: "plan", staying: "skip"}) == ["Shop 1"]


def test_a_code_beside_its_words_needs_no_question():
    assert names(sheet("Status Code,Status Name", "10,Open", "90,Cancelled")) == ["Shop 1"]
    assert names(sheet("Stage", "Bay 1", "Bay 2")) == ["Shop 1", "Shop 2"]


@pytest.mark.parametrize(
    "cells",
    [
        ("Service", "AM", "ND", "Economy"),
        ("Delivery Option", "Standard", "AM Delivery", "Saturday"),
        ("Delivery Date/Time", "28/12/2026 AM", "28/12/2026 PM"),
        ("AM", "x", ""),
        ("Lay Flat OK", "Y", "N"),
    ],
)
def test_slots_and_handling_are_not_passed_over(cells):
    assert question(sheet(*cells)).about.column == cells[0]


def test_windows_without_colons_are_read():
    assert day(sheet("Del Window", "0800-1200", "1230-1700")).customers[1].windows == ((750, 1020),)


def test_pallets_of_several_kinds_are_asked_about():
    table = "Order,Customer,X,Y,Pallets,Pallet Type\n1,Ash,1,1,2,Euro\n2,Elm,2,2,2,UK"
    assert question(table, pallet="120x80x150").about.column == "Pallet Type"


def test_a_remark_on_handling_is_followed_and_still_shown():
    first, second = day(sheet("Remarks", "Do not stack", "Ring twice")).customers
    assert (first.notes, first.items[0].stackable, second.items[0].stackable) == ("Do not stack", False, True)
    assert not day(sheet("Remarks", "Glass door on the left")).customers[0].items[0].fragile


VANS = "Reg,Length,Width,Height,{}\nAB1,340,175,190,{}\nAB2,340,175,190,{}"


@pytest.mark.parametrize(
    "cells", [("Roadworthy", "Y", "N"), ("Vehicle State", "Running", "Down"), ("Available?", "✓", "")]
)
def test_a_truck_that_stays_home(cells):
    assert [t.available for t in day(sheet("Qty", 1), fleet=VANS.format(*cells)).fleet] == [True, False]


@pytest.mark.parametrize(
    "cells",
    [
        ("Body Type", "Box", "Reefer"),
        ("Body", "Dry van", "Refrigerated van"),
        ("Refrigeration Unit", "N", "Y"),
    ],
)
def test_a_truck_that_cools_needs_no_question(cells):
    problem = day(sheet("Keep Cold", "Y"), fleet=VANS.format(*cells))
    assert [truck.has for truck in problem.fleet] == [(), problem.customers[0].needs] != [(), ()]
