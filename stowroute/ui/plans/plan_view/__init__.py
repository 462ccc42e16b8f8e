"""A plan on screen: its figures, the map or the contents, and the chosen truck's load and details."""

from __future__ import annotations

from collections.abc import Callable

from stowroute.common.plan_kinds import WITH_ROUTES, WITHOUT_ROUTES, PlanKind
from stowroute.common.result import Result
from stowroute.ui import state
from stowroute.ui.plans.plan_view.choice import TruckChoice
from stowroute.ui.plans.plan_view.elements import show_figures
from stowroute.ui.plans.plan_view.find import found_stop
from stowroute.ui.plans.plan_view.layout import PlanView
from stowroute.ui.plans.plan_view.loads import LoadsView
from stowroute.ui.plans.plan_view.overview import show_notices
from stowroute.ui.plans.plan_view.routes import RoutesView
from stowroute.ui.plans.plan_view.routes_map import show_map, stop_key

__all__ = ["TruckChoice", "found_stop", "show_figures", "show_map", "show_notices", "show_plan", "stop_key"]

_VIEWS: dict[PlanKind, type[PlanView]] = {WITH_ROUTES: RoutesView, WITHOUT_ROUTES: LoadsView}


def show_plan(
    result: Result,
    *,
    key: str,
    locked: int = 0,
    read_only: bool = False,
    below_board: bool = False,
    own_plan_actions: Callable[[], None] = lambda: None,
) -> None:
    """`key` tells plans apart, so that each remembers its chosen truck.

    Below a board, the plan's figures follow the map, and stops can be picked on the map.
    Every part of the view gets the plan as loaded, in which each pallet or cage is one item.
    """
    view = _VIEWS[result.kind](result.as_loaded, state.units(result.problem), read_only, below_board)
    view.show(key, locked, own_plan_actions)
