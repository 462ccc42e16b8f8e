"""Which periods a day gets, and which areas its stops and legs."""

from dataclasses import replace

import pytest

import stowroute
from solver import Period
from stowroute.common import planfile
from stowroute.reading import setup as setups
from stowroute.reading.choices import Choices
from stowroute.reading.every_day import dates_asked
from stowroute.reading.setup import Setup
from stowroute.traffic.areas import Area, Traffic
from stowroute.traffic.day import with_traffic
from stowroute.traffic.typical import TYPICAL_DAYS
from stowroute.traffic.wording import traffic_in_words
from tests.stowroute.cli.running import stowroute as command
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
        tuple(replace(each, weekdays=()) for each in week.periods[:3]),
        "a town",
    )
    assert read(setup=Setup(traffic=Traffic(everywhere=week))).findings.questions[0].option == "date"


def test_a_night_whose_stops_are_all_in_the_morning_is_asked_which_night_it_is():
    table, night = "From,To,Factor,Days\n05:00,09:00,1.5,Mon", VAN.replace("06:30,18:00", "22:00,11:00")
    orders = with_columns(STOPS, "Date,Window", f"{MONDAY},06:00-07:00", f"{MONDAY},")
    (question,) = read(table, orders, night).findings.questions
    assert "traffic of Tuesday morning" in question.about.message
    evening = read(table, orders, night, noted={"evening-date": "yes"})
    assert "a Monday and, after midnight, a Tuesday" in str(evening.findings.assumptions)
    assert traffic_in_words(evening.problem) == ""
    morning = day(table, orders, night, noted={"morning-date": "yes"})
    assert (morning.date, morning.travel.factor_at(30 * 60)) == ("2027-01-03", 1.5)
    dated = with_columns(STOPS, "Window start,Window end", *[f"{MONDAY} 06:00,{MONDAY} 07:00"] * 2)
    assert {day(table, dated, night, noted=noted).date for noted in ({}, {"morning-date": "y"})} == {
        morning.date
    }
    assert day(RUSH, orders, night).date == MONDAY


@pytest.mark.parametrize(
    "table",
    [
        "From,To,Old Town,City\n7:00,9:00,2,1.3\n15:00,18:00,1.8,",
        "Hours,Factor Old Town,Factor City\n7:00-9:00,2,1.3\n15:00-18:00,1.8,",
        "Area,07:00-09:00,Evening (3pm-6pm)\nOld Town,2,1.8\nCity,1.3,",
    ],
)
def test_factors_in_a_column_for_each_area_or_each_period(table):
    expected = [(7, 9, 1.3, "City"), (7, 9, 2, "Old Town"), (15, 18, 1.8, "Old Town")]
    named = {"traffic.csv": table}
    assert (
        periods(None, AREAS, files=named)
        == periods(table, AREAS, sheet={"export.csv": "traffic"})
        == expected
    )
    assert day(None, AREAS, files=named).customers[0].area == "Old Town"
    assert 'No stop is in "City"' in warnings(None, AREAS, files=named)
    assert "This table is not used" in warnings(table, AREAS)
    (error,) = read(None, AREAS, files={"traffic.csv": table.replace("1.8", "18")}).findings.errors
    assert error.value == "18"


def test_weekdays_that_are_run_together():
    table = "From,To,Factor,Days\n7:00,9:00,2,MWF\n7:00,9:00,3,TuTh"
    assert [periods(table, date=date) for date in (FRIDAY, "2027-01-07", SATURDAY)] == [
        [(7, 9, 2)],
        [(7, 9, 3)],
        [],
    ]


def test_a_list_of_slow_hours_is_not_stretched_over_the_day_in_silence():
    (question,) = read("Time,Factor\n07:00,1.5\n08:00,1.8\n17:00,1.6").findings.questions
    assert "hold until 17:00" in question.about.message


def test_a_script_gives_periods_in_place_of_a_table(tmp_path):
    for name, text in {"orders": AREAS, "rush": RUSH}.items():
        (tmp_path / f"{name}.csv").write_text(text)

    def at_eight(traffic):
        problem = stowroute.read(
            *tmp_path.glob("*.csv"), depot="0,0", traffic=traffic, on_warning=said.append
        )
        return problem.travel.factor_at(480, problem.customers[0].area)

    said, period = [], Period(start=420, end=540, factor=3, area="OLD town ")
    assert [at_eight(each) for each in (None, [period], period, [])] == [2, 3, 3, 1]
    assert at_eight([replace(period, area="Docks")]) == 1
    assert 'No stop is in "Docks"' in str(said)
    with pytest.raises(TypeError, match="a list of"):
        at_eight([(420, 540, 3)])


def test_the_command_plans_by_all_the_times_of_a_set_up_file(tmp_path, capsys):
    east = replace(AROUND_A, periods=(Period(start=420, end=600, factor=3),))
    first = read(None, STOPS, with_columns(VAN, "Hours rule,Ends at,Breaks", "eu,B,9:00-9:15; 12:00-12:30"))
    setup = Setup(
        depots=first.problem.depots,
        geographic=False,
        fleet=first.fleet,
        ends=first.orders.ends.to_remember,
        habits=Choices(done_by=True),
        traffic=Traffic(everywhere=Area(periods=TYPICAL_DAYS["town"].periods, typical="town"), areas=(east,)),
    )
    (tmp_path / "setup.json").write_text(setups.dumps(setup))
    (tmp_path / "orders.csv").write_text(STOPS.rpartition("\n")[0])
    plan = tmp_path / "plan.json"
    options = "--setup", tmp_path / "setup.json", "--date", MONDAY, "--time-limit", 0.1, "--out", plan
    command(capsys, "solve", tmp_path / "orders.csv", *options)
    problem = planfile.loads(plan.read_bytes(), "plan").problem
    (truck,), (stop,) = problem.fleet, problem.customers
    assert (problem.rules.done_by, truck.hours_rule, len(truck.all_breaks), truck.ends_at.y) == (
        True,
        "eu",
        2,
        5,
    )
    assert [problem.travel.factor_at(480, area) for area in ("", stop.area)] == [1.3, 3]
    assert problem.provenance.typical_traffic == "a town"
