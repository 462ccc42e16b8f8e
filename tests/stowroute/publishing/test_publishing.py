import datetime as dt
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from stowroute.actions import marks, publishing
from stowroute.cli import main
from stowroute.common.errors import InputError
from stowroute.common.units import METRIC
from stowroute.store import Workspace, database
from stowroute.store.publications import Roster, TruckId, day_links, plans
from stowroute.store.transfer import export_scenario, import_scenario
from stowroute.views.publishing.affected import affected_by
from tests.stowroute.actions.planner import MONDAY, night_run, orders
from tests.stowroute.publishing.published_day import BLUE, DAY, RED, VAN, link_for, planned, published, saved

MORNING, SWAPPED = planned("Red AB", "Blue CD"), planned("Red A", "Blue BCD")


@pytest.fixture
def workspace():
    return Workspace()


def labels(workspace):
    return [scenario.label for scenario in workspace.scenarios.all()]


def deliver(workspace, publication, position=0, customer="A"):
    result = publishing.result_of(workspace, publication)
    marks.set_by_planner(workspace, publication.day, result, position, customer, "delivered", None)


def test_a_day_has_one_published_plan(workspace):
    first = published(MORNING)
    published(planned("Red ABCD", date="2036-12-23"), "Tuesday")
    second = published(SWAPPED, "What if")
    assert labels(workspace) == ["Published: What if", "Published: Tuesday", "Monday"]
    publishing.withdraw(workspace, second)
    assert publishing.published(workspace, DAY) is None
    assert labels(workspace) == ["What if", "Published: Tuesday", "Monday"]
    assert publishing.history(workspace, DAY) == [first, second]


def test_edits_undo_and_deleting_do_not_reach_the_published_plan(workspace):
    store, scenario = workspace.scenarios, saved(MORNING)
    store.save_edit(scenario, SWAPPED.plan, "Moved Birch")
    publication = publishing.publish(workspace, store.get(scenario.id), None)
    store.undo(store.get(scenario.id))
    assert labels(workspace) == ["Published, changed since: Monday"]
    store.delete(scenario.id)
    plans.result.cache_clear()
    assert publishing.result_of(workspace, publishing.published(workspace, DAY)) == SWAPPED

    again = publishing.as_scenario(workspace, publication)
    assert (again.label, store.result(again)) == ("Published: Monday", SWAPPED)
    assert publishing.as_scenario(workspace, publication) == again


def test_a_tab_that_has_not_seen_the_last_change_is_refused(workspace):
    mine, first = saved(SWAPPED, "Mine"), published(MORNING, "Theirs")
    with pytest.raises(InputError, match="Theirs has just been published"):
        publishing.publish(workspace, mine, None)
    workspace.scenarios.save_edit(mine, MORNING.plan, "Moved")
    with pytest.raises(InputError, match="changed in another tab"):
        publishing.publish(workspace, mine, first)
    second = published(SWAPPED)
    with pytest.raises(InputError, match="has just been published"):
        publishing.withdraw(workspace, first)
    assert publishing.published(workspace, DAY) == second


def test_a_plan_that_does_not_know_of_marks_needs_a_second_thought(workspace):
    first = published(MORNING)
    what_if = saved(SWAPPED)
    deliver(workspace, first)
    with pytest.raises(InputError, match=r"1 stop is marked as delivered or failed \(Ash\)"):
        publishing.publish(workspace, what_if, first)
    assert publishing.ignored(workspace, saved(MORNING, "A copy")) == []
    publishing.publish(workspace, what_if, first, anyway=True)
    assert publishing.morning_plan(workspace, DAY) == first


def test_the_morning_plan_is_the_last_before_a_truck_was_due_to_leave(workspace, monkeypatch):
    def at(hour):
        monkeypatch.setattr("time.time", dt.datetime(2036, 12, 22, hour).timestamp)

    at(6)
    published(SWAPPED)
    at(7)
    last = published(MORNING)
    at(9)
    with pytest.raises(InputError, match=r"changes the load of Red .* should have left by now"):
        published(SWAPPED)
    published(SWAPPED, anyway=True)
    assert publishing.morning_plan(workspace, DAY) == last


def test_orders_without_a_date_can_begin_a_new_day(workspace):
    undated = planned("Red AB", "Blue CD", date="")
    first = published(undated)
    link = link_for(first, 1)
    deliver(workspace, first)
    second = published(undated, as_new_day=True)
    assert second.day == first.day
    assert publishing.history(workspace, first.day) == [second]
    assert marks.of_day(workspace, first.day) == []
    assert link_for(second, 1) == link
    assert labels(workspace) == ["Published: Monday (2)", "Monday"]
    with pytest.raises(InputError, match="no date"):
        published(MORNING, as_new_day=True)


