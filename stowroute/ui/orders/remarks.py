"""The reader's questions, errors, warnings and assumptions."""

from __future__ import annotations

import datetime as dt
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from stowroute.common.errors import Finding, quoted
from stowroute.reading.contents.customers.addresses import WHERE_TO_LOOK
from stowroute.reading.contents.goods.items import UNKNOWN_ARTICLE
from stowroute.reading.contents.selection.bad_rows import about_orders
from stowroute.reading.day import Reading
from stowroute.reading.findings import Answer, Findings, Question
from stowroute.reading.notation.load_units import WORD_PREFIX
from stowroute.reading.notation.vocabulary import JOB_TYPE, SERVICE
from stowroute.reading.tables.unread.asking import CARRIED
from stowroute.reading.values.unknown_words import word_key
from stowroute.roads.servers import nominatim_url, osrm_url
from stowroute.ui import state
from stowroute.ui.controls import bound
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.orders.pins import show_unplaced
from stowroute.ui.orders.place_sources import ask_where_to_look
from stowroute.ui.orders.places import ask_pallet, ask_stop_times, depot_field
from stowroute.ui.orders.products import ask_about
from stowroute.ui.orders.words import ask_meanings
from stowroute.ui.text import escape

_MOST_SHOWN = 200
_MOST_ANSWERS = 12
_FIT_WITHOUT_SCROLLING = 10


def where_to_look(findings: Findings) -> Question | None:
    """It is asked alone, since its answer may settle others."""
    return next((question for question in findings.questions if question.option == WHERE_TO_LOOK), None)


def show_obstacles(draft: ShownDraft, reading: Reading) -> None:
    findings = reading.findings
    if where := where_to_look(findings):
        ask_where_to_look(draft, reading, where.about.message)
        return
    show_unplaced(draft, reading)
    for number, question in enumerate(findings.questions):
        if question.option != "pin" or draft.seen.is_demo:
            _ask(draft, question, f"answer {number}")
    errors = findings.errors
    if reading.unknown_articles and not draft.seen.is_demo:
        ask_about(reading.unknown_articles, draft)
        _offer_services(draft, reading.unknown_articles)
        errors = [error for error in errors if error.message != UNKNOWN_ARTICLE]
        if not errors:
            _offer_to_skip(draft, reading)
    if errors:
        with _box(errors):
            st.error("Correct these in the tables below, or upload the file again.\n" + _list(errors))
        _offer_to_skip(draft, reading)
        if osrm_url() or nominatim_url():
            st.button("Try again", icon=":material/refresh:", on_click=state.reader(draft.seen).forget)


def _offer_to_skip(draft: ShownDraft, reading: Reading) -> None:
    if not draft.seen.choices.skip_bad_rows and about_orders(reading.findings.errors, reading.tables):
        st.button(
            "Leave out the orders with errors, and plan the rest",
            icon=":material/playlist_remove:",
            on_click=draft.answer,
            args=("skip_bad_rows", "", True),
        )


def _offer_services(draft: ShownDraft, articles: Mapping[str, str]) -> None:
    def take(article: str | None) -> None:
        if article:
            draft.answer("word", word_key(JOB_TYPE, article), SERVICE)

    st.selectbox(
        "Or is one of them a service or a charge, with no box?",
        list(articles)[:_MOST_SHOWN],
        format_func=lambda article: f"{article} {articles[article]}",
        placeholder="Choose it",
        **bound("service article", None, take),
    )


def show_doubts(draft: ShownDraft, findings: Findings) -> None:
    for number, question in enumerate([] if where_to_look(findings) else findings.doubts[:_MOST_ANSWERS]):
        _ask(draft, question, f"doubt {number}")


def show_remarks(findings: Findings) -> None:
    asked = [question.about for question in findings.doubts[:_MOST_ANSWERS]]
    if warnings := [
        warning
        for warning in findings.warnings
        if warning not in asked and not warning.message.endswith(CARRIED)
    ]:
        with _box(warnings):
            st.warning("**Worth a look**\n" + _list(warnings))
    if findings.assumptions:
        st.caption("  \n".join(f":material/info: {escape(str(each))}" for each in findings.assumptions))


