import io
import json
from dataclasses import replace
from html import unescape

import pytest
from markupsafe import escape
from python_calamine import CalamineWorkbook

from solver import Break, Period, Plan, PlannedBreak, Rules, Site, Travel, check
from stowroute import exports
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.views.comparisons.driver_time import driver_time
from stowroute.views.drivers.driver_page import driver_page
from stowroute.views.drivers.stop_details import deliveries, hours_in_words
from stowroute.views.plans import tables
from stowroute.views.plans.dock_work import departures_in_words
from stowroute.views.plans.version_code import version_of
from stowroute.views.routes.route_map import map_data
from stowroute.views.routes.timeline import timeline_figure
from stowroute.views.static_images import map_still
from stowroute.views.times.assumptions import assumptions
from stowroute.views.times.breaks import breaks_on
from stowroute.views.times.timetable import stops_on_show, timetable
from tests.solver.days import customer, day, truck
from tests.stowroute import samples
from tests.stowroute.views.times.timed_days import HOME, long_day, lorry, planned, sheets, shop, trip


def in_order(text, *parts):
    for part in parts:
        assert part in text
        text = text[text.index(part) + len(part) :]


@pytest.mark.parametrize("medium", ["phone", "paper"])
def test_a_driver_is_told_where_to_stop_for_how_long_and_why(medium):
    result = long_day()
    text = unescape(driver_page(result, 1, METRIC)) if medium == "phone" else sheets(result)
    in_order(
        text,
        "Driving: 4 h 40 min on this trip and 5 h 50 min in the shift, of 9 h 00 min allowed by the EU rules",
        "Far",
        "Break of 45 min at 10:50",
        "Pull over on the road to the depot. Drive on at 11:35.",
        "Required by law: do not shorten it.",
        "ends at Home (4 Mill Lane) at 14:15",
        "Break of 30 min at 12:45",
        "Take it at stop 1, before unloading.",
        "The firm’s break.",
        "13:15",
        "Arrive at 12:45 and take the break first",
        "Collected goods are still aboard: 2 × keg from Near",
    )


@pytest.mark.parametrize(
    ("minutes", "far", "by_law"),
    [(45, 150, 45), (60, 150, 45), (60, 130, 0)],
)
def test_the_laws_part_of_a_firms_break(minutes, far, by_law):
    vehicle = lorry(hours_rule="eu", breaks=[Break(start=500, end=600, minutes=minutes)])
    there = 400 + far
    day_out = trip(
        400, [(shop("A", far), there, there + minutes)], there + minutes + 20 + far, [(there, minutes)]
    )
    (rest,) = breaks_on(planned(vehicle, day_out), 0)
    assert (rest.by_law, rest.by_firm) == (by_law, True)


def test_of_two_breaks_that_could_each_serve_the_law_one_is_the_laws():
    own = [Break(start=at, end=at, minutes=45) for at in (500, 600)]
    day_out = trip(400, [(shop("A", 150), 595, 645)], 815, [(500, 45), (600, 45)])
    result = planned(lorry(hours_rule="eu", breaks=own), day_out)
    first, second = breaks_on(result, 0)
    assert (first.by_law, first.where) == (0, "on the road to stop 1")
    assert (second.by_law, second.where) == (45, "at stop 1, before unloading")
    assert "waits 5 min" in tables.stops_table(result, METRIC)["Note"][0]


def test_two_breaks_on_one_leg_both_have_their_rows():
    own = [Break(start=at, end=at, minutes=15) for at in (520, 560)]
    result = planned(lorry(breaks=own), trip(400, [(shop("A", 100), 500, 500)], 650, [(520, 15), (560, 15)]))
    table = stops_on_show(result, METRIC, 0)
    assert table["Customer"].tolist() == [
        "A",
        "Break of 15 min, at stop 1, before driving on",
        "Break of 15 min, on the road to the depot",
    ]
    assert table["Stop"].count() == 1


