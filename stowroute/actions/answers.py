"""Answering the reader's questions, and editing the tables of a draft's files."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from stowroute.actions.open_draft import OpenDraft
from stowroute.reading.tables.columns import column_key
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.table import Table
from stowroute.store.documents import Edit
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
    "load_unit": "Usual load unit",
    "done_by": "What the end of a window means",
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
    """The cells in which `shown` and `wanted` differ are changed in the table as it stands now."""
    now, source, table = seen.now(), shown.source, EditedTable.of(shown)
    files = now.draft.value.files
    is_replaced = any(
        name not in files or files[name].digest != file.digest
        for name, file in seen.draft.value.files.items()
        if source.startswith(name)
    )
    if is_replaced or (source in seen.edits and source not in now.draft.value.edits):
        raise ConflictError
    if source not in seen.edits and source not in now.edits:
        # Outside the history, so that the first edit can be undone by itself.
        now.workspace.documents.change("", _with_table(now, source, replace(table, unedited=table.digest)))
        now = now.now()
    current = now.draft.value.edits[source]
    fields = merged(_by_cell(table), _by_cell(EditedTable.of(wanted)), _by_cell(current))
    rows = {number: json.dumps(list(cells.values())) for number, cells in fields["rows"].items()}
    edited = replace(current, layout=fields["layout"], rows=rows)
    seen.change(f"{shown.name} edited", _with_table(now, source, edited))


def _by_cell(table: EditedTable) -> dict[str, Any]:
    rows = {number: dict(enumerate(json.loads(cells))) for number, cells in table.rows.items()}
    return {"layout": table.layout, "rows": rows}


def _with_table(seen: OpenDraft, source: str, table: EditedTable) -> Edit:
    draft = seen.draft.value
    return seen.draft.to(replace(draft, edits={**draft.edits, source: table}))
