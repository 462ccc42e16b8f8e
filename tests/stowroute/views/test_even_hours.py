"""What is said of even hours: one price, and no saving that comes from giving them up."""

from dataclasses import replace

import pytest

from solver import Plan, build_truck
from stowroute import batches
from stowroute.common.result import Result, Settings
from stowroute.common.units import METRIC
from stowroute.scenarios.fair_comparison import WhatIf, solve_fairly
from stowroute.views.comparisons import findings
from stowroute.views.comparisons.charts import comparison_figure
from stowroute.views.plans.brief import brief
from tests.solver.days import customer, day, solved, truck

DAY = day(
    [customer(name, x=x, service_minutes=60) for name, x in zip("ABCD", (1, 10, 11, 12), strict=True)],
    truck(max_stops=3, fixed_cost=100),
    even=True,
)


def routed(*routes):
    """Loads do not matter here."""
    return Result(DAY, Plan(trucks=tuple(build_truck(DAY, "van", route, ()) for route in routes)))


CHEAP, EVEN = routed("A", "BCD"), routed("AB", "CD")


def sweep(baseline):
    variants = batches.Variant("demand-0", "Today", EVEN), batches.Variant("demand-10", "10 % more", CHEAP)
    return batches.Batch(kind="demand", variants=variants, baseline_name=baseline)


def test_a_sweep_shows_less_even_hours_as_no_saving():
    batch = sweep("demand-0")
    assert "That is no saving, for its hours are less even" in findings.findings(batch, METRIC)[0].sentence
    notes = list(findings.comparison_table(batch, METRIC)["Note"])
    assert notes == ["baseline", "cheaper only by less even hours"]
    assert [colour == "white" for colour in comparison_figure(batch, METRIC).data[0].marker.color] == [0, 1]
    assert "That pays for more even hours" in findings.findings(sweep("demand-10"), METRIC)[0].sentence


def test_a_variant_was_searched_for_even_hours():
    request = batches.Request(kind="trucks", problem=DAY, plan=solved(DAY), settings=Settings(time_limit=1))
    assert all(variant.result.plan.uneven_cost for variant in batches.run(request).variants)


def evened(problem):
    plain = replace(problem, even=False)
    base = Result(plain, solved(plain))
    found = solve_fairly(
        WhatIf(base=base, against="Monday", changed=problem, settings=Settings(time_limit=5))
    )
    return base, Result(problem, found.plan, account=found.account)


def test_a_page_gives_even_hours_one_price():
    base, result = evened(DAY)
    said, alone = brief(result, METRIC), replace(result, account=None)
    assert "The change costs 18.00" in said.what_if[0]
    assert "Sharing the hours costs 18.00" in brief(alone, METRIC).cost
    assert "Sharing" not in said.cost + brief(alone, METRIC, beside=[base]).cost


@pytest.mark.parametrize(
    ("stops", "words"), [(1, "The hours were not evened"), (2, "Nothing was evened, since that takes two")]
)
def test_a_what_if_says_that_nothing_was_evened(stops, words):
    _, result = evened(replace(DAY, customers=DAY.customers[::3], fleet=[truck(max_stops=stops)]))
    assert words in brief(result, METRIC).what_if[0]
