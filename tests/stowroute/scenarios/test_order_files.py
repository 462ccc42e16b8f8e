"""New orders are read with what the planned day says, and never change one that it has."""

import numpy as np
import pytest

from solver import Temperature
from stowroute.common.errors import InputError
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.request import Request
from stowroute.scenarios import order_files
from stowroute.traffic.areas import Traffic

HEADER = "Customer,Order,X,Y,Item,Quantity,Length,Width,Height,Weight,Service minutes\n"
ORDERS = HEADER + "Ash,A1,20,0,crate,1,60,60,80,40,12\nBirch,B1,40,0,drum,2,50,50,90,70,12\n"
FLEET = "Vehicle,Count,Length,Width,Height,Shift start,Shift end\nVan,2,400,200,200,8:00,18:00\n"
MATRIX = ",Depot,Ash,Birch\nDepot,0,21,41\nAsh,21,0,22\nBirch,41,22,0\n"


def request(choices=None, **files):
    uploads = [Upload(f"{name}.csv", text.encode()) for name, text in files.items()]
    return Request(files=uploads, choices=choices or Choices())


def day_of(orders=ORDERS, fleet=FLEET, **files):
    asked = request(Choices(depot="0,0"), orders=orders, fleet=fleet, **files)
    return asked.problem_of(asked.read())


def joined(day, late, cancelled=(), choices=None, **files):
    asked = order_files.for_day(request(choices, late=late, **files), day)
    reading = order_files.read_new_orders(asked, day, print)
    asked.problem_of(reading)
    more = order_files.with_orders_read(day, reading, cancelled, Traffic())
    assert more.customers[: len(day.customers)] == day.customers
    assert (more.depot, more.fleet, more.rules) == (day.depot, day.fleet, day.rules)
    return more, reading.findings


def test_a_file_with_its_own_headers_and_units_gets_the_days_articles_and_stop_time():
    late = "Kunde;X;Y;Artikel;Menge;Länge (mm);Breite (mm);Höhe (mm);Gewicht\nCedar;1,5;3;drum;3;;;;\n"
    more, findings = joined(day_of(), late + "Dale;2;2;tin;1;300;200;100;2\n")
    cedar, dale = more.customers[2:]
    assert (cedar.x, cedar.service_minutes, cedar.weight, cedar.items[0].height) == (1.5, 12, 210, 900)
    assert dale.items[0].length == 300
    assert not findings.serious


def test_an_id_that_is_taken_becomes_a_stop_of_its_own():
    more, _ = joined(day_of(), HEADER + "Ash,A2,20,0,crate,5,,,,,\nDepot,D1,3,3,crate,1,,,,,\n")
    assert [(c.id, c.label, c.box_count) for c in more.customers[2:]] == [
        ("Ash (2)", "Ash", 5),
        ("Depot (2)", "Depot", 1),
    ]


def test_a_later_export_adds_only_its_new_order_numbers():
    more, findings = joined(day_of(), ORDERS + "Ash,A2,20,0,drum,1,50,50,90,70,12\n")
    assert [(c.order_id, c.box_count, c.items[0].id) for c in more.customers[2:]] == [("A2", 1, "drum")]
    assert any("Already in the plan" in str(note) and "Birch" in str(note) for note in findings.assumptions)


def test_a_planned_order_with_other_goods_is_refused_unless_it_is_cancelled():
    late = HEADER + "Ash,A1,20,0,crate,9,,,,,\n"
    with pytest.raises(InputError, match="Order A1 is already in the plan, for Ash, with other goods"):
        joined(day_of(), late)
    assert joined(day_of(), late, cancelled={"Ash"})[0].customers[2].box_count == 9


def test_the_same_goods_without_a_number_are_a_doubt():
    late = "Customer,X,Y,Item\nAsh,20,0,crate\n"
    more, findings = joined(day_of(), late)
    assert len(more.customers) == 2
    assert "--confirm again" in findings.serious[0].about.flag
    assert len(joined(day_of(), late, choices=Choices(noted={"again": "yes"}))[0].customers) == 3


def test_places_of_another_kind_are_refused():
    with pytest.raises(InputError, match="The plan’s stops have an x and a y"):
        joined(day_of(), "Customer,Latitude,Longitude,Item\nCedar,52.4,-1.9,crate\n")


def test_an_uploaded_matrix_serves_a_known_place_and_needs_legs_for_a_new_one():
    day, cedar = day_of(distances=MATRIX), "Customer,X,Y,Item,Quantity\nCedar,5,5,crate,2\n"
    matrix = joined(day, cedar.replace("Cedar,5,5", "Ash,20,0"))[0].travel.matrix
    assert matrix.distances[matrix.index["Ash (2)"]].tolist() == [21, 0, 22, 0]
    with pytest.raises(InputError, match=r"no row for Cedar\. Give --matrix"):
        joined(day, cedar)
    wider = ",Depot,Ash,Birch,Cedar\nDepot,0,25,45,7\nAsh,25,0,22,8\nBirch,45,22,0,9\nCedar,7,8,9,0\n"
    matrix = joined(day, cedar, distances=wider)[0].travel.matrix
    assert np.array_equal(matrix.distances[0], [0, 21, 41, 7])


def test_goods_travel_as_the_days_do():
    orders = (
        "Customer,X,Y,Item,Length,Width,Height,Weight,Load unit,Temperature,Service minutes\n"
        "Ash,20,0,peas,40,30,20,5,roll cage,frozen,5\n"
    )
    day = day_of(orders, "Vehicle,Length,Width,Height,Has\nCold,400,200,200,freezer\n")
    cedar = joined(day, "Customer,X,Y,Item,Quantity\nCedar,5,5,peas,4\n")[0].customers[1]
    assert (cedar.load_unit_names, cedar.items[0].temperature) == ({"roll cage"}, Temperature.FROZEN)
    assert cedar.needs == day.customers[0].needs


def test_on_a_night_shift_a_window_is_the_next_mornings():
    day = day_of(fleet=FLEET.replace("8:00,18:00", "21:00,06:00"))
    more, _ = joined(day, "Customer,X,Y,Item,Window\nCedar,5,5,crate,02:00-03:00\n")
    assert more.customers[2].windows == ((1560, 1620),)
