"""Editing trucks. The firm's have one home, which every day and every tab reads."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

from solver import Vehicle
from stowroute.actions.open_draft import OpenDraft
from stowroute.common import planfile
from stowroute.reading.choices import Kind
from stowroute.reading.contents.trucks.fleet import USUAL_TRUCK
from stowroute.reading.day import Reading
from stowroute.store import Workspace
from stowroute.store.documents import Edit, Stored
from stowroute.store.firm import Firm, Fleet, Trucks
from stowroute.store.merging import ConflictError, merged


@dataclass(frozen=True)
class TruckSource:
    """The trucks that a draft has before any edit."""

    given: Fleet  # empty if their table has errors
    file: str | None = None  # the digest of the upload that lists them


def source_of(seen: OpenDraft, reading: Reading) -> TruckSource:
    return TruckSource(reading.fleet, file_with(seen, reading, Kind.FLEET))


def expected_source(seen: OpenDraft) -> TruckSource:
    fleets = seen.firm.value.fleets
    file = next((each.digest for each in seen.draft.value.files.values() if each.digest in fleets), None)
    return TruckSource(fleets[file].written, file) if file else TruckSource(seen.setup.fleet)


def file_with(seen: OpenDraft, reading: Reading, kind: Kind) -> str | None:
    """The digest of the upload that has the table of this kind."""
    sources, files = {table.source for table in reading.tables if table.kind is kind}, seen.draft.value.files
    names = (upload.name for upload, grids in reading.files if any(grid.source in sources for grid in grids))
    return next((files[name].digest for name in names if name in files), None)


def shown_trucks(seen: OpenDraft, source: TruckSource) -> Trucks:
    return _kept(seen, source) or Trucks(source.given or (USUAL_TRUCK,))


def edited_fleet(seen: OpenDraft, source: TruckSource) -> Fleet | None:
    """None if the reader finds the same trucks by itself; empty while their table has errors."""
    kept = _kept(seen, source)
    if kept is None:
        return None
    is_given = kept.fleet == (source.given if source.file or not seen.is_firms else seen.setup.fleet)
    return None if is_given and not kept.typed else kept.usable


def _kept(seen: OpenDraft, source: TruckSource) -> Trucks | None:
    if source.file and not source.given:
        return None
    if not _is_at_the_firm(seen):
        return seen.draft.value.trucks
    if source.file is None:
        return seen.firm.value.fleets.get(seen.firm.value.usual_fleet)
    kept = seen.firm.value.fleets.get(source.file)
    if kept is None or kept.written == source.given:
        return kept
    # The file lists other trucks for this date, or is read in another way now.
    listed = _names(source.given) | (_names(kept.fleet) - _names(kept.written))
    written, edited = (tuple(t for t in fleet if t.name in listed) for fleet in (kept.written, kept.fleet))
    try:
        return replace(
            kept, fleet=merged_fleet(written, edited, source.given, "wanted"), written=source.given
        )
    except ConflictError:
        return None


def _is_at_the_firm(seen: OpenDraft) -> bool:
    """Drafts of earlier releases held trucks of their own, and keep them until they are planned."""
    return seen.is_firms and seen.draft.value.trucks is None


def edit_trucks(seen: OpenDraft, source: TruckSource, shown: Trucks, wanted: Trucks, words: str = "") -> None:
    """What differs between `shown` and `wanted` is changed in the trucks as they stand now."""
    now = seen.now()
    trucks = merged_trucks(shown, wanted, shown_trucks(now, source))
    if _is_at_the_firm(now):
        key = source.file or now.firm.value.usual_fleet
        firm = _ready_for_an_edit(now, source, key)
        trucks = _as_kept(trucks, source, firm.value.fleets.get(key, Trucks()))
        edit = firm.to(replace(firm.value, fleets={**firm.value.fleets, key: trucks}))
    else:
        edit = now.draft.to(
            replace(now.draft.value, trucks=None if trucks == Trucks(source.given) else trucks)
        )
    words = words or f"Trucks changed: {', '.join(_changed(shown.fleet, wanted.fleet))}".removesuffix(": ")
    seen.change(words, edit, *_renamed_in_days(now.workspace, shown.fleet, wanted.fleet))


def _ready_for_an_edit(now: OpenDraft, source: TruckSource, key: str) -> Stored[Firm]:
    """This stays out of the history, so that each edit can be undone whatever came after it."""
    firm, documents = now.firm.value, now.workspace.documents
    if source.file:
        firm = replace(firm, fleets={key: Trucks(source.given, written=source.given), **firm.fleets})
    if key == firm.usual_fleet:
        firm = replace(firm, fleet_since=documents.next_number())
    documents.change("", now.firm.to(firm))
    ready = now.workspace.firm()
    if ready.value.fleets != firm.fleets:
        raise ConflictError
    return ready


def _as_kept(trucks: Trucks, source: TruckSource, before: Trucks) -> Trucks:
    """Edits to trucks that a file lists only for other dates stay."""
    if source.file is None:
        return replace(trucks, written=before.written)
    absent = _names(before.written) - _names(source.given) - _names(trucks.fleet)
    fleet, written = (tuple(t for t in each if t.name in absent) for each in (before.fleet, before.written))
    return replace(trucks, fleet=trucks.fleet + fleet, written=source.given + written)


def _names(fleet: Fleet) -> set[str]:
    return {truck.name for truck in fleet}


def merged_trucks(shown: Trucks, wanted: Trucks, now: Trucks) -> Trucks:
    if now.typed not in (shown.typed, wanted.typed) or (wanted.typed and now.fleet != shown.fleet):
        raise ConflictError  # rows with errors cannot be told apart
    return Trucks(merged_fleet(shown.fleet, wanted.fleet, now.fleet), wanted.typed)


def merged_fleet(shown: Fleet, wanted: Fleet, now: Fleet, winner: Literal["wanted"] | None = None) -> Fleet:
    """Truck by truck, and field by field."""
    before, after, current = map(planfile.encode, (shown, wanted, now))
    trucks = merged(before, after, current, winner)
    try:
        return tuple(planfile.decode(Vehicle, truck) for truck in trucks)
    except ValueError as error:
        raise ConflictError from error


def _changed(before: Fleet, after: Fleet) -> list[str]:
    return list(dict.fromkeys(t.name for t in (*after, *before) if t not in before or t not in after))


def _renamed_in_days(workspace: Workspace, before: Fleet, after: Fleet) -> list[Edit]:
    """A truck stays off the road under its new name. The old one stays too, for files that still have it."""
    old, new = ([truck.name for truck in fleet] for fleet in (before, after))
    renamed = {a: b for a, b in zip(old, new, strict=False) if a not in new and b not in old}
    edits = []
    for day in workspace.days() if renamed else ():
        more = {renamed[name]: since for name, since in day.value.off_road.items() if name in renamed}
        edits.append(day.to(replace(day.value, off_road={**day.value.off_road, **more})))
    return edits