def test_files_keep_a_row_for_each_stop_and_the_workbook_gains_a_timetable():
    result = long_day()
    _, far, near = exports.render(result, ".csv").decode().splitlines()
    assert "driver’s break at 10:50 (45 min on the road to the depot, for the law)" in far
    assert "then ends at Home at 14:15" in near
    assert "waits" not in near
    book = CalamineWorkbook.from_filelike(io.BytesIO(exports.render(result, ".xlsx")))
    headings, *rows = book.get_sheet_by_name("Timetable").to_python()
    assert [(row[headings.index("What")], row[headings.index("From")]) for row in rows] == [
        *(("Leave", "06:00"), ("Stop", "08:20"), ("Break", "10:50"), ("Back", "11:45")),
        *(("Leave", "12:15"), ("Break", "12:45"), ("Stop", "13:15"), ("End", "14:15")),
    ]
    trucks = tables.trucks_table(result, METRIC)
    assert trucks["Driving"].tolist() == ["4 h 40 min", "1 h 10 min"]
    assert trucks["Ends at"].tolist() == ["", "Home"]


def test_an_end_is_on_the_map_and_in_geojson():
    result = long_day()
    drawn = map_data(result, METRIC)
    (end,) = drawn["ends"]
    assert drawn["trucks"][1]["path"][-1] == end["at"]
    assert drawn["bounds"][1][0] == end["at"][0]
    assert ">E<" in map_still(drawn)
    features = [each["properties"] for each in json.loads(exports.render(result, ".geojson"))["features"]]
    assert [each["name"] for each in features if each["kind"] == "end"] == ["Home"]
    first, second = (each for each in features if each["kind"] == "route")
    assert ("end" in first, second["end"], first["driving"]) == (False, "home", 280)
    assert first["breaks"] == [
        {
            "start": 650,
            "minutes": 45,
            "stops_before": 1,
            "on_the_road": True,
            "law_minutes": 45,
            "firm": False,
        }
    ]


def test_nothing_says_that_a_truck_which_ends_elsewhere_comes_back():
    result = long_day()
    assert (
        "back"
        not in (
            timeline_figure(result, METRIC, truck=1).to_json() + hours_in_words(result, 1, METRIC)
        ).lower()
    )
    assert "Back at the depot" in timeline_figure(result, METRIC, truck=0).to_json()
    assert "destination=4+Mill+Lane" in driver_page(result, 1, METRIC)


def test_another_depot_takes_the_collected_goods_off():
    result = long_day("yard", other_depots=(Site(id="yard", x=30, y=40),))
    page = driver_page(result, 1, METRIC)
    assert "ends at yard at 14:15" in page
    assert "still aboard" not in page
    assert map_data(result, METRIC)["ends"] == []


@pytest.mark.parametrize("name", samples.AWKWARD_NAMES)
def test_the_name_of_an_end_stays_text(name):
    result = long_day(replace(HOME, name=name))
    assert f"<h3>{escape(name)}</h3>" in driver_page(result, 1, METRIC)
    shown = [*map_data(result, METRIC)["ends"], timeline_figure(result, METRIC, truck=1).to_dict()]
    assert "<script>" not in str(shown)


def test_under_done_by_a_stop_says_when_the_window_that_it_uses_ends():
    shut_for_lunch = shop("A", 60, window_start=480, window_end=1020, closed=((720, 780),))
    day_out = trip(600, [(shut_for_lunch, 660, 660)], 740)
    result = planned(lorry(), day_out, rules=Rules(done_by=True))
    assert deliveries(result, 0, METRIC)[0].finish_by == "Finish unloading by 12:00"
    assert "Finish unloading by 12:00" in driver_page(result, 1, METRIC)
    assert "finish unloading by 12:00" in tables.stops_table(result, METRIC)["Note"][0]
    assert "Finish" not in driver_page(planned(lorry(), day_out), 1, METRIC)


def test_the_version_changes_with_a_break_or_the_end():
    result = long_day()
    first, second = result.plan.trucks
    sooner = replace(first, breaks=(PlannedBreak(start=640, minutes=45),), break_start=640)
    other = Result(result.problem, replace(result.plan, trucks=(sooner, second)))
    assert version_of(other, 0) != version_of(result, 0)
    assert version_of(other, 1) == version_of(result, 1) != version_of(long_day(replace(HOME, y=-40)), 1)


