"""What each row says while stops are picked up: what it would cost there, or what is in the way."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from stowroute.actions import plan_edits
from stowroute.common.errors import InputError
from stowroute.common.reasons import in_units
from stowroute.common.units import Units
from stowroute.scenarios.moving import Carrier, Destination, Hint, NoTruck, Visit
from stowroute.store import Workspace
from stowroute.ui.board.rows import Rows, destination_key
from stowroute.views.plans.summary import has_costs

_VERDICTS = ("yes", "maybe", "here", "no")  # the best first


def hints_for(workspace: Workspace, rows: Rows, visits: Sequence[Visit]) -> dict[str, Any]:
    """For browser/places.js."""
    try:
        hints = plan_edits.hints(workspace, rows.scenario, visits)
    except InputError as error:
        return {"places": {}, "words": in_units(error.args[0], rows.units)}
    places = {destination_key(to): _place(rows, visits, to, hint) for to, hint in hints.items()}
    costs = {destination_key(to): hint.added_cost or 0.0 for to, hint in hints.items()}
    # Leaving an order out always costs least, so it comes last among those that are possible.
    ranked = sorted(places, key=lambda k: (_VERDICTS.index(places[k]["verdict"]), k == "unserved", costs[k]))
    for rank, key in enumerate(ranked):
        places[key]["rank"] = rank
    others = {to for to, hint in hints.items() if hint.fits} - {NoTruck()}
    advice = "Choose a place, or select more stops." if others else "No other place is known to work."
    return {"places": places, "words": advice}


def _place(rows: Rows, visits: Sequence[Visit], to: Destination, hint: Hint) -> dict[str, Any]:
    place = {"positions": hint.in_time, "best": hint.position}
    if hint.fits and to == NoTruck():
        return place | {"verdict": "maybe", "words": "Leave out", "reason": "No truck would call there."}
    if hint.fits:
        words, reason = _change(hint.added_cost or 0.0, rows.units, has_costs(rows.result.problem))
        return place | {"verdict": "yes", "words": words, "reason": reason}
    if _is_home(rows, visits, to):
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
        return "Fits, at no cost", "It fits, at no cost."
    if added > 0:
        return f"Fits, +{amount}", f"It fits, and adds {amount}{' to the cost' if is_money else ''}."
    return f"Fits, −{amount}", f"It fits, and saves {amount}."