def _ask(draft: ShownDraft, question: Question, key: str) -> None:
    if question.parts or (question.examples and question.is_serious):
        _ask_about_columns(draft, question, key)
        return
    if question.words:
        with st.container(border=True):
            about = Finding(
                question.about.message.partition("?")[0].partition(":")[0] + "?",
                question.about.source,
                column=question.about.column,
            )
            st.markdown(f":orange[:material/help:] {_line(about)}")
            ask_meanings(draft, question, key)
            with st.container(horizontal=True, gap="medium"):
                _remedies(draft, question, key)
        return
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f":orange[:material/help:] {_line(question.about)}", width="content")
        _remedies(draft, question, key)
        if question.option == "date":
            _ask_which_day(draft, question, key)
        else:
            _answers(draft, question, question.answers, key)
        if question.option == "depot":
            depot_field(draft, "asked")
        elif question.option == "stop_minutes":
            ask_stop_times(draft)
        elif question.option == "pallet":
            ask_pallet(draft, key)
        elif any(answer.key.startswith(WORD_PREFIX) for answer in question.answers):
            st.caption("To add it, open **Trucks** below, and then **Pallets and cages**.")


def _ask_which_day(draft: ShownDraft, question: Question, key: str) -> None:
    """Of many days, today's neighbours are the likely ones. The others stand in a list."""
    *days, last = question.answers
    first = bisect_left([day.value for day in days], dt.date.today().isoformat()) - 2
    likely = days[max(0, min(first, len(days) + 1 - _MOST_ANSWERS)) :][: _MOST_ANSWERS - 1]
    _answers(draft, question, (*likely, last), key)
    if others := {day.value: day.label for day in days if day not in likely}:
        st.selectbox(
            "Another day",
            others,
            format_func=others.__getitem__,
            placeholder="Another day",
            label_visibility="collapsed",
            width=280,
            **bound(f"{key} other day", None, partial(draft.answer, "date", "")),
        )


def _ask_about_columns(draft: ShownDraft, question: Question, key: str) -> None:
    """One box for all of a table's unread columns, each with a few of its cells."""
    with st.container(border=True):
        ask = (
            "Do these columns matter to the plan?"
            if question.parts
            else "Does this column matter to the plan?"
        )
        st.markdown(f":orange[:material/help:] {_line(Finding(ask, question.about.source))}")
        for number, part in enumerate(question.parts or (question,)):
            cells = escape(", ".join(map(quoted, part.examples)))
            with st.container(gap="xsmall"):
                st.markdown(
                    f"**{escape(part.about.column)}** :gray[has {cells}]  \n{escape(part.about.message)}"
                )
                with st.container(horizontal=True):
                    _answers(draft, part, part.answers, f"{key} part {number}" if question.parts else key)
        _remedies(draft, question, key)


def _answers(draft: ShownDraft, question: Question, answers: Sequence[Answer], key: str) -> None:
    for position, (label, subject, value) in enumerate(answers[:_MOST_ANSWERS]):
        st.button(
            escape(label),
            key=f"{key} {position}",
            on_click=draft.answer,
            args=(question.option, subject, value),
        )


def _remedies(draft: ShownDraft, question: Question, key: str) -> None:
    for position, remedy in enumerate(question.remedies):
        looks: Any = {"type": "tertiary"} if question.words else {}
        st.button(
            remedy.label,
            key=f"{key} remedy {position}",
            on_click=draft.answer_all,
            args=tuple(remedy.steps),
            **looks,
        )


def _box(findings: list[Finding]) -> st.delta_generator.DeltaGenerator:
    return st.container(height=400 if len(findings) > _FIT_WITHOUT_SCROLLING else "content", border=False)


def _line(finding: Finding) -> str:
    return (f"**{escape(finding.place)}**: " if finding.place else "") + escape(finding.message)


def _list(findings: list[Finding]) -> str:
    lines = [_line(finding) for finding in findings[:_MOST_SHOWN]]
    if len(findings) > _MOST_SHOWN:
        lines.append(f"… and {len(findings) - _MOST_SHOWN:,} more.")
    return "".join(f"\n- {line}" for line in lines)
