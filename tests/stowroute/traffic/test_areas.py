"""Which area a stop lies in, and what a table does to the areas that were drawn."""

import pytest

from solver import Period
from stowroute.traffic.areas import Area, Traffic

RUSH = (Period(start=420, end=540, factor=2),)
TOWN = Area(name="Town", corners=((0, 0), (9, 0), (9, 3), (3, 3), (3, 9), (0, 9)), periods=RUSH)  # an L
CENTRE = Area(name="Centre", corners=((1, 1), (2, 1), (2, 2), (1, 2)), periods=RUSH)


@pytest.mark.parametrize(
    ("x", "y", "written", "area"),
    [
        (8, 1, "", "Town"),
        (1, 3, "", "Town"),
        (5, 5, "", ""),
        (1.5, 1.5, "", "Centre"),
        (8, 1, " CENTRE", "Centre"),
        (8, 1, "Sales north", "Town"),
    ],
)
def test_a_known_name_comes_first_and_then_the_smallest_outline(x, y, written, area):
    assert Traffic(areas=(TOWN, CENTRE)).area_of(x, y, True, written) == area


def test_an_outline_may_cross_the_date_line_and_holds_only_its_kind_of_coordinates():
    island = Area(name="Island", corners=((179, -17), (181, -17), (180.5, -16)))
    assert island.holds(-179.6, -16.7, True)
    assert not island.holds(180.4, -16.7, False)


def test_a_table_keeps_the_outlines_and_the_periods_of_drawn_areas_that_it_does_not_name():
    kept = Traffic(everywhere=Area(periods=RUSH), areas=(TOWN, CENTRE, Area(name="Docks", periods=RUSH)))
    traffic = kept.with_table([Period(start=60, end=120, factor=3, area="centre")])
    assert [(period.area, period.factor) for period in traffic.periods] == [("Town", 2), ("Centre", 3)]
    assert traffic.area("centre").corners == CENTRE.corners
