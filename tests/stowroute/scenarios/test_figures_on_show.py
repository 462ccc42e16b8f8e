"""Each figure belongs to the plan on show, and what was found is kept."""

from dataclasses import replace

import pytest

import solver
from stowroute import batches
from stowroute.actions import plan_edits
from stowroute.common.errors import InputError
from stowroute.common.result import Result, Settings
from stowroute.common.units import IMPERIAL, METRIC
from stowroute.common.what_if_effect import Totals, WhatIfEffect
from stowroute.scenarios import moving
from stowroute.scenarios.comparing import amounts_changed, change_in_words
from stowroute.scenarios.fair_comparison import only_orders_differ
from stowroute.store import Store, Workspace, links, what_ifs
from stowroute.store.transfer import export_scenario, import_scenario
from stowroute.views.comparisons import findings
from stowroute.views.plans.brief import improved_baseline, what_if_in_words
from stowroute.views.plans.summary import truck_figures
from tests.solver.days import customer, day, item, random_day, solved, truck
from tests.stowroute import samples

BASE = samples.day("Van")


def account(**more):
    saved, improved, free = (Totals(cost, cost, 3, 1) for cost in (1000, 950, 827))
    fields = {"against": "Monday", "changes": ("An order",), "direction": "", "baseline": BASE.fingerprint}
    return WhatIfEffect(**fields, saved=saved, improved=improved, free=free, **more)


def test_a_steady_plan_is_priced_against_the_plan_that_it_came_from():
    steady = replace(BASE, account=account(steady=Totals(941.4, 941.4, 3, 1)))
    assert "saves 58.60" in what_if_in_words(steady, METRIC)[0]
    assert amounts_changed(BASE, steady, METRIC)["Cost"] == "−58.60"
    assert improved_baseline(BASE, steady) is None


def test_a_free_plan_has_the_improved_baseline_beside_it():
    free = replace(BASE, account=account())
    assert amounts_changed(BASE, free, METRIC)["Cost"] == "−123.00"
    table = findings.comparison_table(batches.Batch.of_scenarios({"Monday": BASE, "Later": free}), METRIC)
    assert "against 950.00" in table["Note"][1]


def test_costs_in_two_currencies_are_not_compared():
    euros, pounds = (replace(BASE, problem=replace(BASE.problem, currency=sign)) for sign in "€£")
    pounds = replace(pounds, plan=replace(pounds.plan, trucks=pounds.plan.trucks[:2]))
    assert "Cost" not in amounts_changed(euros, pounds, METRIC)
    assert "cost" not in change_in_words(euros, pounds, METRIC)
    batch = batches.Batch.of_scenarios({"a": euros, "b": pounds})
    assert "Cost" not in findings.comparison_table(batch, METRIC)
    assert "different currencies" in " ".join(findings.caveats(batch))


def test_more_boxes_for_a_known_customer_are_a_late_order():
    first, *others = BASE.problem.customers
    more = replace(first, items=(*first.items, item()), order_id="77")
    assert only_orders_differ(BASE.problem, replace(BASE.problem, customers=(more, *others)))


def test_a_truck_of_six_metres_ten_is_twenty_feet():
    problem = day([customer("A", items=[item(6100)])], truck(6100))
    (figure,) = [
        f for f in truck_figures(Result(problem, solved(problem)), 0, IMPERIAL) if "length" in f.label
    ]
    assert (figure.value, figure.note) == ("20 ft", "of 20 ft, as loaded")


def study(kind, problem, plan=None, locked=0):
    settings = Settings(time_limit=0.1, threads=2)
    return batches.run(
        batches.Request(kind=kind, problem=problem, settings=settings, plan=plan, locked=locked)
    )


def test_more_demand_is_never_cheaper():
    costs = [variant.result.plan.cost for variant in study("demand", random_day(3, size=40)).variants]
    assert costs == sorted(costs)


@pytest.mark.parametrize("kind", ["rules", "demand", "trucks"])
def test_a_study_keeps_the_locks(kind):
    problem = random_day(1, size=8)
    alone = tuple(solved(replace(problem, customers=[c]), 1).trucks[0] for c in problem.customers)
    batch = batches.loads(batches.dumps(study(kind, problem, solver.Plan(trucks=alone), locked=1)))
    assert {variant.result.plan.trucks[0].boxes for variant in batch.variants} == {alone[0].boxes}
    assert "locked trucks stay" in " ".join(findings.caveats(batch))


def test_a_study_that_cannot_keep_the_locks_says_so():
    problem = day([customer("A")], truck(), truck(name="other"))
    with pytest.raises(InputError, match="Unlock"):
        study(
            "truck-type", replace(problem, fleet=[truck(plate="AB")]), solved(day([customer("A")])), locked=1
        )


def saved_what_if(store):
    base = store.add("Monday", BASE.problem, Settings(), BASE.plan)
    kept = store.add("Monday – late", BASE.problem, Settings(), BASE.plan, origin=base.id, account=account())
    for kind in (what_ifs.FREE, what_ifs.IMPROVED):
        what_ifs.keep(store, kept.id, kind, BASE.plan)
    store.save_study(kept.id, "rules", batches.dumps(samples.rule_sets(BASE)))
    return base, kept


def test_a_what_if_follows_its_baselines_name():
    base, kept = saved_what_if(store := Store())
    store.result(kept)
    store.rename(base.id, "Tuesday")
    assert store.get(kept.id).name == "Tuesday – late"
    for _ in range(2):
        assert store.result(store.get(kept.id)).account.against == "Tuesday"
        store.delete(base.id)


def test_its_other_plans_and_studies_outlast_copies_files_and_its_baseline():
    base, kept = saved_what_if(store := Store())
    copies = [kept, store.duplicate(kept), import_scenario(store, export_scenario(store, kept), "a.json")]
    store.delete(base.id)
    for each in (store.get(copy.id) for copy in copies):
        assert what_ifs.kept(store, each.id, what_ifs.FREE) == BASE.plan
        assert what_ifs.baseline_day(store, each) == BASE.problem
        assert len(batches.loads(store.study(each.id, "rules")).variants) == 5


def test_a_drivers_number_passes_to_no_other_vehicle():
    problem, store = (
        day([customer("A", 10), customer("B", -10)], truck(count=2), truck(name="lorry")),
        Store(),
    )
    alone = tuple(solved(replace(problem, customers=[c]), 1).trucks[0] for c in problem.customers)
    plan = solver.Plan(trucks=(alone[0], replace(alone[1], number=2)))
    scenario = store.add("Monday", problem, Settings(), plan)
    plan_edits.move(Workspace(), scenario, moving.Visit("B", 1), 0, 0)
    plan_edits.move(Workspace(), store.get(scenario.id), moving.Visit("B", 0), "lorry", 0)
    scenario = store.get(scenario.id)
    assert store.result(scenario).plan.numbers == (1, 3)
    links.create(store, [links.Target((scenario.id,), number) for number in (1, 2, 3)])
    store.undo(scenario)
    assert set(links.secrets_of(store, [scenario.id])) == {1, 2}
