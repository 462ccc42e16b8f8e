"""Each day of a file that holds several, as a problem of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from stowroute.common.errors import InputError
from stowroute.reading.choices import EVERY_DAY, Choices
from stowroute.reading.contents.orders import NOTHING_LEFT
from stowroute.reading.contents.selection.days import EACH_ORDER_ONCE
from stowroute.reading.contents.selection.statuses import DONE_COUNTS
from stowroute.reading.day import Reading

MOST_DAYS = 100


def dates_asked(reading: Reading) -> list[str]:
    """Those of the files, among which the reader asks to choose."""
    for question in reading.findings.questions:
        if question.option == "date" and question.answers[-1].value == EVERY_DAY:
            return [answer.value for answer in question.answers[:-1]]
    return []


def every_day(
    read: Callable[[Choices], Reading], choices: Choices, on_empty: Callable[[str], None]
) -> Iterator[tuple[str, Reading]]:
    """By date; empty if the files ask for none. What was delivered counts, as the days may be past.

    `on_empty` gets each date whose orders are all left out.
    """
    choices = replace(choices, date=None, noted={**choices.noted, DONE_COUNTS: "yes", EACH_ORDER_ONCE: "yes"})
    first = read(choices)
    if not (dates := dates_asked(first)):
        yield "", first
    if len(dates) > MOST_DAYS:
        raise InputError(
            f"The files hold {len(dates):,} days, and the limit is {MOST_DAYS}. Take a shorter span."
        )
    for date in dates:
        reading = read(replace(choices, date=date))
        is_gone = bool(dates_asked(reading))  # all its rows were faulty, so the reader offers the other days
        if is_gone or any(error.message.startswith(NOTHING_LEFT) for error in reading.findings.errors):
            on_empty(date)
        else:
            yield date, reading
