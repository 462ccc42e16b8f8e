"""How a truck works: its trips, its driver's time, its equipment and its depot."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import Any

from solver import Vehicle
from stowroute.common.errors import Finding
from stowroute.reading.choices import CARRY
from stowroute.reading.contents.equipment import implied_by
from stowroute.reading.contents.trucks.breaks import read_breaks
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer
from stowroute.reading.notation.clocks import DAY, format_clock, is_bare
from stowroute.reading.notation.hours_rules import NO_RULE, rule_in
from stowroute.reading.notation.numbers import parse_amount, parse_degrees
from stowroute.reading.notation.words import NO_LIMIT, YES, listed
from stowroute.reading.tables.columns import column_flag, column_key
from stowroute.reading.values.cells import Cells, plain_id

_MOST_TRIPS = 99  # stands for no limit
_MOST_HOURS, _MOST_DRIVING_HOURS = 48, 24
_HOURS_AND_MINUTES = re.compile(r"(?i)(\d\d?) ?(?:h|hrs?|hours?) ?([0-5]?\d) ?(?:m|mins?|minutes)?")
_LAST_STOP = re.compile(r"(at )?(the |its )?last (stop|customer|drop|delivery|order)|anywhere|open( end)?")


def read_duties(cells: Cells, row: Row) -> dict[str, Any]:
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
    return duties


def read_drivers_day(cells: Cells, row: Row, shift: tuple[float, float]) -> dict[str, Any]:
    """Likewise: its hours, its breaks and where it ends."""
    day: dict[str, Any] = {"hours_rule": _hours_rule(cells, row), **read_breaks(cells, row, shift)}
    if (longest := _hours(cells, row, "max_hours")) == 0:
        cells.fail(row, "max_hours", "The longest day must be above zero. Leave it empty for no limit.")
    elif longest is not None:
        day["max_hours"] = longest
    if (driving := _most_driving(cells, row)) is not None:
        day["max_driving_hours"] = driving
    end = _end(cells, row)
    return day | ({"returns": False} if _LAST_STOP.fullmatch(end.casefold()) else {"ends_at": end})


def without_drivers_rules(truck: Vehicle) -> Vehicle:
    return replace(truck, hours_rule="", max_driving_hours=math.inf, breaks=(), ends_at="")


def _most_driving(cells: Cells, row: Row) -> float | None:
    name = "max_driving_hours"
    if (hours := _hours(cells, row, name)) is None:
        return None
    if not 0 < hours <= _MOST_DRIVING_HOURS:
        too_long = "No shift has over 24 hours of driving. Write the limit for one day, like 9 h or 540 min."
        cells.fail(
            row, name, too_long if hours else "Driving hours must be above zero. Leave it empty for no limit."
        )
        return None
    if hours < 1 and is_bare(cells.text(row, name)) and cells.columns[name].unit in (None, "h"):
        message = (
            f"This is read as {hours * 60:.0f} minutes of driving. If it is a time that has lost its format "
            f"in the spreadsheet, write {format_clock(hours * DAY)}."
        )
        cells.findings.ask_to_confirm("short-driving", cells.finding(row, name, message))
    _doubt_a_guess(cells, name, "the most that a driver may drive in one shift")
    return hours


def _doubt_a_guess(cells: Cells, field: str, what: str) -> None:
    """Such a column may only describe the truck."""
    if (column := cells.columns[field]).is_guess:
        key, flag = column_key(cells.table.grid, column.header), column_flag(column.header, (field, CARRY))
        about = Finding(
            f"This is read as {what}. Is that right?", cells.table.source, column=column.header, flag=flag
        )
        answers = Answer("Yes, plan by it", key, field), Answer("No, it does not matter", key, CARRY)
        cells.findings.doubt(about, "column", answers, serious=True)


def _hours_rule(cells: Cells, row: Row) -> str:
    """Under "Tacho" or "HOS", a yes names the rule."""
    is_yes = cells.text(row, "hours_rule").casefold() in YES
    rule = rule_in(cells.columns["hours_rule"].header) if is_yes else None
    if rule:
        _doubt_a_guess(cells, "hours_rule", f"saying which trucks drive under the {rule.upper()} rules")
    rule = rule or cells.words.meaning(row, "hours_rule")
    return rule if rule and rule != NO_RULE else ""


def _hours(cells: Cells, row: Row, field: str) -> float | None:
    """A number with no unit anywhere is hours if it can be, and else minutes."""
    cell = cells.text(row, field)
    if spelled := _HOURS_AND_MINUTES.fullmatch(cell):
        return int(spelled[1]) + int(spelled[2]) / 60
    if (amount := _amount(cells, row, field)) is None:
        return None
    has_no_unit = not cells.columns[field].unit and (number := parse_amount(cell)) and not number.unit
    return amount if has_no_unit and amount <= _MOST_HOURS else amount / 60


def _end(cells: Cells, row: Row) -> str:
    axes = {name: cells.text(row, name) for name in ("end_latitude", "end_longitude")}
    if any(cell.casefold() not in NO_LIMIT for cell in axes.values()):
        degrees = {name: parse_degrees(cell) for name, cell in axes.items()}
        for name in (name for name in degrees if degrees[name] is None):
            cells.fail(row, name, "The end needs a latitude and a longitude, each a number like 52.48.")
        return ", ".join(f"{each or 0:.10g}°" for each in degrees.values())
    if any(cells.text(row, name).casefold() not in NO_LIMIT for name in ("end_x", "end_y")):
        for name in (name for name in ("end_x", "end_y") if not cells.text(row, name)):
            cells.fail(row, name, "The end needs both an x and a y.")
        return ", ".join(f"{cells.amount(row, name, signed=True) or 0:.12g}" for name in ("end_x", "end_y"))
    parts = (cells.text(row, name) for name in ("ends_at", "end_postcode", "end_city"))
    filled = [part for part in parts if part.casefold() not in (*NO_LIMIT, "no")]
    # A spreadsheet makes 12.0 of the id 12, but 130,0 is a place.
    return ", ".join(str(part) if "," in part else plain_id(part) for part in filled)


def _amount(cells: Cells, row: Row, field: str) -> float | None:
    return None if cells.text(row, field).casefold() in NO_LIMIT else cells.amount(row, field)
