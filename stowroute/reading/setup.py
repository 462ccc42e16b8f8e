"""What stays the same from one day to the next, and the file that holds it."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from solver import Item, LoadUnit, Rules, Site, Vehicle
from stowroute.common import planfile
from stowroute.common.errors import InputError
from stowroute.reading.choices import CARRY, EVERY_FILE, IGNORE, Choices, Kind, Upload
from stowroute.reading.contents.goods.kept_apart import ALL_APART, ALL_TOGETHER
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.contents.trucks.ends import END_MOVED
from stowroute.reading.findings import Findings
from stowroute.reading.notation.vocabulary import HAZARD_PAIR
from stowroute.reading.tables.columns import chosen_meaning, column_key
from stowroute.reading.tables.fields import SIDES
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.kinds import kinds_and_keys
from stowroute.traffic.areas import Traffic

FORMAT_VERSION = 3  # the newest
# The choices that are about the firm, and not about a file.
HABITS = (
    "size_unit",
    "weight_unit",
    "detour",
    "speed",
    "date_order",
    "stop_minutes",
    "box_minutes",
    "currency",
    "pallet",
    "driver_columns",
    "place_sources",
    "country",
    "load_unit",
    "done_by",
)
_OF_ONE_DAY = (
    "idle-stops",
    "past-day",
    "shift-dates",
    "all-items",
    "swaps",
    "undated",
    "no-roads",
    "no-pins",
    "no-room",
    "headings",
    "no-headings",
    "under-headings",
    "no-address",
    END_MOVED,
    "end-is-stop",
    ALL_APART,
    ALL_TOGETHER,
)  # doubts that must be asked again
_SINCE_VERSION_2 = (
    "load_unit",
    "group",
    "apart_from",
    "hazard_class",
    "diameter",
    "compartments",
    "container",
)
_SINCE_VERSION_3 = re.compile(r"hours_rule|max_driving|breaks|break_(\d|times)|ends?_|area|window_\d")
_ALIKE = 0.75  # the share of their headers that two exports of one kind have in common
_MOST_LAYOUTS = 50


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The answers about one kind of export, which is known by its headers."""

    headers: tuple[str, ...]
    kind: str = ""
    encoding: str = ""
    decimal: str = ""
    hidden_rows: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    judged: bool = False  # were its unread columns judged by their cells? Earlier releases did not

    def likeness(self, headers: Iterable[str]) -> float:
        own, other = _skeletons(self.headers), _skeletons(headers)
        return len(own & other) / len(own | other)

    def is_like(self, headers: Iterable[str]) -> bool:
        return self.likeness(headers) >= _ALIKE


@dataclass(frozen=True, kw_only=True)
class Setup:
    """Whatever the day's files or options say comes first."""

    depots: tuple[Site, ...] = ()
    geographic: bool = True  # of the depots
    fleet: tuple[Vehicle, ...] = ()
    rules: Rules | None = None
    imperial: bool = False
    habits: Choices = field(default_factory=Choices)
    layouts: tuple[Layout, ...] = ()
    pins: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    products: Mapping[str, Product] = field(default_factory=dict)
    needs: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by a customer's name and place
    # Products that were edited by hand, each as a file had it. The edit holds until a file says otherwise.
    corrected: Mapping[str, Product] = field(default_factory=dict)
    load_units: tuple[LoadUnit, ...] = ()  # the firm's own, and the presets that it has changed
    ends: Mapping[str, Site] = field(default_factory=dict)  # where each `ends_at` was when last planned
    traffic: Traffic = field(default_factory=Traffic)

    def corrections_to(self, listed: Mapping[str, Product]) -> dict[str, Product]:
        return {
            article: self.products[article]
            .with_terms_added(before, listed[article])
            .with_unedited_of(listed[article])
            for article, before in self.corrected.items()
            if article in self.products
            and article in listed
            and listed[article]
            == before.with_terms_added(before, listed[article]).with_unedited_of(listed[article])
        }

    def layout_of(self, grid: Grid) -> Layout | None:
        best = max(self.layouts, key=lambda layout: layout.likeness(grid.headers), default=None)
        return best if best and best.is_like(grid.headers) else None

    def accepted_columns(self, grid: Grid) -> tuple[str, ...]:
        """Those that the firm has planned with since before unread columns were judged by their cells."""
        layout = self.layout_of(grid)
        return layout.headers if layout and not layout.judged else ()

    def with_habits(self, choices: Choices) -> Choices:
        usual: dict[str, Any] = {
            name: getattr(self.habits, name) for name in HABITS if getattr(choices, name) is None
        }
        return replace(
            choices,
            **usual,
            noted={**self.habits.noted, **choices.noted},
            word={**self.habits.word, **choices.word},
        )

    def with_answers(self, choices: Choices, grids: Sequence[Grid]) -> Choices:
        layouts = [self.layout_of(grid) for grid in grids]
        for grid, layout in zip(grids, layouts, strict=True):
            if layout is None:
                continue
            # Of several sheets that look alike, another is today's.
            if (
                layout.kind
                and layouts.count(layout) == 1
                and choices.said_of_table(grid.source, grid.name) is None
            ):
                choices = choices.answered("sheet", grid.source, layout.kind)
            for option in ("decimal", "hidden_rows"):
                if (answer := getattr(layout, option)) and not getattr(choices, option).keys() & {
                    grid.source,
                    EVERY_FILE,
                }:
                    choices = choices.answered(option, grid.source, answer)
            said = {chosen_meaning(grid, header, choices) for header in grid.headers} - {None, IGNORE, CARRY}
            for header in grid.headers:
                meaning = layout.columns.get(header)
                if meaning and meaning not in said and chosen_meaning(grid, header, choices) is None:
                    choices = choices.answered("column", column_key(grid, header), meaning)
        return choices

    def learning(self, choices: Choices, files: Sequence[tuple[Upload, list[Grid]]]) -> Setup:
        """With the habits in `choices`, and their answers about these files."""
        layouts = list(self.layouts)
        _, choices = kinds_and_keys(
            files, choices, Findings()
        )  # tomorrow one of the two tables may be absent
        grids = [grid for _, own in files for grid in own]
        for upload, grid in ((upload, grid) for upload, own in files for grid in own):
            twins = sum(other.headers == grid.headers for other in grids)
            meanings = {header: chosen_meaning(grid, header, choices) for header in grid.headers}
            layout = Layout(
                headers=grid.headers,
                kind=(twins == 1 and choices.said_of_table(grid.source, grid.name)) or "",
                encoding=choices.encoding.get(upload.name, ""),
                decimal=choices.decimal.get(grid.source, ""),
                hidden_rows=choices.hidden_rows.get(grid.source, ""),
                columns={header: meaning for header, meaning in meanings.items() if meaning},
            )
            if layout != Layout(headers=grid.headers):
                layout = replace(layout, judged=not self.accepted_columns(grid))
                layouts = [layout, *(old for old in layouts if not old.is_like(grid.headers))]
        habits = Choices(
            **{name: getattr(choices, name) for name in HABITS},
            noted=lasting(choices.noted),
            word=choices.word,
        )
        return replace(self, habits=habits, layouts=tuple(layouts[:_MOST_LAYOUTS]))


