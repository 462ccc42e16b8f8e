"""A table of traffic, as people write it."""

import io

import pytest
import xlsxwriter

from stowroute.common.paths import DATA_DIR
from stowroute.reading.choices import Choices, Kind, Upload
from stowroute.reading.day import read_day
from stowroute.reading.notation.weekdays import weekdays_in
from stowroute.reading.purposes import FOR_LOADING
from stowroute.reading.tables.fields.showing import template
from tests.stowroute.reading.times.traffic_days import (
    MONDAY,
    RUSH,
    STOPS,
    day,
    error,
    periods,
    read,
    warnings,
)


@pytest.mark.parametrize(
    "table",
    [
        "From,To,Factor\n07:00,09:30,1.6",
        "Start time,End time,Traffic multiplier,Notes\n7am,9:30 AM,x1.6,School run",
        "Von;Bis;Faktor\n7:00;9:30;1,6",
        "De;À;Facteur\n7h;9h30;1,6x",
        "Van;Tot;Factor\n07.00;09.30;160%",
        "Time,Factor\n07:00-09:30,+60%",
        "Zeitraum;Faktor\n7:00 – 9:30 Uhr;+60 %",
        "Period,From,To,Factor\nMorning peak,0700,0930,1.6E+00",
        "From,To,Delay %\n7,9.5,60",
        "From,To,Congestion level\n07:00,09:30,60%",
        "Start,End,Slower by\n07:00,09:30,60%",
        "Period,Factor\nMon-Sun 07:00-09:30,1.6",
        "From,To,Speed factor\n07:00,09:30,0.625",
        "From,To,Factor\n0.291666667,0.395833333,60% longer",
        "From,To,Factor,Area,Weekdays\n07:00,09:30,1.6,All,daily",
        "From,To,Speed,Factor,Comment\n07:00,09:30,,1.6,guess",
        "Traffic in our town\n\nFrom,To,Factor\n07:00,09:30,1.6\nMeasured by the drivers in May",
    ],
)
def test_one_period_in_many_forms(table):
    assert periods(table) == [(7, 9.5, 1.6)]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("16:00,24:00,2", [(16, 24, 2)]),
        ("16:00,00:00,2", [(16, 24, 2)]),
        ("16:00,23:59,2", [(16, 24, 2)]),
        (",09:00,2|16:00,,3", [(0, 9, 2), (16, 24, 3)]),
        (",,1.2", [(0, 24, 1.2)]),
        ("07:00,09:00,", [(7, 9, 1)]),
        ("22:00,05:00,0.8", [(0, 5, 0.8), (22, 29, 0.8)]),
        ("7,8,1|8,9,1|9,10,2", [(7, 8, 1), (8, 9, 1), (9, 10, 2)]),  # the last row is no total
    ],
)
def test_open_ends_and_midnight(rows, expected):
    assert periods(f"From,To,Factor|{rows}".replace("|", "\n")) == expected


def test_several_spans_in_a_cell_and_rows_with_only_a_start():
    assert periods("Hours,Factor\n7:00-9:00; 16:00-18:00,2") == [(7, 9, 2), (16, 18, 2)]
    assert periods("Hour,Factor\n7,1.5\n16,2") == [(7, 8, 1.5), (16, 17, 2)]
    assert periods("Time,Factor\n07:00,1.5\n09:00,1") == [(7, 9, 1.5), (9, 24, 1)]


def test_a_sheet_of_the_workbook_with_times_and_percentages():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        orders, traffic = book.add_worksheet(), book.add_worksheet()
        traffic.set_column(0, 1, None, book.add_format({"num_format": "h:mm"}))
        traffic.set_column(2, 2, None, book.add_format({"num_format": "0%"}))
        for number, row in enumerate(STOPS.splitlines()):
            orders.write_row(number, 0, row.split(","))
        for number, row in enumerate([("From", "To", "Delay"), (7 / 24, 9 / 24, 0.6), (16 / 24, 1, 1.2)]):
            traffic.write_row(number, 0, row)
    assert periods(orders=None, files={"day.xlsx": file.getvalue()}) == [(7, 9, 1.6), (16, 24, 2.2)]


@pytest.mark.parametrize(
    ("header", "cell", "factors"),
    [
        ("Factor", "60%", {"factor": 0.6, "delay": 1.6, "speed_factor": 1.666667}),
        ("Factor", "30", {"factor": 0.3, "delay": 1.3, "speed_factor": 3.333333, "speed": 2}),
        ("Factor", "30 km/h", {"speed": 2}),
        ("Speed", "40", {"speed": 1.5}),
        ("Speed (mph)", "25", {"speed": 1.491291}),
        ("Delay", "1.5", {"factor": 1.5, "delay": 2.5, "speed_factor": 0.666667}),
        ("Factor", "0.5", {"factor": 0.5, "delay": 1.5, "speed_factor": 2}),
    ],
)
def test_a_figure_with_several_meanings_is_asked_about(header, cell, factors):
    table = f"From,To,{header}\n07:00,09:00,{cell}"
    (question,) = read(table).findings.questions
    assert {v: periods(table, column={key: v})[0][2] for _, key, v in question.answers} == factors


