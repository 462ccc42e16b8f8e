"""Say what the words in a column mean: those that the reader asks about, and any other."""

from __future__ import annotations

from functools import partial

import streamlit as st

from stowroute.common.units import counted
from stowroute.reading.choices import Choices
from stowroute.reading.contents.goods.kept_apart import NO_RULING, answer_about, pairs_of
from stowroute.reading.findings import Question
from stowroute.reading.notation.hazards import classes_in
from stowroute.reading.notation.vocabulary import HAZARD_PAIR, SLOT, TOPICS, Topic, is_window
from stowroute.reading.tables.columns import Column
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.table import Table
from stowroute.reading.values.unknown_words import Words, word_key
from stowroute.ui import state
from stowroute.ui.controls import bound
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.text import escape

_MOST_WORDS = 30
_NO_HOURS = "hours not understood"


def ask_meanings(draft: ShownDraft, question: Question, key: str) -> None:
    """A row for each word, and one click for each answer."""
    for word in question.words[:_MOST_WORDS]:
        topic = TOPICS[word.key.partition(":")[0]]
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{escape(word.text)}** :gray[· {counted(word.rows, 'row')}]", width=130)
            for meaning, label in topic.meanings.items():
                st.button(
                    label,
                    key=f"{key} {word.key} {meaning}",
                    on_click=draft.answer,
                    args=("word", word.key, meaning),
                )
            if topic is SLOT:
                st.text_input(
                    f"Hours of {escape(word.text)}",
                    placeholder="Or like 7:00-10:00",
                    label_visibility="collapsed",
                    width=160,
                    **bound(f"{key} {word.key} hours", "", partial(_answer, draft, topic, word.key)),
                )
    if question.words[0].key.startswith(f"{HAZARD_PAIR.name}:"):
        st.caption(f"{NO_RULING}: ask your safety adviser. Your answers are remembered.")
    _complain()


def show_meanings(draft: ShownDraft, table: Table, column: Column) -> None:
    topic = HAZARD_PAIR if column.field == "hazard_class" else FIELDS[table.kind][column.field].topic
    if topic is None:
        return
    key = f"meanings {table.source} {column.header}"
    if not (menu := st.popover("Its words", type="tertiary", key=key, on_change="rerun")).open:
        return
    distinct = _meanings_in(table, column, draft.read().choices)
    with menu:
        for text, meaning in distinct.items():
            st.selectbox(
                escape(text),
                list(dict.fromkeys([*topic.meanings, *filter(None, [meaning])])),
                format_func=lambda each: topic.meanings.get(each, each),
                accept_new_options=topic is SLOT,
                placeholder="Not known",
                width=240,
                **bound(f"{key} {text}", meaning, partial(_answer, draft, topic, word_key(topic, text))),
            )
        if not distinct:
            st.caption("This column has no words to explain.")
        _complain()


def _meanings_in(table: Table, column: Column, choices: Choices) -> dict[str, str | None]:
    """By word. Hazard classes have theirs in pairs."""
    words = Words(table, choices)
    if column.field == "hazard_class":
        pairs = pairs_of(name for cell in words.distinct(column.field) for name in classes_in(cell))
        return {pair: answer_about(pair, choices) for pair in pairs}
    texts = {text.casefold(): text for text in words.distinct(column.field) if not is_window(text)}
    return {text: words.lookup(column.field, text) for text in list(texts.values())[:_MOST_WORDS]}


def _answer(draft: ShownDraft, topic: Topic, key: str, meaning: str | None) -> None:
    if meaning and topic.accepts(meaning.strip()):
        draft.answer("word", key, meaning.strip())
    elif meaning:
        state.memory(_NO_HOURS, list[str]).append(meaning)


def _complain() -> None:
    texts = state.memory(_NO_HOURS, list[str])
    while texts:
        st.error(escape(f"“{texts.pop()}” is not a span of time. Write it like 7:00-10:00."))
