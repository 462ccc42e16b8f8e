"""The steps between a caller's problem and the code that plans it, in one ordered list.

A step may change the task, hands it to the rest of the list, and restores the plan that comes back. So the
first step is the first to see the problem, and the last to see the plan. A `Planner` ends the list. Every
planner gets every step, unless it names that step in `skips`.
"""

from __future__ import annotations

from collections.abc import Callable, Set
from dataclasses import dataclass, replace
from functools import partial

from solver.api.even_hours import with_even_hours
from solver.api.ranking import better_of, if_it_holds, rank
from solver.api.search_options import Search
from solver.checking.plans import checked
from solver.common.messages import contains
from solver.common.wording import CROWDED_OUT, Reason
from solver.editing.carriers import with_carriers
from solver.editing.equal_trucks import EqualTrucks
from solver.editing.locks import Locks
from solver.editing.numbering import numbered
from solver.editing.slots import Promises, promised_customers
from solver.model import Problem
from solver.plan import Plan, Progress, Trip
from solver.runtime.budget import Budget

_RELEASED_SHARE = 0.3  # on top, to serve outside their slots those who can no longer be served within them

Restore = Callable[[Plan], Plan]
Rest = Callable[["Task"], Plan]
Step = Callable[["Task", Rest], Plan]


def _briefly_from(task: Task, plan: Plan) -> Search:
    search = task.search.going_on_from(plan, task.problem)
    return replace(search.part(1, _RELEASED_SHARE), on_routes=None)


@dataclass(frozen=True)
class Planner:
    plan: Rest
    skips: Set[Step] = frozenset()
    second_try: Callable[[Task, Plan], Search] = _briefly_from  # after a plan that left promised stops out

    def run(self, problem: Problem, search: Search) -> Plan:
        rest = self.plan
        for step in reversed([step for step in STEPS if step not in self.skips]):
            rest = _before(step, rest)
        return rest(Task(self, problem, problem, search, Locks(problem, None, ()), search.budget()))


def _before(step: Step, rest: Rest) -> Rest:
    return lambda task: step(task, rest)


@dataclass(frozen=True)
class Task:
    """What is to be planned, as the steps so far have left it."""

    planner: Planner
    original: Problem  # the caller's
    problem: Problem
    search: Search
    locks: Locks  # these two hold from the step `start` on
    budget: Budget
    released: Set[str] = frozenset()  # the customers whose slots no longer bind
    as_original: Restore = lambda plan: plan  # for progress reports: a plan for `problem` as the caller's

    @property
    def start_trips(self) -> tuple[Trip, ...]:
        return self.search.start_from.trucks if self.search.start_from else ()


def _restoring(restore: Restore, task: Task, rest: Rest) -> Plan:
    """Restore the final plan, and also each that is reported on the way."""
    return restore(rest(replace(task, as_original=lambda plan: task.as_original(restore(plan)))))


def _starting_from(search: Search, trips: tuple[Trip, ...]) -> Search:
    return replace(search, start_from=search.start_from and replace(search.start_from, trucks=trips))


def release_slots(task: Task, rest: Rest) -> Plan:
    """Plan again without the slots of those who are left out, and keep the better plan."""
    plan = rest(task)
    released = promised_customers(task.search.promised) & {entry.customer for entry in plan.unserved}
    if not released or task.search.should_stop():
        return plan
    again = rest(replace(task, search=task.planner.second_try(task, plan), released=released))
    return min(_with_reasons_of(again, plan, released), again, key=partial(rank, task.problem))


def _with_reasons_of(other: Plan, plan: Plan, released: Set[str]) -> Plan:
    """If an order cannot be served at any time, its slot is not the reason."""
    of_that_search = (*CROWDED_OUT, Reason.OUT_OF_TIME, Reason.TIME_RAN_OUT)
    reasons = {
        entry.customer: entry.reason
        for entry in other.unserved
        if entry.customer in released and not (entry.partly or contains(entry.reason, of_that_search))
    }
    unserved = (replace(entry, reason=reasons.get(entry.customer, entry.reason)) for entry in plan.unserved)
    return replace(plan, unserved=tuple(unserved))


