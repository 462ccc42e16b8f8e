"""The firm's pallets and cages: their table, and the names by which goods refer to them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from difflib import get_close_matches
from typing import Any

from solver import Item, LoadUnit, Problem
from solver.for_app import LOOSE, USUAL_UNITS, squeezed, unit_obstacle
from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import CARRY, Choices
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import Answer, Findings, Question, Remedy, some
from stowroute.reading.limits import MAX_LOAD_UNITS
from stowroute.reading.notation.load_units import WORD_PREFIX, find_unit, overlaid, preset_called
from stowroute.reading.notation.words import NO_LIMIT
from stowroute.reading.tables.columns import column_key
from stowroute.reading.values.cells import Cells, is_figure, or_unlimited, plain_id

_NEEDED = ("length", "width", "max_height")
_USUAL_SIDES = (200, 14_000)  # mm
_ABOUT_THE_SIZE = 20  # mm
_HAS_WALLS = re.compile(r"(?i)cage|trolley|roll")  # a stillage or a box pallet is far larger than these


def read_load_units(cells: Cells, usual: Sequence[LoadUnit] = ()) -> tuple[LoadUnit, ...]:
    """Those that have no error. A row with the name of a preset, or of one in `usual`, gives what differs."""
    if len(cells.rows) > MAX_LOAD_UNITS:
        message = f"There are {len(cells.rows):,} load units, and the limit is {MAX_LOAD_UNITS}."
        cells.findings.errors.append(Finding(message, cells.table.source))
        return ()
    units, first_rows = [], dict[str, int]()
    for row in cells.rows if cells.require("load_unit") else ():
        name = plain_id(cells.text(row, "load_unit"))
        if squeezed(name) in ("", LOOSE):
            cells.fail(row, "load_unit", f"Every load unit needs a name, other than {LOOSE}.")
        elif (first := first_rows.setdefault(squeezed(name), row.number)) != row.number:
            cells.fail(row, "load_unit", f"Row {first} has this name too. Rename one, or delete it.")
        elif unit := _unit(cells, row, name, usual):
            units.append(unit)
    return tuple(units)


def _unit(cells: Cells, row: Row, name: str, usual: Sequence[LoadUnit]) -> LoadUnit | None:
    errors, given = len(cells.findings.errors), _figures(cells, row)
    if len(cells.findings.errors) > errors:
        return None
    base = _base_of(name, given, usual)
    values: dict[str, Any] = (asdict(base) if base else {}) | given | {"name": name}
    for field, message in _faults(values).items():
        cells.fail(row, field if field in cells.columns else "load_unit", message)
    if len(cells.findings.errors) > errors:
        return None
    if not (base or values.get("deck_height") is not None or cells.text(row, "deck_height")):
        cells.remark(row, "deck_height", "No deck height in {rows}, so the goods stand at floor level.")
    if not (base or cells.text(row, "tare")):
        cells.remark(row, "tare", "No tare in {rows}, so the empty unit weighs nothing.")
    return LoadUnit(**values)


def _figures(cells: Cells, row: Row) -> dict[str, Any]:
    given: dict[str, Any] = {n: cells.size(row, n) for n in _NEEDED if cells.text(row, n)}
    if deck := cells.text(row, "deck_height"):
        given["deck_height"] = cells.size(row, "deck_height") if is_figure(deck) else 0
    for name, if_none in (("tare", 0.0), ("max_weight", or_unlimited(None))):
        if cell := cells.text(row, name):
            given[name] = if_none if cell.casefold() in NO_LIMIT else cells.amount(row, name)
    given |= {name: cells.flag(row, name) for name in ("walls", "stackable")}
    return {name: value for name, value in given.items() if value is not None}


def _base_of(name: str, given: dict[str, Any], usual: Sequence[LoadUnit]) -> LoadUnit | None:
    """A name that only resembles a preset's, as "Cage" does, is that preset unless its floor differs."""
    known = overlaid(USUAL_UNITS, usual)
    if same := next((unit for unit in known if squeezed(unit.name) == squeezed(name)), None):
        return same
    if (preset := preset_called(name)) is None:
        return None
    sides = [(given.get(side), getattr(preset, side)) for side in ("length", "width")]
    is_alike = all(own is None or abs(own - theirs) <= _ABOUT_THE_SIZE for own, theirs in sides)
    return preset if is_alike or preset.walls else None


def _faults(values: dict[str, Any]) -> dict[str, str]:
    """By column."""
    if lacking := [name for name in _NEEDED if name not in values]:
        presets = ", ".join(unit.name for unit in USUAL_UNITS)
        return {lacking[0]: f"Enter its {' and '.join(lacking)}. Only these have usual figures: {presets}."}
    if odd := [name for name in _NEEDED if not _USUAL_SIDES[0] <= values[name] <= _USUAL_SIDES[1]]:
        return {odd[0]: "No pallet or cage has this size. Check its unit."}
    if values.get("deck_height", 0) >= values["max_height"]:
        return {"max_height": "The max height includes the deck, so it must be more than the deck's height."}
    if values.get("tare", 0) >= or_unlimited(values.get("max_weight")):
        return {"max_weight": "The max weight includes the tare, so it must be more than that."}
    return {}


