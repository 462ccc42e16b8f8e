"""The board as a component. It is a fragment, so hints and refusals redraw nothing else."""

from __future__ import annotations

import secrets
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from stowroute.common.errors import InputError
from stowroute.jobs import QUEUE
from stowroute.store import Workspace
from stowroute.ui import state
from stowroute.ui.board.hints import hints_for
from stowroute.ui.board.requests import Answer, carry_out
from stowroute.ui.board.rows import Rows
from stowroute.ui.controls import reported
from stowroute.ui.plans.plan_view import TruckChoice, found_stop

_KEY = "stops-board"
_SECONDS_BETWEEN_TICKS = 30
_SCRIPTS = ("clock.js", "rows.js", "places.js", "dragging.js", "keys.js", "board.js")


@dataclass
class _Exchange:
    """What this tab's board was last told. The browser waits for the answer that names its request."""

    session: str = field(default_factory=lambda: secrets.token_hex(4))  # after a restart, none will come
    answer: Answer = field(default_factory=Answer)
    hints: dict[str, Any] | None = None
    hints_about: object = None


def board(workspace: Workspace, rows: Rows, choice: TruckChoice) -> None:
    """While its plan is being driven, it keeps up with the clock."""
    st.fragment(_board, run_every=_SECONDS_BETWEEN_TICKS if rows.road.is_today else None)(
        workspace, rows, choice
    )


def _board(workspace: Workspace, rows: Rows, choice: TruckChoice) -> None:
    exchange = state.memory("board exchange", _Exchange)
    if rows.road.is_today:
        with suppress(InputError):  # the next click says what is wrong with the store
            rows = rows.by_the_clock(workspace)

    def asked() -> None:
        if (request := _sent("asked")) and request.get("id") != exchange.answer.id:
            exchange.answer = carry_out(workspace, rows, request)
            if workspace.scenarios.get(rows.scenario.id) != rows.scenario:
                st.rerun()

    def chosen() -> None:
        choice.choose(_sent("chosen").get("trip"))
        st.rerun()

    held = _sent("held")
    if (about := (dict(held), rows.version, rows.scenario.locked, rows.road)) != exchange.hints_about:
        exchange.hints, exchange.hints_about = hints_for(workspace, rows, held), about
    compiling = "" if QUEUE.ready else " The solver may need a minute to compile first."
    data = {
        "subject": choice.key,
        "version": rows.version,
        "plan": rows.drawing,
        "chosen": choice.position,
        "found": found_stop(rows.result, choice.key),
        "hints": exchange.hints,
        "waiting": f"Looking where it could go…{compiling}",
        "answer": asdict(exchange.answer),
        "session": exchange.session,
    }
    mount = st.components.v2.component("board", js=_script(), css=_read("browser/board.css"))
    mount(key=_KEY, data=data, on_held_change=lambda: None, on_asked_change=asked, on_chosen_change=chosen)


def _sent(name: str) -> dict[str, Any]:
    """These are states and not triggers, which a break in the connection would lose."""
    value = (reported(_KEY) or {}).get(name)
    return value if isinstance(value, dict) else {}


@cache
def _script() -> str:
    library = _read("interactjs/interact.min.js").partition("//# sourceMappingURL")[0]
    return "\n".join((library, *(_read(f"browser/{name}") for name in _SCRIPTS)))


@cache
def _read(name: str) -> str:
    return (Path(__file__).parent / name).read_text(encoding="utf-8")
