"""Columns that look as if they mattered and do not, and the reverse."""

import pytest

from tests.stowroute.reading.sheets import boxes, day, names, question, read, sheet

ALL = ["Shop 1", "Shop 2", "Shop 3"]
VANS = "Vehicle,Reg,Length,Width,Height,{}\nVan 1,AB1,340,175,190,{}\nVan 2,AB2,340,175,190,{}"
LINES = "Order,Customer,X,Y,Item,L,W,H,Weight\n1,Ash,1,1,Washer,60,60,85,70\n"


def column(text):
    header, cells = text.split(": ")
    return sheet(header, *cells.split("/"))


@pytest.mark.parametrize(
    "text",
    [
        "Email Notification: Delivered/Open/Delivered",
        "Range: Standard/Collection/Standard",
        "Freight Type: Prepaid/Collect/Prepaid",
        "Service Type: Kerbside/White glove/Kerbside",
        "If Not Home: Hold/Neighbour/Porch",
        "Checked By: PM//",
        "Best time to ring: AM/PM/Any",
        "Region: IN/IN/IN",
        "Product Type: Fridge/Freezer/Washer",
        "COD Amount: 120/0/45",
        "Collect Signature: Y/N/Y",
        "Shipping & Handling: 4.99/0/4.99",
        "Purchase Date: 2026-12-20/2026-12-21/2026-12-21",
        "Cancel Date: 2027-01-15/2027-01-20/2027-01-31",
        "Notes: Do not deliver before 10/Ring if cancelled/",
    ],
)
def test_a_column_about_something_else_changes_nothing(text):
    def essentials(problem):
        return [(c.label, c.windows, c.needs, c.items[0].length, c.weight) for c in problem.customers]

    assert essentials(day(column(text))) == essentials(day(column("Colour: red/red/red")))


@pytest.mark.parametrize(
    "text",
    [
        "Status Name: Open/Cancelled/Open",
        "Hold Reason: /Credit limit/",
        "Cancellation Date: /2026-12-20/",
        "Delivered On: /20.12.2026/",
        "Released: Y/N/Y",
    ],
)
def test_an_order_that_must_not_go_is_left_out(text):
    assert names(column(text)) == ALL[::2]


@pytest.mark.parametrize(
    "text", ["Pickup or Delivery: Delivery/Pickup/Delivery", "Category: Delivery/Collection/Delivery"]
)
def test_a_collection_is_not_taken_for_a_delivery(text):
    assert [c.items[0].collect for c in day(column(text)).customers] == [False, True, False]


@pytest.mark.parametrize(
    "text",
    [
        "Notes: /Cancelled by phone/",
        "Shipping Method: Van/Click & Collect/Van",
        "Document Type: Order/Quote/Order",
        "Status: Picked/Complete/Packed",
    ],
)
def test_a_word_that_may_stop_an_order_is_asked_about(text):
    (word,) = question(column(text)).words
    assert names(column(text), word={word.key: "skip"}) == ALL[::2]
    assert names(column(text), word={word.key: "plan"}) == ALL


@pytest.mark.parametrize(
    "text", ["Deliver?: Yes/No/Yes", "Qty,Qty Cancelled: 1,0/1,1/1,0", "Qty,Qty Outstanding: 1,1/1,0/1,1"]
)
def test_a_column_that_may_stop_an_order_has_an_answer_that_does(text):
    plans = [
        names(column(text), column={a.key: a.value})
        for a in question(column(text)).answers
        if a.value != "quantity" or "Qty " in a.key
    ]
    assert ALL[::2] in plans


@pytest.mark.parametrize(
    "text",
    [
        "Order Due Date: 2026-12-28/2026-12-29/2026-12-28",
        "Delivery Day: Mon/Tue/Mon",
        "Delivery Date: 2026-12-28/TBC/2026-12-28",
        "Desde: 08:00/13:00/",
        "Qty,Pack Size: 4,6/4,12/4,6",
        "Qty,Case Qty: 24,12/24,12/24,12",
    ],
)
def test_what_could_change_the_plan_is_a_serious_doubt(text):
    assert len(read(column(text), strict=False).findings.serious) == 1


