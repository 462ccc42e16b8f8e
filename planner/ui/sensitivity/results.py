"""A finished study: its sentences, charts and table, and any one variant's map and loads."""

from __future__ import annotations

from functools import partial

import streamlit as st

from planner import exports
from planner.batches import RULES, Batch, Variant
from planner.store import Scenario, Store
from planner.ui import state
from planner.ui.plan_view import show_plan
from planner.ui.text import escape
from planner.units import Units
from planner.views import findings, tables
from planner.views.comparison import comparison_figure


def show(scenario: Scenario, batch: Batch) -> None:
    units = state.units(scenario)
    _sentences(batch, units)
    with st.container(border=True):
        st.plotly_chart(
            comparison_figure(batch, units),
            theme=None,
            config={"displayModeBar": False},
            key="study-chart",
            alt="Cost, distance and trucks of each variant",
        )
    table = tables.for_display(findings.comparison_table(batch, units))
    cost = {"Cost": st.column_config.NumberColumn(format="%,.2f")}
    st.dataframe(table, hide_index=True, height="content", column_config=cost)
    notes = findings.caveats(batch)
    if not findings.priced(batch) and not units.unitless:
        notes.append("The trucks have no prices. Give them some on the Orders page to see this in money.")
    if notes:
        st.caption(escape("\n".join(notes)))
    _open_variant(scenario, batch, units)


def _sentences(batch: Batch, units: Units) -> None:
    found = findings.findings(batch, units)
    if not found:
        return
    if batch.kind != RULES:
        st.caption(f"Measured against “{escape(batch.baseline.label)}”")
    per_row = len(found) if len(found) <= 5 else 3
    for start in range(0, len(found), per_row):
        for column, finding in zip(st.columns(per_row), found[start : start + per_row], strict=False):
            with column.container(border=True, height="stretch", gap="xsmall"):
                badge = " :orange-badge[theoretical]" if finding.variant.theoretical else ""
                st.markdown(f"**{escape(finding.subject)}**{badge}")
                st.markdown(escape(finding.sentence))


def _open_variant(scenario: Scenario, batch: Batch, units: Units) -> None:
    variants = {variant.name: variant for variant in batch.variants}
    key = f"{scenario.id} {batch.kind}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.pills(
            "Open a variant’s map and loads",
            variants,
            format_func=lambda name: escape(variants[name].label),
            key=f"variant {key}",
            width="stretch",
        )
        if name in variants and st.button("Save as a scenario", icon=":material/save:"):
            st.toast(f"Saved as {escape(_save(scenario, variants[name]).name)}", icon=":material/check:")
        st.download_button(
            "Download the report",
            partial(exports.render_batch, batch, ".html", units=units, title=scenario.name),
            file_name=f"sensitivity-{batch.kind}.html",
            mime=exports.FORMATS[".html"].media_type,
            icon=":material/download:",
            on_click="ignore",
        )
    if name in variants:
        show_plan(variants[name].result, key=f"{key} {name}")


def _save(scenario: Scenario, variant: Variant) -> Scenario:
    result, name = variant.result, f"{scenario.name} · {variant.label}"
    return Store().add(name, result.problem, result.settings, result.plan, origin=scenario.id)
