"""Where trucks end their day. A fleet keeps the words that name a place, and each day finds it anew."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from solver import Problem, Site, Vehicle
from stowroute.common.errors import Finding
from stowroute.places.geometry import Point, kilometres
from stowroute.reading.choices import IGNORE, Choices
from stowroute.reading.contents.customers.addresses import locate
from stowroute.reading.contents.customers.depots import entry_of, free_id, typed_place
from stowroute.reading.contents.customers.map_pins import Pins, address_key, apply_pins
from stowroute.reading.contents.customers.sites import (
    ADDRESS_PARTS,
    COORDINATES,
    SiteEntry,
    address_in,
    name_in,
    point_in,
)
from stowroute.reading.findings import Findings, some
from stowroute.reading.notation.numbers import parse_pair
from stowroute.reading.tables.columns import column_flag
from stowroute.reading.tables.fields.drivers import ENDS
from stowroute.reading.values.cells import Cells, loose_id, plain_id

END_MOVED = "end-moved"
_ITS_DEPOT = re.compile(
    r"((back|returns?) to |at )?(the |its |own |home )?(depot|base|warehouse|start|origin)|same( as start)?"
)
_SAME_PLACE_KM, _MOVED_KM = 0.05, 1.0


@dataclass(frozen=True)
class WantedEnd:
    about: Finding  # points at the first truck that names it
    is_needed: bool  # does such a truck go out today?
    is_planar: bool = False  # it is written as x and y


@dataclass(frozen=True)
class EndsContext:
    wanted: Mapping[str | Site, WantedEnd] = field(default_factory=dict)
    # Of the set-up:
    earlier: Mapping[str, Site] = field(default_factory=dict)
    depots: tuple[Site, ...] = ()
    geographic: bool = True
    has_matrix: bool = field(default=False, kw_only=True)  # among the day's files


@dataclass(frozen=True)
class PlacedEnds:
    places: Mapping[str | Site, str | Site] = field(default_factory=dict)  # by what a truck says
    to_remember: Mapping[str, Site] = field(default_factory=dict)  # an address is looked up again

    @property
    def sites(self) -> tuple[Site, ...]:
        return tuple({end.id: end for end in self.places.values() if isinstance(end, Site)}.values())

    def given_to(self, fleet: Sequence[Vehicle]) -> tuple[Vehicle, ...]:
        return tuple(replace(t, ends_at=self.places.get(t.ends_at, "")) if t.ends_at else t for t in fleet)


@dataclass(eq=False)
class _OwnEntry(SiteEntry):
    """A place that has no row among the day's, so its faults are those of the truck's cell."""

    about: Finding = field(kw_only=True)

    def finding(self, message: str, *fields: str) -> Finding:
        return replace(self.about, message=message)


def wanted_ends(fleet: Sequence[Vehicle], table: Cells | None) -> dict[str | Site, WantedEnd]:
    """`table` is the one that the fleet was read from."""
    rows = {table.became.get(row.number): row for row in table.rows} if table else {}
    wanted: dict[str | Site, WantedEnd] = {}
    for truck in sorted((t for t in fleet if t.ends_at), key=lambda truck: truck.count_today == 0):
        text = truck.ends_at if isinstance(truck.ends_at, str) else truck.ends_at.id
        about = Finding("", f"Trucks, {truck.name}", column="Ends at", value=text)
        row, filled = rows.get(truck.name), []
        if table and row and (filled := [name for name in ENDS if table.text(row, name)]):
            about = table.finding(row, filled[0], "")
        wanted.setdefault(truck.ends_at, WantedEnd(about, truck.count_today != 0, "end_x" in filled))
    return wanted


class EndFinder:
    """Finds an entry for each end. Once the caller has given those their points, `placed` makes the sites."""

    def __init__(self, known: EndsContext, geographic: bool, choices: Choices, findings: Findings) -> None:
        self._known, self._geographic, self._choices, self._findings = known, geographic, choices, findings
        self._is_same_kind = known.geographic == geographic
        self._found: dict[str, SiteEntry] = {}
        self._typed: set[str] = set()

    def find(
        self, entries: Mapping[str, SiteEntry], depots: Sequence[SiteEntry], tables: Sequence[Cells] = ()
    ) -> list[SiteEntry]:
        """Each once. `tables` may have rows that were left out today, and still say where a place is."""
        every = {**entries, **{depot.id: depot for depot in depots}}
        left_out = cache(lambda: list(_left_out(tables)))
        for text, wanted in self._known.wanted.items():
            if isinstance(text, str) and (entry := self._entry(text, wanted, every, depots, left_out)):
                self._found[text] = every.setdefault(entry.id, entry)
        return list(dict.fromkeys(self._found.values()))

    def _entry(
        self,
        text: str,
        wanted: WantedEnd,
        entries: Mapping[str, SiteEntry],
        depots: Sequence[SiteEntry],
        left_out: Callable[[], list[SiteEntry]],
    ) -> SiteEntry | None:
        named = _named(text, depots) or _named(text, entries.values())
        if not named and _ITS_DEPOT.fullmatch(text.casefold()):
            return None
        if not named and not parse_pair(text):
            named = _named(text, left_out())
        if len({each.values.get("point") or each.values.get("address") for each in named}) > 1:
            self._refuse(wanted, f"This could be {some(each.id for each in named)}. Write the exact id.")
            return None
        return (
            named[0] if named else self._remembered(text, wanted, entries) or self._new(text, wanted, entries)
        )

    def _remembered(self, text: str, wanted: WantedEnd, taken: Collection[str]) -> SiteEntry | None:
        if not self._is_same_kind:
            return None
        depots = _named(text, [entry_of(site, site.id) for site in self._known.depots])
        if not depots and (parse_pair(text) or text not in self._known.earlier):
            return None
        entry = depots[0] if depots else entry_of(self._known.earlier[text], self._known.earlier[text].id)
        message = "This place is not in today's files, so the truck ends where it was on an earlier day."
        if not depots:
            self._findings.warnings.append(replace(wanted.about, message=message))
        else:
            self._findings.assume(replace(wanted.about, message=message))
        return _OwnEntry(
            free_id(entry.id, taken), values=entry.values, is_depot=bool(depots), about=wanted.about
        )

    def _new(self, text: str, wanted: WantedEnd, taken: Collection[str]) -> SiteEntry | None:
        place = typed_place(text, self._geographic, bool(self._choices.place_sources))
        if place is None or (wanted.is_planar if self._geographic else "°" in text):
            self._refuse(wanted, self._how_to_name_a_place())
            return None
        if "point" in place and text in self._known.earlier and not self._is_same_kind:
            kinds = ("x and y", "latitude and longitude")
            message = (
                f"On earlier days this was {kinds[not self._geographic]}. Today's places have "
                f"{kinds[self._geographic]}, and it is read as such. Is that right?"
            )
            self._findings.ask_to_confirm(END_MOVED, replace(wanted.about, message=message))
        self._typed.add(text)
        return _OwnEntry(free_id(text, taken), values=place, about=wanted.about)

    def _how_to_name_a_place(self) -> str:
        form = "latitude and longitude like 52.48, -1.89" if self._geographic else "x and y like 130, 0"
        sentences = [
            "A truck cannot end here: this is no depot, customer or place of this day.",
            f"Write an id, or {form}. Leave it empty for the truck's own depot.",
        ]
        if self._known.has_matrix:
            sentences.append(
                "A place in your matrix also needs its location, for the map and the driver: "
                "give it a row among the customers, with no goods."
            )
        elif self._geographic and not self._choices.place_sources:
            sentences.append("With a map or a file of postcodes, an address or a postcode will do too.")
        return " ".join(sentences)

    def _refuse(self, wanted: WantedEnd, message: str) -> None:
        told = self._findings.errors if wanted.is_needed else self._findings.warnings
        flag = column_flag(wanted.about.column, [IGNORE]) if wanted.about.row else ""
        told.append(replace(wanted.about, message=message, flag=flag))

    def placed(self, depots: Sequence[SiteEntry], stops: Sequence[SiteEntry]) -> PlacedEnds:
        places: dict[str | Site, str | Site] = {}
        to_remember = {}
        for text, entry in self._found.items():
            point = entry.values["point"]
            if text in self._typed:  # exports give a depot's own coordinates as the end
                same = [each for each in depots if self._km(point, each.values["point"]) <= _SAME_PLACE_KM]
                entry = [*same, *(each for each in stops if each.values["point"] == point), entry][0]
            site = replace(Site(**entry.site_values()), window_start=0.0, window_end=math.inf, closed=())
            places[text] = entry.id if entry in depots else site
            if parse_pair(text) or not (text in self._typed or entry in depots):
                to_remember[text] = site
                self._doubt_if_moved(text, site)
        points = {each.id: each.values["point"] for each in (*depots, *stops, *self._found.values())}
        for site in (each for each in self._known.wanted if isinstance(each, Site)):
            is_clashing = points.get(site.id, (site.x, site.y)) != (site.x, site.y)
            places[site] = replace(site, id=free_id(site.id, points)) if is_clashing else site
        return PlacedEnds(places, to_remember)

    def _doubt_if_moved(self, text: str, site: Site) -> None:
        """Where ids only count an export's rows, yesterday's id is another customer's today."""
        before, wanted = self._known.earlier.get(text), self._known.wanted[text]
        if not (before and self._is_same_kind and wanted.is_needed):
            return
        if (km := self._km((before.x, before.y), (site.x, site.y))) > _MOVED_KM:
            message = (
                f"Today this is {site.label}, {km:,.0f} km from where it was on an earlier day. "
                "Does the truck end there?"
            )
            self._findings.ask_to_confirm(END_MOVED, replace(wanted.about, message=message))

    def _km(self, a: Point, b: Point) -> float:
        return kilometres(a, b) if self._geographic else math.dist(a, b)


