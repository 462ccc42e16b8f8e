"""A late order, from the table of a what-if to its saved plan, with both servers."""

import pytest

import solver
from stowroute.common.result import Result, Settings
from stowroute.common.units import METRIC
from stowroute.jobs.solving import _solve_what_if
from stowroute.scenarios.fair_comparison import WhatIf
from stowroute.scenarios.order_sheets import OrderSheets
from stowroute.scenarios.what_if import with_orders
from tests.stowroute.reading.days import problem


def test_a_late_address_is_found_and_driven_to_by_road(road_server, address_server):
    day = problem("id,lat,lon\ndepot,52.5,-1.9\nA,52.55,-1.9\n")
    base, sheets = Result(day, solver.solve(day, time_limit=0.2)), OrderSheets(day, METRIC)
    late = sheets.late_orders()
    late.loc[0, ["customer", "address"]] = "Dock", "2 Dock Road, Sampleton"
    late.loc[0, ["length", "width", "height", "weight"]] = 50.0
    sheets.apply_late_orders(late)
    assert not sheets.mistakes
    changed = with_orders(day, list(sheets.customers.values()))
    asked = WhatIf(
        base=base, against="Monday", changed=changed, settings=Settings(time_limit=0.5), steady=True
    )
    outcome = _solve_what_if(asked, lambda progress: None, lambda: False)
    (trip,) = outcome.plan.trucks
    assert (base.plan.distance, trip.distance, outcome.account.effect.distance) == pytest.approx((15, 50, 35))
    assert (-1.8, 52.6) in trip.road
    assert len(trip.road) > 4
