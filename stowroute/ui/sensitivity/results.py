"""A finished study: its sentences, charts and table, and any one variant's map and loads."""

from __future__ import annotations

from functools import partial

import streamlit as st

import solver
from stowroute import exports
from stowroute.batches import RULE_STUDIES, Batch, Variant
from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.store import Scenario, Workspace
from stowroute.ui import state
from stowroute.ui.plans.plan_view import show_plan
from stowroute.ui.text import escape
from stowroute.views.comparisons import findings
from stowroute.views.comparisons.charts import comparison_figure
from stowroute.views.plans import display


def show(workspace: Workspace, scenario: Scenario, result: Result, batch: Batch) -> None:
    units = state.units(scenario)
    _warn_if_stale(scenario, result, batch)
    if batch.kind in RULE_STUDIES:
        _sentences(batch, units)
    with st.container(border=True):
        st.plotly_chart(
            comparison_figure(batch, units),
            theme=None,
            config={"displayModeBar": False},
            key="study-chart",
            alt="Cost, distance and trucks of each variant",
        )
    if batch.kind not in RULE_STUDIES:
        _sentences(batch, units)
    table = display.for_display(findings.comparison_table(batch, units))
    formats = {
        str(name): st.column_config.NumberColumn(format=f"%,.{display.decimals(table[name])}f")
        for name in table.select_dtypes("float")
    }
    st.dataframe(table, hide_index=True, height="content", column_config=formats)
    notes = findings.caveats(batch)
    if not findings.priced(batch) and not units.unitless:
        notes.append("The trucks have no prices. Give them some on the Orders page to see this in money.")
    if _improves_on(batch.baseline.result, result):
        notes.append(
            f"“{batch.baseline.label}” had more search than your plan, and is better. Open it to keep it."
        )
    if notes:
        st.caption(escape("\n".join(notes)))
    _open_variant(workspace, scenario, batch, units)


def _warn_if_stale(scenario: Scenario, own: Result, batch: Batch) -> None:
    if batch.is_overtaken_by(own):
        message = "Out of date: your plan has changed, and is now better than this study’s. Run it again."
    elif scenario.edit and all(variant.result.plan != own.plan for variant in batch.variants):
        message = "You have moved stops by hand. These figures are for the study’s own plans, not for yours."
    else:
        return
    st.warning(message, icon=":material/history:")


def _improves_on(found: Result, own: Result) -> bool:
    if found.problem != own.problem:
        return False
    return solver.rank(own.problem, found.plan) < solver.rank(own.problem, own.plan)


def _sentences(batch: Batch, units: Units) -> None:
    found = findings.findings(batch, units)
    if not found:
        return
    if batch.kind not in RULE_STUDIES:
        st.caption(f"Measured against “{escape(batch.baseline.label)}”")
    per_row = len(found) if len(found) <= 5 else 3
    for start in range(0, len(found), per_row):
        for column, finding in zip(st.columns(per_row), found[start : start + per_row], strict=False):
            with column.container(border=True, height="stretch", gap="xsmall"):
                badge = " :orange-badge[theoretical]" if finding.variant.theoretical else ""
                st.markdown(f"**{escape(finding.subject)}**{badge}")
                st.markdown(escape(finding.sentence))


def _open_variant(workspace: Workspace, scenario: Scenario, batch: Batch, units: Units) -> None:
    variants = {variant.name: variant for variant in batch.variants}
    key = f"{scenario.id} {batch.kind}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.container().pills(
            "Open a variant’s map and loads",
            variants,
            format_func=lambda name: escape(variants[name].label),
            key=f"variant {key}",
        )
        if name in variants and st.button("Save as a scenario", icon=":material/save:"):
            st.toast(
                f"Saved as {escape(_save(workspace, scenario, variants[name], batch.locked).name)}",
                icon=":material/check:",
            )
        st.download_button(
            "Download the report",
            partial(exports.render_batch, batch, ".html", units=units, title=scenario.name),
            file_name=f"sensitivity-{batch.kind}.html",
            mime=exports.MEDIA_TYPES[".html"],
            icon=":material/download:",
            on_click="ignore",
        )
    if name in variants:
        show_plan(variants[name].result, key=f"{key} {name}", locked=batch.locked)


def _save(workspace: Workspace, scenario: Scenario, variant: Variant, locked: int) -> Scenario:
    result, name = variant.result, f"{scenario.name} · {variant.label}"
    return workspace.scenarios.add(
        name, result.problem, result.settings, result.plan, origin=scenario.id, locked=locked
    )
