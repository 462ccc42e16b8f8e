"""The set-up: learning it from a day, saying what was reused, and saving, opening or forgetting it."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from solver import Rules
from stowroute.common.errors import InputError
from stowroute.common.rules import USUAL_RULES
from stowroute.common.units import counted
from stowroute.places.sources import find_all
from stowroute.reading.choices import Kind
from stowroute.reading.contents.customers.usual_needs import customer_key, needs_added
from stowroute.reading.contents.goods.products import ProductList, better_known
from stowroute.reading.day import Reading
from stowroute.reading.findings import Findings, some
from stowroute.reading.limits import MAX_MEGABYTES
from stowroute.reading.opening import open_files
from stowroute.reading.setup import Setup, dumps, loads
from stowroute.reading.values.cells import Cells
from stowroute.store import saved_setup
from stowroute.ui.orders.controls import bound
from stowroute.ui.orders.draft import OWN, Draft, chosen, draft_of
from stowroute.ui.text import escape


def remember(draft: Draft, rules: Rules | None = None) -> None:
    """Once a day of the firm's own goes on to be planned."""
    reading = draft.read()
    if not draft.is_own or reading.problem is None or reading.problem.unitless:
        return
    setup = saved_setup.setup().learning(reading.choices, reading.files)
    if not draft.routed:  # a packing list may be anybody's, and says nothing of the firm's day
        saved_setup.save(replace(saved_setup.setup(), layouts=setup.layouts))
        return
    setup = replace(
        setup,
        depots=reading.problem.depots,
        geographic=reading.problem.geographic,
        fleet=draft.fleet or (setup.fleet if reading.fleet_source == "stand-in" else reading.fleet),
        needs={**setup.needs, **_entered_needs(draft, reading)},
    )
    if rules is not None:
        setup = replace(setup, rules=None if rules == USUAL_RULES else rules)
    saved_setup.save(_with_listed_products(setup, draft, reading))
    draft.keep()


def _entered_needs(draft: Draft, reading: Reading) -> dict[str, tuple[str, ...]]:
    if not (draft.edits and reading.problem):
        return {}
    files, _ = open_files(draft.uploads, reading.choices, saved_setup.setup(), Findings())
    return needs_added(
        reading.tables, [grid for _, grids in files for grid in grids], reading.problem.customers
    )


def _with_listed_products(setup: Setup, draft: Draft, reading: Reading) -> Setup:
    """A file that holds only the list, and no fault, gives way to the kept one, which can then be edited."""
    if (table := next((table for table in reading.tables if table.kind is Kind.PRODUCTS), None)) is None:
        return setup
    findings = Findings()
    listed = ProductList(Cells(table, reading.choices, findings)).sound_ones()
    for upload, grids in reading.files:
        if grids == [table.grid] and not findings.blocked:
            draft.remove(upload.name)
    return replace(setup, products=better_known(setup.products, listed))


def show_reused(draft: Draft, reading: Reading) -> None:
    if not draft.is_own or reading.problem is None or reading.problem.unitless:
        return
    setup, problem = saved_setup.setup(), reading.problem
    habits = {
        "stop times": ("stop_minutes", "box_minutes"),
        "speed": ("speed", "detour"),
        "currency": ("currency",),
    }
    reused = {
        f"the depot {' and '.join(depot.label for depot in problem.depots)}": reading.orders is not None
        and reading.orders.is_usual_depot,
        f"the trucks {some((truck.name for truck in setup.fleet), 3)}": reading.fleet_source == "set-up",
        **{
            label: any(
                getattr(draft.choices, n) is None and getattr(setup.habits, n) is not None for n in names
            )
            for label, names in habits.items()
        },
        some((source.name for source in find_all(setup.habits.place_sources or ())), 3): bool(
            setup.habits.place_sources and problem.provenance.place_sources
        ),
        "your answers about this export": any(setup.layout_of(table.grid) for table in reading.tables),
        "your customers' needs": any(customer_key(each) in setup.needs for each in problem.customers),
        "your loading rules": setup.rules is not None,
        f"the list of {counted(len(setup.products), 'product')}": bool(setup.products),
    }
    if any(reused.values()):
        st.caption(
            ":material/history: Reused: "
            f"{escape(', '.join(what for what in reused if what and reused[what]))}."
        )
    if reading.fleet_source == "stand-in":
        st.warning("These are not your trucks yet. Enter them under **Trucks**, below; they are remembered.")


def setup_menu() -> None:
    menu = st.popover(
        "Set-up", icon=":material/history:", type="tertiary", key="set-up menu", on_change="rerun"
    )
    if not menu.open:
        return
    with menu, st.container(width=420):
        st.markdown(
            "When you plan a day of your own, its depot, trucks, rules, stop times, "
            "products and your answers "
            "are remembered for the next. To change them, use the tabs below."
        )
        if (setup := saved_setup.setup()) != Setup():
            with st.container(horizontal=True):
                st.download_button(
                    "Save as a file",
                    lambda: dumps(setup),
                    "setup.json",
                    "application/json",
                    on_click="ignore",
                )
                st.button(
                    "Forget it",
                    on_click=saved_setup.save,
                    args=(Setup(products=setup.products),),
                    help="The list of products stays.",
                )
        if setup.needs:
            st.multiselect(
                "Needs that you entered. Remove one to forget it.",
                setup.needs,
                format_func=lambda key: f"{key.partition(' | ')[0].title()}: {', '.join(setup.needs[key])}",
                **bound("remembered needs", list(setup.needs), _keep_needs),
            )
        key = f"set-up file {st.session_state.get('set-ups opened', 0)}"
        label = "Open a saved set-up. The command takes the same file with `--setup`."
        if file := st.file_uploader(label, type="json", max_upload_size=MAX_MEGABYTES, key=key):
            try:
                saved_setup.save(loads(file.getvalue(), file.name))
            except InputError as error:
                st.error(escape(str(error)))
            else:
                st.session_state["set-ups opened"] = st.session_state.get("set-ups opened", 0) + 1
                st.rerun()


def _keep_needs(keys: list[str]) -> None:
    setup = saved_setup.setup()
    saved_setup.save(replace(setup, needs={key: needs for key, needs in setup.needs.items() if key in keys}))


def remember_rules(rules: Rules) -> None:
    if chosen() == OWN:
        remember(draft_of(OWN), rules)
