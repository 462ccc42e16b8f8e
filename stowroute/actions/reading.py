"""From a draft to the day that is planned, with the firm's trucks and that day's exceptions."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from stowroute.actions import days, trucks
from stowroute.actions.open_draft import OpenDraft
from stowroute.common.errors import InputError
from stowroute.reading.choices import Choices
from stowroute.reading.contents.customers.addresses import Report
from stowroute.reading.day import Reading, read_day
from stowroute.store.firm import Fleet


class Reader:
    """Keeps the last reading of a draft, which is the same object until one of its inputs changes."""

    def __init__(self) -> None:
        self._files: tuple[object, Reading] | None = None
        self._day: tuple[days.Exceptions, Reading] | None = None

    def has_read(self, seen: OpenDraft) -> bool:
        return self._files is not None and self._files[0] == _inputs(seen)

    def read(self, seen: OpenDraft, report: Report = lambda _: None) -> Reading:
        if self._files is None or not self.has_read(seen):
            reading = _read_files(seen, seen.choices, report)
            self._files, self._day = (_inputs(seen), reading), None
            if seen.is_firms and reading.problem:
                with suppress(InputError):  # a full disk must not hide the day
                    days.file_draft(seen, reading.problem)
        reading = self._files[1]
        exceptions = days.exceptions_of(seen, reading.problem)
        if self._day is None or self._day[0] != exceptions:
            self._day = exceptions, _with_exceptions(reading, exceptions)
        return self._day[1]

    def forget(self) -> None:
        """So that a server that did not answer is asked again."""
        self._files = None


def read(seen: OpenDraft, choices: Choices | None = None) -> Reading:
    """Afresh, and with other `choices` if they are given."""
    reading = _read_files(seen, choices or seen.choices, lambda _: None)
    return _with_exceptions(reading, days.exceptions_of(seen, reading.problem))


def _inputs(seen: OpenDraft) -> object:
    firm = None if seen.is_demo else (seen.firm.revision, seen.products.revision)
    return seen.name, seen.draft.revision, seen.date, firm


def _read_files(seen: OpenDraft, choices: Choices, report: Report) -> Reading:
    def read_with(fleet: Fleet | None) -> Reading:
        return read_day(
            seen.uploads,
            choices,
            name=seen.title,
            fleet=fleet,
            edits=seen.edits,
            report=report,
            purpose=seen.purpose,
            setup=seen.setup,
            strict=True,
        )

    # Which trucks hold is known for certain only once the files are read.
    expected = trucks.edited_fleet(seen, trucks.expected_source(seen))
    reading = read_with(expected)
    actual = trucks.edited_fleet(seen, trucks.source_of(seen, reading))
    return reading if actual == expected else read_with(actual)


def _with_exceptions(reading: Reading, exceptions: days.Exceptions) -> Reading:
    if reading.problem is None or exceptions == days.Exceptions():
        return reading
    choices = replace(reading.choices, off_road=(*reading.choices.off_road, *exceptions.off_road))
    return replace(reading, problem=exceptions.applied_to(reading.problem), choices=choices)
