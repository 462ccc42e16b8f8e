"""Where the day comes from: a demo, or the planner's own files."""

from __future__ import annotations

from collections.abc import Callable

import streamlit as st

from stowroute.reading import demos
from stowroute.reading.choices import Upload
from stowroute.reading.limits import MAX_MEGABYTES
from stowroute.ui.orders.controls import bound
from stowroute.ui.orders.draft import OWN, Draft, choose, chosen, draft_of
from stowroute.ui.orders.place_sources import PLACE_FORMATS, take_files
from stowroute.ui.orders.setup import setup_menu
from stowroute.ui.text import escape

_FORMATS = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"]


def choose_source() -> None:
    days = {key: demo.title for key, demo in demos.DEMOS.items()}
    if draft_of(OWN).uploads:
        days[OWN] = "Your files"
    st.pills(
        "Try a demo day",
        list(days),
        format_func=days.__getitem__,
        required=True,
        wrap=True,
        **bound("day picker", chosen(), choose),
    )
    uploader(
        draft_of(OWN),
        "Or upload your own: customers and items, one orders sheet, or a workbook",
        "Add a list of products, a table of trucks, a map or a distance matrix the same way. "
        "Your own column names will do.",
        lambda: choose(OWN),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        if chosen() == OWN:
            file_buttons(draft_of(OWN), lambda: choose(demos.DEFAULT))
        _downloads()
        setup_menu()


def uploader(draft: Draft, label: str, hint: str, on_taken: Callable[[], None]) -> None:
    # The uploader forgets its files on another page, so they move to the draft and it starts empty again.
    key = f"uploader {st.session_state.get('uploads taken', 0)}"

    def take() -> None:
        if files := st.session_state.get(key):
            take_files(draft, [Upload(file.name, file.getvalue()) for file in files])
            if draft.uploads:
                on_taken()
            st.session_state["uploads taken"] = st.session_state.get("uploads taken", 0) + 1

    st.file_uploader(
        label,
        type=_FORMATS + PLACE_FORMATS * draft.routed,
        accept_multiple_files=True,
        max_upload_size=MAX_MEGABYTES,
        key=key,
        on_change=take,
        help=hint,
    )


def file_buttons(draft: Draft, on_emptied: Callable[[], None]) -> None:
    def remove(name: str) -> None:
        draft.remove(name)
        if not draft.uploads:
            draft.forget_answers()
            on_emptied()
        draft.keep()

    for upload in draft.uploads:
        st.button(
            escape(upload.name),
            icon=":material/close:",
            help="Remove this file",
            key=f"remove {upload.name}",
            on_click=remove,
            args=(upload.name,),
        )


def _downloads() -> None:
    folders = {"templates": "Blank templates"} | ({} if chosen() == OWN else {chosen(): "This demo's files"})
    for folder, label in folders.items():
        with st.popover(label, icon=":material/download:", type="tertiary"):
            for file in demos.files(folder):
                st.download_button(
                    file.name,
                    file.data,
                    file.name,
                    "text/csv",
                    key=f"{folder} {file.name}",
                    on_click="ignore",
                )
