"""What each row says while stops are picked up: what it would cost there, or what is in the way."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from stowroute.actions import plan_edits
from stowroute.common.errors import InputError
from stowroute.common.names import truck_names
from stowroute.common.reasons import in_units
from stowroute.common.units import Units
from stowroute.scenarios.moving import Carrier, Destination, Hint, NextTrip, NoTruck, Visit
from stowroute.store import Workspace
from stowroute.ui.board.requests import visits_named
from stowroute.ui.board.rows import Rows, destination_key
from stowroute.views.plans.summary import has_costs

_VERDICTS = ("yes", "maybe", "here", "no")  # the best first
_MOST_ROUNDS = 6  # each searches on, for a moment, in the rows for which no load has been found


def hints_for(workspace: Workspace, rows: Rows, held: dict[str, Any]) -> dict[str, Any] | None:
    """For browser/places.js. While the search `goes_on`, the browser asks for the next round."""
    if not (visits := visits_named(rows, held)):
        return None
    about: dict[str, Any] = {"id": held.get("id"), "round": held.get("round")}
    try:
        hints = plan_edits.hints(workspace, rows.scenario, visits, zone=rows.zone)
    except InputError as error:
        return about | {"places": {}, "words": in_units(error.args[0], rows.units)}
    goes_on = held.get("round") in range(_MOST_ROUNDS) and not all(h.is_certain for h in hints.values())
    places = {destination_key(to): _place(rows, visits, to, hint, goes_on) for to, hint in hints.items()}
    costs = {destination_key(to): hint.added_cost or 0.0 for to, hint in hints.items()}
    ranked = sorted(places, key=lambda key: (_VERDICTS.index(places[key]["verdict"]), costs[key]))
    for rank, key in enumerate(ranked):
        places[key]["rank"] = rank
    fitting = [to for to, hint in hints.items() if hint.fits and to != NoTruck()]
    elsewhere = [to for to in fitting if not _is_home(rows, visits, to)]
    advice = "Choose a place, or select more stops." if fitting or goes_on else "No other place was found."
    about |= {"places": places, "words": advice, "goes_on": goes_on}
    if elsewhere:  # its row may be out of sight
        best = min(elsewhere, key=lambda to: hints[to].added_cost or 0.0)
        key = destination_key(best)
        about["cheapest"] = {"to": key, "words": f"To {_name(rows, best)}, {places[key]['change']}"}
    return about


def _name(rows: Rows, to: Destination) -> str:
    plan = rows.result.plan
    if isinstance(to, NextTrip):
        return f"a new trip of {truck_names(plan)[plan.numbers[to.after]]}"
    if isinstance(to, str):
        return f"an extra {rows.result.problem.vehicles_by_name[to].label}"
    return plan.name_of(to) if isinstance(to, int) else "the carrier"


def _place(rows: Rows, visits: Sequence[Visit], to: Destination, hint: Hint, goes_on: bool) -> dict[str, Any]:
    place = {"positions": hint.in_time, "best": hint.position}
    if hint.fits and to == NoTruck():
        return place | {"verdict": "maybe", "words": "Leave out", "reason": "No truck would call there."}
    if hint.fits:
        change, reason = _change(hint.added_cost or 0.0, rows.units, has_costs(rows.result.problem))
        return place | {"verdict": "yes", "words": f"Fits, {change}", "change": change, "reason": reason}
    if goes_on and not hint.is_certain:
        verdict, words = "maybe", "Looking for a load…"
    elif _is_home(rows, visits, to):
        verdict, words = "here", "No other place here" if isinstance(to, int) else "Here now"
    else:
        verdict, words = "maybe" if hint.breaks_slots or not hint.is_certain else "no", hint.obstacle
    return place | {"verdict": verdict, "words": words, "reason": in_units(hint.reason, rows.units)}


def _is_home(rows: Rows, visits: Sequence[Visit], to: Destination) -> bool:
    carried = {entry.customer for entry in rows.result.plan.by_carrier}
    homes = {
        (Carrier() if customer in carried else NoTruck()) if trip is None else trip
        for customer, trip in visits
    }
    return homes == {to}


def _change(added: float, units: Units, is_money: bool) -> tuple[str, str]:
    """In short and in full. Without prices, a plan's cost is its distance."""
    amount = units.cost(abs(added)) if is_money else units.distance(abs(added))
    if abs(added) < 0.005:
        return "no cost", "It fits, at no cost."
    if added > 0:
        return f"+{amount}", f"It fits, and adds {amount}{' to the cost' if is_money else ''}."
    return f"−{amount}", f"It fits, and saves {amount}."