@pytest.mark.parametrize(
    ("truck", "fleet", "routes", "number"),
    [
        (TruckId("Red", 0, "RE 1", "Ann"), (RED, BLUE), ("Blue A", "Red B"), 2),
        (TruckId("Old name", 0, "re-1", "Zoe"), (RED, BLUE), ("Blue A", "Red B"), 2),
        (TruckId("Red", 0, "XX 9", "Ann"), (RED, BLUE), ("Red A",), None),
        (TruckId("Other", 0, "", "Bob"), (RED, BLUE), ("Red A", "Blue B"), 2),
        (TruckId("Red", 0, "RE 1", "Ann"), (RED, BLUE), ("Blue A",), None),
        (TruckId("Blue", 0, "", "Bob"), (BLUE, replace(BLUE, name="Green")), ("Green A",), None),
        (TruckId("Gone", 0, "", "Bob"), (BLUE, replace(BLUE, name="Green")), ("Green A", "Blue B"), None),
        (TruckId("Van", 2), (VAN,), ("Van A", "Van B"), 2),
        (TruckId("Van", 1), (VAN, replace(VAN, name="Lorry")), ("Lorry A", "Van B"), None),
        (TruckId("Red", 1), (RED,), ("Red A",), None),
    ],
)
def test_a_truck_is_found_again_or_not_at_all(truck, fleet, routes, number):
    assert Roster.of(planned(*routes, fleet=fleet)).number_of(truck) == number


def test_who_is_affected():
    affected = affected_by(planned("Red AB", "Blue D"), planned("Red BC"), METRIC)
    assert affected.trucks == [
        "Blue (Bob) no longer goes out, and must be unloaded.",
        "Red (RE 1, Ann) must be reloaded: it gains Cedar, and loses Ash.",
    ]
    assert affected.sheets == ["Print the sheets and labels for Red (RE 1, Ann)."]
    assert affected.customers == [
        "Ash was due at 08:40. The order is now left out of this day’s plan.",
        "Dale was due at 10:40. The order is now left out of this day’s plan.",
        "Cedar gets a stop at 10:20.",
    ]
    turned = affected_by(MORNING, planned("Red BA", "Blue CD"), METRIC)
    assert turned.customers == ["Ash is now due at 10:20, instead of 08:40."]


def test_trucks_that_only_have_other_numbers_are_not_reloaded():
    affected = affected_by(MORNING, planned("Blue CD", "Red AB"), METRIC)
    assert (affected.trucks, affected.dock, affected.customers) == ([], [], [])
    assert not affected_by(MORNING, MORNING, METRIC)


def test_the_lists_stay_once_the_plan_is_published(workspace):
    first, what_if = published(MORNING), saved(SWAPPED)
    before = publishing.affected(workspace, what_if, METRIC)
    publishing.publish(workspace, what_if, first)
    assert before.trucks
    assert publishing.affected(workspace, what_if, METRIC) == before


def test_a_backup_has_it_all_and_an_imported_copy_is_not_published(workspace, tmp_path):
    publication = published(MORNING)
    link = link_for(publication, 1)
    deliver(workspace, publication)
    store = workspace.scenarios
    assert not import_scenario(store, export_scenario(store, store.all()[0]), "copy.json").is_published

    (tmp_path / "restored").mkdir()
    restored = Workspace(tmp_path / "restored")
    restored.scenarios.path.write_bytes(store.backup())
    assert publishing.result_of(restored, publishing.published(restored, DAY)) == MORNING
    assert day_links.find(restored.scenarios, link.secret) == link
    assert [mark.customer for mark in marks.of_day(restored, DAY)] == ["A"]


def test_a_store_from_before_publishing_is_migrated(workspace):
    scenario = saved(MORNING)
    with closing(sqlite3.connect(workspace.scenarios.path)) as old:
        for table in ("publications", "published_inputs", "day_links", "marks"):
            old.execute(f"DROP TABLE {table}")
        old.execute("PRAGMA user_version = 3")
    assert database.SCHEMA_VERSION > 3
    assert workspace.scenarios.all() == [scenario]
    assert publishing.result_of(workspace, publishing.publish(workspace, scenario, None)) == MORNING


def test_the_command_publishes_unless_the_day_is_under_way(workspace):
    first, said = night_run(workspace, orders(MONDAY), "--publish")
    assert first.is_published
    assert "Published for its day." in said
    second, said = night_run(workspace, orders(MONDAY, customers=("Ash", "Birch")), "--publish")
    assert "Published in place of Night." in said
    assert "Dale was due at" in said

    publication = publishing.published_for(workspace, second)
    deliver(
        workspace, publication, 0, publishing.result_of(workspace, publication).plan.trucks[0].customers[0]
    )
    third, said = night_run(workspace, orders(MONDAY), "--publish")
    assert not third.is_published
    assert "This plan was not published." in said


def test_publishing_needs_a_saved_plan(capsys):
    with pytest.raises(SystemExit) as ended:
        main(["solve", "orders.csv", "--publish"])
    assert ended.value.code == 2
    assert "--publish needs --save" in capsys.readouterr().err
