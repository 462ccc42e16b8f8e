from dataclasses import replace

from solver import Plan
from stowroute.batches import Batch
from stowroute.common.units import METRIC
from stowroute.views.comparisons.charts import comparison_figure
from stowroute.views.comparisons.findings import caveats, comparison_table, findings
from tests.stowroute.samples import day, rule_sets


def with_totals(result, trucks, distance, cost, unserved=0):
    truck = replace(result.plan.trucks[0], distance=distance / trucks, cost=cost / trucks)
    return replace(result, plan=Plan(trucks=(truck,) * trucks, unserved=result.plan.unserved * unserved))


def study(*totals):
    batch = rule_sets(day())
    pairs = zip(batch.variants, totals, strict=True)
    return replace(batch, variants=tuple(replace(v, result=with_totals(v.result, *t)) for v, t in pairs))


def test_each_rule_gets_a_sentence_with_money_distance_and_trucks():
    batch = study((4, 220, 550), (4, 220, 550), (3, 200, 500), (3, 250, 500), (4, 200, 500))
    assert [finding.sentence.replace("\xa0", " ") for finding in findings(batch, METRIC)] == [
        "No better plan was found without fragility, so there is nothing to save here.",
        "With unloading order, the plan costs 50.00 more (+10.0 %), is 20 km longer (+10.0 %) "
        "and uses 1 more truck.",
        "With support, the plan costs 50.00 more (+10.0 %), is 30 km shorter (−12.0 %) "
        "and uses 1 more truck.",
        "With all loading rules, the plan costs 50.00 more (+10.0 %), is 20 km longer (+10.0 %) "
        "and uses the same number of trucks.",
    ]
    cost, distance, trucks = comparison_figure(batch, METRIC).data
    assert (cost.x, distance.x, trucks.x) == ((0, 50, 50, 50), (0, 20, -30, 20), (0, 1, 1, 0))


def test_a_plan_that_is_cheaper_for_leaving_orders_says_so_first():
    batch = study((2, 100, 200, 2), *[(2, 150, 300)] * 4)
    assert findings(batch, METRIC)[0].sentence.startswith(
        "With fragility, the plan leaves 2 orders unserved, "
    )
    assert comparison_figure(batch, METRIC).data[-1].x == (2, 2, 2, 2)


def test_variants_without_support_are_marked():
    batch = rule_sets(day())
    assert comparison_table(batch, METRIC)["Note"].tolist() == [
        "baseline",
        "",
        "",
        "theoretical",
        "theoretical",
    ]
    assert comparison_figure(batch, METRIC).data[0].marker.pattern.shape == ("", "", "/", "/")
    assert caveats(replace(batch, stopped=True))[0].startswith("Stopped early")


def test_scenarios_are_measured_against_the_first():
    batch = Batch.of_scenarios(
        {"Now": with_totals(day(), 3, 100, 400), "Lean": with_totals(day(), 1, 100, 400)}
    )
    (finding,) = findings(batch, METRIC)
    assert finding.sentence == "The plan costs the same, is as long and uses 2 trucks fewer."
