"""Routes against PyVRP on weight and volume, its volume ceiling lowered until all its routes load.

Both get the same time and one thread. Finding the ceiling and packing are not counted against PyVRP, and it
may use as many trucks as it likes.
"""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass
from functools import partial
from statistics import fmean

import pyvrp
from pyvrp.stop import MaxRuntime

import solver
from benchmarks.loading.recall import seconds_to_load
from benchmarks.measuring import Targets, side_by_side
from benchmarks.public_data import Instance, Judge, parser_for
from benchmarks.routing.routes import timed_solve
from stowroute.common.result import Settings

_CEILINGS = range(90, 0, -5)  # per cent of the truck's volume
_PROBING_SHARE = 0.05  # of the time: a ceiling whose quick plan does not load is passed over
_PACKING_SECONDS = 0.25  # for each route and direction
_SCALE = 10_000  # PyVRP counts in whole numbers

_Route = list[str]


@dataclass(frozen=True)
class _Outcome:
    ours: float
    our_trucks: int
    objection: str
    theirs: float
    their_trucks: int
    ceiling: int
    fleet: float


def _peer_routes(problem: solver.Problem, ceiling: int, seconds: float, seed: int) -> list[_Route] | None:
    """An order above the ceiling gets a truck of its own."""
    model, truck, sites = pyvrp.Model(), problem.fleet[0], [problem.depot, *problem.customers]
    places = [model.add_location(site.x, site.y) for site in sites]
    model.add_depot(places[0])
    for place, customer in zip(places[1:], problem.customers, strict=True):
        share = min(customer.volume / (truck.volume * ceiling / 100), 1)
        model.add_client(place, builder=[round(100 * customer.weight), round(_SCALE * share)])
    model.add_vehicle_type(len(problem.customers), capacity=[round(100 * truck.payload), _SCALE])
    for start in places:
        for end in places:
            model.add_edge(start, end, round(100 * math.dist((start.x, start.y), (end.x, end.y))))
    result = model.solve(MaxRuntime(seconds), seed=seed, collect_stats=False, display=False)
    routes = [
        [problem.customers[visit.idx].id for visit in route if visit.is_client()]
        for route in result.best.routes()
    ]
    return routes if result.is_feasible() else None


def _all_load(problem: solver.Problem, routes: list[_Route]) -> bool:
    def volume(route: _Route) -> int:
        return sum(problem.customers_by_id[stop].volume for stop in route)

    return all(
        any(seconds_to_load(problem, stops, _PACKING_SECONDS) is not None for stops in (route, route[::-1]))
        for route in sorted(routes, key=volume, reverse=True)
    )


def _peer_plan(problem: solver.Problem, seconds: float, seed: int) -> tuple[float, int, int]:
    """Distance, trucks and ceiling. The quick plan counts if that of the full search does not load."""
    for ceiling in _CEILINGS:
        quick = _peer_routes(problem, ceiling, seconds * _PROBING_SHARE, seed)
        if quick and _all_load(problem, quick):
            full = _peer_routes(problem, ceiling, seconds, seed)
            routes = full if full and _all_load(problem, full) else quick
            trucks = [solver.build_truck(problem, problem.fleet[0].name, route, ()) for route in routes]
            return sum(truck.distance for truck in trucks), len(trucks), ceiling
    raise RuntimeError(f"{problem.name}: no plan of PyVRP's could be loaded.")


def _measure(judge: Judge, settings: Settings, instance: Instance) -> _Outcome:
    problem = instance.problem()
    result = timed_solve(problem, settings).result
    ours = result.plan.distance, len(result.plan.trucks), judge.objection(instance, result)
    return _Outcome(
        *ours, *_peer_plan(problem, settings.time_limit, settings.seed), problem.fleet[0].count or math.inf
    )


def main() -> int:
    parser = parser_for(__doc__, only=True, jobs=True)
    parser.add_argument("family", choices=["gendreau", "ceschia"])
    parser.add_argument("--time-limit", type=float, default=5.0, help="per instance and solver")
    args = parser.parse_args()
    instances = args.data.instances(args.family, args.only)
    measure = partial(_measure, args.judge, Settings(time_limit=args.time_limit, seed=args.seed, threads=1))
    print(args.judge)
    print("instance            ours trucks     PyVRP trucks ceiling  ratio  verdict")
    outcomes = []
    for instance, each in zip(instances, side_by_side(measure, instances, args.jobs), strict=True):
        outcomes.append(each)
        figures = (
            f"{each.ours:10.2f}{each.our_trucks:7}{each.theirs:10.2f}{each.their_trucks:7}{each.ceiling:8}"
        )
        print(
            f"{instance.name:14}{figures}{each.ours / each.theirs:7.3f}  {each.objection or 'valid'}",
            flush=True,
        )
    print(f"Mean ceiling: {fmean(each.ceiling for each in outcomes):.0f} %")
    too_many = sum(each.their_trucks > each.fleet for each in outcomes)
    print(f"PyVRP needs more trucks than the fleet has on {too_many} of {len(outcomes)}.")
    targets = Targets()
    targets.at_most("Plans rejected", sum(bool(each.objection) for each in outcomes), 0)
    targets.at_most(
        "Our distance, % of PyVRP's", 100 * fmean(each.ours / each.theirs for each in outcomes), 100
    )
    return targets.exit_status


if __name__ == "__main__":
    sys.exit(main())
