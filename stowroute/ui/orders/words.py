"""Say what the words in a column mean: those that the reader asks about, and any other."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from stowroute.common.units import counted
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
    words, key = Words(table, draft.read().choices), f"meanings {table.source} {column.header}"
    if column.field == "hazard_class":
        show_hazard_pairs(draft, "Its words", words.distinct(column.field), key)
    elif (topic := FIELDS[table.kind][column.field].topic) and (menu := _menu("Its words", key)).open:
        texts = {text.casefold(): text for text in words.distinct(column.field) if not is_window(text)}
        meanings = {text: words.lookup(column.field, text) for text in list(texts.values())[:_MOST_WORDS]}
        with menu:
            _choose_meanings(draft, topic, meanings, key)


def show_hazard_pairs(draft: ShownDraft, label: str, cells: Iterable[str], key: str) -> None:
    """What was said of each two of the classes that the `cells` name."""
    if (menu := _menu(label, key)).open:
        pairs, choices = pairs_of(name for cell in cells for name in classes_in(cell)), draft.read().choices
        with menu:
            _choose_meanings(draft, HAZARD_PAIR, {pair: answer_about(pair, choices) for pair in pairs}, key)


def _menu(label: str, key: str) -> Any:
    return st.popover(label, type="tertiary", key=key, on_change="rerun")


def _choose_meanings(draft: ShownDraft, topic: Topic, meanings: Mapping[str, str | None], key: str) -> None:
    for text, meaning in meanings.items():
        st.selectbox(
            escape(text),
            list(dict.fromkeys([*topic.meanings, *filter(None, [meaning])])),
            format_func=lambda each: topic.meanings.get(each, each),
            accept_new_options=topic is SLOT,
            placeholder="Not known",
            width=240,
            **bound(f"{key} {text}", meaning, partial(_answer, draft, topic, word_key(topic, text))),
        )
    if not meanings:
        st.caption("This column has no words to explain.")
    _complain()


def _answer(draft: ShownDraft, topic: Topic, key: str, meaning: str | None) -> None:
    if meaning and topic.accepts(meaning.strip()):
        draft.answer("word", key, meaning.strip())
    elif meaning:
        state.memory(_NO_HOURS, list[str]).append(meaning)


def _complain() -> None:
    texts = state.memory(_NO_HOURS, list[str])
    while texts:
        st.error(escape(f"“{texts.pop()}” is not a span of time. Write it like 7:00-10:00."))
