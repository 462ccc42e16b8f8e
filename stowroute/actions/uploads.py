"""Adding files to a draft, and removing them."""

from __future__ import annotations

import datetime as dt
import secrets
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from stowroute.actions import reading
from stowroute.actions.open_draft import OpenDraft, open_draft
from stowroute.reading.choices import Choices, Kind, Upload
from stowroute.reading.findings import Findings
from stowroute.reading.opening import kinds_held, open_files, superseded
from stowroute.reading.setup import HABITS, lasting
from stowroute.store.drafts import LOADING, ORDERS, Draft

_ABOUT_FILES = ("encoding", "decimal", "sheet", "column", "hidden_rows")


def upload(seen: OpenDraft, uploads: Sequence[Upload]) -> OpenDraft:
    """A file takes the place of an earlier one with its name, or with the same kind of table.

    That, like any new orders, makes a new draft, which is returned. The earlier one stays as it is, for
    other tabs and for going back.
    """
    now, names = seen.now(), {each.name for each in uploads}
    workspace, draft = now.workspace, now.draft.value
    earlier = [each for each in now.uploads if each.name not in names]
    held = _kinds_held(now, earlier, uploads)
    outdated = superseded(earlier, uploads, held)
    kinds = {kind for name in names for kind in held.get(name, ())}
    number = workspace.documents.next_number()
    files = {each.name: workspace.keep_file(each, number) for each in uploads}
    if earlier and not outdated and names.isdisjoint(draft.files) and Kind.ITEMS not in kinds:
        trucks = None if Kind.FLEET in kinds else draft.trucks
        added = replace(draft, files={**draft.files, **files}, trucks=trucks)
        workspace.documents.change(f"Added {', '.join(files)}", now.draft.to(added))
        return now.now()
    for name in outdated:
        draft = without_file(draft, name)
    choices = _without_what_the_firm_knows(draft.choices, now)
    if Kind.ITEMS in kinds or not earlier:
        choices = _for_new_orders(choices, now)
    # Trucks that a draft of an earlier release holds are outdated, unless nothing has come after them.
    keeps_trucks = now.is_loading or (now.is_latest and not now.firm.value.fleet_since)
    draft = replace(
        draft,
        created=dt.date.today().isoformat(),
        files={**draft.files, **files},
        choices=replace(choices, date=None),
        edits={source: table for source, table in draft.edits.items() if not _is_about(source, names)},
        trucks=draft.trucks if keeps_trucks and Kind.FLEET not in kinds else None,
        has_history=True,
    )
    name = f"{LOADING if now.is_loading else ORDERS}{secrets.token_hex(6)}.own"
    workspace.documents.create(name, draft)
    workspace.delete_old_drafts()
    return open_draft(workspace, name)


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


def _without_what_the_firm_knows(choices: Choices, seen: OpenDraft) -> Choices:
    """Held here, it would overrule the new files, and later changes to the firm."""
    if seen.is_loading:
        return choices
    habits = seen.setup.habits
    known: dict[str, Any] = {name: None for name in HABITS if getattr(choices, name) == getattr(habits, name)}
    for name in ("word", "noted"):
        known[name] = {k: v for k, v in getattr(choices, name).items() if getattr(habits, name).get(k) != v}
    return replace(choices, **known, depot=None if seen.setup.depots else choices.depot)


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
