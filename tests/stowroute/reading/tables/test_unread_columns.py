"""An unread column is a doubt unless it is plainly harmless."""

import json

import pytest

from stowroute.reading import setup
from stowroute.reading.setup import Setup
from tests.stowroute.reading.tables.inline_tables import question, read, totals, with_column

ORDERS = (
    "Order,Customer,X,Y,Date,Item,Qty,L,W,H,Weight|1001,Ash,1,1,2026-12-28,WM-8,5,60,60,85,70"
    "|1002,Elm,2,2,2026-12-28,FR-2,4,60,60,180,60|1003,Oak,3,2,2026-12-28,TV-55,6,140,20,90,20"
)
FLEET = "Vehicle,Count,L,W,H,Payload|Van,2,340,175,190,1100|Truck,1,600,240,230,3000"
TWO_LIMITS = with_column(with_column(FLEET, "Battery: 75/120"), "Charge at: 12:00/13:00")


def asks_about(column, *tables):
    return column.partition(":")[0] == question(*tables).about.column


@pytest.mark.parametrize(
    "column",
    [
        "Max hours on site: 9/4.5",
        "Lenkzeit: 9:00/4:30",
        "Autonomie: 150 km/400 km",
        "Daily mileage: 120/300",
        "Euro per km: 0.5/0.9",
        "Towing: 2000",
        "Max jobs: 1",
        "Fill: 85%/90%",
        "Works: Mon-Fri/Sat",
        "Parked at: Leeds/York",
        "Übernachtung: LS1 1AA/YO1 1AA",
        "Restrictions: No city centre/",
        "Back from hire: 2027-01-05/2026-01-01",
    ],
)
def test_a_number_a_time_or_a_place_may_limit_a_truck(column):
    assert asks_about(column, ORDERS, with_column(FLEET, column))


@pytest.mark.parametrize(
    "column",
    [
        "Année: 2021/2018",
        "Year: 2000",
        "Prochain contrôle: 2027-05-01",
        "HU: 05.2027/11.2026",
        "Compteur: 84211/120400",
        "Next service km: 90000/150000",
        "Fleet no: 12/14",
        "Driver mobile: 7700900123",
        "Insurance per year: 1200/1900",
        "Last seen: 2026-12-20 14:03:11",
        "Body: Luton/Box",
    ],
)
def test_a_trucks_paperwork_is_no_question(column):
    assert totals(ORDERS, with_column(FLEET, column)) == (15, 710)


@pytest.mark.parametrize(
    "column",
    [
        "Collect from: Acme Ltd",
        "Abholadresse: Hauptstraße 5/Ringweg 2",
        "From X: 5/6/7",
        "Origin: Leeds/York/Hull",
        "Warehouse: North/South",
        "Frühestens: 30.12.2026/28.12.2026",
        "Confirmed date: 2026-12-27/2026-12-28",
        "Bestätigt: 4/0/6",
        "Already sent: 1/0/0",
        "Originally: 8/4/6",
        "Sold as: Dozen/Each",
        "Basis: kg/pcs",
        "Classe: 5.1/3/",
        "Info: UN1203//",
        "Séparer de: TV-55; FR-2//",
        "Same truck as: 1002//",
        "Closed: 12:00-13:00//",
    ],
)
def test_what_may_change_an_order_is_a_question(column):
    assert asks_about(column, with_column(ORDERS, column), FLEET)


@pytest.mark.parametrize(
    "column",
    [
        "Pos: 1/2/3",
        "Floor: 0/2/1",
        "Cena: 499/349/599",
        "Qty in stock: 12/3/2",
        "Qty picked: 5/4/6",
        "Qty delivered: 0",
        "Gift: 1/0/0",
        "Fecha pedido: 2026-12-01/2026-12-02",
        "Invoice due: 2027-01-27",
        "Billing address: 9 Bank Row/1 Mill Lane",
        "Origin: CN/DE/PL",
        "Warehouse: Main",
        "Pickup lat: 0",
        "Size: M/L/XL",
        "Net weight: 65/55/18",
        "CBM: 1.5300/2.5920/1.5120",
        "Material: non-toxic paint/steel",
    ],
)
def test_an_orders_paperwork_is_no_question(column):
    assert totals(with_column(ORDERS, column), FLEET) == (15, 710)


def test_a_column_is_judged_though_only_a_late_row_fills_it():
    rows = [f"Shop {n % 9},{n % 9},1,60,40,40,{'UN1203' if n == 1203 else ''}" for n in range(1500)]
    assert question("|".join(["Customer,X,Y,L,W,H,Info", *rows])).about.column == "Info"


def test_a_second_quantity_has_an_answer_for_each_reading():
    orders = with_column(ORDERS, "Geliefert bisher: 3/0/1")
    counts = [totals(orders, column={key: value})[0] for _, key, value in question(orders).answers]
    assert counts == [15, 4, 11, 15]


def test_a_table_has_one_question_and_its_answer_is_remembered():
    asked = question(ORDERS, TWO_LIMITS)
    assert [part.about.column for part in asked.parts] == ["Battery", "Charge at"]
    answered = read(ORDERS, TWO_LIMITS, column={key: value for _, key, value in asked.remedies[0].steps})
    usual = setup.loads(setup.dumps(Setup().learning(answered.choices, answered.files)), "set-up")
    assert read(ORDERS, TWO_LIMITS, setup=usual).problem
    assert question(ORDERS, with_column(TWO_LIMITS, "Radius: 40/90"), setup=usual).about.column == "Radius"


def test_the_command_can_confirm_them_all():
    assert "--confirm unread-columns" in question(ORDERS, TWO_LIMITS).about.flag
    assert read(ORDERS, TWO_LIMITS, noted={"unread-columns": "yes"}).problem


def test_an_earlier_releases_set_up_has_answered_for_its_tables_for_good():
    layout = {"headers": TWO_LIMITS.split("|")[0].split(","), "columns": {"Charge at": "carry"}}
    usual = setup.loads(json.dumps({"setup_version": 1, "layouts": [layout]}), "set-up")
    for _ in range(2):
        reading = read(ORDERS, TWO_LIMITS, setup=usual)
        assert reading.problem
        usual = usual.learning(reading.choices, reading.files)
    assert question(ORDERS, with_column(TWO_LIMITS, "Radius: 40/90"), setup=usual).about.column == "Radius"


def test_a_column_that_agreed_yesterday_is_asked_about_when_it_differs():
    monday = read(with_column(ORDERS, "Confirmed: 5/4/6"), decimal={"0.csv": "point"})
    usual = Setup().learning(monday.choices, monday.files)
    assert usual.layouts
    assert question(with_column(ORDERS, "Confirmed: 5/2/6"), setup=usual).about.column == "Confirmed"
