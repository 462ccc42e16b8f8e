"""Mistakes in what the user gave us, and where they are."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

_LONGEST_VALUE = 60


@dataclass(frozen=True)
class Finding:
    """One thing that the reader has to say, and the cell that it is about."""

    message: str  # what is the matter, and the remedy
    source: str = ""  # the file, and the sheet if there are several
    row: int | None = None  # as a spreadsheet numbers it
    column: str = ""
    value: str | None = None
    flag: str = ""  # the command-line option that changes it

    @property
    def file(self) -> str:
        return self.source.partition(" [")[0]

    @property
    def remedy(self) -> str:
        """The message less its first sentence, if it has more."""
        return self.message.partition(". ")[2] or self.message

    @property
    def place(self) -> str:
        parts = (
            self.source,
            self.row and f"row {self.row}",
            self.column and f"column {quoted(self.column)}",
            self.value is not None and (f"value {quoted(self.value)}" if self.value else "empty"),
        )
        return ", ".join(part for part in parts if part)

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(Exception):
    """A mistake in the input. Its message is plain text, and `findings` has an entry for each mistake."""

    def __init__(self, message: str, findings: Iterable[Finding] = ()) -> None:
        super().__init__(message)
        self.findings = tuple(findings) or (Finding(message),)


class InputWarning(UserWarning):
    """The input could be read, but `finding` is worth a look."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding


def quoted(text: str) -> str:
    return f'"{text[:_LONGEST_VALUE]}…"' if len(text) > _LONGEST_VALUE else f'"{text}"'