def test_a_plain_day_gains_nothing():
    result = samples.day()
    assert assumptions(result, METRIC) == []
    assert timetable(result, METRIC).empty
    assert not {"Driving", "Ends at"} & set(tables.trucks_table(result, METRIC))
    assert not timeline_figure(result, METRIC).layout.annotations


def test_krebs_format_refuses_by_name():
    problem = day([customer("A")], truck(hours_rule="us", ends_at=HOME), unitless=True)
    with pytest.raises(InputError, match="cannot hold drivers’ hours and a day that ends elsewhere"):
        exports.require_format(".txt", problem)


@pytest.mark.parametrize(("limit", "by_law"), [({"hours_rule": "eu"}, 45), ({"max_driving_hours": 9}, 0)])
def test_sitting_out_a_rush_is_called_a_wait(limit, by_law):
    rush = Travel(traffic=[Period(start=560, end=740, factor=3)])
    day_out = trip(300, [(shop("A", 240), 540, 540)], 980, [(560, 180)])
    result = planned(lorry(**limit), day_out, travel=rush)
    page = unescape(driver_page(result, 1, METRIC))
    in_order(page, "Wait of 3 h 00 min at 09:20", "until 12:20", "Wait for the traffic to ease")
    assert ("The law requires 45 min of it" in page) == bool(by_law)
    assert "firm’s break" not in page
    assert driver_time(result).breaks == by_law
    assert next(timeline_figure(result, METRIC).select_traces({"name": "Waiting"})).x == (180 - by_law,)


def test_a_break_that_is_longer_than_the_firms_says_so():
    tea = Break(start=500, end=560, minutes=15)
    (rest,) = breaks_on(
        planned(lorry(breaks=[tea]), trip(400, [(shop("A", 100), 500, 545)], 665, [(500, 45)])), 0
    )
    assert rest.purpose(METRIC).startswith("The firm’s break is 15 min of it.")


def test_times_run_forwards_past_a_break_at_the_door():
    lunch = Break(start=510, end=510, minutes=30)
    result = planned(
        lorry(breaks=[lunch]), trip(400, [(shop("A", 100, window_start=540), 500, 540)], 660, [(510, 30)])
    )
    assert deliveries(result, 0, METRIC)[0].time == "09:00"
    assert stops_on_show(result, METRIC, 0)["Arrives"].tolist() == ["08:20", "08:30"]


def test_an_end_without_a_name_is_a_point_and_is_printed_once():
    page = driver_page(long_day(Site(id="30, 40", x=30, y=40)), 1, METRIC)
    assert "ends at the point (30, 40) at 14:15" in page
    assert "x 30, y 40" not in page


def test_the_one_break_of_a_van_is_among_the_assumptions_of_a_day_that_has_any():
    van = lorry(break_minutes=30, break_start=720, break_end=810)
    day_out = trip(0, [(shop("A", 10), 10, 10)], 40)
    assert assumptions(planned(van, day_out), METRIC) == []
    said = assumptions(planned(van, day_out, rules=Rules(done_by=True)), METRIC)
    assert "For all trucks: the firm’s break of 30 min starting between 12:00 and 13:30." in said


def test_a_departure_that_moves_far_is_told():
    early, soon, late = (
        planned(lorry(), trip(at, [(shop("A", 10), at + 10, at + 10)], at + 40)) for at in (400, 410, 595)
    )
    assert departures_in_words(early, soon, METRIC) == []
    assert departures_in_words(early, late, METRIC) == ["Truck 1 now leaves at 09:55, 3 h 15 min later."]


@pytest.mark.parametrize("breaks", [(), (PlannedBreak(start=650, minutes=20),)])
def test_a_plan_whose_break_was_cut_is_faulted_for_that_first(breaks):
    result = long_day()
    first, second = result.plan.trucks
    cut = replace(first, breaks=breaks, break_start=650 if breaks else None)
    assert "without a 45-minute break" in check(result.problem, Plan(trucks=(cut, second)))[0].message
