"""Download buttons. A file is made only when its button is pressed."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

import streamlit as st

from stowroute import batches, exports
from stowroute.actions.promises import result_as_it_stands
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.exports.pdf.fonts import missing_letters
from stowroute.hosting.access import LINK_PARAMETER
from stowroute.hosting.downloads import for_link
from stowroute.store import Scenario, Workspace
from stowroute.ui import state
from stowroute.ui.text import escape

_OFFERS = {
    ".html": ("Report", "summarize", "For a manager: one page with the map and 3D loads. Opens offline."),
    ".pdf": ("Truck sheets", "picture_as_pdf", "For drivers and loaders: stops, times and loading steps."),
    ".labels.pdf": (
        "Box labels",
        "label",
        "For label sheets: 14 on A4 or, with imperial units, 10 on Letter.",
    ),
    ".picks.pdf": ("Pick sheets", "pallet", "For pickers: each pallet and cage, layer by layer."),
    ".xlsx": ("Excel workbook", "table_view", "The summary, stops, boxes and unserved orders."),
    ".csv": ("CSV", "csv", "One table, for another system."),
    ".orders.csv": ("Order list", "list", "Each order's truck, time and slot, for your own system."),
    ".carrier.csv": ("Carrier's list", "local_shipping", "The orders that go by carrier."),
    ".cases.csv": (
        "Case list",
        "inventory_2",
        "Each case's pallet or cage, layer and truck, for a warehouse system.",
    ),
    ".geojson": ("GeoJSON", "map", "Routes and stops, for a mapping tool."),
    ".json": ("Plan file", "data_object", "Everything, for the command line or another Stowroute."),
}
_LOADING_PURPOSES = {
    ".html": "For a manager: one page with the 3D loads. Opens offline.",
    ".pdf": "For loaders: each truck's loading steps.",
    ".labels.pdf": _OFFERS[".labels.pdf"][2],
    ".picks.pdf": _OFFERS[".picks.pdf"][2],
    ".xlsx": "The summary, every box, and what is left behind.",
    ".csv": "A row for each box, for another system.",
    ".cases.csv": _OFFERS[".cases.csv"][2],
    ".json": _OFFERS[".json"][2],
}
_WITHOUT_SIZES = {
    ".html": ("Report", "For a manager: one page with every truck and how full it is. Opens offline."),
    ".labels.pdf": ("Labels", _OFFERS[".labels.pdf"][2]),
    ".xlsx": ("Excel workbook", "The summary, all the goods, and what is left behind."),
}
_OF_UNITS = (".picks.pdf", ".cases.csv")


def file_name(name: str, extension: str) -> str:
    return (re.sub(r"\W+", "-", name).strip("-")[:60] or "plan") + extension


def _media_type(extension: str) -> str:
    """A guest can fetch only a file whose type names their link."""
    media_type, link = exports.MEDIA_TYPES[extension], st.query_params.get(LINK_PARAMETER)
    return for_link(media_type, link) if link else media_type


def download_menu(
    workspace: Workspace,
    scenario: Scenario,
    result: Result,
    allowed: Callable[[], bool] = lambda: True,
    links: Callable[[], dict[int, str]] = dict,
    as_shown: Callable[[Result], Result] = lambda result: result,
) -> None:
    """The plan, `allowed` and the drivers' `links` are asked for at the click, which may come much later."""
    store, units = workspace.scenarios, state.units(scenario)

    def build(extension: str) -> bytes:
        if not allowed():
            raise InputError("This link has been revoked.")
        current = as_shown(result_as_it_stands(workspace, scenario))
        study = store.study(scenario.id, batches.RULES) if extension == ".html" else None
        comparison = batches.loads(study) if study else None
        if comparison and comparison.is_overtaken_by(current):
            comparison = None
        return exports.render(
            current,
            extension,
            units=units,
            title=scenario.name,
            comparison=comparison,
            links=links() if extension == ".pdf" else None,
        )

    _menu(scenario.name, result, build, _purposes(result))


def published_downloads(name: str, result: Result, as_it_stands: Callable[[], tuple[str, Result]]) -> None:
    """Of whichever plan is published at the click."""
    units = state.units(result.problem)

    def build(extension: str) -> bytes:
        title, current = as_it_stands()
        return exports.render(current, extension, units=units, title=title)

    _menu(name, result, build, _purposes(result))


def _purposes(result: Result) -> dict[str, str]:
    offered = [extension for extension in _OFFERS if extension != ".carrier.csv" or result.plan.by_carrier]
    return {extension: _OFFERS[extension][2] for extension in offered}


def orders_download(workspace: Workspace, scenario: Scenario) -> None:
    units = state.units(scenario)
    st.download_button(
        "Download the list",
        lambda: exports.render(result_as_it_stands(workspace, scenario), ".orders.csv", units=units),
        file_name(scenario.name, ".orders.csv"),
        exports.MEDIA_TYPES[".orders.csv"],
        on_click="ignore",
        type="primary",
    )


def loading_downloads(name: str, result: Result) -> None:
    build = partial(exports.render, result, units=state.units(result.problem), title=name)
    _menu(name, result, build, _LOADING_PURPOSES)


def _menu(name: str, result: Result, build: Callable[[str], bytes], purposes: dict[str, str]) -> None:
    with st.popover("Download", icon=":material/download:"):
        if warning := missing_letters(result.problem):
            st.warning(escape(warning), width=480)
        for extension, purpose in purposes.items():
            if extension in _OF_UNITS and not result.plan.units:
                continue
            label, icon, _ = _OFFERS[extension]
            if extension == ".labels.pdf" and result.plan.units:
                label = "Labels"
            if not result.problem.is_measured:
                label, purpose = _WITHOUT_SIZES.get(extension, (label, purpose))
            with st.container(horizontal=True, vertical_alignment="center", width=480):
                st.download_button(
                    label,
                    partial(build, extension),
                    file_name(name, extension),
                    _media_type(extension),
                    on_click="ignore",
                    icon=f":material/{icon}:",
                    width=170,
                )
                st.caption(purpose, width=280)


def comparison_download(results: dict[str, Result], allowed: Callable[[], bool] = lambda: True) -> None:
    """The report of the last scenario, with all of them side by side."""
    *_, (name, result) = results.items()
    comparison, units = batches.Batch.of_scenarios(results), state.units(result.problem)

    def build() -> bytes:
        if not allowed():
            raise InputError("This link has been revoked.")
        return exports.render(result, ".html", units=units, title=name, comparison=comparison)

    st.download_button(
        "Download the report",
        build,
        file_name(f"{name} compared", ".html"),
        _media_type(".html"),
        on_click="ignore",
        icon=":material/download:",
    )
