import random
import subprocess
import sys

import pytest

from solver.checking.plans import truck_violations
from solver.routing.pool.pool import Pool
from tests.solver.days import customer, day, item, random_day, solved, truck


def test_the_search_goes_on_when_its_memory_is_full(monkeypatch):
    sizes, make_room = [], Pool.make_room

    def recording(pool, *args):
        before = len(pool)
        make_room(pool, *args)
        sizes.append((before, len(pool)))

    monkeypatch.setattr(Pool, "make_room", recording)
    monkeypatch.setattr(Pool, "is_nearly_full", lambda pool: len(pool) > 100)
    monkeypatch.setattr("solver.routing.pool.pool.MAX_ROUTES", 100)
    plan = solved(random_day(1, size=30), 2000, threads=2)
    assert not plan.unserved
    assert sizes
    # The routes that the threads' plans still use must stay, and on a busy machine they may be all there is.
    assert all(after <= before for before, after in sizes)
    assert any(after < before for before, after in sizes)


def test_a_long_solve_takes_its_memory_at_the_start():
    """In a new process: this one may hand out memory that it holds already."""
    program = """
import psutil
from solver.routing.pool.pool import Pool
pool, process = Pool(), psutil.Process()
before = process.memory_info().rss
pool.claim_memory()
print((process.memory_info().rss - before) / pool.memory.nbytes, len(pool))"""
    share, routes = subprocess.check_output([sys.executable, "-c", program]).split()
    assert float(share) > 0.9
    assert int(routes) == 0


@pytest.mark.parametrize("seed", [10, 11, 29, 30])
def test_every_route_in_the_pool_is_legal(seed):
    """With loads on both sides of the size at which the builder takes over from the repair."""
    draw = random.Random(seed)
    customers = []
    for number in range(10):
        x, y = draw.uniform(20, 30), draw.uniform(20, 30)
        if number < 3:
            box = item(
                draw.randint(9, 12), draw.randint(8, 12), draw.randint(9, 14), quantity=draw.randint(22, 30)
            )
        else:
            box = item(
                draw.randint(10, 40), draw.randint(8, 22), draw.randint(2, 9), fragile=draw.random() < 0.7
            )
        customers.append(customer(f"C{number}", x, y, [box]))
    problem, routes = day(customers, truck(60, 25, 30)), []
    solved(problem, 1500, seed=seed, on_routes=routes.extend)
    assert len(routes) > 20
    assert [violation for route in routes for violation in truck_violations(problem, route)] == []
