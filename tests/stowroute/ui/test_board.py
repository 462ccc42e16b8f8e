"""What the board is given to draw, and what becomes of its requests."""

import re
from dataclasses import replace

import pytest

import solver
from solver import Event
from stowroute.actions import promises
from stowroute.common.units import METRIC
from stowroute.scenarios.moving import Visit
from stowroute.store import Store, Workspace
from stowroute.ui.board.hints import hints_for
from stowroute.ui.board.requests import carry_out
from stowroute.ui.board.rows import Rows
from stowroute.ui.plans.plan_view.routes_map import pin_keys
from stowroute.views.routes.route_map import map_data
from tests.stowroute.samples import day
from tests.stowroute.samples_board import ROUTES, vans


def saved(result=None, locked=0):
    result = result or vans()
    return Store().add("Monday", result.problem, result.settings, result.plan, locked=locked)


def shown(scenario, marks=(), is_solving=False):
    now = Store().get(scenario.id)
    return Rows(now, promises.result_of(Workspace(), now), METRIC, dict(marks), is_solving)


def ask(rows, kind, *stops, **more):
    request = {"id": "1", "version": rows.version, "kind": kind, "stops": stops, **more}
    return carry_out(Workspace(), rows, request)


def hints(rows, *stops):
    return hints_for(Workspace(), rows, {"id": "1", "round": 0, "version": rows.version, "stops": stops})


def cards(rows):
    drawing = rows.drawing
    groups = [*(trip for row in drawing["rows"] for trip in row["trips"]), *drawing["others"]]
    return {card["name"]: card for group in groups for card in group["stops"]}


def routes(scenario):
    return tuple(trip.customers for trip in shown(scenario).result.plan.trucks)


def test_a_hint_gives_the_cost_that_the_move_then_has():
    rows = shown(scenario := saved())
    found = hints(rows, "0 Cedar")
    to, heavy = found["cheapest"]["to"], found["places"]["trip 2"]
    assert (to, heavy["verdict"], heavy["words"]) == ("trip 1", "no", "Too heavy")
    assert not ask(rows, "move", "0 Cedar", to=to, position=found["places"][to]["best"]).is_refused
    added = shown(scenario).result.plan.cost - rows.result.plan.cost
    assert found["cheapest"]["words"] == f"To Truck 2, +{METRIC.cost(added)}"


def test_a_move_that_breaks_a_rule_is_explained():
    answer = ask(shown(scenario := saved(day("Van"))), "move", "- D", to="extra Van")
    assert answer.is_refused and not answer.breaks_slot
    assert answer.words.startswith("Not moved.") and "beam" in answer.words
    assert Store().get(scenario.id) == scenario


def test_a_slot_is_broken_only_when_that_is_asked_for():
    promises.promise_slots(Workspace(), scenario := saved(), 15)
    rows = shown(scenario)
    assert ask(rows, "move", "0 Ash", to="trip 0", position=2).breaks_slot
    assert routes(scenario) == ROUTES
    assert not ask(rows, "move", "0 Ash", to="trip 0", position=2, anyway=True).is_refused
    assert "new slot" in cards(shown(scenario))["Ash"]["tip"]


def test_a_request_about_an_earlier_plan_changes_nothing():
    old = shown(scenario := saved())
    ask(old, "swap", "0 Ash", "0 Birch")
    swapped, new = routes(scenario), shown(scenario)
    assert "another tab" in ask(old, "move", "0 Cedar", to="trip 1").words
    assert "has just changed" in ask(new, "undo", version=old.version).words
    assert routes(scenario) == swapped != ROUTES
    assert ask(new, "undo").words == "Taken back: Swapped Ash and Birch."


@pytest.mark.parametrize(
    "request_",
    [
        {"stops": ["1 Ash"]},
        {"stops": []},
        {"to": "trip 9"},
        {"position": "1"},
        {"kind": "swap"},
        {"kind": "undo"},
        {"kind": "order", "to": "carrier"},
    ],
)
def test_a_request_that_makes_no_sense_is_refused(request_):
    rows = shown(scenario := saved())
    sound = {"id": "1", "version": rows.version, "kind": "move", "stops": ["0 Ash"], "to": "trip 1"}
    assert carry_out(Workspace(), rows, sound | request_).is_refused
    assert Store().get(scenario.id) == scenario


def test_locked_trucks_and_running_searches_keep_their_stops():
    rows = shown(scenario := saved(locked=1))
    assert rows.drawing["rows"][0]["state"] == "Locked"
    assert [name for name, card in cards(rows).items() if card["fixed"]] == list(ROUTES[0])
    assert hints(rows, "1 Elm")["places"]["trip 0"]["words"] == "Locked"
    assert "locked" in ask(rows, "move", "1 Elm", to="trip 0").words
    solving = shown(scenario, is_solving=True)
    assert all(card["fixed"] for card in cards(solving).values())
    assert ask(solving, "move", "1 Elm", to="unserved").is_refused
    assert routes(scenario) == ROUTES


def test_on_a_day_under_way_the_past_is_marked_and_stays():
    morning = vans()
    events = [Event(kind="failed", customer="Ash"), Event(kind="broken", truck="3")]
    plan = solver.replan(morning.problem, morning.plan, at=520, events=events, time_limit=0.2)
    rows = shown(saved(replace(morning, plan=plan)), {Visit("Birch", 0): "delivered"})
    drawing = rows.drawing
    ash, birch, cedar = (
        card for card in drawing["rows"][0]["trips"][0]["stops"] if card["name"] in ROUTES[0]
    )
    assert drawing["now"] == {"time": 520, "label": "As of 08:40"}
    assert [(card["state"], bool(card["fixed"])) for card in (ash, birch, cedar)] == [
        ("failed", True),
        ("done", True),
        ("", False),
    ]
    assert cards(rows)["Elm"]["state"] == "done"
    assert drawing["rows"][2]["state"] == "Broken down"
    assert ask(rows, "move", birch["key"], to="unserved").is_refused


def test_the_map_knows_each_pin_by_its_key_on_the_board():
    scenario = saved()
    assert not ask(shown(scenario), "move", "0 Ash", to="carrier").is_refused
    rows = shown(scenario)
    drawn = map_data(rows.result, METRIC)
    pins = [*(pin for truck in drawn["trucks"] for pin in truck["stops"]), *drawn["unserved"], *drawn["dots"]]
    names = [re.match("<b>(.*?)</b>", pin["tip"])[1] for pin in pins]
    assert pin_keys(rows.result.plan) == [cards(rows)[name]["key"] for name in names]
