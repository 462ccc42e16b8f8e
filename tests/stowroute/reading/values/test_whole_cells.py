"""A cell is understood whole, or it is a doubt."""

import pytest

from tests.stowroute.reading.sheets import boxes, day, names, question, read, sheet


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("AM (8-12)", (8, 12)),
        ("PM (2pm-6pm)", (14, 18)),
        ("PM (2-6)", (14, 18)),
        ("PM 1:00-5:00", (13, 17)),
        ("Evening 6-9", (18, 21)),
        ("8-12 (AM)", (8, 12)),
        ("2:30-4pm", (14.5, 16)),
        ("Morning: 9 to 1", (9, 13)),
        ("AM before 10", (0, 10)),
        ("AM (not before 9)", (9, 12)),
        ("Slot 2 (10:00-12:00)", (10, 12)),
        ("Slot A (10:00-12:00)", (10, 12)),
        ("between 9 and 11", (9, 11)),
        ("AM 0800-1200", (8, 12)),
        ("All day (7am - 7pm)", (7, 19)),
        ("Nachmittag 14-18 Uhr", (14, 18)),
    ],
)
def test_a_slots_own_hours_hold(cell, hours):
    (customer,) = day(sheet("Delivery slot", cell)).customers
    assert (customer.window_start / 60, customer.window_end / 60) == hours


@pytest.mark.parametrize(
    "cell",
    ["AM (14:00-16:00)", "Lunch 12:00-13:00", "AM (8-12) not Mondays", "AM?", "PM 2", "Shut 12:00-13:00"],
)
def test_a_slot_with_more_to_it_is_asked_about(cell):
    assert [word.text for word in question(sheet("Delivery slot", "AM", cell)).words] == [cell]


@pytest.mark.parametrize(
    "status",
    [
        "Held for delivery",
        "Rebooked after cancel",
        "Cancelled - rebooked",
        "Hold at depot",
        "Void if unpaid",
        "Cancelled?",
        "Cancellable",
        "Delivered 2/5",
        "Delivered 50%",
        "2 delivered",
    ],
)
def test_a_status_with_more_to_it_is_asked_about_and_planned_meanwhile(status):
    orders = sheet("Status", "Open", status)
    assert [word.text for word in question(orders).words] == [status]
    assert len(names(orders, strict=False)) == 2
    assert names(orders, word={status: "skip"}) == ["Shop 1"]


@pytest.mark.parametrize(
    "status", ["Credit hold", "Cancelled by customer", "90 - Cancelled", "Cancelled 2026-12-20", "wc-on-hold"]
)
def test_a_plain_stop_needs_no_question(status):
    assert names(sheet("Status", "Open", status)) == ["Shop 1"]


@pytest.mark.parametrize(
    ("header", "plain", "unclear"),
    [
        ("Payment status", "Paid", "Deposit held"),
        ("Hold", "", "Released"),
        ("Cancelled", "", "Rebooked"),
        ("Job type", "Delivery", "Collect 2"),
        ("Temperature", "Ambient", "Chilled -18"),
        ("Temperature", "Ambient", "-18 to 5 C"),
        ("Priority", "Normal", "High?"),
    ],
)
def test_so_are_other_kinds_of_cell(header, plain, unclear):
    assert [word.text for word in question(sheet(header, plain, unclear)).words] == [unclear]


def test_so_is_a_trucks_status():
    fleet = "Vehicle,L,W,H,Status\nA,340,175,190,Available\nB,341,175,190,Available 14:00"
    assert question(sheet("Notes", ""), fleet=fleet).words[0].text == "Available 14:00"


def test_a_qualified_permission_is_no_plain_yes():
    assert read(sheet("Stackable", "yes", '"stackable, max 2"')).findings.errors[0].row == 3
    assert "limit how boxes" in question(sheet("Handling", "Fragile", "Stack max 2 high")).about.message


def test_a_word_and_its_degrees_may_agree():
    fleet = "Vehicle,L,W,H,Has\nA,340,175,190,freezer; refrigerated"
    found = day(sheet("Temperature", "Frozen -18", "Chilled (2-8°C)"), fleet=fleet).customers
    assert [customer.needs for customer in found] == [("freezer",), ("refrigerated",)]


UNITS = "Item,Qty,UoM,L,W,H,Weight\nStool,2,Each,40,40,60,5\nCup,{},{},10,10,12,0.3"


@pytest.mark.parametrize(
    ("count", "unit", "pieces"), [(2, "Dozens", 24), (1.5, "dz", 18), (2, "Case of 6", 2)]
)
def test_a_quantity_is_in_its_unit(count, unit, pieces):
    assert [item.quantity for item in boxes(UNITS.format(count, unit))] == [2, pieces]


@pytest.mark.parametrize("unit", ["Gross", "Pack of 6", "Pair", "m2", "Half dozen"])
def test_an_unknown_unit_is_asked_about(unit):
    assert question(UNITS.format(2, unit), routed=False).words[0].text == unit
    assert boxes(UNITS.format(2, unit), word={unit: "6"})[1].quantity == 12


def test_a_spreadsheets_apostrophe_is_not_part_of_a_value():
    table = "Order,Customer ID,Name,X,Y,Street,Zip,Phone,L,W,H\n"
    table += "'007,'01,'t Zand 2,1,1,Elm St,'01234,'+1 555 0100,60,60,85"
    (customer,) = day(table).customers
    assert (customer.order_id, customer.id, customer.name) == ("007", "01", "'t Zand 2")
    assert (customer.address, customer.phone) == ("Elm St, 01234", "+1 555 0100")
