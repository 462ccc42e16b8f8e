"""Days of 500 stops with traffic and the EU's hours, at the default time limit against a long search."""

from __future__ import annotations

import random
import sys
import time
from dataclasses import replace

import solver
from benchmarks.inputs.furniture_day import furniture_day
from benchmarks.measuring import Targets
from benchmarks.public_data import parser_for
from solver import Customer, Item, Period, Problem, Site, Travel, Vehicle

_STOPS, _SHORT, _LONG = 500, 10, 120
_TRAFFIC = (
    Period(start=420, end=570, factor=1.6),
    Period(start=960, end=1110, factor=1.7),
    Period(start=420, end=570, factor=2.2, area="centre"),
    Period(start=570, end=960, factor=1.4, area="centre"),
)


def _under_the_law(truck: Vehicle) -> Vehicle:
    return replace(
        truck,
        hours_rule="eu",
        shift_start=360,
        shift_end=1140,
        fixed_cost=120,
        cost_per_km=0.6,
        cost_per_hour=25,
    )


def furniture(seed: int, stops: int = _STOPS) -> Problem:
    """Space fills the trucks, which make up to three trips."""
    day = furniture_day(stops, seed)
    nearest = sorted(day.customers, key=lambda c: abs(c.x - day.depot.x) + abs(c.y - day.depot.y))
    centre = {customer.id for customer in nearest[: stops // 5]}
    customers = [
        replace(c, service_minutes=20, area="centre" if c.id in centre else "") for c in day.customers
    ]
    truck = replace(_under_the_law(day.fleet[0]), max_trips=3, reload_minutes=30)
    return replace(
        day, customers=tuple(customers), fleet=(truck,), travel=replace(day.travel, traffic=_TRAFFIC)
    )


def region(seed: int, stops: int = _STOPS) -> Problem:
    """The drivers' hours fill the trucks. A third of the stops have a window of four hours."""
    draw, customers = random.Random(seed), []
    for number in range(stops):
        x, y, opens = draw.gauss(0, 45), draw.gauss(0, 45), draw.choice((0, 0, 0, 0, 480, 720))
        customers.append(
            Customer(
                id=f"K{number}",
                x=x,
                y=y,
                area="centre" if abs(complex(x, y)) < 25 else "",
                window_start=opens,
                window_end=opens + 240 if opens else 1440,
                service_minutes=draw.choice((10, 15, 25)),
                items=(Item(id="goods", weight=draw.randint(50, 500)),),
            )
        )
    return Problem(
        depot=Site(id="depot", x=0, y=0),
        customers=tuple(customers),
        fleet=(_under_the_law(Vehicle(name="rigid", payload=6000)),),
        travel=Travel(detour=1.2, traffic=_TRAFFIC),
    )


def _solved(day: Problem, seconds: float) -> tuple[solver.Plan, float]:
    started = time.monotonic()
    plan = solver.solve(day, time_limit=seconds)
    taken = time.monotonic() - started
    print(
        f"  {seconds:g} s: cost {plan.cost:,.0f}, {len(plan.shifts)} trucks, {len(plan.trucks)} trips",
        flush=True,
    )
    return plan, taken


def main() -> int:
    parser = parser_for(__doc__, data=False)
    parser.add_argument("--quick", action="store_true", help=f"without the searches of {_LONG} s")
    args, targets = parser.parse_args(), Targets()
    solver.prepare()
    for make in (furniture, region):
        print(make.__name__)
        plan, seconds = _solved(day := make(args.seed), _SHORT)
        targets.at_most("  Unserved", len(plan.unserved), 0)
        targets.at_most("  Seconds", seconds, _SHORT + 0.5)
        if not args.quick:
            targets.at_most(
                "  Above the long search, %", 100 * (plan.cost / _solved(day, _LONG)[0].cost - 1), 4
            )
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
