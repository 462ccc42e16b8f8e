import random

import pytest

from solver import LOADING_METHODS, Rules
from tests.solver.days import NO_RULES, cargo, item, loaded, truck


@pytest.fixture
def exactly(monkeypatch):
    """The model's own answer, with no help from the bounds."""

    def solve(problem):
        with monkeypatch.context() as patch:
            patch.setattr("solver.fewest_trucks.plan_loads.fewest_trucks", lambda *_: 0)
            plan = loaded(problem, method="exact")
        assert plan.lower_bound == len(plan.trucks)
        return len(plan.trucks)

    return solve


@pytest.mark.parametrize(("rotation", "trucks"), [("fixed", 3), ("upright", 2), ("any", 1)])
def test_orientations(exactly, rotation, trucks):
    slabs = [item(*sizes, id=str(sizes), rotation=rotation) for sizes in ((9, 9, 3), (9, 3, 9), (3, 9, 9))]
    assert exactly(cargo(slabs, truck(9, 9, 9), rules=NO_RULES)) == trucks


def test_a_pinwheel_that_first_fit_misses(exactly):
    arms = [item(3, 2, 1, id="arm", quantity=4), item(1, 1, 1, id="hub")]
    assert exactly(cargo(arms, truck(5, 5, 1))) == 1


@pytest.mark.parametrize(
    ("rules", "trucks"), [(Rules(), 2), (Rules(support=False), 1), (Rules(min_support=0.25), 1)]
)
def test_support_counts_by_area(exactly, rules, trucks):
    boxes = [item(10, 10, 5, id="top", stackable=False), item(5, 5, 5, id="leg")]
    room = truck(10, 10, 10 if rules.support else 11)
    assert exactly(cargo(boxes, room, rules=rules)) == trucks


@pytest.mark.parametrize("seed", range(12))
def test_bounds_below_and_heuristics_above(exactly, seed):
    draw = random.Random(seed)
    rotation = ("fixed", "upright", "any")[seed % 3]

    def box(number):
        sizes = (draw.randint(3, 9) for _ in range(3))
        return item(
            *sizes, id=str(number), weight=draw.randint(1, 9), rotation=rotation, fragile=draw.random() < 0.3
        )

    orders = {f"C{n}": [box(0), *([box(1)] if n < 2 else [])] for n in range(5)}
    fleet = [truck(14, 10, 10, payload=22), truck(10, 10, 12, "tall", payload=30, count=1)][: 1 + (seed > 8)]
    problem = cargo(orders, *fleet, rules=Rules(support=seed % 4 == 0), keep_together=seed % 2 == 1)
    optimum = exactly(problem)
    for method in LOADING_METHODS[:-1]:
        plan = loaded(problem, 300 if method in ("default", "tabu") else 1, method=method)
        assert plan.lower_bound <= optimum <= len(plan.trucks)
