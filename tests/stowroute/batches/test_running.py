import importlib.util
import socket
from dataclasses import replace

import pytest

import solver
from solver import Customer, Item, Period, Plan, Problem, Site, Travel, Vehicle
from stowroute import batches
from stowroute.batches import workers
from stowroute.common.errors import InputError
from stowroute.common.result import Settings
from stowroute.common.units import METRIC
from stowroute.reading import demos
from stowroute.views.comparisons import findings

LOOSER = [("all", name) for name in ("no-fragility", "no-lifo", "no-support")]
LOOSER += [(name, "loading-only") for _, name in LOOSER]


def request(kind="rules", problem=None, seconds=0.3, **more):
    settings = Settings(time_limit=seconds, threads=None if more else 2)
    return batches.Request(kind=kind, problem=problem or demos.load("small"), settings=settings, **more)


def ranks(batch):
    assert not any(solver.check(v.result.problem, v.result.plan) for v in batch.variants)
    return {v.name: solver.rank(v.result.problem, v.result.plan) for v in batch.variants}


def slabs():
    """Two slabs that share a truck only if the one that bears nothing is stood on, or hovered over."""
    slab = Item(id="slab", length=1000, width=1000, height=500, stackable=False)
    customers = [Customer(id=name, x=10, y=0, items=[slab]) for name in "AB"]
    van = Vehicle(name="Van", length=1200, width=1200, height=1500)
    return Problem(depot=Site(id="depot", x=0, y=0), customers=customers, fleet=[van])


def test_a_rule_that_costs_a_truck_is_found_out():
    batch = batches.run(request(problem=slabs(), seconds=10))  # so small a search ends by itself
    distances = {variant.name: variant.result.plan.distance for variant in batch.variants}
    assert distances == {"all": 40, "no-fragility": 20, "no-lifo": 40, "no-support": 20, "loading-only": 20}


def test_loosening_a_rule_is_never_worse():
    shares = []
    rank = ranks(batches.run(request(), lambda progress: shares.append(progress.share)))
    assert all(rank[loose] <= rank[strict] for strict, loose in LOOSER)
    assert shares == sorted(shares)
    assert shares[-1] > 0.9


@pytest.mark.parametrize("kind", ["support", "trucks"])
def test_sweeps_never_get_worse_as_they_loosen(kind):
    found = list(ranks(batches.run(request(kind, seconds=0.2))).values())
    assert found == sorted(found, reverse=kind == "trucks")


@pytest.mark.parametrize("kind", ["truck-type", "demand"])
def test_sweeps_that_change_trucks_or_orders_give_valid_plans(kind):
    assert len(set(ranks(batches.run(request(kind, seconds=0.2))).values())) > 1


def test_each_step_of_traffic_has_a_plan_timed_in_it():
    problem = slabs()
    van = replace(problem.fleet[0], length=2500, shift_start=420, shift_end=480, cost_per_hour=60)
    problem = replace(problem, fleet=[van], travel=Travel(traffic=[Period(start=0, end=600, factor=1.5)]))
    batch = batches.run(request("traffic", problem, seconds=0.2))
    assert [round(cost) for _, cost in ranks(batch).values()] == [40, 45, 50, 55, 60]
    assert findings.findings(batch, METRIC)[-1].sentence.endswith(
        "40 min in all, against 30 min in the baseline."
    )
    assert findings.comparison_table(batch, METRIC)["Driving (h)"].tolist() == [0.3, 0.4, 0.5, 0.6, 0.7]


def test_routes_found_only_by_the_loosest_variant_reach_the_strictest(monkeypatch):
    problem = slabs()
    problem = replace(problem, fleet=[replace(problem.fleet[0], length=2500)])
    shared = solver.solve(problem, threads=1).trucks
    alone = [solver.solve(replace(problem, customers=[c]), threads=1) for c in problem.customers]

    def unlucky(problem, *, on_routes, **_):
        on_routes(() if problem.rules.lifo or problem.rules.support else shared)
        return Plan(trucks=tuple(plan.trucks[0] for plan in alone))

    monkeypatch.setattr(solver, "solve", unlucky)
    batch = batches.run(request(problem=problem, seconds=10))
    assert [variant.result.plan.distance for variant in batch.variants] == [20] * 5


def test_a_stopped_batch_keeps_what_it_has_and_says_so():
    batch = batches.run(request(seconds=600), should_stop=lambda: True)
    assert batch.stopped
    assert list(ranks(batch)) == ["all", "no-fragility"]


def test_a_cluster_finishes_the_batch_though_a_worker_is_lost():
    distributed = pytest.importorskip("distributed")
    solver.prepare()  # compiled here once, rather than by each worker
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        lost = []

        def kill_a_busy_worker(progress):
            busy = [address for address, tasks in client.processing().items() if tasks]
            if progress.share > 0.3 and busy and not lost:
                (nanny,) = (n for n in cluster.workers.values() if n.worker_address == busy[0])
                lost.append(nanny.worker_address)
                nanny.process.process._process.kill()

        batch = batches.run(request(seconds=1, scheduler=cluster.scheduler_address), kill_a_busy_worker)
        assert lost[0] not in client.nthreads()
    rank = ranks(batch)
    assert not batch.stopped
    assert all(rank[loose] <= rank[strict] for strict, loose in LOOSER)


@pytest.fixture
def lone_worker():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "processes": False, "protocol": "tcp"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster:
        yield cluster


def test_a_batch_ends_when_its_last_worker_is_gone(lone_worker, monkeypatch):
    monkeypatch.setattr(workers, "_NEXT_WORKER_SECONDS", 0.2)

    def lose_it(progress):
        if progress.share:
            lone_worker.scale(0)

    with pytest.raises(InputError, match="no workers left"):
        batches.run(request(seconds=1, scheduler=lone_worker.scheduler_address), lose_it)


def test_a_scheduler_without_stowroute_is_explained(lone_worker, monkeypatch):
    find = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda name, *rest: None if name == "stowroute" else find(name, *rest)
    )
    with pytest.raises(InputError, match="not installed for the scheduler"):
        batches.run(request(scheduler=lone_worker.scheduler_address))


def test_a_scheduler_that_does_not_answer_is_explained(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as ours, pytest.raises(InputError, match="No Dask scheduler answers"):
        ours.bind(("127.0.0.1", 0))
        batches.run(request(scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}"))


def test_a_variant_has_its_own_bound_and_never_that_of_the_plan_it_started_from():
    strict = solver.solve(slabs(), threads=1)
    batch = batches.run(request(problem=slabs(), seconds=10, plan=replace(strict, lower_bound=40.0)))
    plans = {variant.name: variant.result.plan for variant in batch.variants}
    assert plans["no-lifo"].cost == 40
    assert {round(plan.lower_bound or 20, 3) for plan in plans.values()} == {20}
    assert not any(plan.history for plan in plans.values())
