import re
from dataclasses import replace

import pytest

from stowroute.common.units import METRIC
from stowroute.views.routes.route_map import map_data, route_map
from stowroute.views.routes.timeline import timeline_figure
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
    assert "tileLayer" not in route_map(plain, METRIC).get_root().render()


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_the_map_needs_no_network_and_keeps_names_out_of_its_code(name):
    page = route_map(day(name), METRIC).get_root().render()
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
