"""The answer in sentences, above a plan's map."""

from __future__ import annotations

from collections.abc import Iterable

import streamlit as st

from stowroute.common.result import Result
from stowroute.common.units import Units
from stowroute.ui.text import escape
from stowroute.views.plans.brief import brief


def show_brief(result: Result, units: Units) -> None:
    said = brief(result, units)
    left, right = st.columns(2, gap="medium")
    with left:
        show_what_if(said.what_if + said.earlier_plan)
        if said.day or said.cost:
            st.markdown(escape(". ".join(filter(None, (said.day, said.cost)))))
    if said.risks:
        right.markdown(f"**At risk**\n{bullets(said.risks)}")


def show_what_if(sentences: list[str]) -> None:
    if sentences:
        first, *rest = (escape(" ".join(sentence.split())) for sentence in sentences)
        st.markdown("  \n".join([f"**{first}**", *rest]))


def bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {escape(' '.join(line.split()))}" for line in lines)
