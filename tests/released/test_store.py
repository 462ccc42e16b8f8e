"""Each release's store opens whole."""

import json
import sqlite3
from contextlib import closing

import pytest

from stowroute import batches
from stowroute.actions import every_day, history, plan_edits, promises
from stowroute.common import planfile
from stowroute.reading import demos, setup
from stowroute.store import Store, Workspace, links
from stowroute.store.drafts import LOADING, ORDERS
from tests.released.restoring import HERE, restore
from tests.stowroute.actions.planner import Tab


def opened(release):
    restore(release, "store.sql")
    (Workspace().folder / "store").rename(Store().path)
    if (HERE / f"release_{release}/places").exists():
        restore(release, "places")
    with closing(sqlite3.connect(Store().path)) as database:
        kept = dict(database.execute("SELECT name, content FROM kept")) if release > 1 else {}
        scenarios = dict(database.execute("SELECT id, name FROM scenarios"))
    return Workspace(), kept, scenarios


@pytest.mark.parametrize("release", [1, 2, 3, 4])
def test_every_scenario_draft_and_bookmark_is_there(release):
    workspace, kept, names = opened(release)
    assert {scenario.id: scenario.name for scenario in workspace.scenarios.all()} == names
    for scenario in (each for each in workspace.scenarios.all() if each.figures):
        assert promises.result_of(workspace, scenario) == workspace.scenarios.result(scenario)
    for name in (name for name in kept if name.startswith("draft") and "loading fleet" not in name):
        old, key = json.loads(kept[name]), name.partition("/")[2]
        kind, key = (
            LOADING if key.endswith(" without routes") else ORDERS,
            key.removesuffix(" without routes"),
        )
        tab = Tab(name=kind + ("latest.own" if key == "own" else key))
        if not tab.seen.is_demo:
            assert [(u.name, u.data) for u in tab.seen.uploads] == [
                (file, kept[at]) for file, at in old["uploads"]
            ]
        assert planfile.encode(tab.seen.draft.value.choices).items() >= old["choices"].items()
        for grid in old["edits"]:
            rows = [[row.number, *row.cells] for row in tab.seen.edits[grid["source"]].rows]
            assert rows == [[c[0] if isinstance(c, list) else c for c in row] for row in grid["rows"]]
        for truck, written in zip(tab.trucks.fleet, old["fleet"] or (), strict=bool(old["fleet"])):
            assert planfile.encode(truck).items() >= written.items()
        if old.get("fleet_rows"):
            assert list(tab.trucks.typed.rows) == old["fleet_rows"]["rows"]
    assert not [name for name in workspace.kept.names("") if name.startswith(("draft", "set-up", "products"))]


def test_the_first_store_opens_with_its_plans_link_and_study():
    workspace, _, _ = opened(1)
    store = workspace.scenarios
    small, wholesale = store.all()
    assert (small.name, small.origin, store.linked(wholesale.link)) == ("Small", wholesale.id, wholesale)
    assert store.result(wholesale) == planfile.loads((HERE / "release_1/plan.json").read_bytes())
    assert len(batches.loads(store.study(small.id, "rules")).variants) == 5
    assert store.duplicate(small).name == "Small copy"


def test_the_second_opens_with_its_draft_setup_link_and_fingerprint():
    store = opened(2)[0].scenarios
    (scenario,) = store.all()
    result = store.result(scenario)
    assert result.fingerprint == "07f42d2583c46925"  # by which its what-ifs know it
    assert list(links.secrets_of(store, [scenario.id])) == [1]
    assert Tab().problem.customers == result.problem.customers


def test_the_third_keeps_its_setup_and_goes_on_from_its_latest_draft():
    workspace, _, _ = opened(3)
    remembered = setup.loads((HERE / "release_3/setup.json").read_bytes(), "setup.json")
    assert workspace.setup() == remembered
    Tab(name="draft/2701027d1145d3691b.own").plan_this_day()
    assert workspace.setup().fleet == remembered.fleet
    latest = Tab()
    assert every_day.planned_days(latest.seen).variants
    edited, at_home = latest.trucks.fleet, latest.at_home
    assert 65 in [truck.fixed_cost for truck in edited]
    assert latest.plan_this_day().trucks.fleet == workspace.setup().fleet == edited
    assert latest.at_home == at_home
    assert Tab(kind=LOADING).trucks.typed
    assert workspace.draft("loading/today").value.trucks


def test_an_edited_demo_can_be_put_back():
    opened(3)
    tab = Tab(name="draft/small")
    assert tab.problem != demos.load("small")
    assert tab.do(history.undo_changes_to_day, []).problem == demos.load("small")


def test_customers_who_were_told_in_the_third_are_named_when_that_is_undone():
    workspace, _, _ = opened(3)
    store = workspace.scenarios
    told = promises.slots_of(store.result(store.get("0646ca5da34818ba")).plan)
    for _ in range(2):
        plan_edits.undo(workspace, store.get("0646ca5da34818ba"))
    broken = promises.result_of(workspace, store.get("0646ca5da34818ba")).plan.broken_slots
    assert broken and all(entry.slot in told[entry.customer] for entry in broken)
