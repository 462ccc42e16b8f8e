"""What the firm learns from a day that goes on to be planned.

Only the latest upload may replace what the firm knows. An earlier one fills gaps, so that neither a second
tab nor an old bookmark can bring back what has been changed since.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from solver import Problem, Site
from solver.for_app import USUAL_UNITS
from stowroute.actions import trucks
from stowroute.actions.open_draft import OpenDraft
from stowroute.actions.products import listed_in
from stowroute.actions.uploads import without_file
from stowroute.reading.choices import Kind
from stowroute.reading.contents.customers.usual_needs import needs_added
from stowroute.reading.contents.goods.catalogue import better_known
from stowroute.reading.day import Reading
from stowroute.reading.findings import Findings
from stowroute.reading.notation.load_units import overlaid
from stowroute.reading.opening import open_files
from stowroute.reading.setup import HABITS, Setup
from stowroute.store.drafts import Draft, File
from stowroute.store.firm import Firm, Products
from stowroute.store.workspace import FIRM, PRODUCTS


def remember(seen: OpenDraft, reading: Reading) -> None:
    problem, documents = reading.problem, seen.workspace.documents
    if seen.is_demo or problem is None or problem.unitless:
        return
    if seen.is_loading:  # a packing list may be anybody's, and says nothing of the firm
        layouts = Setup(layouts=seen.draft.value.layouts).learning(reading.choices, reading.files).layouts
        documents.change("", seen.draft.to(replace(seen.draft.value, layouts=layouts)))
        return
    firm = replace(seen.firm.value, settings=_settings(seen, reading, problem))
    if firm.settings.depots == _depots(reading, problem) and seen.choices.depot:
        firm = replace(firm, depot_answer=seen.choices.depot)
    firm, draft = _with_trucks(firm, seen, reading)
    firm, draft, products = _with_products(firm, draft, seen, reading)
    firm, draft = _with_load_units(firm, draft, seen, reading, problem)
    firm, draft = _with_traffic(firm, draft, seen, reading)
    documents.change(
        f"Set-up remembered from {problem.name or 'the day'}",
        seen.firm.to(firm),
        seen.draft.to(draft),
        seen.products.to(products),
        group=group_of_remembering(seen),
    )
    # From now on they are the firm's, and no longer this day's to take back.
    history = documents.history(seen.history_group)
    documents.ungroup(change for change in history if not {FIRM, PRODUCTS}.isdisjoint(change.documents))


def group_of_remembering(seen: OpenDraft) -> str:
    """Its changes leave the orders of this draft as they were."""
    return f"remembered from {seen.name}"


def _settings(seen: OpenDraft, reading: Reading, problem: Problem) -> Setup:
    old = seen.firm.value.settings
    new = replace(
        old.learning(reading.choices, reading.files),
        depots=_depots(reading, problem),
        geographic=problem.geographic,
    )
    new = replace(new, needs={**old.needs, **_entered_needs(seen, reading, problem)})
    ends = reading.orders.ends.to_remember if reading.orders else {}
    new = replace(new, ends={**(old.ends if old.geographic == new.geographic else {}), **ends})
    if seen.is_latest:
        return new
    habits: dict[str, Any] = {
        name: getattr(new.habits, name) for name in HABITS if getattr(old.habits, name) is None
    }
    habits |= {name: {**getattr(new.habits, name), **getattr(old.habits, name)} for name in ("word", "noted")}
    unknown = [
        layout for layout in new.layouts if not any(layout.is_like(each.headers) for each in old.layouts)
    ]
    return replace(
        old if old.depots else new,
        habits=replace(old.habits, **habits),
        layouts=(*old.layouts, *unknown),
        needs=new.needs,
    )


def _depots(reading: Reading, problem: Problem) -> tuple[Site, ...]:
    """Without the areas that were drawn around them, which may yet be moved."""
    written = (reading.orders.depot, *reading.orders.other_depots) if reading.orders else problem.depots
    return tuple(replace(depot, area=own.area) for depot, own in zip(problem.depots, written, strict=True))


def _entered_needs(seen: OpenDraft, reading: Reading, problem: Problem) -> dict[str, tuple[str, ...]]:
    if not seen.edits:
        return {}
    files, _ = open_files(seen.uploads, reading.choices, seen.setup, Findings())
    return needs_added(reading.tables, [grid for _, grids in files for grid in grids], problem.customers)


def _with_trucks(firm: Firm, seen: OpenDraft, reading: Reading) -> tuple[Firm, Draft]:
    draft, source = seen.draft.value, trucks.source_of(seen, reading)
    shown = replace(trucks.shown_trucks(seen, source), written=source.given if source.file else ())
    key = source.file or firm.usual_fleet
    if draft.trucks and seen.is_latest and not firm.fleet_since:
        number = seen.workspace.documents.next_number()
        firm = replace(firm, fleets={**firm.fleets, key: shown}, usual_fleet=key, fleet_since=number)
        return firm, replace(draft, trucks=None)
    if source.file and not draft.trucks and _is_new(number := _number_of(draft, key), firm.fleet_since, seen):
        firm = replace(firm, fleets={key: shown, **firm.fleets}, usual_fleet=key, fleet_since=number)
    return firm, draft


def _with_load_units(
    firm: Firm, draft: Draft, seen: OpenDraft, reading: Reading, problem: Problem
) -> tuple[Firm, Draft]:
    """A file that holds only their table gives way to the kept ones, which can then be edited."""
    if (file := trucks.file_with(seen, reading, Kind.UNITS)) is None:
        return firm, draft
    read, kept = [unit for unit in problem.load_units if unit not in USUAL_UNITS], firm.settings.load_units
    if not seen.is_latest:
        return firm.with_settings(load_units=overlaid(kept, read, kept)), draft
    return firm.with_settings(load_units=tuple(read)), _without_if_alone(draft, reading, file)


def _with_traffic(firm: Firm, draft: Draft, seen: OpenDraft, reading: Reading) -> tuple[Firm, Draft]:
    """A file that holds only the table gives way to the kept one, which can then be adjusted in the chart."""
    if (file := _new_traffic_file(seen, reading)) is None:
        return firm, draft
    firm = firm.with_settings(traffic=firm.settings.traffic.with_table(reading.traffic or ()))
    return replace(firm, traffic_since=_number_of(seen.draft.value, file)), _without_if_alone(
        draft, reading, file
    )


def would_replace_traffic(seen: OpenDraft, reading: Reading) -> bool:
    """Whether planning this day costs the firm some of its periods."""
    if not seen.is_firms or _new_traffic_file(seen, reading) is None:
        return False
    usual = seen.setup.traffic
    return not set(usual.periods) <= set(usual.with_table(reading.traffic or ()).periods)


def _new_traffic_file(seen: OpenDraft, reading: Reading) -> str | None:
    file = trucks.file_with(seen, reading, Kind.TRAFFIC) if reading.traffic else None
    is_new = file and _is_new(_number_of(seen.draft.value, file), seen.firm.value.traffic_since, seen)
    return file if is_new else None


def _without_if_alone(draft: Draft, reading: Reading, digest: str) -> Draft:
    """Without that file, if it has only one table."""
    for upload, grids in reading.files:
        if draft.files.get(upload.name) == File(digest, _number_of(draft, digest)) and len(grids) == 1:
            return without_file(draft, upload.name)
    return draft


def _with_products(
    firm: Firm, draft: Draft, seen: OpenDraft, reading: Reading
) -> tuple[Firm, Draft, Products]:
    """A file that holds only the list, and no fault, gives way to the kept one, which can then be edited."""
    kept, findings = seen.products.value, Findings()
    listed, file = listed_in(reading, findings), trucks.file_with(seen, reading, Kind.PRODUCTS)
    if listed is None or file is None:
        return firm, draft, kept
    sound = listed.sound_ones()
    if not _is_new(number := _number_of(draft, file), firm.products_since, seen):
        return firm, draft, replace(kept, products={**sound, **kept.products})
    holding = seen.setup.corrections_to(sound)
    products = better_known(kept.products, sound) | holding
    corrected = {name: each for name, each in kept.corrected.items() if name in holding or name not in sound}
    if not findings.blocked:
        draft = _without_if_alone(draft, reading, file)
    return replace(firm, products_since=number), draft, Products(products, corrected)


def _is_new(number: int, since: int, seen: OpenDraft) -> bool:
    return number > since or (number == since and seen.is_latest)


def _number_of(draft: Draft, digest: str) -> int:
    return max(file.number for file in draft.files.values() if file.digest == digest)
