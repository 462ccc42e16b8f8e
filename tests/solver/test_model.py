import math

import numpy as np
import pytest

from solver import Matrix, Rules, Travel, build_truck
from tests.solver.days import customer, day, item, truck


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: item(length=0), "length must be a whole number"),
        (lambda: item(width=1.5), "width must be a whole number"),
        (lambda: item(weight=math.nan), "weight must be zero or more"),
        (lambda: item(quantity=0), "quantity"),
        (lambda: item(rotation="sideways"), "sideways"),
        (lambda: customer("A", x=math.nan), "coordinates"),
        (lambda: customer("A", window_start=600, window_end=500), "ends before it starts"),
        (lambda: customer("A", items=[item(), item()]), "used more than once: box"),
        (lambda: truck(count=-1), "count"),
        (lambda: truck(payload=0), "payload"),
        (lambda: Rules(min_support=1.2), "Support"),
        (lambda: Travel(speed=0), "speed"),
        (lambda: Matrix(ids=("a", "b"), distances=np.zeros((2, 3))), "a row and a column"),
        (lambda: day([customer("A"), customer("A")]), "used more than once: A"),
        (lambda: day([customer("A", y=95)], geographic=True), "out of range for: A"),
        (
            lambda: day([customer("A")], travel=Travel(matrix=Matrix(ids=("depot",), distances=[[0]]))),
            "no row for: A",
        ),
    ],
)
def test_impossible_values_are_named(make, words):
    with pytest.raises(ValueError, match=words):
        make()


def test_a_degree_along_the_equator_with_a_detour():
    problem = day([customer("A", x=1)], geographic=True, travel=Travel(detour=1.3, speed=50))
    trip = build_truck(problem, "van", ["A"], [])
    assert trip.distance == pytest.approx(2 * 111.195 * 1.3, abs=0.01)
    assert trip.returns == pytest.approx(trip.distance / 50 * 60)


def test_a_truck_waits_at_the_depot_for_as_long_as_every_window_allows():
    first = customer("A", x=10, window_end=500, service_minutes=5)
    second = customer("B", x=20, window_start=600)
    trip = build_truck(day([first, second], truck(fixed_cost=7, cost_per_hour=60)), "van", ["A", "B"], [])
    assert (trip.leaves, trip.stops[1].arrival, trip.stops[1].start, trip.returns) == (490, 515, 600, 620)
    assert trip.cost == 7 + 40 + 130