def lasting(noted: Mapping[str, str]) -> dict[str, str]:
    return {name: answer for name, answer in noted.items() if name not in _OF_ONE_DAY}


def _skeletons(headers: Iterable[str]) -> set[str]:
    """Without the letters that a wrong code page would change."""
    return {
        "".join(letter if letter.isascii() else "?" for letter in header.casefold()) for header in headers
    }


def dumps(setup: Setup) -> str:
    return json.dumps({"setup_version": _version_for(setup), **planfile.encode(setup)}, allow_nan=False)


def _version_for(setup: Setup) -> int:
    """The oldest that will do. A reader of an older one would drop all these in silence."""
    meanings = {meaning for layout in setup.layouts for meaning in layout.columns.values()}
    if _has_rules_about_times(setup) or any(map(_SINCE_VERSION_3.match, meanings)):
        return 3
    is_new = (
        setup.load_units
        or setup.habits.load_unit
        or any(truck.compartments or truck.container for truck in setup.fleet)
        or any(p.load_unit or p.apart_from or p.hazard_class or p.diameter for p in setup.products.values())
        or any(map(HAZARD_PAIR.accepts, setup.habits.word.values()))
        or any(layout.kind == Kind.UNITS for layout in setup.layouts)
        or any(meaning.startswith(_SINCE_VERSION_2) for meaning in meanings)
    )
    return 2 if is_new else 1


def _has_rules_about_times(setup: Setup) -> bool:
    has_table = any(layout.kind == Kind.TRAFFIC for layout in setup.layouts)
    return (
        has_table
        or bool(setup.traffic or setup.habits.done_by)
        or any(map(planfile.has_rules_for_driver, setup.fleet))
    )


def loads(text: str | bytes, source: str) -> Setup:
    try:
        document = json.loads(text)
        if (version := document["setup_version"]) not in range(1, FORMAT_VERSION + 1):
            raise InputError(f"{source} is a set-up of version {version}. Update Stowroute to open it.")
        return _checked(planfile.decode(Setup, document))
    except (LookupError, TypeError, ValueError, OverflowError, RecursionError) as error:
        raise InputError(
            f"{source} is not a Stowroute set-up. Save one on the Orders page. ({error})"
        ) from error


def _checked(setup: Setup) -> Setup:
    """Products and layouts, unlike the model's classes, do not check themselves."""
    for kind in filter(None, (layout.kind for layout in setup.layouts)):
        Kind(kind)
    for article, product in setup.products.items():
        sizes = {side: 1 if (size := getattr(product, side)) is None else size for side in SIDES}
        Item(id=article, **sizes, weight=product.weight or 0, max_load=product.max_load, **product.plain)  # type: ignore[arg-type]
        if product.diameter is not None and product.diameter != product.width:
            raise ValueError(f"Item {article}: its diameter must be its width.")
        if (product.units_per_box or 0) < 0:
            raise ValueError(f"Item {article}: a box holds one piece or more.")
    return setup
