"""Pallets, cages, cold goods, containers and round goods in the picture of a load."""

import json
import math
from dataclasses import replace
from xml.etree import ElementTree

import plotly.graph_objects as go
import pytest

from stowroute.common.units import METRIC
from stowroute.views.loads.colouring import BY_TEMPERATURE, offered
from stowroute.views.loads.figure import load_spec
from stowroute.views.loads.unit_figure import OpenUnit, units_aboard
from stowroute.views.static_images import load_still
from tests.stowroute.samples import day
from tests.stowroute.samples_with_goods import drums, trailer, wholesale

NAME = "<b>%{x}</b>"
ICE, CAGE, STRAIGHT, TURNED = range(4)  # positions in the wholesaler's truck


def drawn(result, **choices):
    spec = load_spec(result.as_loaded, 0, METRIC, **choices)
    go.Figure(spec)  # Plotly validates it
    labels = {label["text"] for label in spec["layout"]["scene"]["annotations"]}
    return {trace.get("name"): trace for trace in spec["data"]}, labels


def points_of(trace, position):
    """As the report's script finds them."""
    meta = trace["meta"]
    owners = [box for box, count in zip(meta["boxes"], meta["points"], strict=True) for _ in range(count)]
    points = zip(owners, trace["x"], trace["y"], trace["z"], strict=True)
    return [tuple(point) for owner, *point in points if owner == position and point[0] is not None]


def span(points):
    return [edge(axis) for axis in zip(*points, strict=True) for edge in (min, max)]


def test_goods_stand_on_their_deck_and_turn_with_it():
    traces, _ = drawn(wholesale())
    goods, decks = traces["shaped goods"], traces["fittings"]
    assert span(points_of(goods, STRAIGHT)) == pytest.approx([1400, 2600, 1250, 2030, 144, 624], abs=30)
    assert span(points_of(decks, TURNED)) == pytest.approx([1400, 2200, 0, 1200, 0, 144], abs=30)
    wine = [point for point in points_of(goods, TURNED) if point[2] > 600]
    assert span(wine)[:4] == pytest.approx([1400, 1920, 400, 1200], abs=30)  # turned, and not mirrored


def test_only_a_cage_has_bars():
    bars = drawn(wholesale())[0]["cage frames"]
    assert span(points_of(bars, CAGE)) == pytest.approx([600, 1400, 0, 700, 180, 1750], abs=30)
    assert not points_of(bars, STRAIGHT)


def test_a_turned_unit_shows_its_outer_sides():
    outlines = points_of(drawn(wholesale())[0]["their outlines"], TURNED)
    sides = [span(outlines[n : n + 5]) for n in range(0, len(outlines), 5)]
    lowest = [(x, back, y, right) for x, back, y, right, _, top in sides if top < 385]
    assert len(lowest) == 12  # around three cases by three
    assert all(back < 1430 or x > 2150 or right < 30 or y > 1170 for x, back, y, right in lowest)


def test_a_unit_says_what_is_on_it_and_can_be_clicked():
    targets = drawn(wholesale(NAME))[0]["targets"]
    assert targets["customdata"][::8] == [CAGE, STRAIGHT, TURNED]
    assert all(
        text in targets["hovertext"][0] for text in ("CHILLED", "12 × MILK", "179 kg", "chilled compart")
    )
    assert "4 × WIN &lt;b&gt;%&#123;x}" in targets["hovertext"][-1]
    assert set(drawn(drums())[0]["targets"]["customdata"]) == {None}


def test_an_open_unit_is_built_layer_by_layer():
    result = wholesale(NAME).as_loaded
    problem, trip = result.problem, result.plan.trucks[0]
    assert units_aboard(problem, trip)[CAGE] == "Stop 1, Pub · Roll cage 1 of 1, P-1 · CHILLED"
    unit = OpenUnit(problem, trip, TURNED, METRIC)
    assert [step.label for step in unit.steps] == ["Empty", "Layer 1 of 2: 9 × LAG", "Layer 2 of 2: 4 × WIN"]
    cases = [next(go.Figure(unit.figure(step)).select_traces({"name": "boxes"})) for step in range(3)]
    assert [len(trace.x) // 8 for trace in cases] == [0, 9, 13]
    assert min(cases[-1].z) == pytest.approx(144, abs=5)
    assert f"4 × WIN {NAME}Layer 2, order SO-2" in "".join(ElementTree.fromstring(unit.listing()).itertext())


def test_cold_goods_have_snowflakes_and_walls_stand_where_the_plan_sets_them():
    traces, labels = drawn(wholesale())
    chilled, frozen = (len(points_of(traces["cold"], position)) for position in (CAGE, ICE))
    assert frozen == 3 * chilled > 0
    assert not points_of(traces["cold"], STRAIGHT)
    assert set(traces["walls"]["x"]) == {600, 1400, None}
    assert {"<b>Frozen</b>", "<b>Chilled</b>", "<b>Ambient</b>"} < labels


def test_only_cold_goods_bring_a_colouring_by_temperature():
    for result, is_offered in ((wholesale().as_loaded, True), (day(), False)):
        assert (BY_TEMPERATURE in offered(result.problem, result.plan.trucks[0])) == is_offered
    assert {"Frozen", "Chilled", "Ambient"} < drawn(wholesale(), by=BY_TEMPERATURE)[0].keys()


def test_a_container_has_no_cab_and_no_wheels():
    result = drums()
    traces, labels = drawn(result)
    assert labels == {"⊕", "<b>Front wall</b>", "<b>Doors</b>"}
    body = load_spec(result, 0, METRIC)["data"][0]
    assert min(*body["x"], *body["z"]) > -200
    assert set(traces["gaps"]["x"]) == {0, 2000, 2900, 5900, None}


def test_round_goods_are_round_and_what_lies_is_chocked():
    traces, _ = drawn(drums())
    drum, pipe = (points_of(traces["shaped goods"], position) for position in (0, 2))
    assert all(math.hypot(x - 2290, y - 290) == pytest.approx(290, abs=8) for x, y, _ in drum)
    assert all(math.hypot(x - 2750, z - 150) == pytest.approx(150, abs=8) for x, _, z in pipe)
    assert span(points_of(traces["fittings"], 2))[:2] == [2600, 2900]
    assert not points_of(traces["fittings"], 0)


def test_a_full_trailer_is_far_less_to_send_than_its_cases_one_by_one():
    result = trailer().as_loaded
    one = OpenUnit(result.problem, result.plan.trucks[0], 0, METRIC).figure()
    assert len(json.dumps(load_spec(result, 0, METRIC))) < len(json.dumps(one)) * 33 / 3


@pytest.mark.parametrize("sample", [wholesale, drums])
def test_the_picture_for_print_differs_from_one_of_plain_boxes(sample):
    result = sample().as_loaded
    problem, trip = result.problem, result.plan.trucks[0]
    shapes = ElementTree.fromstring(load_still(problem, replace(trip, compartments=()))).iter("path")
    assert len(list(shapes)) > 3 + 3 * len(trip.boxes)
