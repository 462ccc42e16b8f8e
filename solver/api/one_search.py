"""One search for routes, with the steps before and after it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from solver.checking.plans import check
from solver.common.priorities import priority_weights
from solver.editing.carriers import with_carriers
from solver.editing.equal_trucks import EqualTrucks
from solver.editing.locks import Locks
from solver.editing.numbering import numbered
from solver.evaluation.costs import NO_OVERTIME, Overtime
from solver.model import Problem
from solver.plan import Plan, Progress, Trip, pieces_of
from solver.runtime.auto_budget import AutoBudget
from solver.runtime.budget import Budget
from solver.runtime.threads import Reporter, Watcher, thread_seeds
from solver.trips import retimed, trips_of

EVEN_ENOUGH = 1.2  # the longest shift over the shortest
_PRICE_OF_UNEVENNESS = 0.7  # of the cost, for each time that the longest holds the shortest beyond that


@dataclass(frozen=True, kw_only=True)
class Search:
    """The arguments of `solve`."""

    time_limit: float
    is_auto: bool = False  # the time limit is then only a ceiling
    is_rough: bool = False  # these two as in `Budget`
    seeks_bound: bool = True
    seed: int = 0
    threads: int | None = None
    method: str = "default"
    max_iterations: int | None = None
    start_from: Plan | None = None
    locked: tuple[int, ...] = ()
    on_progress: Callable[[Progress], None] | None = None
    should_stop: Callable[[], bool] = field(default=lambda: False)
    offered_routes: tuple[Trip, ...] = ()
    on_routes: Callable[[tuple[Trip, ...]], None] | None = None
    overtime: Overtime = NO_OVERTIME

    def __post_init__(self) -> None:
        """A bad argument is refused before any compiling."""
        thread_seeds(self.seed, self.threads)
        Budget(self.time_limit, self.max_iterations)

    def part(self, start: float, share: float) -> Search:
        """With a share of the time. Its reports count from when the share `start` was used up."""
        report, offset = self.on_progress, start * self.time_limit

        def in_the_whole(now: Progress) -> Progress:
            if self.is_auto:
                return replace(now, share=min(1.0, start + share * (now.share or 0.0)))
            return replace(now, elapsed=offset + now.elapsed)

        return replace(
            self,
            time_limit=share * self.time_limit,
            max_iterations=self.max_iterations and round(share * self.max_iterations),
            on_progress=report and (lambda now: report(in_the_whole(now))),
        )

    def going_on_from(self, plan: Plan, problem: Problem) -> Search:
        """For a plan that this search made: the locked trucks are its first."""
        count = len(Locks(problem, self.start_from, self.locked).trucks)
        return replace(self, start_from=plan, locked=tuple(range(count)), seed=self.seed + 1)

    def run(self, problem: Problem) -> Plan:
        from solver.finishing.finish import finished, start_clock  # loads Numba and SCIP
        from solver.finishing.idle_trucks import with_idle_trucks
        from solver.routing import plan_routes

        seeds = thread_seeds(self.seed, self.threads)
        budget = AutoBudget(self.time_limit) if self.is_auto else Budget(self.time_limit, self.max_iterations)
        budget.is_rough, budget.seeks_bound = self.is_rough, self.seeks_bound and not self.is_rough
        locks = Locks(problem, self.start_from, self.locked)
        start_clock(problem, budget, self.on_progress)
        fallback, equal = if_it_holds(problem, self.start_from, locks), EqualTrucks(locks.remainder)

        def whole(plan: Plan) -> Plan:
            plan = locks.restore(with_carriers(locks.remainder, equal.restored(plan, locks.free_trucks)))
            plan = plan if self.overtime.per_square_minute else better_of(problem, plan, fallback)
            return numbered(problem, plan, self.start_from, len(locks.trucks))

        watcher = Watcher(self.should_stop, on_routes=self.on_routes)
        if (report := self.on_progress) is not None:
            report(
                Progress(message="Looking for a first plan", elapsed=0.0, plan=fallback, share=budget.share)
            )
            watcher = replace(watcher, report=Reporter(report, lambda p: checked(problem, whole(p)), budget))
        start, offered = equal.merged(locks.free_trucks), equal.merged(self.offered_routes)
        found = plan_routes.search(
            equal.problem, self.method, budget, seeds, start, offered, watcher, self.overtime
        )
        if self.is_rough:
            return checked(problem, whole(found))
        found = with_idle_trucks(equal.problem, found, budget.is_timed)
        return checked(
            problem, finished(problem, whole(found), budget, len(seeds), self.start_from, len(locks.trucks))
        )


def rank(problem: Problem, plan: Plan) -> tuple[float, float]:
    """Smaller is better: orders left behind, a split one by its share of boxes; then cost.

    Any box of a higher priority counts for more than all the orders below it together. A broken slot counts
    for a little of an order. With `Problem.even`, uneven hours raise the cost.
    """
    partly = {entry.customer for entry in plan.unserved if entry.partly}
    loaded: Counter[str] = Counter()
    for (name, _), count in pieces_of(plan.trucks if partly else ()).items():
        loaded[name] += count * (name in partly)
    weights = priority_weights(problem, ((customer, 1) for customer in problem.customers))
    left = len(plan.broken_slots) / (1 + len(problem.customers))
    for entry in plan.unserved:
        customer = problem.customers_by_id.get(entry.customer)  # the plan may be of a day with more orders
        left += weights[customer.priority] * (1 - loaded[customer.id] / customer.box_count) if customer else 1
    excess = max(0.0, unevenness(plan) - EVEN_ENOUGH) if problem.even else 0.0
    return round(left, 9), plan.cost * (1 + _PRICE_OF_UNEVENNESS * excess)


def unevenness(plan: Plan) -> float:
    """The longest shift over the shortest."""
    minutes = plan.shift_minutes or [1.0]
    return max(minutes) / max(min(minutes), 1.0)


def checked(problem: Problem, plan: Plan) -> Plan:
    if violations := check(problem, plan):
        raise RuntimeError(f"The solver made a plan that breaks a rule, and withheld it. {violations[0]}")
    return plan


def if_it_holds(problem: Problem, plan: Plan | None, locks: Locks) -> Plan | None:
    """With none of what was worked out for it: that may be another problem's."""
    if plan is None:
        return None
    trucks = locks.trucks + trips_of(retimed(problem, shift) for shift in locks.free_shifts)
    bare = with_carriers(problem, Plan(trucks=trucks, unserved=plan.unserved, history=plan.history))
    bare = replace(bare, split=plan.split)
    return None if check(problem, bare) else bare


def better_of(problem: Problem, plan: Plan, fallback: Plan | None) -> Plan:
    if fallback is not None and rank(problem, fallback) < rank(problem, plan):
        reasons = {entry.customer: entry.reason for entry in plan.unserved}  # these are up to date
        unserved = tuple(
            replace(old, reason=reasons.get(old.customer, old.reason)) for old in fallback.unserved
        )
        bound = None if fallback.split else plan.lower_bound  # it holds for orders delivered whole
        return replace(fallback, unserved=unserved, history=plan.history, lower_bound=bound)
    return plan
