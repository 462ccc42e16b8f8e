"""The set-up: saying what was reused, taking changes back, and saving, opening or forgetting it."""

from __future__ import annotations

import streamlit as st

from stowroute.actions import firm, history, traffic
from stowroute.common.rules import has_deadlines
from stowroute.common.units import counted
from stowroute.places.sources import find_all
from stowroute.reading.choices import Upload
from stowroute.reading.contents.customers.usual_needs import customer_key
from stowroute.reading.day import Reading
from stowroute.reading.findings import some
from stowroute.reading.setup import Setup, dumps
from stowroute.store import Workspace
from stowroute.store.documents import Stored
from stowroute.store.firm import Firm
from stowroute.traffic.wording import kept_in_words
from stowroute.ui import state
from stowroute.ui.controls import bound, file_taker
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.text import escape

_HABITS = {
    "stop times": ("stop_minutes", "box_minutes"),
    "speed": ("speed", "detour"),
    "currency": ("currency",),
    "the usual load unit": ("load_unit",),
}


def show_reused(draft: ShownDraft, reading: Reading) -> None:
    if not draft.seen.is_firms or reading.problem is None or reading.problem.unitless:
        return
    problem, choices = reading.problem, draft.seen.choices
    setup = history.setup_before_changes(draft.seen)  # what was entered for this day is not reused
    is_usual_depot = reading.orders is not None and reading.orders.is_usual_depot
    has_usual_trucks = reading.fleet_source == "set-up" and setup.fleet == draft.seen.setup.fleet
    sources = setup.habits.place_sources or ()
    reused = {
        f"the depot {' and '.join(depot.label for depot in problem.depots)}": is_usual_depot,
        f"the trucks {some((truck.name for truck in setup.fleet), 3)}": has_usual_trucks,
        **{
            label: any(getattr(choices, n) is None and getattr(setup.habits, n) is not None for n in names)
            for label, names in _HABITS.items()
        },
        some((source.name for source in find_all(sources)), 3): bool(
            sources and problem.provenance.place_sources
        ),
        "your answers about this export": any(setup.layout_of(table.grid) for table in reading.tables),
        "your customers' needs": any(customer_key(each) in setup.needs for each in problem.customers),
        "your pallets and cages": problem.names_load_units
        and any(u in setup.load_units for u in problem.load_units),
        "your loading rules": setup.rules is not None,
        "unloading finished within the window": bool(setup.habits.done_by) and has_deadlines(problem),
        f"the list of {counted(len(setup.products), 'product')}": bool(setup.products),
    }
    if things := ", ".join(what for what in reused if what and reused[what]):
        st.caption(f":material/history: Reused: {escape(things)}.")
    if reading.fleet_source == "stand-in":
        st.warning("These are not your trucks yet. Enter them under **Trucks**, below; they are remembered.")


def setup_menu(workspace: Workspace) -> None:
    menu = st.popover(
        "Set-up", icon=":material/history:", type="tertiary", key="set-up menu", on_change="rerun"
    )
    if not menu.open:
        return
    seen, setup = workspace.firm(), workspace.setup()

    def open_file(files: list[Upload]) -> None:
        firm.open_setup(workspace, files[0].data, files[0].name)

    with menu, st.container(width=420):
        st.markdown(
            "Your trucks, load units, stop times, traffic, products and pins are remembered as you enter "
            "them. A day's depot, rules and answers follow when you plan it. To change any, use the "
            "tabs below."
        )
        if setup != Setup():
            st.download_button(
                "Save as a file", lambda: dumps(setup), "setup.json", "application/json", on_click="ignore"
            )
        if setup.needs:
            st.multiselect(
                "Needs that you entered. Remove one to forget it.",
                setup.needs,
                format_func=lambda key: f"{key.partition(' | ')[0].title()}: {', '.join(setup.needs[key])}",
                **bound(
                    "needs", list(setup.needs), lambda kept: state.act(firm.keep_needs, workspace, seen, kept)
                ),
            )
        if setup.traffic:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(f"Traffic: {escape(kept_in_words(setup.traffic))}.", width="stretch")
                forget = traffic.forget_traffic, workspace, seen
                st.button("Forget", key="forget traffic", type="tertiary", on_click=state.act, args=forget)
        file_taker(
            "Open a saved set-up. The command takes the same file with `--setup`.",
            "set-up",
            open_file,
            type="json",
        )
        _recent_changes(workspace)
        if setup != Setup():
            _offer_to_forget(workspace, seen)


def _recent_changes(workspace: Workspace) -> None:
    if changes := history.recent_changes(workspace):
        with st.expander("Recent changes"):
            for change in changes:
                with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                    st.markdown(escape(change.words), width="stretch")
                    st.button(
                        "Undo",
                        key=f"undo change {change.number}",
                        type="tertiary",
                        on_click=state.act,
                        args=(history.undo_change, workspace, change),
                    )


def _offer_to_forget(workspace: Workspace, seen: Stored[Firm]) -> None:
    with st.expander("Forget it"):
        st.markdown(
            "This forgets your depot, trucks, load units, rules, times, traffic, map and answers. "
            "Your products stay."
        )
        pins = len(seen.value.settings.pins)
        with_pins = bool(pins) and st.checkbox(f"Forget the {counted(pins, 'corrected pin')} too")
        st.button(
            "Yes, forget the set-up",
            on_click=lambda: state.act(lambda: firm.forget_setup(workspace, seen, with_pins=with_pins)),
        )


def offer_to_start_over(draft: ShownDraft) -> None:
    changes = history.changes_to_day(draft.seen)
    is_from_before = not draft.seen.draft.value.has_history
    if not (changes or is_from_before):
        return
    with st.popover("Undo all my changes", icon=":material/undo:", type="tertiary"):
        lines = [*dict.fromkeys(change.words for change in changes)]
        if is_from_before:
            lines.append("All answers about these files, and all edits to them")
        st.markdown("This takes back:" + "".join(f"\n- {escape(line)}" for line in lines))
        st.button("Undo all of these", on_click=draft.do, args=(history.undo_changes_to_day, changes))
