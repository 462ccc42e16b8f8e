import math
from dataclasses import replace

import numpy as np
import pytest

from solver import Event, Matrix, Plan, Site, build_truck, replan, solve
from solver.plan import OwnPlan
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.reading.choices import Choices
from stowroute.roads import OSRM_VARIABLE, add_geometry, osrm, osrm_requests, with_road_distances
from stowroute.scenarios import what_if
from tests.stowroute.reading.days import errors, problem, warnings

PLACES = "id,lat,lon\ndepot,52,13\nA,52.1,13.2\n"


def planned(day):
    return Result(day, Plan(trucks=(build_truck(day, day.fleet[0].name, ["A"], ()),)))


def test_distances_and_times_come_from_the_server_once(road_server):
    matrix = problem(PLACES).travel.matrix
    assert matrix.distances == pytest.approx(np.array([[0, 40], [30, 0]]))
    assert matrix.minutes == pytest.approx(np.array([[0, 80], [60, 0]]))
    problem(PLACES)
    assert len(road_server.requests) == 1


@pytest.mark.parametrize(("count", "limit", "requests"), [(201, 100, 9), (30, 10, 2 + 25)])
def test_large_tables_come_in_chunks(road_server, count, limit, requests):
    road_server.max_table_size = limit
    points = [(round(13 + n % 7 / 100, 2), round(52 + n / 1000, 3)) for n in range(count)]
    matrix, _ = osrm.road_matrix([Site(id=str(n), x=x, y=y) for n, (x, y) in enumerate(points)], print)
    assert np.allclose(matrix.distances, [[road_server.metres(a, b) / 1000 for b in points] for a in points])
    assert len(road_server.requests) == requests


@pytest.mark.parametrize("trouble", ["islands", "off_road", "roadless"])
def test_an_unreachable_stop_is_named(road_server, trouble):
    setattr(road_server, trouble, [(13.2, 52.1)])
    assert "No road leads from the depot to A" in warnings(PLACES)
    assert problem(PLACES).travel.matrix.distances[0, 1] == math.inf


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ((500, {}), "status 500"),
        ((400, {"code": "InvalidOptions"}), "InvalidOptions"),
        ((200, {"code": "Ok", "durations": []}), "not that of an OSRM server"),
        (None, "did not answer"),
    ],
)
def test_a_failing_server_stops_the_reading_but_never_loses_a_plan(road_server, monkeypatch, reply, message):
    result = planned(problem(PLACES))
    road_server.reply, road_server.hangs = reply, reply is None
    if road_server.hangs:
        monkeypatch.setattr(osrm_requests, "TIMEOUT_SECONDS", 0.1)
    assert message in errors(PLACES.replace("52.1", "52.2"))
    assert add_geometry(result) == result


def test_routes_follow_the_roads(road_server):
    (truck,) = add_geometry(planned(problem(PLACES))).plan.trucks
    assert truck.road == ((13, 52), (13.2, 52), (13.2, 52.1), (13, 52.1), (13, 52))


def test_a_broken_truck_stands_on_its_road_and_is_fetched_from_there(road_server):
    day = problem(PLACES)
    morning = solve(day, time_limit=5, max_iterations=5, threads=1)
    event = Event(kind="broken", truck="1", fetch=True)
    plan = replan(day, morning, at=morning.trucks[0].leaves + 20, events=[event])
    result = add_geometry(Result(day, plan))
    broken, fetching = result.plan.trucks
    x, y = broken.road[-1]
    assert (13 < x < 13.2, y) == (True, 52)  # the road runs east first, and the straight line does not
    assert (x, y) in fetching.road[: fetching.road.index((13.2, 52.1))]
    assert (result.sites_of(0)[-1].x, result.sites_of(0)[-1].y) == (x, y)


def test_the_firms_own_routes_follow_the_roads_too(road_server):
    bare = planned(problem(PLACES))
    drawn = add_geometry(bare).plan
    own = OwnPlan(distance=70, cost=70, trucks=1, routes=("North",), trips=bare.plan.trucks)
    (theirs,) = add_geometry(replace(bare, plan=replace(drawn, own_plan=own))).plan.own_plan.trips
    assert theirs.road == drawn.trucks[0].road != ()


def test_the_server_is_left_alone_when_it_is_not_wanted(road_server):
    day = problem(PLACES, choices=Choices(use_road_server=False))
    add_geometry(planned(day))
    problem()
    problem(PLACES, matrix=",depot,A\ndepot,0,1\nA,1,0")
    assert not road_server.requests
    assert with_road_distances(day).travel.matrix.distances[0, 1] == pytest.approx(40)


def test_there_is_no_default_server(monkeypatch):
    monkeypatch.delenv(OSRM_VARIABLE, raising=False)
    assert problem(PLACES).travel.matrix is None
    monkeypatch.setenv(OSRM_VARIABLE, "nonsense")
    assert "must be an address" in errors(PLACES)


def with_late_order(day):
    what_if._slowdown.cache_clear()
    what_if._with_road_distances.cache_clear()
    return what_if.with_orders(day, [*day.customers, replace(day.customers[0], id="late", x=13.1, y=52.0)])


@pytest.mark.parametrize("slower", [1, 1.5])
def test_a_late_order_gets_road_distances_and_keeps_the_traffic(road_server, slower):
    day = problem(PLACES)
    matrix = with_late_order(replace(day, travel=what_if.with_slower_roads(day.travel, slower))).travel.matrix
    assert matrix.ids == ("depot", "A", "late")
    assert matrix.distances == pytest.approx(np.array([[0, 40, 10], [30, 0, 20], [10, 30, 0]]))
    assert matrix.minutes == pytest.approx(matrix.distances * 2 * slower)


@pytest.mark.parametrize("minutes", [None, np.array([[0, 80], [60, 0]])])
def test_an_uploaded_matrix_is_neither_drawn_on_roads_nor_replaced(road_server, minutes):
    day = problem(PLACES)
    own = Matrix(ids=("depot", "A"), distances=np.array([[0, 25], [25, 0]]), minutes=minutes)
    day = replace(day, travel=replace(day.travel, matrix=own))
    assert add_geometry(planned(day)).plan.trucks[0].road == ()
    with pytest.raises(InputError, match="has no row for"):
        with_late_order(day)
