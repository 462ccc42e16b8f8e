from dataclasses import replace
from itertools import product

import plotly.graph_objects as go
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stowroute.common.units import METRIC
from stowroute.views.loads.figure import load_spec
from stowroute.views.loads.steps import blocks, load_steps
from stowroute.views.style import stop_colour
from tests.stowroute.samples import day


def load_figure(*given, **named):
    return go.Figure(load_spec(*given, **named))  # which also has Plotly validate it


def trace(figure, name):
    return next(figure.select_traces({"name": name}))


def test_boxes_are_drawn_where_they_stand_in_their_stops_colours():
    result = day()
    figure = load_figure(result, 0, METRIC)
    solids = trace(figure, "boxes")
    assert (min(solids.x[-8:]), max(solids.x[-8:])) == pytest.approx((2000, 2500), abs=10)
    assert stop_colour(0) in solids.facecolor[-12:]
    assert stop_colour(1) in solids.facecolor[:12]
    assert all(text in solids.hovertext[-1] for text in ("fragile", "Stop 1", "50 × 200 × 100 cm", "100 kg"))
    assert trace(figure, "fragile").meta["boxes"] == [8]
    assert {"<b>Cab</b>", "<b>Door</b>"} < {label.text for label in figure.layout.scene.annotations}


def test_proportions_are_true():
    scene = load_figure(day(), 0, METRIC).layout.scene
    spans = {axis: scene[f"{axis}axis"].range[1] - scene[f"{axis}axis"].range[0] for axis in "xyz"}
    scales = [scene.aspectratio[axis] / span for axis, span in spans.items()]
    assert scales == pytest.approx([scales[0]] * 3)


def test_steps_load_by_block_and_unload_by_stop():
    result = day()
    steps, full = load_steps(result, 0)
    assert [len(step.aboard) for step in steps] == [0, 8, 9, 9, 8, 0]
    assert full == 3
    figure = load_figure(result, 0, METRIC, step=4)
    assert len(trace(figure, "boxes").x) == 8 * 8
    assert not trace(figure, "fragile").x
    assert figure.layout.scene.annotations[0].x == 1000  # the centre of gravity follows the load
    assert not load_figure(result, 0, METRIC, step=0).layout.scene.annotations[0].visible


def test_a_full_grid_is_one_block():
    assert [block.arrangement for block in blocks(day().plan.trucks[0])] == ["2 deep × 2 across × 2 high", ""]


@given(st.lists(st.sampled_from(list(product(range(3), range(2), range(2)))), unique=True, min_size=1))
def test_blocks_hold_exactly_the_boxes_loaded(cells):
    truck = day().plan.trucks[0]
    boxes = [replace(truck.boxes[0], x=1000 * x, y=1000 * y, z=500 * z) for x, y, z in cells]
    loaded = 0
    for block in blocks(replace(truck, boxes=tuple(boxes))):
        space = block.space
        places = product(
            range(space.x, space.x + space.length, 1000),
            range(space.y, space.y + space.width, 1000),
            range(space.z, space.z + space.height, 500),
        )
        assert set(places) == {(box.x, box.y, box.z) for box in boxes[loaded : loaded + block.count]}
        loaded += block.count
    assert loaded == len(boxes)
