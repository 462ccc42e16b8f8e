"""Doing what the board asks for. A request is whatever the browser sent, so each part of it is looked up."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from stowroute.actions import plan_edits
from stowroute.common.errors import InputError
from stowroute.common.reasons import in_units
from stowroute.scenarios.moving import Visit
from stowroute.store import Workspace
from stowroute.ui.board.rows import Rows

_OUTDATED = "The plan has just changed. Look at it, then try again."
_REFUSED = {"move": "Not moved.", "swap": "Not swapped."}


@dataclass(frozen=True)
class Answer:
    id: str = ""  # of its request
    words: str = ""
    is_refused: bool = False
    breaks_slot: bool = False  # nothing else is in the way, so it may be asked for again


def visits_named(rows: Rows, request: dict[str, Any]) -> list[Visit]:
    """None at all, unless each of them can be picked up in the plan that is on show."""
    keys = list(dict.fromkeys(map(str, request.get("stops") or ())))
    is_current = request.get("version") == rows.version and all(key in rows.visits for key in keys)
    return [rows.visits[key] for key in keys] if is_current else []


def carry_out(workspace: Workspace, rows: Rows, request: dict[str, Any]) -> Answer:
    name = str(request.get("id"))
    try:
        return Answer(name, _done(workspace, rows, request))
    except InputError as refusal:
        words = f"{_REFUSED.get(str(request.get('kind')), '')} {in_units(refusal.args[0], rows.units)}"
        is_a_slot = isinstance(refusal, plan_edits.BreaksSlot)
        return Answer(name, words.strip(), is_refused=True, breaks_slot=is_a_slot)


def _done(workspace: Workspace, rows: Rows, request: dict[str, Any]) -> str:
    scenario, kind, anyway = rows.scenario, request.get("kind"), request.get("anyway") is True
    if request.get("version") != rows.version or rows.is_solving:
        raise InputError(_OUTDATED)
    visits, to = visits_named(rows, request), rows.destinations.get(str(request.get("to")))
    position = request.get("position")
    if kind == "undo" and scenario.edit:
        plan_edits.undo(workspace, scenario)
        return f"Taken back: {scenario.edit}."
    if kind == "move" and visits and to is not None and isinstance(position, int | None):
        plan_edits.move(workspace, scenario, visits, to, position, anyway, rows.zone)
    elif kind == "swap" and len(visits) == 2:
        plan_edits.swap(workspace, scenario, visits[0], visits[1], anyway, rows.zone)
    elif kind == "order" and isinstance(to, int):
        if not plan_edits.reorder(workspace, scenario, to, rows.zone):
            return f"No better order was found for {rows.result.plan.name_of(to)}."
    else:
        raise InputError(_OUTDATED)
    saved = workspace.scenarios.get(scenario.id)
    return f"{saved.edit}." if saved else ""
