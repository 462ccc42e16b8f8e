"""Which periods a day gets, and which areas its stops and legs."""

from dataclasses import replace

import pytest

from solver import Period
from stowroute.reading import setup as setups
from stowroute.reading.every_day import dates_asked
from stowroute.reading.setup import Setup
from stowroute.traffic.areas import Area, Traffic
from stowroute.traffic.day import with_traffic
from stowroute.traffic.typical import TYPICAL_DAYS
from tests.stowroute.reading.times.traffic_days import (
    FRIDAY,
    MONDAY,
    RUSH,
    SATURDAY,
    STOPS,
    VAN,
    day,
    periods,
    read,
    warnings,
    with_columns,
)

WEEK = "From,To,Factor,Weekdays\n07:00,09:00,3,Fri\n07:00,10:00,2,Mon-Fri\n08:00,11:00,1.2,"
CENTRE = "From,To,Factor,Area\n07:00,09:00,2,Old Town"
AREAS = with_columns(STOPS, "Area", "old  town", "OLD TOWN")
NO_SHIFT = "Vehicle,Count,Length,Width,Height,Cost per hour\nVan,1,300,170,170,{}"
AROUND_A = Area(name="East", corners=((50, -5), (70, -5), (60, 5)), geographic=False)


def test_a_weekdays_own_row_overrides_a_general_one():
    assert periods(WEEK, date=MONDAY) == [(7, 10, 2), (10, 11, 1.2)]
    assert periods(WEEK, date=FRIDAY) == [(7, 9, 3), (9, 10, 2), (10, 11, 1.2)]
    assert periods(WEEK, with_columns(STOPS, "Date", SATURDAY, SATURDAY)) == [(8, 11, 1.2)]
    assert len(read(WEEK, date=MONDAY).traffic) == 3


def test_weekdays_need_a_date():
    reading = read(WEEK)
    (question,) = reading.findings.questions
    assert (question.option, len(question.answers), dates_asked(reading)) == ("date", 7, [])
    assert day(WEEK, date=question.answers[0].value).date == question.answers[0].value
    assert periods("From,To,Factor,Days\n7:00,9:00,2,Mon-Fri\n7:00,9:00,2,weekend") == [(7, 9, 2)]


def test_a_date_that_can_be_read_two_ways_is_asked_about():
    orders = with_columns(STOPS, "Date", "01/02/2027", "01/02/2027")
    assert [question.option for question in read(WEEK, orders).findings.questions] == ["date_order"]
    assert periods(WEEK, orders, date_order="mdy") == [(8, 11, 1.2)]


def test_all_days_in_one_plan_get_the_slowest():
    assert periods(WEEK, date="all") == periods(WEEK, date=FRIDAY)


def test_a_night_gets_the_next_days_periods():
    night = VAN.replace("06:30,18:00", "22:00,08:00")
    assert periods(WEEK, fleet=night, date="2027-01-07") == [(7, 10, 2), (10, 11, 1.2), (31, 33, 3)]
    assert periods(WEEK, fleet=night, date=FRIDAY)[-1] == (10, 11, 1.2)
    assert periods("From,To,Factor,Days\n22:00,02:00,2,Fri", date=SATURDAY) == [(0, 2, 2)]


def test_a_day_that_nothing_ends_gets_them_only_if_it_may_last_so_long():
    late = with_columns(STOPS, "Window", "23:00-03:00", "")
    assert periods(RUSH, fleet=NO_SHIFT.format(0)) == [(7, 9, 2)]
    assert periods(RUSH, late, NO_SHIFT.format(0)) == [(7, 9, 2), (31, 33, 2)]


def test_trucks_with_no_shift_leave_early_enough_for_the_traffic():
    orders = with_columns(STOPS, "Window", "08:00-08:15", "")
    starts = [day(table, orders, NO_SHIFT.format(0)).fleet[0].shift_start for table in (None, RUSH)]
    assert starts == [7 * 60, 6.5 * 60]


@pytest.mark.parametrize(
    ("table", "windows", "fleet", "is_warned"),
    [
        (RUSH, "", NO_SHIFT.format(30), True),
        (RUSH, "", with_columns(NO_SHIFT.format(30), "Shift end", "18:00"), True),
        (RUSH, "", with_columns(VAN, "Cost per hour", "30"), False),
        (RUSH, "08:00-17:00", NO_SHIFT.format(30), False),
        (RUSH, "", NO_SHIFT.format(0), False),
        (None, "", NO_SHIFT.format(30), False),
    ],
)
def test_paid_trucks_that_nothing_keeps_to_the_daytime(table, windows, fleet, is_warned):
    orders = with_columns(STOPS, "Window", windows, windows)
    assert ("drive at night" in warnings(table, orders, fleet)) is is_warned


