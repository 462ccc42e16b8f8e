import math

import pytest

from stowroute.reading import setup
from stowroute.reading.presets import PRESETS
from stowroute.reading.purposes import FOR_LOADING
from tests.stowroute.reading.trucks.fleets import obstacles, read, van


@pytest.mark.parametrize(
    ("rule", "cells"),
    [
        ("eu", ["EU", "EC 561/2006", "Regulation (EC) No 561/2006", "tacho", "EU drivers' hours", "EG561"]),
        ("us", ["US", "U.S.", "FMCSA", "HOS", "49 CFR 395.3", "DOT hours of service"]),
        ("", ["none", "", "-", "no", "exempt", "No tacho", "out of scope"]),
    ],
)
def test_a_rule_is_read_as_people_write_it(rule, cells):
    assert {cell: van({"Hours rule": cell}).hours_rule for cell in cells} == dict.fromkeys(cells, rule)


@pytest.mark.parametrize(
    ("header", "cell", "rule"),
    [
        ("Drivers' hours", "EU", "eu"),
        ("HOS ruleset", "US 70/8", "us"),
        ("HOS", "Property 70 hour / 8 day", "us"),
        ("Tacho", "Digital", ""),
    ],
)
def test_under_a_vague_header_the_cells_decide(header, cell, rule):
    assert van({header: cell}).hours_rule == rule


@pytest.mark.parametrize("cell", ["GB domestic", "Swiss", "EU or GB domestic", "US short haul", "yes"])
def test_another_law_is_asked_about(cell):
    assert "Only the EU and the US rules" in obstacles({"Hours rule": cell})
    assert van({"Hours rule": cell}, word={cell: "eu"}).hours_rule == "eu"
    assert van({"Hours rule": cell}, word={cell: "none"}).hours_rule == ""


def test_a_law_under_an_unknown_header_is_a_doubt():
    assert "a law on drivers' hours" in obstacles({"Scheme": "EC 561/2006"})


@pytest.mark.parametrize(
    ("header", "cell", "hours"),
    [
        ("Max driving hours", "9", 9),
        ("max_driving_hours", "9 h", 9),
        ("Max driving time", "8:30", 8.5),
        ("Max driving time", "8h30", 8.5),
        ("Max drive time", "540", 9),
        ("Max driving time", "45 min", 0.75),
        ("Driving limit (min)", "45", 0.75),
        ("Temps de conduite max", "4.5", 4.5),
        ("Maximale rijtijd", "9", 9),
        ("Max driving hours", "none", math.inf),
    ],
)
def test_driving_hours_are_not_the_longest_day(header, cell, hours):
    truck = van({"Max hours": "11", header: cell})
    assert (truck.max_driving_hours, truck.max_hours) == (hours, 11)
    assert van({header: cell}).max_hours == math.inf


@pytest.mark.parametrize("cell", ["0", "56", "-1"])
def test_impossible_driving_hours_are_named(cell):
    assert 'row 2, column "Max driving hours"' in obstacles({"Max driving hours": cell})


def test_fewest_trucks_asks_nothing_about_drivers():
    cells = {"Hours rule": "Swiss", "Max driving hours": "9", "breaks": "at noonish", "Ends at": "Nowhere"}
    truck = van(cells, keywords={"purpose": FOR_LOADING})
    assert (truck.hours_rule, truck.max_driving_hours, truck.all_breaks, truck.ends_at) == (
        "",
        math.inf,
        (),
        "",
    )


@pytest.mark.parametrize(
    ("cells", "version"),
    [
        ({"Lunch": "12:00-12:30"}, 1),
        ({"Breaks": "10:00-10:15; 12:00-12:30"}, 3),
        ({"Hours rule": "eu"}, 3),
        ({"Max driving hours": "9"}, 3),
        ({"Ends at": "5,5"}, 3),
    ],
)
def test_a_set_up_has_the_oldest_version_that_keeps_its_trucks(cells, version):
    kept = setup.Setup(fleet=(*read(cells).fleet, PRESETS["7.5 t box"]))
    assert setup.dumps(kept).startswith(f'{{"setup_version": {version},')
    assert setup.loads(setup.dumps(kept), "set-up") == kept


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Tacho", "yes", "hours_rule", "eu"),
        ("HOS", "Y", "hours_rule", "us"),
        ("Driving hours", "4.5", "max_driving_hours", 4.5),
        ("Lenkzeit", "9:00", "max_driving_hours", 9),
    ],
)
def test_a_guess_that_limits_a_driver_is_a_doubt(header, cell, field, value):
    (question,) = read({header: cell}).findings.questions
    yes, no = (van({header: cell}, column={each.key: each.value}) for each in question.answers)
    assert (question.is_serious, getattr(yes, field), no) == (True, value, van({"Count": 1}))


@pytest.mark.parametrize("cells", [{"Driving time": "3:12"}, {"Drive hours": "1520"}, {"Driving": "0"}])
def test_what_a_truck_has_driven_is_no_limit(cells):
    assert van(cells, noted={"unread-columns": "yes"}).max_driving_hours == math.inf


def test_another_law_under_a_vague_header_stops_no_command():
    assert [question.is_serious for question in read({"Rules": "GB domestic"}).findings.questions] == [True]


def test_a_time_that_has_lost_its_format_is_a_doubt():
    assert "write 09:00" in obstacles({"Max driving hours": "0.375"})
