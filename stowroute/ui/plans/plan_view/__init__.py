"""A plan on screen: its figures, the map or the contents, and the chosen truck's load and details."""

from __future__ import annotations

from collections.abc import Callable

from stowroute.common.plan_kinds import WITH_ROUTES, WITHOUT_ROUTES, PlanKind
from stowroute.common.result import Result
from stowroute.ui import state
from stowroute.ui.plans.plan_view.elements import show_figures
from stowroute.ui.plans.plan_view.layout import PlanView
from stowroute.ui.plans.plan_view.loads import LoadsView
from stowroute.ui.plans.plan_view.overview import show_notices
from stowroute.ui.plans.plan_view.routes import RoutesView, show_map

__all__ = ["show_figures", "show_map", "show_notices", "show_plan"]

_VIEWS: dict[PlanKind, type[PlanView]] = {WITH_ROUTES: RoutesView, WITHOUT_ROUTES: LoadsView}


def show_plan(
    result: Result,
    *,
    key: str,
    locked: int = 0,
    read_only: bool = False,
    own_plan_actions: Callable[[], None] = lambda: None,
) -> None:
    """`key` tells plans apart, so that each remembers its chosen truck.

    Every part of the view gets the plan as loaded, in which each pallet or cage is one item.
    """
    view = _VIEWS[result.kind](result.as_loaded, state.units(result.problem), read_only)
    view.show(f"{key} of {len(result.plan.trucks)}", locked, own_plan_actions)