def named_units(problem: Problem) -> Iterator[tuple[Item, LoadUnit, str]]:
    """Each line that names a load unit, with that unit, and why it cannot go on it, if so."""
    obstacles: dict[tuple[object, ...], str] = {}  # a large day repeats its articles
    for customer in problem.customers if problem.names_load_units else ():
        units = {name: problem.load_unit_named(name) for name in customer.load_unit_names}
        for item in customer.items:
            if unit := units.get(customer.load_unit_of(item)):
                key = unit.name, item.id, item.length, item.width, item.height, item.weight, item.rotation
                if key not in obstacles:
                    obstacles[key] = unit_obstacle(item, unit)
                yield item, unit, obstacles[key]


def warn_of_loose_goods(problem: Problem, findings: Findings) -> None:
    """Once, for all that name a unit and cannot go on it."""
    reasons = {item.id: why for item, _, why in named_units(problem) if why}
    if reasons:
        others = [name for name in reasons if name != next(iter(reasons))]
        more = f" So do these, which cannot go on their units either: {some(others)}." if others else ""
        findings.warnings.append(Finding(f"{next(iter(reasons.values()))} It goes loose.{more}"))


class UnitNames:
    """Finds the unit that a name means, and asks about one that it does not know."""

    def __init__(self, own: Sequence[LoadUnit], choices: Choices, findings: Findings) -> None:
        self.own, self._choices, self._findings = tuple(own), choices, findings
        self._said = {key.casefold(): meaning for key, meaning in choices.word.items()}
        self._by_name = {unit.name: unit for unit in overlaid(USUAL_UNITS, own)}
        self._found: dict[str, str | None] = {}
        self._asked: set[str] = set()

    def find(self, text: str) -> str | None:
        """The unit's own name, or `LOOSE`. A unit that has this very name comes before any answer."""
        if text not in self._found:
            name = plain_id(text)
            said = self._said.get(WORD_PREFIX + name.casefold()) or self._said.get(name.casefold())
            is_own = any(squeezed(unit.name) == squeezed(name) for unit in self.own)
            answer = find_unit(said, self.own) if said and not is_own else None
            self._found[text] = answer or find_unit(name, self.own)
        return self._found[text]

    def unit(self, text: str) -> LoadUnit | None:
        return self._by_name.get(self.find(text) or "") if text else None

    def usual(self) -> str:
        """For all goods that name none. Empty if they go loose."""
        text = (self._choices.load_unit or "").strip()
        if text and self.find(text) is None:
            message = f"The usual load unit, {quoted(text)}, is not known. There are {self._listed()}."
            self._findings.errors.append(Finding(message, flag="--load-unit"))
        name = self.find(text) if text else None
        return "" if name in (None, LOOSE) else str(name)

    def named_in(self, cells: Cells, row: Row, field: str, text: str) -> str:
        """`field` is the row's column that gives the name, or else the article that has it."""
        if name := self.find(text):
            return name
        about = cells.finding(row, field, f"There is no load unit {quoted(text)}.")
        if self._choices.skip_bad_rows:
            self._findings.errors.append(about)
        elif text.casefold() not in self._asked and len(self._asked) < MAX_LOAD_UNITS:
            self._asked.add(text.casefold())
            self._ask(about, plain_id(text), column_key(cells.table.grid, about.column), field)
        return LOOSE

    def _ask(self, about: Finding, text: str, column: str, field: str) -> None:
        key, names = WORD_PREFIX + text.casefold(), list(self._by_name)
        about = replace(
            about,
            message=f"{about.message} Add it to the load units, or say which is meant: {self._listed()}.",
            flag=f'--word "{WORD_PREFIX}{text}={self._nearest(text)}"',
        )
        answers = (Answer("It goes loose", key, LOOSE), *(Answer(name, key, name) for name in names))
        other = Remedy("The column holds something else", (("column", column, CARRY),))
        remedies = (other,) if field == "load_unit" else ()
        self._findings.questions.append(Question(about, "word", answers, True, remedies))

    def _nearest(self, text: str) -> str:
        """By its spelling, or else by its kind. A placeholder if none is like it."""
        names = {name.casefold(): name for name in self._by_name}
        if close := get_close_matches(text.casefold(), names, n=1, cutoff=0.8):
            return names[close[0]]
        caged = (unit.name for unit in reversed(self._by_name.values()) if unit.walls)
        return next(caged, "NAME") if _HAS_WALLS.search(text) else "NAME"

    def _listed(self) -> str:
        return f"{some(self._by_name, 12)}, or {LOOSE}"