def test_areas_get_one_spelling_and_are_still_carried():
    reading = read(CENTRE, AREAS)
    assert [(c.area, c.extras) for c in reading.problem.customers] == [
        ("Old Town", {"Area": "old town"}),
        ("Old Town", {"Area": "OLD TOWN"}),
    ]
    assert "Area" not in warnings(CENTRE, AREAS)


def test_an_area_that_no_stop_has():
    assert 'No stop is in "Old Town"' in warnings(CENTRE)
    assert "Oldtown" in warnings(CENTRE, with_columns(STOPS, "Area", "Oldtown", ""))


def test_without_traffic_the_column_is_unread_but_its_areas_are_kept():
    reading = read(None, AREAS)
    problem, table = reading.problem, reading.tables[0]
    assert (table.ignored, problem.provenance.tables[0].carried) == (["Area"], ("Area",))
    later = with_traffic(problem, Traffic().with_table(read(CENTRE).traffic))
    assert [later.travel.factor_at(8 * 60, customer.area) for customer in later.customers] == [2, 2]
    assert [c.area for c in day(None, AREAS, column={"Area": "ignore"}).customers] == ["", ""]


def test_of_several_columns_the_one_that_the_traffic_names_counts():
    orders = with_columns(STOPS, "Zone,District", "7,Old Town", "8,Docks")
    assert [customer.area for customer in day(CENTRE, orders).customers] == ["Old Town", "Docks"]
    assert [customer.area for customer in day(None, orders).customers] == ["7", "8"]


def test_a_depots_and_a_legs_own_area():
    files = {
        "depot.csv": "Name,X,Y,Area\nDepot,0,0,old town",
        "legs.csv": "From,To,Km,Area\nDepot,A,60,OLD TOWN\nDepot,B,5,Old town\nB,Depot,5,\nA,B,61,",
    }
    problem = day(CENTRE, files=files, depot=None)
    assert problem.depot.area == "Old Town"
    assert problem.travel.matrix.areas.tolist() == [["", *["Old Town"] * 2], ["Old Town", "", ""], [""] * 3]
    assert problem.travel.traffic


def test_the_firms_traffic_holds_unless_the_files_have_their_own():
    east = replace(AROUND_A, periods=(Period(start=600, end=660, factor=3),))
    traffic = Traffic(everywhere=Area(periods=(Period(start=420, end=480, factor=1.5),)), areas=(east,))
    setup = setups.loads(setups.dumps(Setup(traffic=traffic)), "set-up")
    assert periods(setup=setup) == [(7, 8, 1.5), (10, 11, 3, "East")]
    assert periods(RUSH, setup=setup) == [(7, 9, 2), (10, 11, 3, "East")]
    assert [customer.area for customer in day(setup=setup).customers] == ["East", ""]
    assert day(CENTRE, AREAS, setup=setup).customers[0].area == "Old Town"
    assert day(setup=setup, depot="60,1").depot.area == "East"
    assert day(fleet=with_columns(VAN, "Ends at", '"60,1"'), setup=setup).ends[0].area == "East"


def test_a_day_reads_the_same_from_the_set_up_as_from_the_file():
    table = with_columns(WEEK, "Area", "Old Town", "", "")
    from_file = read(table, AREAS, date=FRIDAY)
    from_setup = day(None, AREAS, date=FRIDAY, setup=Setup(traffic=Traffic().with_table(from_file.traffic)))
    assert (from_setup.travel, from_setup.customers) == (
        from_file.problem.travel,
        from_file.problem.customers,
    )


def test_only_a_typical_week_needs_no_date():
    week = Area(periods=TYPICAL_DAYS["town"].periods)
    problem = day(setup=Setup(traffic=Traffic(everywhere=replace(week, typical="town"))))
    assert (problem.travel.traffic, problem.provenance.typical_traffic) == (
        TYPICAL_DAYS["town"].on(None),
        "a town",
    )
    assert read(setup=Setup(traffic=Traffic(everywhere=week))).findings.questions[0].option == "date"
