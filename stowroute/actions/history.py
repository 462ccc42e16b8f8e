"""Taking changes back."""

from __future__ import annotations

from dataclasses import replace

from stowroute.actions.open_draft import OpenDraft
from stowroute.reading import demos
from stowroute.reading.choices import Choices
from stowroute.reading.setup import Setup
from stowroute.store import Workspace
from stowroute.store.documents import Change
from stowroute.store.firm import setup_of
from stowroute.store.merging import ConflictError

_UNDONE = "Undone: "
_MOST_LISTED = 8


def recent_changes(workspace: Workspace) -> list[Change]:
    return workspace.documents.history(most=_MOST_LISTED)


def undo_change(workspace: Workspace, change: Change) -> None:
    """Refused if one of its fields has changed again since."""
    words = change.words.removeprefix(_UNDONE) if change.words.startswith(_UNDONE) else _UNDONE + change.words
    try:
        workspace.documents.undo(words, [change], map(workspace.document, change.documents))
    except ConflictError as error:
        raise ConflictError(
            "Not undone: that has been changed again since. Undo the later change first."
        ) from error


def changes_to_day(seen: OpenDraft) -> list[Change]:
    """Since its files were uploaded. Those to the firm count until the day is planned."""
    return seen.workspace.documents.history(seen.history_group)


def setup_before_changes(seen: OpenDraft) -> Setup:
    """But for the products, which are as they stand now."""
    return setup_of(seen.workspace.documents.without(changes_to_day(seen), seen.firm), seen.products.value)


def undo_changes_to_day(seen: OpenDraft, changes: list[Change]) -> None:
    """`changes` are those that were shown. A field that was changed again from elsewhere stays as it is."""
    workspace, words = seen.workspace, f"{_UNDONE}all changes to a day"
    documents = [workspace.document(name) for name in {name for each in changes for name in each.documents}]
    is_whole = workspace.documents.undo(words, changes, documents, strictly=False)
    if not (draft := seen.now().draft).value.has_history:
        first = demos.DEMOS[draft.value.demo].choices if seen.is_demo else Choices()
        blank = replace(draft.value, choices=first, edits={}, trucks=None, has_history=True)
        workspace.documents.change(words, draft.to(blank))
    if not is_whole:
        raise ConflictError("Undone, except for what has been changed again since. That stays as it is.")
