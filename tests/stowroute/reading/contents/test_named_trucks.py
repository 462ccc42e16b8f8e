"""Fleets with a row for each truck, and what trucks have."""

import pytest

from tests.stowroute.reading.sheets import day, question, read, sheet

ORDERS, VAN = sheet("Note", ""), "340,175,190"


def trucks(headers, *rows, orders=ORDERS, **more):
    return day(orders, fleet="\n".join([f"L,W,H,{headers}", *(f"{VAN},{row}" for row in rows)]), **more).fleet


def test_a_row_with_a_plate_or_a_driver_is_one_truck_whatever_its_name():
    fleet = trucks("Vehicle,Reg,Driver", "Van,AB1,Crew A", "Van,,Crew B", ",CD2,")
    assert [(truck.label, truck.count) for truck in fleet] == [
        ("Van (AB1, Crew A)", 1),
        ("Van (Crew B)", 1),
        ("CD2", 1),
    ]
    assert "this plate too" in str(read(ORDERS, fleet=f"Reg,L,W,H\nAB1,{VAN}\nab 1,{VAN}").findings.errors)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Status", ("Available", "Workshop")),
        ("Available", ("yes", "no")),
        ("VOR", ("", "x")),
        ("Today", ("OK", "Off road")),
        ("Available", ("1", "0")),
    ],
)
def test_a_truck_that_is_not_available_stays_home(header, cells):
    assert [truck.count_today for truck in trucks(f"Plate,{header}", f"A1,{cells[0]}", f"B2,{cells[1]}")] == [
        1,
        0,
    ]


def test_available_may_still_be_a_count():
    assert [truck.count for truck in trucks("Vehicle,Available", "Van,3")] == [3]


def test_an_unknown_status_of_a_truck_is_asked():
    assert question(ORDERS, fleet=f"Reg,Status,L,W,H\nA1,Lent,{VAN}").words[0].key == "availability:lent"


def test_a_truck_is_kept_home_by_name_or_plate():
    fleet = trucks("Vehicle,Reg", "One,AB 1", "Two,CD 2", "Three,EF 3", off_road=("ab1", "Three"))
    assert [truck.available for truck in fleet] == [False, True, False]


def test_equal_rows_without_a_count_are_a_doubt():
    fleet = f"Vehicle,L,W,H\nVan 1,{VAN}\nVan 2,{VAN}"
    assert question(ORDERS, fleet=fleet).remedies[0].label == "Each row is one truck"
    assert [truck.count for truck in day(ORDERS, fleet=fleet, noted={"one-each": "yes"}).fleet] == [1, 1]


def test_up_to_a_thousand_rows():
    assert len(trucks("Reg", *(f"R{n}" for n in range(1000)))) == 1000
    too_many = "Reg,L,W,H\n" + "".join(f"R{n},{VAN}\n" for n in range(1001))
    assert "1,000" in str(read(ORDERS, fleet=too_many).findings.errors)


@pytest.mark.parametrize(
    ("asked", "cells", "offered", "answers"),
    [
        ("Temp", ("Ambient", "Chilled"), "Refrigerated", ("No", "Yes")),
        ("Zone", ("dry", "FROZEN"), "Temperature", ("Chilled", "Frozen")),
        ("Temperature", ("", "2-8 °C"), "Equipment", ("", "Reefer")),
        ("Chilled?", ("N", "Y"), "Fridge", ("", "x")),
        ("Needs", ("", "chilled"), "Refrigerated", ("no", "yes")),
        ("Tail lift required", ("no", "yes"), "Liftgate", ("0", "1")),
        ("Piano board", ("no", "yes"), "Has piano board", ("no", "yes")),
        ("Needs", ("", "7"), "Has", ("3", "3;7")),
    ],
)
def test_needs_however_they_are_written(asked, cells, offered, answers):
    fleet = f"Vehicle,Count,L,W,H,{offered}\nA,1,{VAN},{answers[0]}\nB,1,{VAN},{answers[1]}"
    problem = day(sheet(asked, *cells), fleet=fleet)
    assert [[not truck.lacks(c) for truck in problem.fleet] for c in problem.customers] == [
        [True, True],
        [False, True],
    ]


def test_chilled_goods_and_a_fleet_that_is_silent():
    orders = sheet("Temp", "Chilled")
    assert "chilled goods (Box 1) need cooling" in question(orders).about.message
    assert not day(orders, noted={"refrigerated": "yes"}).customers[0].needs
    assert [truck.has for truck in trucks("Vehicle,Count", "Dry,1", "Fridge van,1", orders=orders)] == [
        (),
        ("refrigerated",),
    ]
    assert day(orders, fleet=f"Vehicle,L,W,H,Refrigerated\nVan,{VAN},no").customers[0].needs == (
        "refrigerated",
    )
