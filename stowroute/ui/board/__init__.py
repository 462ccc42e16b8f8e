"""The board: each truck as a row of its stops along the clock, on which stops are moved by hand."""

from __future__ import annotations

import datetime as dt
import threading
from functools import cache

import streamlit as st

from stowroute.actions import marks, plan_edits
from stowroute.common.result import Result
from stowroute.jobs import QUEUE
from stowroute.jobs.solving import running_solve
from stowroute.scenarios.moving import Visit
from stowroute.store import Scenario, Workspace
from stowroute.ui import state
from stowroute.ui.board.component import board
from stowroute.ui.board.last_change import offer_to_unlock, show_last_change
from stowroute.ui.board.rows import Rows
from stowroute.ui.plans.plan_view import TruckChoice

__all__ = ["prepare_hints", "show_board"]


def show_board(workspace: Workspace, scenario: Scenario, result: Result, key: str) -> None:
    """`key` is that of the plan's view, with which the board shares its chosen truck."""
    is_solving = running_solve(QUEUE, scenario) is not None
    marked = marks.on_stops(workspace, workspace.day_of_scenario(scenario).name, result)
    kinds = {Visit(customer, trip): mark.kind for (trip, customer), mark in marked.items()}
    behind = st.context.timezone_offset
    zone = None if behind is None else dt.timezone(dt.timedelta(minutes=-behind))
    rows = Rows(scenario, result.as_loaded, state.units(scenario), kinds, is_solving, zone)
    with st.container(key="board", gap="xsmall"):
        board(workspace, rows.by_the_clock(workspace), TruckChoice(result, key))
        show_last_change(workspace, scenario, result)
        if not is_solving:
            offer_to_unlock(workspace, scenario, result)


def prepare_hints() -> None:
    """For the end of the page, so that the first stop that is picked up need not wait for the packer."""
    if QUEUE.ready:
        _start_loading()


@cache
def _start_loading() -> None:
    threading.Thread(target=plan_edits.warm_up, name="prepare hints", daemon=True).start()
