"""The search on days too large to be walked thoroughly, where it ranks places by estimates."""

import math
import random
from dataclasses import replace

import pytest

from solver import Break, Item, Matrix, Period, Travel, build_shift
from solver.common.travel import travel_tables
from solver.routing.coordinator import Coordinator
from tests.solver.days import customer, day, routes, solved, truck

RUSHES = (
    Period(start=420, end=570, factor=1.8),
    Period(start=400, end=900, factor=2.5, area="centre"),
    Period(start=960, end=1080, factor=0.8),
)
TERMS = [
    {"cost_per_hour": 30},
    {"cost_per_hour": 30, "hours_rule": "eu", "max_trips": 2, "reload_minutes": 20},
    {"hours_rule": "eu", "breaks": [Break(start=690, end=780, minutes=30)], "ends_at": "30,0"},
    {"cost_per_hour": 30, "hours_rule": "us", "max_driving_hours": 6, "returns": False},
]


def day_in_traffic(seed, **terms):
    draw = random.Random(seed)
    customers = [
        customer(
            f"C{n}",
            draw.uniform(-50, 50),
            draw.uniform(-50, 50),
            [Item(id="goods", weight=draw.randint(10, 30))],
            area=draw.choice(["", "centre"]),
            service_minutes=draw.choice([5, 20]),
            window_start=(opens := draw.choice([0, 0, 480, 720])),
            window_end=opens + 240 if opens else 1440,
        )
        for n in range(24)
    ]
    van = truck(payload=200, fixed_cost=50, shift_start=360, shift_end=1200, **terms)
    return day(customers, van, travel=Travel(traffic=RUSHES))


@pytest.mark.parametrize("terms", TERMS)
def test_the_timetable_is_as_cheap_as_the_search_priced_it(terms, monkeypatch):
    priced, search = [], Coordinator.search

    def watched(self, poll):
        search(self, poll)
        priced.append(self.shared.best.cost)

    monkeypatch.setattr(Coordinator, "search", watched)
    plan = solved(day_in_traffic(1, **terms), iterations=400)
    assert not plan.unserved
    assert 0.97 * priced[-1] <= plan.cost <= priced[-1] + 1e-6


def test_planning_in_the_traffic_beats_driving_a_plan_made_without_it():
    problem = day_in_traffic(2, cost_per_hour=120, cost_per_km=0.1)
    problem = replace(
        problem, customers=[replace(c, window_start=0, window_end=1440) for c in problem.customers]
    )
    blind = solved(replace(problem, travel=Travel()))
    driven = sum(build_shift(problem, "van", [(trip.customers, ())])[0].cost for trip in blind.trucks)
    assert solved(problem).cost < 0.98 * driven


def test_a_legs_own_area_decides_which_way_round_a_truck_drives():
    problem = day([customer("A", 30, 0), customer("B", 0, 30)], truck(cost_per_hour=60))
    distances, _ = travel_tables(problem, problem.sites)
    for slow, order in (((1, 2), ("B", "A")), ((2, 1), ("A", "B"))):
        areas = [["bridge" if (start, end) == slow else "" for end in range(3)] for start in range(3)]
        matrix = Matrix(ids=("depot", "A", "B"), distances=distances, areas=areas)
        travel = Travel(matrix=matrix, traffic=[Period(start=0, end=math.inf, factor=1.3, area="bridge")])
        assert routes(solved(replace(problem, travel=travel), iterations=200)) == [order]
