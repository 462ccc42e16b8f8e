import math
import random

import pytest

from solver import Period
from solver.evaluation.legs import (
    arrival_after,
    departure_before,
    factor_range,
    free_minutes_between,
    steady_stretch,
    traffic_table,
)

TRAFFIC = traffic_table(
    (
        Period(start=420, end=540, factor=2),
        Period(start=480, end=600, factor=4, area="centre"),
        Period(start=1200, end=math.inf, factor=0.5),
    )
)
OUTSIDE, CENTRE, INTO_THE_CENTRE = (0, 0), (1, 1), (0, 1)


@pytest.mark.parametrize(
    ("areas", "leaves", "arrives"),
    [
        (OUTSIDE, 300, 360),
        (OUTSIDE, 390, 480),  # half of it before the rush
        (OUTSIDE, 490, 575),
        (CENTRE, 420, 600),  # the general period holds until the area's own begins
        (INTO_THE_CENTRE, 480, 616),  # 20 minutes of road at 3, 24 at 2.5, and 16 free
        (CENTRE, 5000, 5030),
    ],
)
def test_the_factor_changes_in_mid_leg(areas, leaves, arrives):
    assert arrival_after(TRAFFIC, areas, leaves, 60) == pytest.approx(arrives)
    assert departure_before(TRAFFIC, areas, arrives, 60) == pytest.approx(leaves)
    assert free_minutes_between(TRAFFIC, areas, leaves, arrives) == pytest.approx(60)


def test_leaving_later_never_arrives_sooner():
    draw = random.Random(0)
    arrivals = [
        arrival_after(TRAFFIC, CENTRE, t, 45) for t in sorted(draw.uniform(0, 1440) for _ in range(300))
    ]
    assert arrivals == sorted(arrivals)


def test_a_missing_road_is_never_driven():
    assert arrival_after(TRAFFIC, CENTRE, 400, math.inf) == math.inf
    assert departure_before(TRAFFIC, CENTRE, 700, math.inf) == -math.inf


def test_another_areas_period_does_not_end_a_stretch():
    assert [steady_stretch(TRAFFIC, areas, 430) for areas in (OUTSIDE, CENTRE)] == [(2, 540), (2, 480)]


def test_an_area_without_periods_has_the_general_ones():
    assert [TRAFFIC.row_of(area) for area in ("", "centre", "suburb")] == [0, 1, 0]
    assert factor_range(TRAFFIC, INTO_THE_CENTRE) == (0.5, 3)


def test_periods_that_change_nothing_are_no_traffic():
    table = traffic_table((Period(start=420, end=540, factor=1),))
    assert (table.has_traffic, table.period_edges) == (False, [-math.inf, math.inf])
