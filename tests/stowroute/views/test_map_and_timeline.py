import re
from dataclasses import replace

import pytest

from solver import Plan, build_shift
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.views.drivers.stop_details import deliveries
from stowroute.views.plans.tables import stops_table
from stowroute.views.routes.route_map import backdrop, map_data, stops_map
from stowroute.views.routes.timeline import timeline_figure
from tests.solver.days import customer, truck
from tests.solver.days import day as plain_day
from tests.stowroute.samples import AWKWARD_NAMES, day


def test_routes_follow_the_road_where_it_is_known():
    result = day()
    first, *others = result.plan.trucks
    paved = replace(first, road=((5.0, 52.2), (4.0, 53.0), (5.0, 52.2)))
    drawn = map_data(replace(result, plan=replace(result.plan, trucks=(paved, *others))), METRIC)
    assert drawn["trucks"][0]["path"] == [[52.2, 5.0], [53.0, 4.0], [52.2, 5.0]]
    assert drawn["trucks"][1]["path"] == [[52.2, 5.0], [52.1, 4.7], [52.2, 5.0]]
    assert drawn["bounds"] == [[52.1, 4.0], [53.0, 5.2]]
    assert len({truck["colour"] for truck in drawn["trucks"]}) == 3
    assert [place["at"] for place in drawn["unserved"]] == [[52.1, 5.2]]


def test_plain_coordinates_keep_their_shape_and_get_no_tiles():
    result = day()
    plain = replace(result, problem=replace(result.problem, geographic=False))
    north, east = map_data(plain, METRIC)["trucks"][0]["stops"][0]["at"]
    assert north / east == pytest.approx(0.2 / -0.1, abs=1e-3)
    assert not backdrop(plain.problem)
    assert "tileLayer" not in stops_map(plain.problem, METRIC, lambda _: "red").get_root().render()


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_the_map_needs_no_network_and_keeps_names_out_of_its_code(name):
    page = stops_map(day(name).problem, METRIC, lambda _: "red").get_root().render()
    assert not re.search(r'(src|href)="(?!data:)', page)
    assert name not in page


def test_the_timeline_accounts_for_every_minute():
    result = day()
    figure = timeline_figure(result, METRIC)
    minutes = {bars.name: sum(bars.x) for bars in figure.select_traces({"type": "bar"})}
    assert minutes["Unloading"] == pytest.approx(20 + 30 + 30)
    assert minutes["Waiting"] == pytest.approx(19, abs=0.5)
    assert sum(minutes.values()) == pytest.approx(sum(t.returns - t.leaves for t in result.plan.trucks))
    assert "09:00" in figure.layout.xaxis.ticktext


def test_one_trucks_timeline_shows_its_windows():
    windows = next(timeline_figure(day(), METRIC, truck=0).select_traces({"name": "Window"}))
    assert (windows.base, windows.y) == ((480, 600), (0, 1))


def test_a_break_on_the_road_and_a_reload_overlap_nothing():
    van = truck(max_trips=2, reload_minutes=20, break_minutes=30, break_start=40, break_end=50)
    problem = plain_day([customer("A", 100, window_end=130), customer("B", 10)], van)
    plan = Plan(trucks=build_shift(problem, "van", [(["A"], ()), (["B"], ())]))

    def minutes(**options):
        figure = timeline_figure(Result(problem, plan), METRIC, **options)
        return {bars.name: sum(bars.x) for bars in figure.select_traces({"type": "bar"})}

    assert minutes() == {"Driving": 220, "Unloading": 0, "Reloading": 20, "Break": 30}
    assert minutes(truck=1) == {"Driving": 20, "Unloading": 0, "Reloading": 20}


def test_a_truck_that_waits_arrives_at_one_time_on_routes_and_on_its_sheet():
    result = day()
    prompt, waiting = deliveries(result, 0, METRIC)
    assert stops_table(result, METRIC, 0)["Arrives"].tolist() == [prompt.time, waiting.time]
    assert f"Arrives {waiting.time}" in str(map_data(result, METRIC)["trucks"][0]["stops"][1])
    assert (waiting.time, waiting.notes[0]) == ("09:41", "Wait until 10:00")
    assert not any(note.startswith("Wait") for note in prompt.notes)
