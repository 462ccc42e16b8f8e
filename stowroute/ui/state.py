"""What one tab is looking at. It holds names only: all that they name is read from the workspace.

The names stand in the address too, so a tab keeps its own through a reload and a restart.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import streamlit as st

from solver import Problem
from stowroute.actions import planning
from stowroute.actions.open_draft import OpenDraft, open_draft
from stowroute.actions.reading import Reader
from stowroute.common.errors import InputError
from stowroute.common.units import IMPERIAL, METRIC, UNITLESS, Units
from stowroute.reading import demos
from stowroute.store import Scenario, Workspace
from stowroute.store.drafts import LOADING, ORDERS
from stowroute.store.forms import Forms

UNITS_KEY = "units"  # also the URL parameter that carries the choice through a reload
OWN, TODAY = "own", "today"  # beside the demos: the planner's own files; for loading, the current day's boxes
_CHOSEN = "chosen day"
_PARAMETERS = {ORDERS: "draft", LOADING: "boxes"}
_T = TypeVar("_T")


@dataclass
class Tab:
    drafts: dict[str, str] = field(default_factory=dict)  # by kind, the one on show
    own_drafts: dict[str, str] = field(default_factory=dict)  # by kind, also while a demo is on show
    dates: dict[str, str | None] = field(default_factory=dict)  # by draft
    readers: dict[str, Reader] = field(default_factory=dict)  # by kind
    has_chosen_day: bool = False
    scenario: str = ""
    compared: list[str] = field(default_factory=list)
    forms: Forms | None = None
    messages: list[str] = field(default_factory=list)  # for the next page that is drawn


def tab() -> Tab:
    return memory("tab", Tab)


def memory(key: str, make: Callable[[], _T]) -> _T:
    """For how a widget is drawn, and never for what was entered: it is gone after a reload."""
    if key not in st.session_state:
        st.session_state[key] = make()
    kept: _T = st.session_state[key]
    return kept


def act(action: Callable[..., object], *arguments: Any) -> None:
    """For a widget's callback, which runs before there is a page on which to say that it failed."""
    try:
        action(*arguments)
    except InputError as error:
        tab().messages.append(str(error))


def draft(workspace: Workspace, kind: str = ORDERS) -> OpenDraft:
    if kind not in tab().drafts:
        name = _in_address(workspace, kind)
        tab().has_chosen_day |= kind == ORDERS and name is not None
        if name and (date := st.query_params.get("date")) and kind == ORDERS:
            tab().dates[name] = date
        _show(name or _last_chosen(workspace, kind))
    return _opened(workspace, tab().drafts[kind])


def own_draft(workspace: Workspace, kind: str = ORDERS) -> OpenDraft:
    """Without files, if there are none yet."""
    draft(workspace, kind)
    return _opened(workspace, tab().own_drafts.get(kind) or _latest(workspace, kind))


def open_draft_in_tab(opened: OpenDraft) -> None:
    _show(opened.name)
    tab().dates[opened.name] = opened.date
    if not opened.is_loading:
        tab().has_chosen_day = True
        opened.workspace.kept.write(_CHOSEN, (opened.draft.value.demo or OWN).encode())


def choose_draft(workspace: Workspace, name: str) -> None:
    open_draft_in_tab(_opened(workspace, name))


def _show(name: str) -> None:
    kind = LOADING if name.startswith(LOADING) else ORDERS
    tab().drafts[kind] = name
    if name.endswith(f".{OWN}"):
        tab().own_drafts[kind] = name


def _opened(workspace: Workspace, name: str) -> OpenDraft:
    opened = open_draft(workspace, name)
    return replace(opened, date=tab().dates.setdefault(name, opened.draft.value.choices.date))


def _in_address(workspace: Workspace, kind: str) -> str | None:
    key = st.query_params.get(_PARAMETERS[kind], "").removesuffix(" without routes")  # as in old bookmarks
    if key in demos.DEMOS or (kind == LOADING and key == TODAY) or workspace.draft(kind + key).revision:
        return kind + key
    if kind == LOADING and "trucks" in st.query_params:  # old bookmarks again
        return kind + TODAY
    if key:
        tab().messages.append("The upload that this address names is no longer kept.")
    return None


def _last_chosen(workspace: Workspace, kind: str) -> str:
    latest = _latest(workspace, kind)
    has_files = bool(workspace.draft(latest).value.files)
    if kind == LOADING:
        return latest if has_files else LOADING + TODAY
    last = (workspace.kept.read(_CHOSEN) or b"").decode()
    return latest if last == OWN and has_files else ORDERS + (last if last in demos.DEMOS else demos.DEFAULT)


def _latest(workspace: Workspace, kind: str) -> str:
    return next(iter(workspace.own_drafts(kind)), f"{kind}none.{OWN}")


def reader(seen: OpenDraft) -> Reader:
    return tab().readers.setdefault(LOADING if seen.is_loading else ORDERS, Reader())


def forms(workspace: Workspace) -> Forms:
    tab().forms = kept = tab().forms or Forms(workspace, st.query_params.get("form", ""))
    return kept


def scenario(workspace: Workspace) -> Scenario | None:
    """The open one."""
    store, wanted = workspace.scenarios, tab().scenario or st.query_params.get("scenario", "")
    opened = store.get(wanted) or store.last_opened()
    if tab().scenario and opened and opened.id != wanted:
        tab().messages.append(f"The scenario that was open has been deleted. This is {opened.name}.")
    tab().scenario = opened.id if opened else ""
    return opened


def open_scenario(workspace: Workspace, scenario_id: str) -> None:
    tab().scenario, tab().compared = scenario_id, []
    planning.open_scenario(workspace, scenario_id)


def compared() -> list[str]:
    """The ids of the scenarios that were last put side by side, unless another has been opened since."""
    return tab().compared


def set_compared(scenario_ids: list[str]) -> None:
    tab().compared = scenario_ids
    _set_parameter("compare", " ".join(scenario_ids))


def show_in_address(workspace: Workspace) -> None:
    """Streamlit empties the address with each change of page. What a new tab would open anyway stays out."""
    if not tab().scenario:
        tab().compared = tab().compared or st.query_params.get("compare", "").split()
    opened = scenario(workspace)
    _set_parameter("scenario", opened.id if opened else "")
    _set_parameter("form", forms(workspace).key)
    for kind, parameter in _PARAMETERS.items():
        if kind in tab().drafts or parameter in st.query_params:
            shown = draft(workspace, kind)
            _set_parameter(parameter, shown.name.removeprefix(kind) if shown.draft.revision else "")
            if kind == ORDERS:
                _set_parameter("date", shown.date or "")


def _set_parameter(name: str, value: str) -> None:
    if not value:
        st.query_params.pop(name, None)
    elif st.query_params.get(name) != value:
        st.query_params[name] = value


def units(shown: Problem | Scenario | None = None) -> Units:
    """The units that the visitor chose; none at all if `shown` is a benchmark instance."""
    if shown is not None and shown.unitless:
        return UNITLESS
    plain = IMPERIAL if st.session_state.get(UNITS_KEY) == "Imperial" else METRIC
    return replace(plain, currency=shown.currency if shown else "")


def has_chosen_units() -> bool:
    return UNITS_KEY in st.session_state or UNITS_KEY in st.query_params


def choose_units(imperial: bool) -> None:
    st.session_state[UNITS_KEY] = "Imperial" if imperial else "Metric"
