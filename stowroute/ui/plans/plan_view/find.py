"""Finding a customer, an order or, where goods are on units, an article."""

from __future__ import annotations

from streamlit.delta_generator import DeltaGenerator

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.ui.controls import reported
from stowroute.ui.plans.brief import bullets
from stowroute.ui.plans.plan_view.choice import TruckChoice
from stowroute.ui.plans.plan_view.routes_map import stop_key
from stowroute.views.plans import search

_MOST_MATCHES = 5


def found_stop(result: Result, key: str) -> str | None:
    """The best match for what the box holds, as the board knows it."""
    query = reported(f"find {key}") or ""
    found = search.matches(result.as_loaded, query) if query.strip() else []
    return stop_key(found[0].customer.id, found[0].truck) if found else None


def show_search(result: Result, units: Units, key: str, row: DeltaGenerator, below: DeltaGenerator) -> None:
    """The box stands in the `row`. The truck of the best match is chosen."""

    def choose_its_truck() -> None:
        found = search.matches(result, reported(f"find {key}"))
        if found and found[0].truck is not None:
            TruckChoice(result, key).choose(found[0].truck)

    what = "customer, order or article" if result.plan.units else "customer or order"
    query = row.text_input(
        f"Find a {what}",
        placeholder=f"Find a {what}",
        icon=":material/search:",
        key=f"find {key}",
        on_change=choose_its_truck,
        label_visibility="collapsed",
        width=290 if result.plan.units else 260,
    )
    if query.strip():
        found = search.matches(result, query)
        lines = []
        for each in found[:_MOST_MATCHES]:
            said = search.in_words(result, each, units, with_places=each.customer is found[0].customer)
            lines.append(f"{each.customer.label}: {said}" if each.customer.label else said)
        if len(found) > len(lines):
            lines.append(f"And {len(found) - len(lines):,} more.")
        below.info(bullets(lines) or f"No {what} matches.", icon=":material/search:")
