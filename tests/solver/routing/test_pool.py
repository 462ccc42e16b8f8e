from solver.routing.pool import Pool
from tests.solver.days import random_day, solved


def test_the_search_goes_on_when_its_memory_is_full(monkeypatch):
    sizes, make_room = [], Pool.make_room

    def recording(pool, *args):
        before = len(pool)
        make_room(pool, *args)
        sizes.append((before, len(pool)))

    monkeypatch.setattr(Pool, "make_room", recording)
    monkeypatch.setattr(Pool, "is_nearly_full", lambda pool: len(pool) > 120)
    monkeypatch.setattr("solver.routing.pool.MAX_ROUTES", 150)
    plan = solved(random_day(1, size=30), 2000, threads=2)
    assert not plan.unserved
    assert len(sizes) >= 2
    assert all(after < before for before, after in sizes)
