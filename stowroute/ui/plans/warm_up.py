"""Work done while the planner is on an earlier page, so that Routes opens at once."""

from __future__ import annotations

from functools import cache
from typing import Any

from solver import Box, Customer, Item, Plan, Problem, Site, Vehicle, build_truck
from stowroute.common.result import Result
from stowroute.common.units import METRIC
from stowroute.ui.plans.live_plot import prepare_plot
from stowroute.views.loads.figure import load_spec


def prepare_loads() -> None:
    prepare_plot(_smallest_load())


@cache
def _smallest_load() -> dict[str, Any]:
    item = Item(id="box", length=1000, width=1000, height=1000, fragile=True)
    problem = Problem(
        depot=Site(id="depot", x=0, y=0),
        customers=(Customer(id="stop", x=1, y=1, items=(item,)),),
        fleet=(Vehicle(name="van", length=4000, width=2000, height=2000),),
    )
    box = Box(customer="stop", item="box", x=0, y=0, z=0, length=1000, width=1000, height=1000)
    return load_spec(Result(problem, Plan(trucks=(build_truck(problem, "van", ["stop"], [box]),))), 0, METRIC)
