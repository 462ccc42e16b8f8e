"""The rules about a day that is under way. What is past is a record: it must add up, but is not judged."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from solver.checking.apart import goods_violations
from solver.checking.capacities import capacity_violations
from solver.checking.loads import load_violations
from solver.checking.times.driver_log import ROUNDING
from solver.checking.violation import Violation, broken
from solver.common.wording import Fault
from solver.model import Problem
from solver.model.events import BROKEN
from solver.plan import Load, Plan, SoFar, Trip, pieces_of
from solver.under_way import as_loaded, not_served, stops_done, untimed

_SPELLS = {"drive", "wait", "stop", "break", "delay", "transfer"}
# Goods that ride home are not where the load was planned to have them. These rules hold all the same.
_WITH_GOODS_ABOARD = {"geometry", "axles", "balance"}


def day_violations(problem: Problem, plan: Plan) -> Iterator[Violation]:
    """The rules that reach beyond one truck."""
    for position, trip in enumerate(plan.trucks):
        found = []
        if plan.now is None and (trip.so_far or any(stop.failed or stop.late for stop in trip.stops)):
            found.append(broken("totals", Fault.NOT_UNDER_WAY))
        elif any(stop.failed for stop in trip.stops[stops_done(plan, position) :]):
            found.append(broken("totals", Fault.FAILS_IN_FUTURE))
        if _drives_on_broken(plan, position):
            found.append(broken("fleet", Fault.DRIVES_ON_BROKEN))
        if trip.so_far and trip.so_far.fetch and not _finds_its_load(problem, plan, trip, trip.so_far):
            found.append(broken("orders", Fault.FETCHES_IN_VAIN))
        yield from (replace(each, truck=position, name=plan.name_of(position)) for each in found)


def broken_at_depot(plan: Plan) -> Counter[str]:
    """By vehicle, the trucks that broke down before they left."""
    return Counter(e.vehicle for e in plan.events if e.kind == BROKEN and e.number not in plan.numbers)


def _drives_on_broken(plan: Plan, position: int) -> bool:
    trip, following = plan.trucks[position], plan.trucks[position + 1 : position + 2]
    has_broken_down = bool(trip.so_far and trip.so_far.is_broken)
    if any(other.turn > 1 for other in following):
        return has_broken_down
    is_reported = any(e.kind == BROKEN and e.number == plan.numbers[position] for e in plan.events)
    return is_reported and not (trip.so_far and trip.so_far.is_over)


def _finds_its_load(problem: Problem, plan: Plan, trip: Trip, so_far: SoFar) -> bool:
    fetch, wanted = so_far.fetch, pieces_of([as_loaded(trip)])
    for number, other in zip(plan.numbers, plan.trucks, strict=True):
        if fetch and number == fetch.truck and other.so_far and other.so_far.is_broken:
            lacking = wanted - (pieces_of([as_loaded(other)]) - pieces_of([other]))
            has_all = all(_is_collection(problem, *label) for label in lacking)
            return has_all and other.so_far.position == fetch.position
    return False


def _is_collection(problem: Problem, customer: str, item: str) -> bool:
    order = problem.customers_by_id.get(customer)
    return bool(order and item in order.items_by_id and order.items_by_id[item].collect)


def record_violations(problem: Problem, trip: Trip) -> Iterator[Violation]:
    """Without these, the trip cannot be driven on."""
    if (so_far := trip.so_far) is None:
        return
    done, place = trip.stops[: so_far.stops_done], so_far.position
    places = [place, *([so_far.fetch.position] if so_far.fetch else [])]
    times = [trip.leaves, *(time for spell in so_far.log for time in (spell.start, spell.end)), so_far.clock]
    recorded = [(spell.start, spell.end) for spell in so_far.log if spell.kind == "stop"]
    sites = {site.id for site in problem.sites}
    if (
        len(done) != so_far.stops_done
        or (
            so_far.is_over
            and (done != trip.stops or not trip.leaves <= trip.returns <= so_far.clock + ROUNDING)
        )
        or not all({each.behind, each.ahead} <= sites and 0 <= each.share <= 1 for each in places)
        or any(later < earlier - ROUNDING for earlier, later in pairwise(times))
        or any(spell.kind not in _SPELLS or spell.distance < 0 for spell in so_far.log)
        or recorded != [(stop.start, stop.departure) for stop in done]
    ):
        yield broken("totals", Fault.WRONG_RECORD)


def aboard_violations(problem: Problem, trip: Trip) -> Iterator[Violation]:
    """For a trip with `so_far`, in place of the rules about its goods, its capacities and its load."""
    if (so_far := trip.so_far) is None:
        return
    loaded, to_come = as_loaded(trip), trip.customers[so_far.stops_done :]
    for stop in trip.stops:
        if not stop.failed and _goods_of(trip, stop.customer) != _goods_of(loaded, stop.customer):
            yield broken("orders", Fault.NOT_ABOARD, customer=problem.customers_by_id[stop.customer].label)
    if tuple(name for name in so_far.unloading_order if name in to_come) != to_come:
        yield broken("lifo", Fault.OUT_OF_ORDER)
    yield from goods_violations(problem, loaded)
    yield from capacity_violations(problem, loaded)
    yield from load_violations(problem, loaded)
    collects = any(c in to_come and _is_collection(problem, c, item) for c, item in pieces_of([loaded]))
    if collects and (staying := not_served(trip)):
        to_the_end = _with_last(loaded, staying)
        yield from capacity_violations(problem, to_the_end)
        yield from (each for each in load_violations(problem, to_the_end) if each.rule in _WITH_GOODS_ABOARD)


def _goods_of(trip: Trip, customer: str) -> Counter[object]:
    pieces: Load = (*trip.all_boxes, *trip.counted)
    return Counter(piece for piece in pieces if piece.customer == customer)


def _with_last(trip: Trip, customers: Sequence[str]) -> Trip:
    others = (stop for stop in trip.stops if stop.customer not in customers)
    return replace(trip, stops=(*others, *map(untimed, customers)))
