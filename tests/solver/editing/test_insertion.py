import random
from collections import Counter
from dataclasses import replace

import pytest

from benchmarks.times.small_days import MIXES, small_day
from solver import Counted, Item, Period, Travel, build_shift
from solver.checking.driving import driving_violations
from solver.editing import insertion
from solver.editing.insertion import cheapest_first
from tests.solver.days import customer, day, truck


def timed(problem, vehicle, stops):
    load = [Counted(customer=stop, item="box", quantity=1) for stop in stops]
    return build_shift(problem, vehicle.name, [(stops, load)])


def added_costs(problem, vehicle, shift, new):
    """Of every legal position."""
    stops = shift[0].customers
    longer = (timed(problem, vehicle, (*stops[:n], new.id, *stops[n:])) for n in range(len(stops) + 1))
    return sorted(
        each[0].cost - shift[0].cost for each in longer if not any(driving_violations(problem, each))
    )


def test_on_small_days_every_legal_place_comes_in_the_order_of_its_cost():
    compared = 0
    for seed in range(2 * len(MIXES)):
        problem = small_day(seed)
        vehicle, (new, *others) = replace(problem.fleet[0], payload=99, max_trips=1), problem.customers
        problem = replace(problem, fleet=[vehicle])
        shift = timed(problem, vehicle, [each.id for each in others[:2]])
        found = cheapest_first(problem, [(vehicle, shift)], new, Counter(box=1))
        expected = added_costs(problem, vehicle, shift, new)
        assert [each.added_cost for _, each in found] == pytest.approx(expected), seed
        compared += len(expected) > 1
    assert compared >= 10


def test_on_a_large_day_in_traffic_few_places_are_timed(monkeypatch):
    draw, goods = random.Random(1), [Item(id="box", weight=1)]
    new, *stops = (customer(f"C{n}", draw.uniform(-9, 9), draw.uniform(-9, 9), goods) for n in range(61))
    van = truck(cost_per_hour=30, shift_start=420, shift_end=600)
    problem = day([new, *stops], van, travel=Travel(traffic=[Period(start=420, end=570, factor=1.5)]))
    shifts = [timed(problem, van, [stop.id for stop in stops[n : n + 6]]) for n in range(0, 60, 6)]
    tried, legal_shift = [], insertion.legal_shift
    monkeypatch.setattr(insertion, "legal_shift", lambda *given: tried.append(given) or legal_shift(*given))
    _, best = next(cheapest_first(problem, [(van, shift) for shift in shifts], new, Counter(box=1)))
    assert len(tried) < 10
    assert best.added_cost == pytest.approx(min(added_costs(problem, van, each, new)[0] for each in shifts))
