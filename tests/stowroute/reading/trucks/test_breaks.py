from dataclasses import astuple

import pytest

from solver import Break, Vehicle
from stowroute.common.units import METRIC
from stowroute.reading.purposes import FOR_ROUTES
from stowroute.ui.trucks.records import read_records, record_of, typed_record
from tests.stowroute.reading.trucks.fleets import ORDERS, fleet_table, obstacles, read, van

COFFEE, LUNCH, AT_NOON = (540, 570, 15), (690, 780, 45), (720, 720, 30)


def breaks(*given, **more):
    return [astuple(each) for each in van(*given, **more).all_breaks]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("12:00-12:30", [AT_NOON]),
        ("30 min at 12:00", [AT_NOON]),
        ("12:00 for 30 minutes", [AT_NOON]),
        ("1200-1230", [AT_NOON]),
        ("12h-12h30", [AT_NOON]),
        ("12:30-1:00", [(750, 750, 30)]),
        ("1 h 12-14", [(720, 840, 60)]),
        ("45 min by 13:00", [(420, 780, 45)]),
        ("15 min 09:00-09:30; 12:00-12:30", [COFFEE, AT_NOON]),
        ("11:30-13:00 (45 min), 9:00-9:30 (15)", [COFFEE, LUNCH]),
        ("Coffee: 15 min between 9:00 and 9:30 and lunch 12:00 to 12:30", [COFFEE, AT_NOON]),
        ("10:00-10:15,12:00-12:30", [(600, 600, 15), AT_NOON]),
        ("15 min 9am-9:30am\n12-12:30pm", [COFFEE, AT_NOON]),
    ],
)
def test_breaks_in_one_cell(cell, expected):
    assert breaks({"Breaks": cell}) == expected


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        (
            "Break 1 start,Break 1 end,Break 1 minutes,Break 2 start,Break 2 end,Break 2 minutes",
            "9:00,9:30,15,11:30,13:00,45",
            [COFFEE, LUNCH],
        ),
        ("Break,Break from,Break to,Lunch from,Lunch to,Lunch (h)", "15,9,9.5,11.5,13,0.75", [COFFEE, LUNCH]),
        ("Coffee break,Lunch", "10:00-10:15,12:00-12:30", [(600, 600, 15), AT_NOON]),
        ("First break,Second break,Second break at", "10:00-10:15,30,12:00", [(600, 600, 15), AT_NOON]),
        ("Break window,Break duration", "11:30-13:00,0:45", [LUNCH]),
        ("Lunch earliest start,Lunch latest start,Lunch length", "11:30,13:00,45", [LUNCH]),
        ("Lunch start,Lunch end", "12:00,12:30", [AT_NOON]),
        ("Break3Start,Break3End", "12:00,12:30", [AT_NOON]),
        ("Break", "12:00-12:30", [AT_NOON]),
        ("Break(s)", "12:00-12:30", [AT_NOON]),
        ("Break (s),Break start,Break end", "1800,12:00,12:00", [AT_NOON]),
        ("Frühstückspause,Mittagspause", "10:00-10:15,12:00-12:30", [(600, 600, 15), AT_NOON]),
        ("break_minutes,break_start,break_end,breaks", "15,9:00,9:30,12:00-12:30", [COFFEE, AT_NOON]),
        ("Lunch,Break paid", "yes,no", []),
    ],
)
def test_breaks_in_columns(headers, cells, expected):
    assert breaks(dict(zip(headers.split(","), cells.split(","), strict=True))) == expected


def test_a_single_break_is_the_same_truck_however_it_is_written():
    truck = van({"break_minutes": "45", "break_start": "11:30", "break_end": "13:00"})
    assert (truck.break_minutes, truck.breaks) == (45, ())
    assert van({"Breaks": "45 min 11:30-13:00"}) == truck


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ({"breaks": "45 min after 4 h"}, "like 12:00-12:30"),
        ({"Breaks": "12:00-12:30; 15 min"}, "needs its time and its length"),
        ({"Breaks": "12:00-12:30; Fridays 15:00-15:15"}, "like 12:00-12:30"),
        ({"Breaks": "12:00-12:30; 12:10-12:20"}, "cannot be over when the next must begin"),
        ({"Breaks": "; ".join(f"{hour}:00-{hour}:05" for hour in range(8, 15))}, "over 6 breaks"),
        ({"Breaks": "12:00-12:30; 20:00-20:15"}, "outside the shift"),
        ({"Lunch from": "12:00", "Lunch to": "13:0O", "Lunch minutes": "30"}, "not a time of day"),
        ({"Lunch": "11:00-14:00"}, "give its length too"),
        ({"Lunch minutes": "30"}, "No break is planned"),
        ({"Lunch at": "12:00"}, "has no length"),
    ],
)
def test_a_break_is_never_dropped_or_guessed_in_silence(cells, said):
    assert said in obstacles(cells)


def test_a_length_alone_under_the_plain_header_stays_a_warning():
    reading = read({"Break": "45"})
    assert reading.problem.fleet[0].all_breaks == ()
    assert "No break is planned" in str(reading.findings.warnings)


def test_a_night_shift_has_its_breaks_in_that_night():
    cells = {"Breaks": "23:45-00:15; 15 min 03:00-04:00"}
    assert breaks(cells, shift="22:00-06:00") == [(1425, 1425, 30), (1620, 1680, 15)]


def test_a_shift_in_the_small_hours_takes_all_its_breaks_into_the_night_of_the_others():
    fleet = fleet_table({"Breaks": "3:00-3:15; 5:00-5:30"}, "2:00-8:00") + "Night,1,300,170,170,22:00-6:00,"
    assert breaks(None, files={"fleet": fleet}) == [(1620, 1620, 15), (1740, 1740, 30)]


def test_a_truck_without_a_shift_has_its_breaks_in_its_depots_night():
    files = {"depot": "Name,X,Y,Window\nDepot,0,0,21:00-06:00\n"}
    found = breaks({"Breaks": "23:00-23:15; 02:00-02:30"}, ORDERS, shift="", files=files, depot=None)
    assert found == [(1380, 1380, 15), (1560, 1560, 30)]


@pytest.mark.parametrize(
    "own",
    [
        {"break_minutes": 30, "break_start": 720, "break_end": 750},
        {"breaks": (Break(start=1400, end=1400, minutes=120), Break(start=1600, end=1660, minutes=7.5))},
        {"hours_rule": "us", "max_driving_hours": 8.5, "ends_at": "130,0"},
    ],
)
def test_the_editor_reads_what_it_writes(own):
    truck = Vehicle(name="Van", count=1, length=3000, width=1700, height=1700, **own)
    for known in ({}, {"Van": truck}):
        assert read_records([record_of(truck, METRIC)], known, METRIC, FOR_ROUTES)[0] == (truck,)


def test_a_half_typed_table_of_an_earlier_release_keeps_its_break():
    row = {"vehicle": "Van", "break_minutes": 45.0, "break_start": "11:30", "break_end": "13:00"}
    (truck,), _ = read_records([typed_record(row)], {}, METRIC, FOR_ROUTES)
    assert [astuple(each) for each in truck.all_breaks] == [LUNCH]
