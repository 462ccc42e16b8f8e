"""What a planner is told after planning on, for a van that delivers at Ash and then collects at Birch."""

from dataclasses import replace

import pytest

import solver
from solver import Event
from solver.for_app import Position
from stowroute import read
from stowroute.actions.replanning.planning_on import planned_on, time_in
from stowroute.common.result import Result, Settings
from stowroute.common.units import METRIC
from stowroute.common.what_if_effect import Totals
from stowroute.views.plans.orders import orders_table
from stowroute.views.running.changes import changes
from stowroute.views.running.progress import place_in_words

ORDERS = """Customer,X,Y,Service minutes,Weight,Direction,Window
Ash,20,0,20,900,deliver,
Birch,40,0,20,900,collect,08:00-09:30
"""
FLEET = """Vehicle,Payload,Driver,Shift start,Shift end,Fixed cost
Red,1000,Ann,08:00,18:00,50
Blue,1000,Bob,08:00,18:00,100
"""


@pytest.fixture(scope="module")
def morning(tmp_path_factory):
    """Red is at Ash from 08:20 to 08:40, and at Birch from 09:00 to 09:20."""
    folder = tmp_path_factory.mktemp("day")
    (folder / "orders.csv").write_text(ORDERS)
    (folder / "fleet.csv").write_text(FLEET)
    problem = read(folder / "orders.csv", fleet=folder / "fleet.csv", depot=(0, 0), on_warning=lambda _: None)
    plan = solver.solve(problem, time_limit=0.1, threads=1)
    assert [(trip.vehicle, trip.customers, trip.leaves) for trip in plan.trucks] == [
        ("Red", ("Ash", "Birch"), 480)
    ]
    return Result(problem, plan, Settings())


def after(before, at, **event):
    result = planned_on(before, before.problem, at, [Event(**event)], seconds=0.1)
    return result, {title: " ".join(lines) for title, lines, _ in changes(before, result, METRIC)}


def test_collected_goods_are_stranded_and_leave_nothing_to_fetch(morning):
    result, said = after(morning, 570, kind="broken", truck="Ann", fetch=True)
    assert "collected from Birch are stranded on it" in said["Trouble on the road"]
    assert "nothing to fetch" in said["Taken in"]
    assert ["stranded on Red (Ann)" in note for note in orders_table(result, METRIC)["Note"]] == [False, True]


def test_a_truck_that_breaks_down_at_the_depot_keeps_its_driver(morning):
    assert after(morning, 400, kind="broken", truck="Ann")[1]["Taken in"] == "Red (Ann) has broken down."


def test_either_end_of_a_road_is_a_place(morning):
    places = [Position(behind="Ash", ahead="Birch", share=share) for share in (0, 1)]
    assert [place_in_words(morning.problem, place) for place in places] == ["at Ash", "at Birch"]


def test_a_collection_gives_way_to_goods_that_ride_home_at_a_cost(morning):
    result, said = after(morning, 485, kind="cancelled", customer="Ash")
    assert "Birch: No room was found for the collection on Red (Ann)" in said["Why stops leave their truck"]
    assert f"costs {METRIC.cost(result.plan.cost - morning.plan.cost)} more" in said["Cost"]
    assert (len(result.plan.unserved), Totals.of(result.plan).unserved) == (1, 0)


def test_a_delay_moves_a_departure_and_misses_a_window(morning):
    _, said = after(morning, 470, kind="late", truck="Ann", minutes=45)
    assert "at about 09:45, too late for their window" in said["Why stops leave their truck"]
    assert "Red (Ann) leaves at 08:45 instead of 08:00" in said["Trucks"]


def test_stops_that_a_delay_undoes_are_named(morning):
    earlier = planned_on(morning, morning.problem, 505, [], seconds=0.1)
    assert (
        "took Ash for done"
        in after(earlier, 510, kind="late", truck="Ann", minutes=20)[1]["Not done after all"]
    )


@pytest.mark.parametrize(
    ("leaves", "returns", "midnight"), [(480, 600, 0), (840, 1320, 0), (1320, 1600, 1440)]
)
def test_midnight_is_the_nights_only_on_a_night_shift(morning, leaves, returns, midnight):
    trip = replace(morning.plan.trucks[0], leaves=leaves, returns=returns)
    assert time_in("0:00", replace(morning, plan=replace(morning.plan, trucks=(trip,)))) == midnight
