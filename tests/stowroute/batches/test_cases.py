from dataclasses import replace
from itertools import pairwise

import pytest

from solver import Period, Rules, Travel
from stowroute import batches
from stowroute.batches.cases import cases_for
from stowroute.common.errors import InputError
from tests.stowroute.samples import day, rule_sets


def cases(kind, **changes):
    result = day("Lorry")
    return cases_for(kind, replace(result.problem, **changes), replace(result.plan, unserved=()))


def test_rule_sets_start_from_all_rules_and_keep_their_settings():
    found = cases("rules", rules=Rules(lifo=False, min_support=0.9, manual_lifo=True))
    rules = [case.problem.rules for case in found]
    assert [(r.fragility, r.lifo, r.support) for r in rules] == [
        (1, 1, 1),
        (0, 1, 1),
        (1, 0, 1),
        (1, 1, 0),
        (0, 0, 0),
    ]
    assert {(r.min_support, r.manual_lifo) for r in rules} == {(0.9, True)}


def test_support_goes_from_half_to_all_and_through_todays_share():
    assert [case.problem.rules.min_support for case in cases("support")] == [0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 1]


def test_truck_counts_surround_the_number_used():
    assert [case.problem.fleet[0].count for case in cases("trucks")] == [1, 2, 3, 4, 5]


def test_a_single_truck_type_meets_other_sizes_at_its_own_prices():
    fleets = [case.problem.fleet for case in cases("truck-type")]
    assert len({fleet[0].volume for fleet in fleets}) == len(fleets) == 4
    assert {(fleet[0].fixed_cost, fleet[0].shift_start) for fleet in fleets} == {(50, 480)}


def test_each_step_of_demand_contains_the_one_before():
    orders = [[i.quantity for c in case.problem.customers for i in c.items] for case in cases("demand")]
    assert [sum(quantities) for quantities in orders] == [12, 14, 15, 16, 18]
    assert all(a <= b for less, more in pairwise(orders) for a, b in zip(less, more, strict=True))


@pytest.mark.parametrize("kind", batches.KINDS)
def test_there_is_one_baseline_and_names_differ(kind):
    found = cases(kind)
    assert sum(case.baseline for case in found) == 1
    assert len({case.name for case in found}) == len(found)


def test_traffic_goes_from_no_delays_to_twice_the_days():
    rush, night = Period(start=420, end=540, factor=1.4), Period(start=0, end=360, factor=0.8)
    found = cases("traffic", travel=Travel(traffic=[rush]))
    assert [case.problem.travel.factor_at(480) for case in found] == [1, 1.2, 1.4, 1.6, 1.8]
    assert [case.name for case in found if case.baseline] == ["traffic-100"]
    found = cases("traffic", travel=Travel(traffic=[night]))
    assert [case.name for case in found] == ["traffic-100", "traffic-150", "traffic-200"]


def test_a_day_without_traffic_is_tried_on_the_typical_days():
    assert [case.problem.travel.factor_at(480) for case in cases("traffic")] == [1, 1.1, 1.3, 1.7]


@pytest.mark.parametrize("kind", [kind for kind in batches.KINDS if kind != "traffic"])
def test_every_other_study_keeps_the_rules_about_times(kind):
    van = replace(day("Lorry").problem.fleet[0], hours_rule="eu", max_driving_hours=8, ends_at="52.3,5.0")
    travel = Travel(traffic=[Period(start=420, end=540, factor=1.4)])
    for problem in (
        case.problem for case in cases(kind, fleet=[van], travel=travel, rules=Rules(done_by=True))
    ):
        assert (problem.travel, problem.rules.done_by) == (travel, True)
        assert {(v.hours_rule, v.max_driving_hours, v.ends_at.y) for v in problem.fleet} == {("eu", 8, 52.3)}


def test_a_saved_comparison_is_read_back_and_checked():
    batch = rule_sets(day())
    text = batches.dumps(batch)
    assert batches.loads(text) == batch
    with pytest.raises(InputError, match="breaks its rules"):
        batches.loads(text.replace('"z": 500', '"z": 400'))
