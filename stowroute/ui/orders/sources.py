"""Where the day comes from: a demo, or the planner's own files."""

from __future__ import annotations

import datetime as dt

import streamlit as st

from stowroute.actions import days, uploads
from stowroute.actions.open_draft import OpenDraft
from stowroute.common.units import date_in_words
from stowroute.reading import demos
from stowroute.reading.choices import Upload
from stowroute.reading.day import Reading
from stowroute.reading.findings import some
from stowroute.store import Workspace
from stowroute.store.drafts import ORDERS
from stowroute.store.workspace import DAY
from stowroute.ui import state
from stowroute.ui.controls import bound, file_taker
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.orders.place_sources import PLACE_FORMATS, prepare_places
from stowroute.ui.orders.setup import setup_menu
from stowroute.ui.state import OWN
from stowroute.ui.text import escape

_FORMATS = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods"]
_MOST_UPLOADS = 12


def choose_source(draft: ShownDraft) -> None:
    workspace, demo, own = draft.workspace, draft.seen.draft.value.demo, state.own_draft(draft.workspace)
    titles = {key: each.title for key, each in demos.DEMOS.items()}
    if own.draft.value.files or not demo:
        titles[OWN] = "Your files"

    def choose(key: str) -> None:
        state.act(state.choose_draft, workspace, own.name if key == OWN else ORDERS + key)

    st.pills(
        "Try a demo day",
        list(titles),
        format_func=titles.__getitem__,
        required=True,
        wrap=True,
        **bound("day picker", demo or OWN, choose),
    )
    uploader(
        own,
        "Or upload your own: customers and items, one orders sheet, or a workbook",
        "Add a list of products, a table of trucks, a map or a distance matrix the same way. "
        "Your own column names will do.",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        file_buttons(draft, when_empty=ORDERS + demos.DEFAULT)
        _other_uploads(workspace, own.name)
        _downloads(demo)
        setup_menu(workspace)


def uploader(own: OpenDraft, label: str, hint: str) -> None:
    def take(files: list[Upload]) -> None:
        if tables := prepare_places(own.workspace, files):
            state.open_draft_in_tab(uploads.upload(own, tables))

    formats = _FORMATS if own.is_loading else _FORMATS + PLACE_FORMATS
    file_taker(label, "files", take, type=formats, accept_multiple_files=True, help=hint)


def file_buttons(draft: ShownDraft, when_empty: str) -> None:
    def remove(name: str) -> None:
        draft.do(uploads.remove_file, name)
        if not draft.seen.draft.value.files:
            state.act(state.choose_draft, draft.workspace, when_empty)

    for name in draft.seen.draft.value.files:
        st.button(
            escape(name),
            icon=":material/close:",
            help="Remove this file",
            key=f"remove {name}",
            on_click=remove,
            args=(name,),
        )


def offer_later_upload(draft: ShownDraft, reading: Reading) -> None:
    if reading.problem and (later := days.later_upload(draft.seen, reading.problem)):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning("Newer files have been uploaded for this day.", icon=":material/update:")
            st.button("Open them", type="primary", on_click=state.choose_draft, args=(draft.workspace, later))


def note_edits_left_behind(draft: ShownDraft, reading: Reading) -> None:
    if reading.problem and (tables := days.edits_left_behind(draft.seen, reading.problem)):
        st.info(
            f"You had edited {escape(some(tables))} for this day. The new file is planned as it is written. "
            "The edited one is under **Other uploads**.",
            icon=":material/edit_off:",
        )


def _other_uploads(workspace: Workspace, current: str) -> None:
    if not (names := [name for name in workspace.own_drafts(ORDERS) if name != current]):
        return
    menu = st.popover(
        "Other uploads", icon=":material/event:", type="tertiary", key="uploads", on_change="rerun"
    )
    if not menu.open:
        return
    dated = [day for day in workspace.days() if not day.value.order_keys]
    dates = {
        name: day.name.removeprefix(DAY)
        for day in dated
        for name in (day.value.earlier_draft, day.value.draft)
    }
    drafts = [(name, each) for name in names[:_MOST_UPLOADS] if (each := workspace.draft(name).value).files]
    with menu:
        for name, each in drafts:
            parts = [date_in_words(dates.get(name, "")), some(each.files, 3)]
            if each.created:
                parts.append(f"uploaded {dt.datetime.fromisoformat(each.created):%d %b, %H:%M}")
            if any(table.is_edited for table in each.edits.values()):
                parts.append("edited")
            st.button(
                escape(" · ".join(filter(None, parts))),
                key=f"open {name}",
                type="tertiary",
                on_click=state.choose_draft,
                args=(workspace, name),
            )
        if not drafts:
            st.caption("Their files have been removed.")


def _downloads(demo: str) -> None:
    folders = {"templates": "Blank templates"} | ({demo: "This demo's files"} if demo else {})
    for folder, label in folders.items():
        with st.popover(label, icon=":material/download:", type="tertiary"):
            for file in demos.downloads(folder):
                st.download_button(
                    file.name,
                    file.data,
                    file.name,
                    "text/csv",
                    key=f"{folder} {file.name}",
                    on_click="ignore",
                )
