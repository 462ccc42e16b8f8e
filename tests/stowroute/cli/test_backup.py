import sqlite3
from contextlib import closing

from stowroute.store import Store
from tests.stowroute.cli.running import stowroute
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
