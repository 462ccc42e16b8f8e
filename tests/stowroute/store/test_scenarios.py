import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.common.result import Settings
from stowroute.store import Figures, Store
from stowroute.store.database import SCHEMA_VERSION
from stowroute.store.transfer import export_scenario, import_scenario
from tests.stowroute.samples import AWKWARD_NAMES, day, nothing_served

FIXTURES = Path(__file__).with_name("fixtures")
RESULT = replace(day(), settings=Settings(time_limit=3, seed=7, threads=1))


def add(name="Monday", **options):
    return Store().add(name, RESULT.problem, RESULT.settings, RESULT.plan, **options)


def execute(script):
    Store().path.parent.mkdir(exist_ok=True)
    with closing(sqlite3.connect(Store().path)) as database:
        database.executescript(script)


def test_a_scenario_keeps_its_orders_settings_and_plan(tmp_path):
    saved = add()
    assert Store().path.parent == tmp_path / "home"
    assert Store().all() == [saved]
    assert Store().result(saved) == RESULT
    assert saved.figures == Figures(RESULT.plan.cost, RESULT.plan.distance, trucks=3, unserved=1)


def test_a_store_written_in_format_1_opens():
    """The fixture is never regenerated: it stands for the files that users already have."""
    execute((FIXTURES / "format_1.sql").read_text(encoding="utf-8"))
    unfinished, moved = Store().all()
    assert (unfinished.name, unfinished.finished, unfinished.origin) == ("Tuesday", False, moved.id)
    assert Store().inputs(unfinished.id)[1] == Settings(time_limit=3, seed=7, threads=1)
    assert (moved.name, moved.locked, moved.edit) == ("Monday", 1, "Moved by hand")
    assert Store().linked(moved.link) == moved
    assert [truck.customers for truck in Store().result(moved).plan.trucks] == [("A", "B"), ("C",), ("C",)]
    assert Store().before_edit(moved).plan.trucks == ()


def test_a_scenario_file_written_in_format_1_opens():
    imported = import_scenario(Store(), (FIXTURES / "format_1.json").read_bytes(), "any.json")
    assert (imported.name, imported.locked, imported.figures.trucks) == ("Monday", 1, 3)


def test_a_newer_store_is_refused_and_left_as_it_is():
    add()
    execute(f"PRAGMA user_version = {SCHEMA_VERSION + 1}")
    before = Store().path.read_bytes()
    for attempt in (Store().all, add):
        with pytest.raises(InputError, match="newer Stowroute"):
            attempt()
    assert Store().path.read_bytes() == before


def test_a_file_that_is_no_database_is_named_and_left_as_it_is(tmp_path):
    (path := tmp_path / "scenarios.sqlite3").write_text("shopping list " * 100)
    with pytest.raises(InputError, match=r"scenarios\.sqlite3 cannot be read"):
        Store(path).all()
    assert path.read_text() == "shopping list " * 100


@pytest.mark.parametrize(
    ("damage", "message"),
    [("""replace(plan, '"x":2000', '"x":1500')""", "breaks its own rules"), ("'{'", "damaged")],
)
def test_a_damaged_plan_is_not_shown(damage, message):
    saved = add()
    execute(f"UPDATE plans SET plan = {damage}")
    with pytest.raises(InputError, match=message):
        Store().result(saved)


def test_scenarios_saved_at_once_all_get_their_own_name():
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add, ["Monday"] * 4))
    assert {saved.name for saved in Store().all()} == {"Monday", "Monday (2)", "Monday (3)", "Monday (4)"}


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, "'); DROP TABLE scenarios; --"])
def test_any_name_is_kept_as_typed(name):
    saved = add()
    Store().rename(saved.id, name)
    assert Store().get(saved.id).name == name


@pytest.mark.parametrize("name", ["  ", "x" * 81, "Tuesday"])
def test_an_empty_overlong_or_taken_name_is_refused(name):
    saved, _ = add(), add("Tuesday")
    with pytest.raises(InputError):
        Store().rename(saved.id, name)


def test_a_duplicate_outlives_its_original_and_has_no_link():
    original = add()
    Store().share(original.id)
    copy = Store().duplicate(Store().get(original.id))
    Store().delete(original.id)
    assert Store().all() == [copy]
    assert (copy.name, copy.link, Store().result(copy)) == ("Monday copy", None, RESULT)


def test_deleting_removes_the_plan_the_studies_and_the_link_but_no_what_if():
    original = add()
    what_if = add(origin=original.id)
    Store().share(original.id)
    Store().save_study(original.id, "rules", "{}")
    link = Store().get(original.id).link
    Store().delete(original.id)
    Store().save_best(original.id, RESULT.plan)  # as a solve that is still running would
    assert Store().all() == [replace(what_if, origin=None, origin_name=None)]
    assert Store().linked(link) is Store().study(original.id, "rules") is None
    with closing(sqlite3.connect(Store().path)) as database:
        assert database.execute("SELECT scenario FROM plans").fetchall() == [(what_if.id,)]


def test_a_revoked_link_stays_dead_when_a_new_one_is_made():
    saved, _ = add(), add("Unshared")
    Store().share(saved.id)
    first = Store().get(saved.id).link
    Store().revoke(saved.id)
    Store().share(saved.id)
    assert len(first) >= 32
    assert Store().linked(first) is Store().linked("") is Store().linked("%") is None
    assert Store().linked(Store().get(saved.id).link).id == saved.id


def test_undo_returns_to_the_solved_plan_and_no_further():
    saved = add()
    Store().save_edit(saved, nothing_served().plan, "Emptied")
    assert Store().get(saved.id).figures.trucks == 0
    for _ in range(2):
        Store().undo(Store().get(saved.id))
        assert Store().get(saved.id) == saved


def test_an_edit_of_a_plan_that_has_changed_meanwhile_is_refused():
    saved = add()
    Store().save_edit(saved, nothing_served().plan, "In one tab")
    with pytest.raises(InputError, match="another tab"):
        Store().save_edit(saved, RESULT.plan, "In the other")


def test_the_last_scenario_opened_is_remembered():
    first, _ = add(), add("Tuesday")
    Store().mark_opened(first.id)
    assert Store().last_opened() == first


def test_an_export_is_a_plan_file_and_imports_elsewhere_without_its_link(tmp_path):
    saved = add(locked=1)
    Store().share(saved.id)
    exported = export_scenario(Store(), Store().get(saved.id))
    elsewhere = Store(tmp_path / "other.sqlite3")
    imported = import_scenario(elsewhere, exported, "file.json")
    assert (imported.name, imported.locked, elsewhere.result(imported)) == ("Monday", 1, RESULT)
    assert planfile.loads(exported) == RESULT
    assert Store().get(saved.id).link.encode() not in exported


def test_a_plain_plan_file_is_named_after_the_file():
    assert import_scenario(Store(), planfile.dumps(RESULT).encode(), "friday.json").name == "friday"


def test_nothing_is_saved_from_a_bad_import():
    overlapping = planfile.to_document(RESULT)
    overlapping["trucks"][0]["boxes"][-1]["x"] = 1500
    for content in (b"", b"[]", b"\xff\xfe\x00", b'{"format_version": 99}', json.dumps(overlapping).encode()):
        with pytest.raises(InputError, match=r"bad\.json"):
            import_scenario(Store(), content, "bad.json")
    assert Store().all() == []
