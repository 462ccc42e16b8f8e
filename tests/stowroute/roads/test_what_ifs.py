"""A late order, from the table of a what-if to its saved plan, with both servers or on a map."""

from dataclasses import replace

import pytest

import solver
import stowroute
from stowroute import roads
from stowroute.actions import planning
from stowroute.common.result import Result, Settings
from stowroute.common.units import METRIC
from stowroute.jobs.solving import _solve_what_if
from stowroute.reading.presets import PRESETS
from stowroute.scenarios.fair_comparison import WhatIf
from stowroute.scenarios.order_sheets import OrderSheets
from stowroute.scenarios.what_if import with_orders
from stowroute.store import Workspace
from tests.stowroute.actions.planner import BRIEF, InlineQueue
from tests.stowroute.maps import LONG_KM, SHORT_KM, orders, write_map
from tests.stowroute.reading.days import problem


def test_a_late_address_is_found_and_driven_to_by_road(road_server, address_server):
    day = problem("id,lat,lon\ndepot,52.5,-1.9\nA,52.55,-1.9\n")
    base, sheets = Result(day, solver.solve(day, time_limit=0.2)), OrderSheets(day, METRIC)
    late = sheets.late_orders()
    late.loc[0, ["customer", "address"]] = "Dock", "2 Dock Road, Sampleton"
    late.loc[0, ["length", "width", "height", "weight"]] = 50.0
    sheets.apply_late_orders(late)
    assert not sheets.mistakes
    changed = with_orders(day, list(sheets.customers.values()))
    asked = WhatIf(
        base=base, against="Monday", changed=changed, settings=Settings(time_limit=0.5), steady=True
    )
    outcome = _solve_what_if(asked, lambda progress: None, lambda: False)
    (trip,) = outcome.plan.trucks
    assert (base.plan.distance, trip.distance, outcome.account.effect.distance) == pytest.approx((15, 50, 35))
    assert (-1.8, 52.6) in trip.road
    assert len(trip.road) > 4


@pytest.mark.parametrize(("truck", "crossing"), [("Van", SHORT_KM), ("7.5 t box", LONG_KM)])
def test_a_what_if_is_saved_on_the_maps_roads_for_its_truck(tmp_path, truck, crossing):
    """The day stays in Aston. The late order lies beyond a bridge that only the van passes under."""
    pytest.importorskip("osrm", reason="OSRM is not installed")
    (tmp_path / "orders.csv").write_text(orders("Mühlstr. 12, Aston"))
    valley = write_map(tmp_path / "v.osm.pbf", {"maxheight": "3.2"})
    day = stowroute.read(
        tmp_path / "orders.csv",
        map=valley,
        depot="Mühlstr. 4, Aston",
        fleet=PRESETS["Van"],
        on_warning=lambda _: None,
    )
    workspace, queue = Workspace(), InlineQueue()
    store = workspace.scenarios
    monday = store.get(planning.solve(workspace, queue, "Monday", day, BRIEF, workspace.day_of(day)).id)
    base = store.result(monday)

    sheets = OrderSheets(base.problem, METRIC, fleet=(PRESETS[truck],))
    late = sheets.late_orders()
    late.loc[0, ["customer", "address"]] = "Late", "1600 S 3rd Ave, Brook"
    late.loc[0, ["length", "width", "height", "weight"]] = 50.0
    sheets.apply_late_orders(late)
    assert not sheets.mistakes
    changed = with_orders(base.problem, list(sheets.customers.values()))
    changed = roads.with_fleet(changed, sheets.equipped_fleet())
    asked = WhatIf(base=base, against="Monday", changed=changed, settings=BRIEF)
    saved = store.result(store.get(planning.solve_what_if(workspace, queue, "Late", monday, asked).id))

    (trip,) = saved.plan.trucks
    streets = 0.57 + 0.29  # from the depot to the edge of Aston, and from the edge of Brook to the door
    assert (trip.vehicle, sorted(trip.customers)) == (truck, ["C1", "Late"])
    assert trip.distance == pytest.approx(2 * (streets + crossing), abs=0.1)
    assert saved.account.effect.distance == pytest.approx(trip.distance - base.plan.distance)
    assert ((10.02, 50.0) in trip.road, (10.01, 50.02) in trip.road) == (truck == "Van", truck != "Van")
    assert not solver.check(saved.problem, saved.plan)


def test_an_end_gets_its_row_and_its_road_from_the_server(road_server, address_server):
    fleet = 'vehicle,l,w,h,ends at\nVan,400,200,200,"2 Dock Road, Sampleton"\n'
    day = problem("id,lat,lon\ndepot,52.5,-1.9\nA,52.55,-1.9\n", fleet=fleet)
    (end,) = day.ends
    assert (end.x, end.y, day.travel.matrix.ids) == (-1.8, 52.6, ("depot", "A", end.id))
    trip = solver.build_truck(day, "Van", ["A"], ())
    assert roads.add_geometry(Result(day, solver.Plan(trucks=(trip,)))).plan.trucks[0].road[-1] == (
        -1.8,
        52.6,
    )
    late = with_orders(day, [*day.customers, replace(day.customers[0], id="B", y=52.7)])
    assert late.travel.matrix.ids == ("depot", "A", "B", end.id)
    moved = roads.with_fleet(late, (replace(day.fleet[0], ends_at="52.4,-1.9"),))
    assert moved.travel.matrix.ids == ("depot", "A", "B", "52.4,-1.9")


def test_an_end_is_found_on_the_map_and_reached_by_its_roads(tmp_path):
    pytest.importorskip("osrm", reason="OSRM is not installed")
    (tmp_path / "orders.csv").write_text(orders("Mühlstr. 12, Aston"))
    day = stowroute.read(
        tmp_path / "orders.csv",
        map=write_map(tmp_path / "v.osm.pbf", {}),
        depot="Mühlstr. 4, Aston",
        fleet=replace(PRESETS["Van"], ends_at="1600 S 3rd Ave, Brook"),
        on_warning=lambda _: None,
    )
    (end,), matrix = day.ends, day.travel.matrix
    assert end.placed_by == "house"
    assert matrix.distances[0, matrix.index[end.id]] == pytest.approx(0.57 + 0.29 + SHORT_KM, abs=0.1)