def keep_slots(task: Task, rest: Rest) -> Plan:
    """To the later steps, a promised slot is a narrower window."""
    promises = Promises(task.problem, task.search.promised, task.released)
    plan = _restoring(promises.restored, replace(task, problem=promises.problem), rest)
    return checked(task.problem, plan) if plan.slot_minutes else plan


def even_hours(task: Task, rest: Rest) -> Plan:
    """Plan several times, with a rising price on long shifts."""
    if not task.problem.even:
        return rest(task)
    return with_even_hours(
        task.problem, task.search, lambda problem, search: rest(replace(task, problem=problem, search=search))
    )


def check(task: Task, rest: Rest) -> Plan:
    return checked(task.problem, rest(task))


def start(task: Task, rest: Rest) -> Plan:
    """Refuse a lock that cannot hold, and then start the clock."""
    from solver.finishing.finish import start_clock  # loads Numba and SCIP

    search = task.search
    locks, budget = Locks(task.problem, search.start_from, search.locked), search.budget()
    start_clock(task.problem, budget, search.on_progress)
    return rest(replace(task, locks=locks, budget=budget))


def arrange_loads(task: Task, rest: Rest) -> Plan:
    from solver.finishing.arranging import arranged
    from solver.finishing.collection_places import with_collections_placed

    plan = with_collections_placed(task.problem, rest(task), task.start_trips)
    return arranged(task.problem, plan, task.budget, len(task.search.seeds()), task.start_trips)


def choose_directions(task: Task, rest: Rest) -> Plan:
    from solver.finishing.direction import with_sooner_directions

    return with_sooner_directions(task.problem, rest(task), task.start_trips)


def downsize_and_explain(task: Task, rest: Rest) -> Plan:
    from solver.finishing.finish import downsized_and_explained

    earlier, locked = task.search.start_from, len(task.locks.trucks)
    return downsized_and_explained(task.problem, rest(task), task.budget, earlier, locked)


def number_trucks(task: Task, rest: Rest) -> Plan:
    earlier, locked = task.search.start_from, len(task.locks.trucks)
    return _restoring(lambda plan: numbered(task.problem, plan, earlier, locked), task, rest)


def keep_better_start(task: Task, rest: Rest) -> Plan:
    """If the plan to start from still holds, it is the first on show, and the result is no worse."""
    search = task.search
    fallback = if_it_holds(task.problem, search.start_from, task.locks)
    if search.on_progress is not None:
        shown, share = fallback and task.as_original(fallback), task.budget.share
        search.on_progress(Progress(message="Looking for a first plan", elapsed=0.0, plan=shown, share=share))
    if search.overtime.per_square_minute:  # `rank` knows nothing of this price
        return rest(task)
    return _restoring(lambda plan: better_of(task.problem, plan, fallback), task, rest)


def set_locked_aside(task: Task, rest: Rest) -> Plan:
    locks = task.locks
    search = replace(_starting_from(task.search, locks.free_trucks), locked=())
    return _restoring(locks.restore, replace(task, problem=locks.remainder, search=search), rest)


def hand_to_carriers(task: Task, rest: Rest) -> Plan:
    return _restoring(partial(with_carriers, task.problem), task, rest)


def merge_equal_trucks(task: Task, rest: Rest) -> Plan:
    equal = EqualTrucks(task.problem)
    search = _starting_from(task.search, equal.merged(task.start_trips))
    search = replace(search, offered_routes=equal.merged(search.offered_routes))
    restore = partial(equal.restored, earlier=task.start_trips)
    return _restoring(restore, replace(task, problem=equal.problem, search=search), rest)


STEPS: tuple[Step, ...] = (
    release_slots,
    keep_slots,
    even_hours,
    check,
    start,  # from here to `set_locked_aside` the problem must stay as it is, for `Task.locks` holds it
    arrange_loads,
    choose_directions,
    downsize_and_explain,
    number_trucks,
    keep_better_start,
    set_locked_aside,
    hand_to_carriers,
    merge_equal_trucks,
)
