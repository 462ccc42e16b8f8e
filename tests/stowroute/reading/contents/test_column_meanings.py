"""What the cells and the rest of the file show of a column."""

import math

import pytest

from solver import Priority, Rotation
from stowroute.reading.choices import Kind
from stowroute.reading.tables.headers import meanings
from tests.stowroute.reading.sheets import BOX, boxes, day, question, read, sheet


@pytest.mark.parametrize(
    ("header", "field"),
    [
        ("Product Description", "description"),
        ("Order Lines/Quantity", "quantity"),
        ("Order Lines/Product/Internal Reference", "item_id"),
        ("completeBefore", "window_end"),
        ("COPIES", "quantity"),
        ("Lineitem sku", "item_id"),
        ("Ship-to Post Code", "postcode"),
        ("Zip/Postal Code", "postcode"),
        ("Gross kg", "weight"),
        ("Pcs per Ctn", "units_per_box"),
    ],
)
def test_a_header_is_read_by_its_words(header, field):
    assert field in [each.field for each in meanings(header, Kind.ORDERS)]


@pytest.mark.parametrize("header", ["Line No", "Stock Quantity", "Order Date", "Driver Phone", "Gross"])
def test_other_words_change_what_a_header_means(header):
    assert not meanings(header, Kind.ORDERS)


@pytest.mark.parametrize(
    "labels",
    [
        "Length dimensions:,Inches\nWeights:,Pounds",
        "Units:,in / lbs",
        "Size unit,inch,Weight unit,lb",
        "Measurements,Imperial",
    ],
)
def test_a_unit_in_a_labelled_cell(labels):
    (crate,) = boxes(f"Packing list 7\n{labels}\n\nItem,Length,Width,Height,Weight,Qty\nCrate,50,40,30,100,2")
    assert (crate.length, round(crate.weight)) == (1270, 45)


@pytest.mark.parametrize(
    ("rows", "weights"),
    [
        ("A,60,40,40,10,150\nB,60,40,40,5,100\nTotal,,,,15,250", [15, 20]),
        ("A,60,40,40,10,150\nB,60,40,40,5,100\n,,,,15,250", [15, 20]),
        ("A,60,40,40,10,15\nB,60,40,40,5,20\nTotal,,,,15,250", [15, 20]),
        ("A,60,40,40,10,15\nB,60,40,40,5,20\nTotal,120,80,80,15,35", [15, 20]),  # every column summed
    ],
)
def test_a_total_tells_whose_weight_it_is(rows, weights):
    assert [item.weight for item in boxes(f"Item,L,W,H,Qty,Weight\n{rows}")] == weights


def test_a_total_that_could_be_a_thoughtless_sum_is_a_doubt():
    table = "Item,L,W,H,Qty,Weight\nA,60,60,85,4,70\nB,60,60,85,2,40\nTotal,,,,6,110"
    asked = question(table, routed=False)
    assert [boxes(table, column={key: value})[0].weight for _, key, value in asked.answers] == [17.5, 70]


@pytest.mark.parametrize(
    ("headers", "cells", "count", "weight"),
    [
        ("Qty (pcs),Ctns,Weight", "120,10,8", 10, 8),
        ("No. of Cartons,Quantity,Weight", "10,120,8", 10, 8),
        ("Qty,Boxes,Weight per piece", "120,10,0.5", 10, 6),
        ("Qty,Boxes,Weight,Total Weight", "120,10,0.5,60", 10, 6),
        ("Qty,Units per box,Weight", "25,12,8", 3, 8),
        ("Qty,Pcs/Ctn,Cartons,Weight", "24,12,2,8", 2, 8),
        ("Qty,Case pack,Weight", "25,,8", 25, 8),
    ],
)
def test_pieces_beside_boxes(headers, cells, count, weight):
    (item,) = boxes(f"Item,L,W,H,{headers}\nMugs,40,30,30,{cells}")
    assert (item.quantity, item.weight) == (count, weight)


def test_more_cartons_than_pieces_are_a_doubt():
    assert question("Item,L,W,H,Qty,Cartons\nWardrobe,200,60,20,1,3", routed=False).is_serious


def test_one_size_in_two_units_is_asked_about_only_if_they_differ():
    table = "Item,Length (in),Length (cm),W (cm),H (cm),Weight,Weight (kg)\nCrate,47,{},80,100,441,200"
    (crate,) = boxes(table.format(120))
    assert (crate.length, crate.weight, crate.extras) == (1200, 200, {})
    assert "could be the length" in question(table.format(150), routed=False).about.message


@pytest.mark.parametrize(
    ("row", "remedy", "length", "weight"),
    [
        ("48,40,50,600,1", "Sizes are in inches", 1219, 600),
        ("60,40,40,400,20", "A weight is the whole line’s", 600, 20),
        ("120,80,100,0.5,1", "Weights are in tonnes", 1200, 500),
    ],
)
def test_a_density_that_no_goods_have_is_a_doubt(row, remedy, length, weight):
    table = f"L,W,H,Weight,Qty\n{row}"
    steps = dict(question(table, routed=False).remedies)[remedy]
    (item,) = boxes(table, column={key: value for _, key, value in steps}, weight_unit="kg")
    assert (item.length, item.weight) == (length, weight)
    assert boxes(table, noted={"density": "yes"})


