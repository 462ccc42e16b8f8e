"""Whatever a hint says, the move that follows it bears out."""

import random
from collections import Counter

import pytest

import solver
from benchmarks.inputs.goods_days import goods_day
from benchmarks.inputs.timed_days import timed_day
from benchmarks.routing.hints import tried
from solver.for_app import Carrier, NoTruck, Visit, editor_of
from stowroute.common.result import Result
from stowroute.scenarios.moving import destinations, movable
from tests.solver.days import customer, day, item, solved, truck
from tests.solver.moves.plans import order, planned, van


def test_each_row_has_its_cost_or_what_is_in_the_way():
    stops = [order("A", 10, window_end=30, carrier_cost=5), order("B", 20, service_minutes=60)]
    stops += [order("C", 10, weight=10), order("D", -30, window_end=30), order("E", 0, 5)]
    problem = day(stops, van(count=5))
    editor = editor_of(problem, planned(problem, "E", "A", "B", "C", "D"), locked=1)
    hints = editor.hints([Visit("A", 1)], [*range(5), "van", Carrier(), NoTruck()])
    said = [hint.obstacle or hint.added_cost for hint in hints.values()]
    assert said == ["Locked", "Already here", -20, "Too heavy", "Too late", 0, -15, -20]
    assert (hints[2].position, hints[2].in_time, hints[1].in_time) == (0, (0,), (0,))
    assert hints[3].reason == "Truck 4 cannot be loaded. The load would weigh 11 kg; the payload is 10 kg."


def test_the_truck_that_a_stop_leaves_is_minded():
    """The only road to B leads through A."""
    far = 999_999
    distances = [[0, 1, far, 1], [1, 0, 1, 1], [1, 1, 0, 1], [1, 1, far, 0]]
    travel = solver.Travel(matrix=solver.Matrix(ids=("depot", *"ABC"), distances=distances))
    problem = day([order(name, 1) for name in "ABC"], van(), travel=travel)
    (hint,) = editor_of(problem, planned(problem, "AB", "C")).hints([Visit("A", 0)], [1]).values()
    assert (hint.fits, hint.obstacle) == (False, "Truck 1: no road")


def test_a_load_that_was_not_found_is_not_said_to_be_impossible():
    problem = day([customer("A", items=[item(70, 70, 70)]), customer("B", items=[item(60, 60, 60)])], truck())
    (hint,) = editor_of(problem, planned(problem, "A", "B")).hints([Visit("A", 0)], [1]).values()
    assert (hint.fits, hint.is_certain, hint.obstacle) == (False, False, "No load found")


def test_a_slot_that_alone_is_in_the_way_may_be_broken():
    problem = day([order("A", 10, service_minutes=60), order("B", 10, service_minutes=60)], van())
    editor = editor_of(problem, solver.promise_slots(problem, planned(problem, "A", "B"), 30))
    careful, anyway = (editor.hints([Visit("A", 0)], [1], may)[1] for may in (False, True))
    assert (careful.fits, careful.obstacle, careful.breaks_slots) == (False, "Breaks a slot", True)
    assert (anyway.fits, anyway.breaks_slots, anyway.added_cost) == (True, True, -20)


@pytest.mark.parametrize(("make", "seed"), [(timed_day, 1), (timed_day, 4), (timed_day, 6), (goods_day, 2)])
def test_hints_agree_with_moves(make, seed):
    problem, draw, answers = make(seed), random.Random(seed), Counter()
    plan = solver.promise_slots(problem, solved(problem, 20), 120 if seed % 2 == 0 else None)
    for count, may_break_slots in ((1, False), (2, False), (1, True)):
        result = Result(problem, plan)
        visits, before = draw.sample(list(movable(result, 0)), count), plan
        editor = editor_of(problem, before, is_patient=False)
        hints = editor.hints(visits, destinations(result, 0), may_break_slots, work=20_000)
        for to, hint in draw.sample(list(hints.items()), min(6, len(hints))):
            if hint.is_certain:
                _, moved, fault = tried(problem, before, visits, to, hint, may_break_slots)
                assert not fault, (visits, to, hint)
                plan = moved or plan
                answers[hint.fits] += 1
        assert solver.check(problem, plan) == []
    assert answers[True]
    assert answers[False]
