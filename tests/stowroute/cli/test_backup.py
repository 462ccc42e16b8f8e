import sqlite3
from contextlib import closing

import pytest

from stowroute.common import planfile
from stowroute.store import Store
from tests.stowroute.cli.running import small_day, stowroute
from tests.stowroute.samples import day


def test_a_backup_made_during_a_write_holds_what_was_finished(capsys, tmp_path):
    result = day()
    Store().add("Monday", result.problem, result.settings, result.plan)
    with closing(sqlite3.connect(Store().path, isolation_level=None)) as writer:
        writer.executescript("BEGIN IMMEDIATE; DELETE FROM plans;")
        assert stowroute(capsys, "backup", tmp_path / "copy.sqlite3").status == 0
    copy = Store(tmp_path / "copy.sqlite3")
    assert [copy.result(scenario) for scenario in copy.all()] == [result]
    assert stowroute(capsys, "backup", Store().path).status == 2


@pytest.mark.parametrize("is_every_disk_full", [False, True])
def test_a_plan_that_the_store_cannot_take_is_not_lost(capsys, tmp_path, monkeypatch, is_every_disk_full):
    def fail(error):
        def raising(*_, **__):
            raise error

        return raising

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        "stowroute.store.scenarios._insert_plan", fail(sqlite3.OperationalError("disk is full"))
    )
    if is_every_disk_full:
        monkeypatch.setattr("stowroute.cli.solve.write_atomically", fail(OSError(28, "No space left")))
    outcome = stowroute(capsys, "solve", *small_day(tmp_path), "--time-limit", 0.2, "--save", "Night")
    assert (outcome.status, "disk is full" in outcome.err, Store().all()) == (2, True, [])
    if is_every_disk_full:
        text = outcome.out
    else:
        (path,) = tmp_path.glob("stowroute-plan-*.json")
        text = path.read_text()
        assert str(path) in outcome.err
    assert set(planfile.loads(text).problem.customers_by_id) == {"A", "B"}