@pytest.mark.parametrize(
    ("rows", "column", "said"),
    [
        ("07:00,09:00,heavy", "Factor", "not a factor"),
        ("07:00,09:00,0", "Factor", "between 0.1 and 10"),
        ("07:00,09:00,1.6|09:00,10:00,16", "Factor", "between 0.1 and 10"),
        ("07:00,09:00,-2", "Factor", "between 0.1 and 10"),
        ("09:00,07:00,2", "To", "must end after"),
        ("09:00,09:00,2", "To", "must end after"),
        ("07:00,9:75,2", "To", "not a time"),
        ("07:00,09:30,2|09:00,10:00,1.5", "From", "Row 2 has another factor"),
        ("22:00,06:00,2|05:00,08:00,1.5", "From", "Row 2 has another factor"),
        ("07:00,09:00,2|07:00,09:00,3", "From", "Row 2 has another factor"),
    ],
)
def test_a_faulty_row_is_pointed_out(rows, column, said):
    found = error(f"From,To,Factor|{rows}".replace("|", "\n"))
    assert (found.column, found.row, said in found.message) == (column, 2 + rows.count("|"), True)


def test_a_period_within_another_holds_whichever_comes_first():
    table = "From,To,Factor\n07:00,09:00,2\n06:00,19:00,1.2"
    assert periods(table) == [(6, 7, 1.2), (7, 9, 2), (9, 19, 1.2)]
    assert "lies within row 3" in warnings(table)


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        *(
            (cell, "01234")
            for cell in ("Mon-Fri", "Mo–Fr", "Mo. - Fr.", "Monday to Friday", "weekdays", "M-F")
        ),
        *(
            (cell, "01234")
            for cell in ("du lundi au vendredi", "ma t/m vr", "1-5", "12345", "lunes a viernes")
        ),
        *((cell, "56") for cell in ("weekend", "Sat, Sun", "Sa/So", "Saturdays and Sundays only", "6;7")),
        ("Fri-Mon", "0456"),
        ("Tues & Thurs", "13"),
        ("1,6", "05"),
        ("daily except Sunday", "012345"),
        ("Mon-Wed, Fri", "0124"),
    ],
)
def test_weekdays(cell, days):
    assert set(weekdays_in(cell).values()) == {frozenset(map(int, days))}


@pytest.mark.parametrize("cell", ["holidays", "T", "0-4", "Mon-", "2027-01-04", "Mon-Fri in term"])
def test_other_words_are_no_weekdays(cell):
    assert "not days of the week" in error(f"From,To,Factor,Days\n07:00,09:00,2,{cell}").message


def test_a_short_name_is_read_in_the_language_of_its_column():
    tuesday = {"date": "2027-01-05"}
    assert periods("Von,Bis,Faktor,Tag\n07:00,09:00,2,Di", **tuesday) == [(7, 9, 2)]
    assert periods("From,To,Factor,Jour\n07:00,09:00,2,Di", **tuesday) == []
    assert "another language" in error("From,To,Factor,Day\n07:00,09:00,2,Di", **tuesday).message


def test_a_column_for_each_weekday():
    factors = "From,To,Mon,Tue,Sat\n07:00,09:00,1.5,2,\n09:00,10:00,,,1.1"
    ticks = "From,To,Factor,Mon,Tue\n07:00,09:00,1.5,x,\n09:00,10:00,2,,x"
    assert periods(factors, date=MONDAY) == periods(ticks, date=MONDAY) == [(7, 9, 1.5)]


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("From,To,Factor,Direction\n07:00,09:00,2,inbound", "not read"),
        ("From,To,Factor,Area\n07:00,09:00,1,6", "1,6 is one number"),
        ("From,To,Factor\n7:00,9:00,2\n4:00,6:00,2", "lies in the night"),
        ("From,To,Factor\n2027-01-04 07:00,2027-01-04 09:00,2", "have dates"),
    ],
)
def test_what_may_be_meant_otherwise_is_a_doubt(table, said):
    (question,) = read(table).findings.questions
    assert said in question.about.message


def test_a_delay_in_minutes_is_refused():
    assert "Minutes cannot be used" in error("From,To,Delay (min)\n07:00,09:00,15").message


@pytest.mark.parametrize(
    ("name", "table", "kind"),
    [
        ("x", "From,To,Distance,Factor\nDepot,A,60,2\nDepot,B,5,1\nA,B,61,1", Kind.LEGS),
        ("traffic", "From,To,Km,Minutes\nDepot,A,60,70\nDepot,B,5,9\nA,B,61,70", Kind.LEGS),
        ("x", "From,To,Factor\nA,B,2", Kind.IGNORE),
        ("overtime", "From,To,Multiplier\n18:00,22:00,1.5", Kind.IGNORE),
        ("x", "Driver,From,To,Factor\nAnn,06:00,14:00,1.1", Kind.IGNORE),
        ("traffic office", "Van,Payload,Start,End\nLuton,1000,07:00,17:00", Kind.FLEET),
        ("x", "From,To,Traffic\n07:00,09:00,heavy", Kind.TRAFFIC),
        ("x", "From,To,Factor,Postcode\n07:00,09:00,2,LS1", Kind.TRAFFIC),
        ("traffic", "From,To,Time\n07:00,09:00,2", Kind.TRAFFIC),
    ],
)
def test_other_tables_with_a_from_and_a_to(name, table, kind):
    assert read(fleet=None, files={f"{name}.csv": table}).tables[-1].kind is kind


def test_the_blank_template_does_no_harm_and_works_once_filled_in():
    blank = (DATA_DIR / "templates" / "traffic.csv").read_text()
    assert blank == f"{template(Kind.TRAFFIC)}\n"
    assert (read(blank).traffic, day(blank)) == (None, day())
    assert periods(f"{blank}07:00,09:00,2,,") == [(7, 9, 2)]


def test_boxes_that_are_only_loaded_have_no_traffic():
    files = [Upload("a.csv", b"ID,L,W,H\nCrate,60,40,40"), Upload("b.csv", RUSH.encode())]
    problem = read_day(files, Choices(done_by=True), purpose=FOR_LOADING).problem
    assert (problem.travel.traffic, problem.rules.done_by, problem.customers[0].box_count) == ((), False, 1)
