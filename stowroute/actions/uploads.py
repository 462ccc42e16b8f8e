"""Adding files to a draft, and removing them."""

from __future__ import annotations

import datetime as dt
import secrets
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from stowroute.actions import days, reading
from stowroute.actions.open_draft import OpenDraft, open_draft
from stowroute.reading.choices import Choices, Kind, Upload
from stowroute.reading.findings import Findings
from stowroute.reading.opening import kinds_held, open_files, superseded
from stowroute.reading.setup import HABITS, lasting
from stowroute.store.drafts import LOADING, ORDERS, Draft

_ABOUT_FILES = ("encoding", "decimal", "sheet", "column", "hidden_rows")


def upload(seen: OpenDraft, uploads: Sequence[Upload]) -> OpenDraft:
    """A file takes the place of an earlier one with its name, or with the same kind of table.

    Orders or customers make a new draft. The earlier one stays as it is, for other tabs and for going back.
    Returns the draft that has the files.
    """
    now, names = _latest_for_its_day(seen.now()), {each.name for each in uploads}
    workspace, draft = now.workspace, now.draft.value
    earlier = [each for each in now.uploads if each.name not in names]
    held = _kinds_held(now, earlier, uploads)
    kinds = {kind for name in names for kind in held.get(name, ())}
    number = workspace.documents.next_number()
    files = {each.name: workspace.keep_file(each, number) for each in uploads}
    changed = [
        name for name in draft.files if name in files and files[name].digest != draft.files[name].digest
    ]
    for name in superseded(earlier, uploads, held):
        draft = without_file(draft, name)
    draft = replace(
        draft,
        files={**draft.files, **files},
        edits={source: table for source, table in draft.edits.items() if not _is_about(source, changed)},
        trucks=None if Kind.FLEET in kinds else draft.trucks,
    )
    if earlier and kinds.isdisjoint({Kind.ITEMS, Kind.CUSTOMERS}):
        workspace.documents.change(f"Uploaded {', '.join(files)}", now.draft.to(draft))
        return now.now()
    clock, choices = dt.datetime.now(), draft.choices
    if Kind.ITEMS in kinds or not earlier:
        choices = _for_new_orders(choices, now)
    is_corrected = draft.created.startswith(f"{clock:%Y-%m-%d}") and not names.isdisjoint(
        now.draft.value.files
    )
    draft = replace(
        draft,
        created=clock.isoformat(timespec="minutes"),
        begun=draft.begun if is_corrected else number,
        choices=replace(choices, date=None),
        has_history=True,
    )
    name = f"{LOADING if now.is_loading else ORDERS}{secrets.token_hex(6)}.own"
    workspace.documents.create(
        name, draft if now.is_loading else _without_what_the_firm_knows(draft, now, held)
    )
    workspace.delete_old_drafts()
    return open_draft(workspace, name)


def _latest_for_its_day(seen: OpenDraft) -> OpenDraft:
    """A tab that is behind must not bring its day's earlier orders back."""
    if seen.is_loading or seen.is_latest or (problem := reading.read(seen).problem) is None:
        return seen
    later = days.later_upload(seen, problem)
    return (
        open_draft(seen.workspace, later, seen.workspace.draft(later).value.choices.date) if later else seen
    )


def upload_as(seen: OpenDraft, file: Upload, kind: Kind) -> None:
    """Its first table, whatever that looks like."""
    workspace, draft = seen.workspace, seen.draft.value
    opened, _ = open_files([file], draft.choices, seen.setup, Findings())
    choices = draft.choices
    for grid in (grid for _, grids in opened for grid in grids[:1]):
        choices = choices.answered("sheet", grid.source, kind.value)
    files = {**draft.files, file.name: workspace.keep_file(file, workspace.documents.next_number())}
    workspace.documents.change(
        f"Added {file.name}", seen.draft.to(replace(draft, files=files, choices=choices))
    )


def remove_file(seen: OpenDraft, name: str) -> None:
    """The answers go with the last file. The trucks and the currency were not about it."""
    draft = without_file(seen.draft.value, name)
    if not draft.files:
        draft = replace(draft, choices=Choices(currency=draft.choices.currency))
    seen.workspace.documents.change(f"Removed {name}", seen.draft.to(draft))


def _kinds_held(seen: OpenDraft, earlier: Sequence[Upload], new: Sequence[Upload]) -> Mapping[str, set[Kind]]:
    if not earlier:  # opening a large export takes seconds, and nothing hangs on the answer
        return kinds_held(new, seen.choices, seen.setup) if seen.draft.value.trucks else {}
    held = kinds_held([*earlier, *new], seen.choices, seen.setup)
    if seen.is_loading and any(held.get(each.name) == {Kind.PRODUCTS} for each in new):
        # Beside boxes that have their sizes, a list without quantities is the next list of boxes.
        loaded = reading.read(seen).problem
        if loaded and loaded.is_measured and not any(Kind.PRODUCTS in held.get(e.name, ()) for e in earlier):
            held |= {each.name: {Kind.ITEMS} for each in new if held.get(each.name) == {Kind.PRODUCTS}}
    return held


def _without_what_the_firm_knows(draft: Draft, earlier: OpenDraft, held: Mapping[str, set[Kind]]) -> Draft:
    """Handed on to the next day, it would overrule the new files, and all later changes to the firm."""
    firm, habits, choices = earlier.firm.value, earlier.setup.habits, draft.choices
    since = {Kind.FLEET: firm.fleet_since, Kind.PRODUCTS: firm.products_since}
    since[Kind.TRAFFIC] = firm.traffic_since + 1  # the one that was remembered may have been adjusted since
    for name, file in draft.files.items():
        is_outdated = any(held.get(name) == {kind} and file.number < number for kind, number in since.items())
        if is_outdated and file.digest != firm.usual_fleet:
            draft = without_file(draft, name)
    known: dict[str, Any] = {name: None for name in HABITS if getattr(choices, name) == getattr(habits, name)}
    for name in ("word", "noted"):
        known[name] = {k: v for k, v in getattr(choices, name).items() if getattr(habits, name).get(k) != v}
    is_latest = earlier.is_latest
    if firm.settings.depots and (
        choices.depot == firm.depot_answer or not (is_latest and earlier.draft.value.has_history)
    ):
        known["depot"] = None
    trucks = (
        draft.trucks if is_latest and not firm.fleet_since else None
    )  # only earlier releases' drafts have any
    return replace(draft, choices=replace(draft.choices, **known), trucks=trucks)


def _for_new_orders(choices: Choices, seen: OpenDraft) -> Choices:
    if seen.is_loading:  # the next list may be anybody's
        choices = replace(choices, noted={}, size_unit=None, weight_unit=None)
    return replace(
        choices,
        off_road=(),
        skip_bad_rows=False,
        estimate=False,
        estimate_only=(),
        noted=lasting(choices.noted),
    )


def without_file(draft: Draft, name: str) -> Draft:
    """What was said about the file goes with it, lest it be applied to tomorrow's."""
    answers: dict[str, Any] = {
        option: {
            key: value for key, value in getattr(draft.choices, option).items() if not _is_about(key, [name])
        }
        for option in _ABOUT_FILES
    }
    return replace(
        draft,
        files={other: file for other, file in draft.files.items() if other != name},
        choices=replace(draft.choices, **answers),
        edits={source: table for source, table in draft.edits.items() if not _is_about(source, [name])},
    )


def _is_about(key: str, files: Collection[str]) -> bool:
    return any(key == file or key.startswith((f"{file} [", f"{file}:")) for file in files)
