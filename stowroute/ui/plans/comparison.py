"""The parts of the Compare page. The first scenario is the one that the others are measured against."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from stowroute.common.result import Result
from stowroute.scenarios.comparing import amounts, amounts_changed, amounts_of, moved_stops, verdict
from stowroute.scenarios.differences import day_differences, input_differences, search_differences
from stowroute.store import Scenario, Workspace
from stowroute.ui import state
from stowroute.ui.plans.brief import bullets, show_what_if
from stowroute.ui.plans.plan_view import show_map, show_notices
from stowroute.ui.text import escape
from stowroute.views.plans.brief import brief, improved_baseline
from stowroute.views.plans.summary import OTHER_CURRENCIES, has_costs, share_a_currency

_MOST = 6


def choose(workspace: Workspace, solved: list[Scenario]) -> list[Scenario]:
    by_id = {scenario.id: scenario for scenario in solved}
    remembered = [key for key in state.compared() if key in by_id]
    chosen = st.multiselect(
        "Scenarios",
        by_id,
        remembered or _likely_pair(workspace, by_id),
        format_func=lambda key: by_id[key].label,
        max_selections=_MOST,
        key="scenarios to compare",
        placeholder="Choose scenarios",
        label_visibility="collapsed",
    )
    state.set_compared(chosen)
    return [by_id[key] for key in chosen]


def _likely_pair(workspace: Workspace, by_id: dict[str, Scenario]) -> list[str]:
    """The open scenario after the one that it came from, or else the two newest."""
    opened = state.scenario(workspace)
    wanted = dict.fromkeys([*((opened.id, opened.origin) if opened else ()), *by_id])
    return sorted([key for key in wanted if key and key in by_id][:2], key=lambda key: by_id[key].created)


def show(results: dict[str, Result]) -> None:
    _answer(results)
    _figures(results)
    _risks(results)
    _maps(results)
    _changes(results)


def _answer(results: dict[str, Result]) -> None:
    (first_name, first), *others = results.items()
    for name, other in others:
        sentence, *rest = verdict(first_name, first, other, state.units(other.problem))
        show_what_if([f"{name}. {sentence}" if others[1:] else sentence, *rest])


def _risks(results: dict[str, Result]) -> None:
    for position, (name, result) in enumerate(results.items()):
        if position % 2 == 0:
            row = st.columns(2, gap="medium")
        said = brief(result, state.units(result.problem), beside=results.values())
        day = escape(". ".join(filter(None, (said.day, said.cost))))
        row[position % 2].markdown(f"**{escape(name)}**  \n{day}\n{bullets(said.risks)}")


def _figures(results: dict[str, Result]) -> None:
    first_name, first = next(iter(results.items()))
    priced = any(has_costs(result.problem) for result in results.values())
    served_alike = len({len(result.plan.unserved) for result in results.values()}) == 1
    columns = {}
    for name, result in results.items():
        if improved := improved_baseline(first, result):
            figures = amounts_of(improved, amounts(first, state.units(first.problem)))
            heading = escape(
                f"{first_name}, after as much search" + (f" as {name}" if len(results) > 2 else "")
            )
            columns[heading] = {label: f"**{escape(str(amount))}**" for label, amount in figures.items()}
        cells, changes = {}, amounts_changed(first, result, state.units(result.problem))
        for label, amount in amounts(result, state.units(result.problem), [*results.values()]).items():
            change = changes.get(label, "")
            # A plan is not better for costing less if it leaves more behind.
            judged = label == "Unserved orders" or (served_alike and not label.startswith("Fill by"))
            colour = ("red" if change.startswith("+") else "green") if judged else "gray"
            cells[label] = f"**{escape(str(amount))}**" + (
                f" &nbsp; :{colour}-badge[{escape(change)}]" if change else ""
            )
        columns[escape(name)] = cells
    labels = dict.fromkeys([*cells, *(label for column in columns.values() for label in column)])
    table = pd.DataFrame(columns).reindex(list(labels)).fillna("").drop(index=[] if priced else ["Cost"])
    st.table(table.reset_index(names="&nbsp;"), border="horizontal", hide_index=True)
    if any(result.account for result in results.values()):
        st.caption(
            "A what-if’s badges give the effect of its change alone: against a baseline with as much search."
        )
    if not share_a_currency(results.values()):
        st.warning(OTHER_CURRENCIES, icon=":material/currency_exchange:")


def _maps(results: dict[str, Result]) -> None:
    for position, (name, result) in enumerate(results.items()):
        if position % 2 == 0:
            row = st.columns(2, gap="medium")
        with row[position % 2]:
            st.subheader(escape(name), anchor=False, wrap=False)
            show_map(result, state.units(result.problem), key=f"map {position}", height=420)
            show_notices(result)


def _changes(results: dict[str, Result]) -> None:
    (first_name, first), *others = results.items()
    for name, other in others:
        st.subheader(f"From {escape(first_name)} to {escape(name)}", anchor=False)
        left, right = st.columns(2, gap="medium")
        with left:
            st.markdown("**What differed in the input**")
            rows = input_differences(first.problem, other.problem, state.units(other.problem))
            rows += day_differences(first, other, state.units(other.problem))
            rows += search_differences(first.settings, other.settings)
            _table(rows, ["What", "Before", "After"], "Nothing: the same orders, trucks and settings.")
        with right:
            st.markdown("**Which stops moved**")
            moved = moved_stops(first, other)
            _table(
                moved,
                ["Customer", "Change", "Before", "After"],
                "None: the trucks and their routes are the same.",
            )
            st.caption("Trucks of one type are paired by the stops that they share, whatever their numbers.")


def _table(rows: Sequence[tuple[str, ...]], headings: list[str], if_empty: str) -> None:
    if rows:
        st.dataframe(pd.DataFrame(list(rows), columns=headings), hide_index=True)
    else:
        st.caption(if_empty)
