"""Answering the reader's questions, and editing the tables of a draft's files."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from stowroute.actions.open_draft import OpenDraft
from stowroute.common import planfile
from stowroute.reading.tables.columns import column_key
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.table import Table
from stowroute.store.drafts import EditedTable
from stowroute.store.merging import ConflictError, merged

Answer = tuple[str, str, object]  # a field of `Choices`; which file or column, if it has several; the value

# These are about the firm and not about a file, so they go to the firm at once.
SETTINGS = {
    "detour": "Detour factor",
    "speed": "Average speed",
    "stop_minutes": "Minutes per stop",
    "box_minutes": "Minutes per box",
    "currency": "Currency",
    "pallet": "Size of a pallet",
    "driver_columns": "Columns that drivers see",
    "country": "Country",
}
_OTHER_WORDS = {
    "depot": "Depot changed",
    "skip_bad_rows": "Orders with errors left out, or shown again",
    "estimate": "Sizes estimated",
    "use_road_server": "Roads switched",
}


def answer(seen: OpenDraft, *answers: Answer) -> None:
    choices, habits = seen.draft.value.choices, seen.firm.value.settings.habits
    for option, key, value in answers:
        if option in SETTINGS and seen.is_firms:
            habits, value = habits.answered(option, key, value), None
        if option == "estimate":
            choices = replace(choices, estimate_only=())
        choices = choices.answered(option, key, value)
    seen.change(
        "; ".join(dict.fromkeys(_in_words(option, key) for option, key, _ in answers)),
        seen.draft.to(replace(seen.draft.value, choices=choices)),
        seen.firm.to(seen.firm.value.with_settings(habits=habits)),
    )


def _in_words(option: str, key: str) -> str:
    if option in SETTINGS:
        return f"{SETTINGS[option]} changed"
    subject = key.rpartition(":")[2] if key and option != "noted" else "the files"
    return _OTHER_WORDS.get(option, f"An answer about {subject}")


def choose_date(seen: OpenDraft, date: str | None) -> OpenDraft:
    """Each tab keeps its own date. The draft notes the last, for a tab that is opened later."""
    now = seen.now()
    choices = replace(now.draft.value.choices, date=date)
    now.workspace.documents.change("", now.draft.to(replace(now.draft.value, choices=choices)))
    return replace(now, date=date).now()


def estimate(seen: OpenDraft, articles: Iterable[str]) -> None:
    """Only these, or one that is mistyped later would be guessed at with no question."""
    wanted = (*seen.choices.estimate_only, *articles)
    _change_choices(seen, _OTHER_WORDS["estimate"], estimate=True, estimate_only=wanted)


def assign_column(seen: OpenDraft, table: Table, header: str, field: str) -> None:
    """The column that had this field gives it up."""
    holder = table.columns.get(field)
    released = column_key(table.grid, holder.header) if holder else None
    others = {key: meaning for key, meaning in seen.choices.column.items() if key != released}
    _change_choices(
        seen, f"An answer about {header}", column=others | {column_key(table.grid, header): field}
    )


def _change_choices(seen: OpenDraft, words: str, **changes: Any) -> None:
    draft = seen.draft.value
    seen.change(words, seen.draft.to(replace(draft, choices=replace(draft.choices, **changes))))


def edit_table(seen: OpenDraft, shown: Grid, wanted: Grid) -> None:
    """The rows in which `shown` and `wanted` differ are changed in the table as it stands now."""
    draft, source = seen.now().draft, shown.source
    is_undone = source in seen.draft.value.edits and source not in draft.value.edits
    if is_undone or not draft.value.files.items() >= seen.draft.value.files.items():
        raise ConflictError
    tables = (
        EditedTable.of(shown),
        EditedTable.of(wanted),
        draft.value.edits.get(source) or EditedTable.of(shown),
    )
    before, after, now = map(planfile.encode, tables)
    edits = {**draft.value.edits, source: planfile.decode(EditedTable, merged(before, after, now))}
    seen.change(f"{shown.name} edited", draft.to(replace(draft.value, edits=edits)))