@pytest.mark.parametrize("header", ["Slot", "Window", "When", "Tour"])
def test_slots_whatever_their_header(header):
    problem = day(sheet(header, "AM", "afternoon", "Any", "before 10am", "Early (7:00-9:00)"))
    assert [c.windows[0] for c in problem.customers] == [
        (0, 720),
        (720, math.inf),
        (0, math.inf),
        (0, 600),
        (420, 540),
    ]


def test_a_firms_own_slots_are_asked_and_hours_beat_a_slot():
    orders = sheet("Slot", "Early", "AM")
    assert [word.text for word in question(orders).words] == ["Early"]
    assert day(orders, word={"early": "7:00-10:00"}).customers[0].windows == ((420, 600),)
    both = day(sheet("Slot,Window start,Window end", "AM,9:00,10:00", "PM,,"))
    assert [c.windows[0] for c in both.customers] == [(540, 600), (720, math.inf)]


def test_units_postcodes_and_phones_whatever_their_header():
    (customer,) = day(sheet("A1,A2,A3,A4", "in,lbs,LS1 1AA,+44 113 496 0001")).customers
    assert (customer.items[0].length, round(customer.weight), customer.address, customer.phone) == (
        1524,
        32,
        "LS1 1AA",
        "+44 113 496 0001",
    )


def test_priorities_as_letters_and_numbers():
    high, normal, low = Priority.HIGH, Priority.NORMAL, Priority.LOW
    assert [c.priority for c in day(sheet("Priority", *"LMHC")).customers] == [low, normal, high, high]
    orders, fleet = sheet("Priority", *"312"), "Vehicle,Count,L,W,H\nVan,1,300,170,190"
    assert "1 is taken as the highest" in question(orders, fleet=fleet).about.message
    assert [c.priority for c in day(orders, fleet=fleet, strict=False).customers] == [low, high, normal]
    answers = {"1": "low", "2": "low", "3": "high"}
    assert [c.priority for c in day(orders, fleet=fleet, word=answers).customers] == [high, low, low]


def test_rotations_in_words_and_unknown_ones():
    table = "L,W,H,Allowed Rotation\n60,50,180,horizontal\n30,30,260,{}"
    assert [item.rotation for item in boxes(table.format("all"))] == [Rotation.UPRIGHT, Rotation.ANY]
    assert question(table.format("R6"), routed=False, strict=False).words[0].text == "R6"


def test_pallets_without_sizes():
    orders = "Consignment,Customer,X,Y,Pallets,Weight\n1,A,3,4,4,2000\n2,B,6,8,0.5,350"
    assert question(orders).option == "pallet"
    found = [
        (i.length, i.height, i.quantity, i.weight)
        for c in day(orders, pallet="120x80x150").customers
        for i in c.items
    ]
    assert found == [(1200, 1500, 4, 500), (1200, 1500, 1, 350)]
    assert "not the size of a pallet" in str(read(orders, pallet="120x80").findings.errors)
    (own_height,) = boxes("Plts,Height,Weight per pallet\n2,90,300", pallet="48x40x60in")
    assert (own_height.length, own_height.height, own_height.weight) == (1219, 900, 300)


def test_pallets_with_sizes_are_a_quantity():
    assert [(i.quantity, i.weight) for i in boxes("L,W,H,Pallets,Weight\n120,80,100,4,300")] == [(4, 300)]
    assert boxes("L,W,H,Qty,Pallets,Weight\n120,80,100,400,4,300")[0].quantity == 4


def test_a_variation_inherits_what_it_does_not_say():
    products = "SKU,Parent,L,W,H,Weight,Max layers,Temp\nS,,200,90,85,55,2,Chilled\nS-XL,S,240,,,70,,"
    fleet = "Vehicle,L,W,H,Has\nVan,300,170,190,fridge"
    (customer,) = day("Customer,X,Y,SKU,Qty\nA,1,1,S-XL,1", products=products, fleet=fleet).customers
    (sofa,) = customer.items
    assert (sofa.length, sofa.width, sofa.weight, sofa.max_layers, customer.needs) == (
        2400,
        900,
        70,
        2,
        ("refrigerated",),
    )


def test_unknown_columns_ride_along_at_their_level():
    orders = (
        f"Order,Customer,X,Y,E-mail,Finish,L,W,H,Weight\n1,A,1,1,a@example.com,Oak,{BOX}\n1,A,1,1,"
        f"a@example.com,Ash,{BOX}"
    )
    (customer,) = day(orders).customers
    assert customer.extras == {"E-mail": "a@example.com"}
    assert [item.extras for item in customer.items] == [{"Finish": "Oak"}, {"Finish": "Ash"}]
    assert not day(orders, column={"E-mail": "ignore"}).customers[0].extras


def test_an_address_that_is_only_the_payers_is_a_doubt():
    asked = read(f"Customer,Billing Address,L,W,H,Weight\nA,9 Bank Row,{BOX}").findings.questions
    assert "Only the payer" in str(asked)
    assert not day(sheet("Billing Address", "9 Bank Row")).customers[0].address
