"""Tiny days that call every compiled entry, so that none is compiled during a real solve."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numba
import numpy as np

from solver.compiled.records import new_array, new_record
from solver.loading import LoadingProblem
from solver.model import Customer, Item, Problem, Site, Vehicle
from solver.packing.beam.search import Beam
from solver.packing.cargo.lines import line_records
from solver.packing.cargo.orders import make_order
from solver.packing.packer import Packer, as_blocks, labels_of
from solver.packing.records import Block
from solver.routing import plan_routes
from solver.routing.bounds.lower_bound import lower_bound
from solver.routing.draft.day import Day, build_day
from solver.routing.draft.state import SearchState
from solver.routing.pool.pool import Pool, Route, Solution
from solver.routing.search.anneal import anneal
from solver.routing.search.construct import add_route, clear_trial, remember_route, settle
from solver.routing.search.growing import grow_routes
from solver.routing.search.pricing import price_variants, retry_failed_routes
from solver.runtime.budget import Budget
from solver.runtime.threads import Watcher, thread_seeds

_LONG_ENOUGH = 1e6


def _day(*orders: tuple[int, int]) -> Problem:
    """Each order is a length and a number of crates; a cart is 12 long."""
    customers = [
        Customer(
            id=str(x), x=x, y=0, items=(Item(id="crate", length=length, width=1, height=1, quantity=count),)
        )
        for x, (length, count) in enumerate(orders, 1)
    ]
    cart = Vehicle(name="cart", length=12, width=1, height=1)
    return Problem(depot=Site(id="depot", x=0, y=0), customers=tuple(customers), fleet=(cart,))


def _split_day() -> Problem:
    """With a split order there is no bound, which would end a search before its first step."""
    return _day((6, 1), (6, 3), (3, 1), (3, 1), (3, 1))


def _route(problem: Problem, method: str, iterations: int) -> None:
    plan_routes.search(
        problem, method, Budget(_LONG_ENOUGH, iterations), thread_seeds(0, 1), (), (), Watcher()
    )


def _as_arrays(problem: Problem) -> Day:
    return build_day(
        problem, [make_order(problem, customer, customer.items, [0]) for customer in problem.customers]
    )


def compile_searches() -> None:
    """They call the packer by its address, so they need not wait for it."""
    day, memory, search = _as_arrays(_day((6, 1))), Pool().memory, new_record(SearchState)
    duals, numbers = (np.zeros(1), np.zeros(1)), np.zeros(1, np.int64)

    def compile_for(entry: Any, *arguments: object) -> None:
        entry.compile(tuple(map(numba.typeof, arguments)))

    compile_for(clear_trial, day, search)
    compile_for(add_route, day, search, 0, numbers, False)
    compile_for(remember_route, day, memory, search, 0, numbers, new_array(Block, 0), False)
    compile_for(settle, day, memory, search, False)
    compile_for(anneal, day, memory, search, 0.0, 0.0, 0, False)
    compile_for(retry_failed_routes, day, memory, search, duals, 0.0)
    compile_for(price_variants, day, memory, search, duals, numbers, 0.0)
    _warm_up_growing()


def warm_up_packing() -> None:
    problem = _day((6, 1))
    warm_up_arranging()
    Packer(problem.rules).load_what_fits(
        problem.fleet[0], line_records(problem.customers[0].items, problem.rules)
    )


def _warm_up_growing() -> None:
    grow_routes(_as_arrays(_day((6, 1))), Pool().memory, new_record(SearchState), np.zeros(0, np.int64), 0.0)


def warm_up_bound() -> None:
    problem, pool = _day((6, 1)), Pool()
    start = Solution((Route(0, (1,), cost=2.0),), 0.0)
    lower_bound(problem, _as_arrays(problem), start, math.inf, np.zeros(1, np.int64))
    pool.make_room((), (np.zeros(2), np.zeros(1)))
    pool.is_nearly_full()


def warm_up_routes() -> None:
    warm_up_packing()
    warm_up_beam()
    _warm_up_growing()
    _route(_split_day(), "default", 2000)
    _route(_day((6, 1)), "default", 0)  # for the lower bound
    Pool().make_room((), None)


def warm_up_routing_methods() -> None:
    for method in ("cg-heuristic", "cg-espprc", "tabu"):
        _route(_split_day(), method, 2)


def warm_up_arranging() -> None:
    day = _day((6, 1))
    packer, cart, cargo = Packer(day.rules), day.fleet[0], {"1": day.customers[0].items}
    packer.in_loading_order(cart, new_array(Block, 0), [(0, 0)])
    blocks = as_blocks(packer.load_boxes(cart, cargo, 1) or (), labels_of(cargo))
    packer.arranged(cart, packer.lines_of(cargo), blocks, 1)


def warm_up_beam() -> None:
    day = _day((6, 1), (3, 1))
    packer = Packer(day.rules)
    stops = packer.lines_of({customer.id: customer.items for customer in day.customers})
    Beam(day.rules, packer.halt).load(day.fleet[0], stops, lambda: False)


def warm_up_fewest_trucks() -> None:
    warm_up_beam()
    warm_up_loading_methods()


def warm_up_loading_methods() -> None:
    from solver.fewest_trucks import plan_loads  # a solve need not wait for it

    day = _day((5, 2), (4, 2))
    items = {customer.id: customer.items for customer in day.customers}
    too_few = [replace(day.fleet[0], count=1)]  # so no search ends at once
    too_much = LoadingProblem.of(Problem.for_loading(items, too_few, rules=day.rules))
    for method, together in (("default", False), ("default", True), ("tabu", False)):
        problem = replace(too_much, keep_together=together)
        plan_loads.load(problem, method, Budget(_LONG_ENOUGH, 2), thread_seeds(0, 1), Watcher())
