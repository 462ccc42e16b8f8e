"""What the files of each kind of plan hold, and what they call it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from solver import Problem
from stowroute.common.plan_kinds import WITH_ROUTES, WITHOUT_ROUTES, plan_kind


@dataclass(frozen=True, kw_only=True)
class Layout:
    listings: tuple[Literal["Stops", "Boxes"], ...]  # the workbook's first sheets; the CSV file is the first
    unserved_sheet: str
    figures: tuple[Literal["map", "timeline"], ...]  # of the whole plan, in the report
    trucks_heading: str
    stepping: tuple[str, str, str]  # the report's slider: what it steps through, and its two ends
    in_a_browser: str  # what the report shows only with scripts
    in_a_browser_without_boxes: str


_LAYOUTS = {
    WITH_ROUTES: Layout(
        listings=("Stops", "Boxes"),
        unserved_sheet="Unserved",
        figures=("map", "timeline"),
        trucks_heading="Routes and loads",
        stepping=("loading and unloading", "Loading", "Unloading"),
        in_a_browser="The map and the 3D loads appear",
        in_a_browser_without_boxes="The map appears",
    ),
    WITHOUT_ROUTES: Layout(
        listings=("Boxes",),
        unserved_sheet="Left behind",
        figures=(),
        trucks_heading="Loads",
        stepping=("loading", "Empty", "Full"),
        in_a_browser="The 3D loads appear",
        in_a_browser_without_boxes="Each truck can be chosen",
    ),
}


def layout_of(problem: Problem) -> Layout:
    return _LAYOUTS[plan_kind(problem)]
