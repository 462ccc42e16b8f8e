"""How a truck works: its trips, its driver's time, its equipment and its depot."""

from __future__ import annotations

from typing import Any

from stowroute.reading.contents.equipment import implied_by
from stowroute.reading.files.sheets import Row
from stowroute.reading.notation.clocks import DAY, format_clock
from stowroute.reading.notation.words import NO_LIMIT, listed
from stowroute.reading.values.cells import Cells, plain_id

_MOST_TRIPS = 99  # stands for no limit
_MOST_HOURS = 48


def read_duties(cells: Cells, row: Row, shift: tuple[float, float]) -> dict[str, Any]:
    """The fields of a `Vehicle`, as far as they are given and sound."""
    duties: dict[str, Any] = {
        "has": tuple(dict.fromkeys([*listed(cells.text(row, "has")), *implied_by(cells, row)])),
        "depot": plain_id(cells.text(row, "depot")),
        "returns": cells.flag(row, "returns") is not False,
        "reload_minutes": _amount(cells, row, "reload_minutes") or 0.0,
    }
    if (word := cells.text(row, "max_trips").casefold()) in ("any", "unlimited"):
        duties["max_trips"] = _MOST_TRIPS
    elif word not in NO_LIMIT and (trips := cells.whole(row, "max_trips")) is not None:
        duties["max_trips"] = min(max(trips, 1), _MOST_TRIPS)
        if not trips:
            cells.fail(
                row, "max_trips", "A truck makes at least one trip. To keep it at home, set its count to 0."
            )
    if (longest := _amount(cells, row, "max_hours")) == 0:
        cells.fail(row, "max_hours", "The longest day must be above zero. Leave it empty for no limit.")
    elif longest is not None:
        is_in_hours = not cells.columns["max_hours"].unit and longest <= _MOST_HOURS
        duties["max_hours"] = longest if is_in_hours else longest / 60
    return duties | _break(cells, row, shift)


def _amount(cells: Cells, row: Row, field: str) -> float | None:
    return None if cells.text(row, field).casefold() in NO_LIMIT else cells.amount(row, field)


def _break(cells: Cells, row: Row, shift: tuple[float, float]) -> dict[str, float]:
    errors = len(cells.findings.errors)
    minutes, (start, end) = _amount(cells, row, "break_minutes"), cells.span(row, "break")
    if len(cells.findings.errors) > errors or minutes == 0 or (minutes, start, end) == (None, None, None):
        return {}
    if minutes is None:
        cells.remark(
            row,
            "break_start",
            "The break in {rows} has no length, so none is planned. Say how many minutes it lasts.",
        )
        return {}
    if start is None and end is None:
        if "break_start" in cells.columns or "break_end" in cells.columns:
            cells.fail(row, "break_minutes", "Say when the break may begin: from when, and by when.")
        else:
            cells.remark(
                row, "break_minutes", "No break is planned in {rows}. Say from when, and by when, it begins."
            )
        return {}
    start, end = shift[0] if start is None else start, end or start or 0.0
    if end < shift[0] and shift[1] > DAY:
        start, end = start + DAY, end + DAY
    if end < max(shift[0], start) or start + minutes > shift[1]:
        hours = f"{format_clock(shift[0])}–{format_clock(min(shift[1], 2 * DAY))}"
        column = "break_start" if cells.text(row, "break_start") else "break_end"
        cells.fail(row, column, f"The break lies outside the shift, {hours}. Move one or the other.")
        return {}
    return {"break_minutes": minutes, "break_start": start, "break_end": end}