@pytest.mark.parametrize(
    ("headers", "cells", "count"),
    [
        ("Cartons,Pcs/Ctn", "100,12", 100),
        ("Qty,UOM,Units per Case", "24,CASE,12", 24),
        ("Qty,Carton", "4,1", 4),
        ("Qty,Qty/Box", "24,12", 2),
    ],
)
def test_only_pieces_are_divided_into_boxes(headers, cells, count):
    assert boxes(f"Item,L,W,H,{headers}\nMugs,40,30,30,{cells}")[0].quantity == count


def test_the_weight_of_a_listed_piece_is_multiplied():
    products = "SKU,L,W,H,Unit Weight,Units per Box\nMUG,40,30,30,0.5,12"
    (mugs,) = boxes("SKU,Qty\nMUG,24", products=products)
    assert (mugs.quantity, mugs.weight) == (2, 6)


def test_the_weight_of_an_order_is_shared_among_its_boxes():
    lines = [f"{n},Shop {n},{n},1,{side},50,50,90" for n in (1, 2, 3) for side in (100, 50)]
    problem = day("\n".join(["Order,Customer,X,Y,L,W,H,Total Weight", *lines]))
    assert [item.weight for item in problem.customers[0].items] == pytest.approx([60, 30])


def test_goods_without_sizes_are_not_silently_taken_for_a_service():
    assert question(LINES + "1,Ash,1,1,Valve assembly,,,,").words[0].text == "Valve assembly"
    reading = read(LINES + "2,Elm,2,2,Dishwasher with installation,,,,")
    assert list(reading.unknown_articles) == ["Dishwasher with installation"] and reading.findings.errors


def test_a_service_may_be_known_from_the_list_of_products():
    products = "SKU,Description,L,W,H,Service Minutes\nW1,Washer,60,60,85,\nS1,Installation,,,,25"
    (stop,) = day("Order,Customer,X,Y,SKU,Qty\n1,Ash,1,1,W1,1\n1,Ash,1,1,S1,1", products=products).customers
    assert (stop.box_count, stop.service_minutes) == (1, 25)


def test_a_cancellation_on_the_first_line_is_asked_about():
    orders = (
        "Order,Customer,X,Y,Status,L,W,H\n1,A,3,4,Cancelled,60,50,40\n1,A,3,4,,60,50,40\n2,B,1,4,,60,50,40"
    )
    assert "first line" in question(orders).about.message
    assert names(orders, noted={"whole-order": "yes"}) == ["B"]
    assert names(orders, noted={"one-line": "yes"}) == ["A", "B"]


def test_a_slot_narrows_the_opening_hours():
    problem = day(column("Slot,Opens,Closes: AM,08:00,17:00/PM,08:00,17:00/,08:00,17:00"))
    assert [c.windows for c in problem.customers] == [((480, 720),), ((720, 1020),), ((480, 1020),)]


def test_small_hours_beside_a_morning_are_the_afternoon():
    problem = day(column("Slot: 8-12/1-5/"), noted={"afternoon": "yes"})
    assert problem.customers[1].windows == ((780, 1020),)


@pytest.mark.parametrize(
    ("cells", "going"),
    [
        (("Working today?", "Y", "N"), 1),
        (("Driver Status", "On duty", "Sick"), 1),
        (("Off road until", "", "2027-01-10"), 1),
        (("Start,Finish", "08:00,16:00", "OFF,OFF"), 1),
        (("Tacho", "Active", "Inactive"), 2),
        (("Count", "5", "1"), 6),
    ],
)
def test_which_trucks_go_out(cells, going):
    assert sum(truck.count_today for truck in day(LINES, fleet=VANS.format(*cells)).fleet) == going


def test_a_note_about_a_truck_is_asked_about():
    fleet = VANS.format("Notes", "", "In workshop until Friday")
    (word,) = question(LINES, fleet=fleet).words
    assert [truck.available for truck in day(LINES, fleet=fleet, word={word.key: "no"}).fleet] == [
        True,
        False,
    ]