def _named(text: str, entries: Collection[SiteEntry]) -> list[SiteEntry]:
    """By its id, or else by its name or its address."""
    loose, address = loose_id(text), address_key(text)
    return [entry for entry in entries if entry.id == text][:1] or [
        entry
        for entry in entries
        if loose in (loose_id(entry.id), loose_id(entry.values.get("name", "")))
        or (address and address == address_key(entry.values.get("address", "")))
    ]


def _left_out(tables: Sequence[Cells]) -> Iterator[SiteEntry]:
    for table in (each for each in tables if each.left_out):
        cells = table.without_remarks
        indexes = cells.indexes_of(("customer_id", *COORDINATES, *ADDRESS_PARTS))
        rows = {tuple(left.row.cells[n] for n in indexes): left.row for left in table.left_out.values()}
        for row in rows.values():
            name, point, address = name_in(cells, row), point_in(cells, row), address_in(cells, row)
            if (own := plain_id(cells.text(row, "customer_id"))) and (point or address):
                values = {"name": name, "point": point, "address": address}
                yield SiteEntry(own, table, row, {key: each for key, each in values.items() if each})


def with_ends_in(
    day: Problem, pins: Pins, fleet: Sequence[Vehicle], findings: Findings
) -> tuple[Vehicle, ...]:
    """For trucks that are changed after their day was read. As they were, if `findings` blocks them."""
    if not any(truck.ends_at and isinstance(truck.ends_at, str) for truck in fleet):
        return tuple(fleet)
    choices = Choices(place_sources=day.provenance.place_sources, country=day.provenance.country)
    entries = {site.id: entry_of(site, site.id) for site in day.sites}
    depots = [entries[depot.id] for depot in day.depots]
    finder = EndFinder(EndsContext(wanted_ends(fleet, None)), day.geographic, choices, findings)
    new = [entry for entry in finder.find(entries, depots) if entry.id not in entries]
    if day.geographic:
        apply_pins(new, pins, {}, findings)
    locate(depots, new, day.geographic, choices, findings, lambda _: None)
    return tuple(fleet) if findings.blocked else finder.placed(depots, list(entries.values())).given_to(fleet)
