"""The board as a component. It is a fragment, so hints and refusals redraw nothing else."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path

import streamlit as st

from stowroute.jobs import QUEUE
from stowroute.store import Workspace
from stowroute.ui import state
from stowroute.ui.board.hints import hints_for
from stowroute.ui.board.requests import Answer, carry_out, visits_named
from stowroute.ui.board.rows import Drawing, Rows
from stowroute.ui.controls import reported
from stowroute.ui.plans.plan_view import TruckChoice

_KEY = "stops-board"
_SCRIPTS = ("clock.js", "rows.js", "places.js", "dragging.js", "keys.js", "board.js")


@dataclass
class _Answered:
    """The browser waits until it hears that its request has been dealt with."""

    latest: Answer = field(default_factory=Answer)


@st.fragment
def board(workspace: Workspace, rows: Rows, drawing: Drawing, choice: TruckChoice) -> None:
    answered = state.memory("board", _Answered)

    def asked() -> None:
        request = (reported(_KEY) or {}).get("asked")
        if request and request.get("id") != answered.latest.id:
            answered.latest = carry_out(workspace, rows, request)
            if workspace.scenarios.get(rows.scenario.id) != rows.scenario:
                st.rerun()

    def chosen() -> None:
        choice.choose((reported(_KEY) or {}).get("chosen"))
        st.rerun()

    held = (reported(_KEY) or {}).get("held") or {}
    visits = visits_named(rows, held)
    compiling = "" if QUEUE.ready else " The solver may need a minute to compile first."
    data = {
        "subject": choice.key,
        "version": rows.version,
        "plan": drawing,
        "chosen": choice.position,
        "hints": hints_for(workspace, rows, visits) | {"id": held.get("id")} if visits else None,
        "waiting": f"Looking where it could go…{compiling}",
        "answer": asdict(answered.latest),
    }
    mount = st.components.v2.component("board", js=_script(), css=_read("browser/board.css"))
    mount(key=_KEY, data=data, on_held_change=lambda: None, on_asked_change=asked, on_chosen_change=chosen)


@cache
def _script() -> str:
    library = _read("interactjs/interact.min.js").partition("//# sourceMappingURL")[0]
    return "\n".join((library, *(_read(f"browser/{name}") for name in _SCRIPTS)))


@cache
def _read(name: str) -> str:
    return (Path(__file__).parent / name).read_text(encoding="utf-8")
