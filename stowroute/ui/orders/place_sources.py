"""Where addresses are looked up: postcodes or a map to download, or a file of one's own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial

import streamlit as st

from stowroute.actions import firm, uploads
from stowroute.common.errors import InputError
from stowroute.jobs import preparing_places
from stowroute.places import downloads, sources
from stowroute.places.addresses import parse_address
from stowroute.places.countries import COUNTRIES
from stowroute.places.downloads import Download
from stowroute.places.preparing import MAX_MAP_BYTES, TOO_LARGE
from stowroute.reading.choices import Kind, Upload
from stowroute.reading.contents.customers.place_sources import kind_of_upload
from stowroute.reading.contents.customers.sites import ADDRESS_PARTS
from stowroute.reading.day import Reading
from stowroute.store import Workspace
from stowroute.ui import state
from stowroute.ui.controls import file_taker
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.text import escape

PLACE_FORMATS = ["pbf", "osm", "zip"]
_MAX_UPLOAD_MEGABYTES = 250
_MAP, _POSTCODES, _FILE = "A map of the region", "The country's postcodes", "A file of your own"
_KINDS = {sources.MAP: "Map", sources.POSTCODES: "Postcodes", sources.TABLE: "Your table"}


def prepare_places(workspace: Workspace, files: Sequence[Upload]) -> list[Upload]:
    """Maps and postcode files are prepared in the background, outside any draft. Returns the others."""
    others = []
    for file in files:
        if kind := kind_of_upload(file):
            preparing_places.start_upload(file, kind, partial(firm.use_place_source, workspace))
        else:
            others.append(file)
    return others


def show_preparing(is_preparing: bool) -> None:
    """`is_preparing` is from before the set-up was read, so a page that just missed the end is redrawn."""
    for failed in (each for each in preparing_places.preparations() if each.error):
        st.error(escape(failed.error))
        st.button("Dismiss", key=f"dismiss {id(failed)}", type="tertiary", on_click=failed.dismiss)
    if is_preparing:
        _progress()


@st.fragment(run_every=0.5)
def _progress() -> None:
    if not (running := preparing_places.running()):
        st.rerun()
    for each in running:
        with st.container(border=True):
            st.markdown(f"**Preparing {escape(each.name)}**")
            st.progress(each.share, f"{each.doing}… This is done once; you can leave this page.")
            st.button("Cancel", key=f"cancel {id(each)}", on_click=each.cancel)


def ask_where_to_look(draft: ShownDraft, reading: Reading, message: str) -> None:
    with st.container(border=True):
        st.markdown(f":orange[:material/help:] **{escape(message)}**")
        st.caption("They are looked up on this computer, and none leaves it. Your choice is remembered.")
        _offer(draft, reading, "asked")


def show_sources(draft: ShownDraft, reading: Reading) -> None:
    """In the settings."""
    used = sources.find_all(reading.choices.place_sources or ())
    names = f": {escape(', '.join(source.name for source in used))}" if used else ""
    with st.expander(f"Addresses and roads{names}", key="sources"):
        remembered = draft.seen.setup.habits.place_sources or ()
        for source in used:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(
                    f"{_KINDS[source.kind]}: **{escape(source.name)}** :gray[{escape(source.credit)}]",
                    width="content",
                )
                if source.key in remembered:
                    st.button(
                        "Stop using it",
                        key=f"stop {source.key}",
                        type="tertiary",
                        on_click=state.act,
                        args=(firm.stop_using_place_source, draft.workspace, source.key),
                    )
        _offer(draft, reading, "setting")


def _offer(draft: ShownDraft, reading: Reading, where: str) -> None:
    ways = [_MAP, _POSTCODES, _FILE] if downloads.are_allowed() else [_FILE]
    captions = {
        _MAP: "Finds each house, and gives real roads. From OpenStreetMap, through Geofabrik.",
        _POSTCODES: "Small and quick, but rough, and with straight lines for roads. From GeoNames.",
        _FILE: "A table of postcodes or addresses with coordinates, a GeoNames file, or an .osm.pbf map.",
    }
    way = st.radio(
        "Where to look",
        ways,
        None if ways[1:] else 0,
        captions=[captions[each] for each in ways],
        label_visibility="collapsed",
        key=f"way {where}",
    )
    try:
        if way == _FILE:
            _own_file(draft, where)
        elif way:
            _offer_download(draft.workspace, way, reading.choices.country or _likely_country(reading), where)
    except InputError as error:
        st.error(escape(str(error)))
    for source in sources.prepared():
        if source.kind != sources.TABLE and source.key not in (reading.choices.place_sources or ()):
            with st.container(horizontal=True, vertical_alignment="center"):
                label = f"Use {escape(source.name)}, which is ready"
                st.button(
                    label,
                    key=f"use {source.key} {where}",
                    on_click=state.act,
                    args=(firm.use_place_source, draft.workspace, source.key),
                )
                st.button(
                    "Delete it",
                    key=f"delete {source.key} {where}",
                    type="tertiary",
                    on_click=sources.delete,
                    args=(source,),
                )


def _own_file(draft: ShownDraft, where: str) -> None:
    def take(files: list[Upload]) -> None:
        for file in prepare_places(draft.workspace, files):
            draft.do(uploads.upload_as, file, Kind.PLACES)

    file_taker(
        "A file of places",
        f"places {where}",
        take,
        type=["csv", "tsv", "txt", "xlsx", "xls", "ods", *PLACE_FORMATS],
        max_upload_size=_MAX_UPLOAD_MEGABYTES,
        label_visibility="collapsed",
    )
    st.caption("For a larger map, start Stowroute with `--map FILE`.")


def _offer_download(workspace: Workspace, way: str, country: str, where: str) -> None:
    with st.spinner("Asking what there is…"):
        offered = (
            downloads.regions()
            if way == _MAP
            else sorted(map(downloads.postcodes_of, COUNTRIES), key=lambda each: each.title)
        )
    own = [each for each in offered if country in each.countries]
    chosen: Download | None = st.selectbox(
        "Region" if way == _MAP else "Country",
        [*own, *(each for each in offered if each not in own)],
        0 if len(own) == 1 else None,
        lambda each: each.title,
        placeholder="The smallest that holds all your stops" if way == _MAP else "Choose one",
        key=f"download {way} {where}",
    )
    if chosen is None:
        return
    if (size := downloads.size_of(chosen)) and size > MAX_MAP_BYTES:
        raise InputError(f"{chosen.title} has {_megabytes(size)}. {TOO_LARGE}")
    label = f"Download {_megabytes(size)}" if size else "Download; its size is not given"
    st.button(
        label,
        type="primary",
        icon=":material/download:",
        key=f"fetch {where}",
        on_click=preparing_places.start_download,
        args=(chosen, partial(firm.use_place_source, workspace)),
    )


def _megabytes(size: int) -> str:
    return f"{max(0.1, size / 1e6):,.{int(size < 1e7)}f} MB"


def _likely_country(reading: Reading) -> str:
    countries: Counter[str] = Counter()
    for table in reading.tables:
        parts = [table.columns[name].index for name in ADDRESS_PARTS if name in table.columns]
        countries.update(
            parse_address(", ".join(row.cells[n] for n in parts)).country for row in table.grid.rows[:50]
        )
    return next((country for country, _ in countries.most_common() if country), "")
