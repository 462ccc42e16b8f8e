"""Trucks keep off roads that are too low, too weak or closed to them."""

import math
from dataclasses import replace

import pytest

import stowroute
from solver import Site
from stowroute import roads
from stowroute.common import planfile
from stowroute.common.result import Result
from stowroute.places import sources
from stowroute.reading.presets import PRESETS
from stowroute.roads import map_graph
from stowroute.roads.map_roads import MapRoads
from stowroute.roads.truck_sizes import SIZES, size_for
from stowroute.scenarios.what_if import with_orders
from tests.stowroute.maps import EAST, LONG_KM, SHORT_KM, WEST, orders, write_map

pytest.importorskip("osrm", reason="OSRM is not installed")
VAN, BOX, TRAILER = TRUCKS = [PRESETS[name] for name in ("Van", "7.5 t box", "13.6 m trailer")]


@pytest.mark.parametrize(
    ("limit", "passing"),
    [
        ({}, 3),
        ({"maxheight": "3.2"}, 1),
        ({"maxheight": "12'6\""}, 2),
        ({"maxheight": "2.1"}, 0),
        ({"maxweight": "7.5"}, 2),
        ({"maxweight": "5 st"}, 1),
        ({"maxlength": "12"}, 2),
        ({"hgv": "no"}, 1),
        ({"hgv:conditional": "no @ (weight>7.5)"}, 2),
        ({"maxheight:hgv": "11 ft 6 in"}, 1),
        ({"goods": "no"}, 0),
        ({"barrier": "height_restrictor", "maxheight": "3"}, 0),
    ],
)
def test_only_the_trucks_that_may_take_the_short_road(tmp_path, limit, passing):
    path = write_map(
        tmp_path / "v.osm.pbf", **{"on_its_middle" if "barrier" in limit else "short_road": limit}
    )
    source = map_graph.prepare(path, "valley", sources.MAP)
    ends = [Site(id=str(x), x=x + shift, y=y) for (x, y), shift in ((WEST, -1e-4), (EAST, 1e-4))]
    driven = [MapRoads(source, size_for([truck])).matrix(ends)[0].distances[0, 1] for truck in TRUCKS]
    assert driven == pytest.approx([SHORT_KM] * passing + [LONG_KM] * (3 - passing), abs=0.05)


def test_a_truck_is_as_large_as_the_fleet_says_and_one_at_home_does_not_count():
    assert SIZES[size_for([replace(VAN, outer_height=3100), replace(TRAILER, available=False)])][:2] == (
        3.3,
        3.5,
    )
    assert SIZES[size_for([replace(BOX, gross_weight=18_000)])].weight == 18


@pytest.fixture
def read(tmp_path):
    path = write_map(tmp_path / "v.osm.pbf", {"maxheight": "3.2"})

    def read(text, depot="Mühlstr. 4, Aston"):
        (tmp_path / "orders.csv").write_text(text)
        said = []
        day = stowroute.read(
            tmp_path / "orders.csv", map=path, depot=depot, fleet=VAN, on_warning=said.append
        )
        return day, " ".join(map(str, said))

    return read


def test_a_saved_day_gets_roads_for_its_lines_a_late_order_and_a_larger_truck(read):
    day, _ = read(orders("1600 S 3rd Ave, Brook"))
    result = planfile.loads(
        planfile.dumps(roads.add_geometry(Result(day, stowroute.solve(day, time_limit=0.2))))
    )
    assert (10.02, 50.0) in result.plan.trucks[0].road
    assert planfile.to_document(result)["attribution"].startswith("Addresses and roads © OpenStreetMap")
    late = with_orders(
        result.problem, [*day.customers, replace(day.customers[0], id="late", x=10.04, y=50.012)]
    )
    by_van, by_box = (
        each.travel.matrix.distances[0, 2] for each in (late, roads.with_fleet(late, (VAN, BOX)))
    )
    assert by_box - by_van == pytest.approx(LONG_KM - SHORT_KM, abs=0.05)
    sources.delete(sources.prepared()[0])
    with pytest.raises(stowroute.InputError, match="not prepared on this computer"):
        roads.with_fleet(late, (BOX,))


def test_a_stop_outside_the_map_is_named_and_a_depot_outside_is_a_doubt(read):
    text = "Customer,Lat,Lon,L,W,H\nNear,50.0,10.03,60,60,85\nFar,50.5,10.5,60,60,85"
    day, said = read(text)
    assert "Outside the map, or far from any road that the trucks may use: Far" in said
    assert day.travel.matrix.distances[0, 2] == math.inf
    day, _ = read(text, depot="51, 11")
    assert (day.travel.matrix, day.provenance.road_size) == (None, None)
    assert "outside the map" in day.provenance.doubts[0]


def test_a_map_that_was_prepared_without_the_engine_gets_its_roads_later(read, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(map_graph, "find_spec", lambda _: None)
        day, said = read(orders("1 Church St, Brook"))
    assert (day.customers[0].placed_by, day.travel.matrix) == ("house", None)
    assert "straight lines" in said
    assert read(orders("1 Church St, Brook"))[0].travel.matrix
