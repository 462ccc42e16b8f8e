"""A second and a third window, and what a window's end means."""

import math

import pytest

from stowroute.reading import setup as setups
from stowroute.reading.choices import Choices
from stowroute.reading.setup import Setup
from tests.stowroute.reading.sheets import day, question, read, sheet

PAIRS = "Window start,Window end,Window 2 start,Window 2 end"
CIRCUIT = sheet("Earliest Time,Latest Time,Time at stop", "09:00,10:00,45")


def hours(table, **more):
    return [(start / 60, end / 60) for start, end in day(table, **more).customers[0].windows]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Window,Window 2", "8:00-12:00,14:00-17:00"),
        ("Window 1,Window 2", "8-12,14-17"),
        ("Time window,Second time window", "8am-12pm,2-5pm"),
        ("TW from,TW to,TW from 2,TW to 2", "08:00,12:00,14:00,17:00"),
        ("TW1 start,TW1 end,TW2 start,TW2 end", "0800,1200,1400,1700"),
        (
            "Time window 1 start,Time window 1 end,Time window 2 start,Time window 2 end",
            "14:00,17:00,8:00,12:00",
        ),
        ("Open1,Close1,Open2,Close2", "08:00,12:00,14:00,17:00"),
        ("Open,Close,Open 2,Close 2,Open 3,Close 3", "08:00,12:00,14:00,17:00,00:00,00:00"),
        ("Von 1,Bis 1,Von 2,Bis 2", "08:00,12:00,14:00,17:00"),
        ("window_start,window_end,window_3", "08:00,12:00,14:00-17:00"),
        ("Open1,Close1,Open2,Close2,Slot", "08:00,12:00,14:00,17:00,any"),
    ],
)
def test_a_second_window(headers, cells):
    assert hours(sheet(headers, cells)) == [(8, 12), (14, 17)]


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        (
            "Window 1,Window 2,Window 3",
            "7:00-8:00,12:00-13:00,after 17:00",
            [(7, 8), (12, 13), (17, math.inf)],
        ),
        (PAIRS, "08:00,12:00,,", [(8, 12)]),
        (PAIRS, ",,14:00,17:00", [(14, 17)]),
        (PAIRS, ",,,", [(0, math.inf)]),
        (PAIRS, "08:00,12:00,11:00,13:00", [(8, 13)]),
        (PAIRS, "2027-01-04 08:00,2027-01-04 12:00,2027-01-05 14:00,2027-01-05 17:00", [(8, 12)]),
        (PAIRS, "2027-01-04 21:00,2027-01-04 22:00,2027-01-05 02:00,2027-01-05 03:00", [(21, 22), (26, 27)]),
        ("Open1,Close1,Open2,Close2,Slot", "08:00,11:00,14:00,17:00,PM", [(14, 17)]),
    ],
)
def test_windows_that_are_empty_overlap_or_have_dates(headers, cells, expected):
    assert hours(sheet(headers, cells)) == expected


@pytest.mark.parametrize(
    ("cells", "column", "said"),
    [
        ("08:00,12:00,14:00,", "Window 2 start", "Window 2 has no end"),
        ("08:00,12:00,,17:00", "Window 2 end", "Window 2 has no start"),
        ("08:00,,14:00,17:00", "Window start", "has no end, though another follows"),
        ("08:00,12:00,17:00,14:00", "Window 2 end", "second window ends before it starts"),
        ("08:00,12:00,2:00,5:00", "Window 2 start", "lies in the night"),
        ("08:00,12:00,14:00,late", "Window 2 end", "not a time"),
    ],
)
def test_a_faulty_second_window(cells, column, said):
    (error,) = read(sheet(PAIRS, cells)).findings.errors
    assert (error.row, error.column, said in error.message) == (2, column, True)


def test_numbered_columns_of_other_things_stay_unread():
    assert day(sheet("Window 1,Window 2", "oak,pine")).customers[0].extras == {
        "Window 1": "oak",
        "Window 2": "pine",
    }
    assert question(sheet("Window,Open 2", "8:00-9:00,14:00")).about.column == "Open 2"


def test_orders_that_differ_in_their_second_window_are_two_stops():
    table = sheet("Window,Window 2", "8:00-9:00,14:00-15:00", "8:00-9:00,16:00-17:00")
    assert len(day(table.replace("Shop 2,2", "Shop 1,1")).customers) == 2


@pytest.mark.parametrize(
    ("table", "system"),
    [
        (CIRCUIT, "Circuit"),
        (sheet("Time window from,Time window to,Duration", "09:00,10:00,45"), "OptimoRoute"),
    ],
)
def test_other_systems_windows_are_asked_about_once(table, system):
    asked = question(table)
    assert system in asked.about.message
    for (_, key, value), expected in zip(asked.answers, (True, False), strict=True):
        answered = read(table, done_by=Choices().answered(asked.option, key, value).done_by)
        firm = setups.loads(setups.dumps(Setup().learning(answered.choices, answered.files)), "set-up")
        assert answered.problem.rules.done_by is day(table, setup=firm).rules.done_by is expected
        assert day(table, setup=firm, done_by=not expected).rules.done_by is not expected


@pytest.mark.parametrize(
    "table",
    [
        CIRCUIT.replace(",45", ",0"),
        CIRCUIT.replace("10:00", ""),
        sheet("Time window from,Time window to,Service time", "09:00,10:00,45"),
    ],
)
def test_no_question_where_it_makes_no_difference_or_the_headers_are_anybodys(table):
    assert not day(table).rules.done_by


def test_a_window_that_is_shorter_than_the_stop():
    findings = read(CIRCUIT.replace(",45", ",75"), done_by=True).findings
    assert any("takes longer than that at Shop 1" in warning.message for warning in findings.warnings)
