"""The reader's questions, errors, warnings and assumptions."""

from __future__ import annotations

import streamlit as st

from stowroute.common.errors import Finding
from stowroute.reading.findings import Findings
from stowroute.roads.servers import nominatim_url, osrm_url
from stowroute.ui.orders.draft import Draft
from stowroute.ui.orders.places import depot_field
from stowroute.ui.text import escape

_MOST_SHOWN = 200
_FIT_WITHOUT_SCROLLING = 6


def show_obstacles(draft: Draft, findings: Findings) -> None:
    for number, question in enumerate(findings.questions):
        with st.container(border=True):
            st.markdown(f":orange[:material/help:] {_line(question.about)}")
            with st.container(horizontal=True):
                for position, (label, key, value) in enumerate(question.answers[:12]):
                    st.button(
                        escape(label),
                        key=f"answer {number} {position}",
                        on_click=draft.answer,
                        args=(question.option, key, value),
                    )
            if question.option == "depot":
                depot_field(draft, "asked")
    if findings.errors:
        with _box(findings.errors):
            st.error(
                "Correct these in the tables below, or upload the file again.\n" + _list(findings.errors)
            )
        if osrm_url() or nominatim_url():
            st.button("Try again", icon=":material/refresh:", on_click=draft.read_again)


def show_remarks(findings: Findings) -> None:
    if findings.warnings:
        with _box(findings.warnings):
            st.warning("**Worth a look**\n" + _list(findings.warnings))
    if findings.assumptions:
        st.caption("  \n".join(f":material/info: {escape(str(each))}" for each in findings.assumptions))


def _box(findings: list[Finding]) -> st.delta_generator.DeltaGenerator:
    return st.container(height=400 if len(findings) > _FIT_WITHOUT_SCROLLING else "content", border=False)


def _line(finding: Finding) -> str:
    return (f"**{escape(finding.place)}**: " if finding.place else "") + escape(finding.message)


def _list(findings: list[Finding]) -> str:
    lines = [_line(finding) for finding in findings[:_MOST_SHOWN]]
    if len(findings) > _MOST_SHOWN:
        lines.append(f"… and {len(findings) - _MOST_SHOWN:,} more.")
    return "".join(f"\n- {line}" for line in lines)
