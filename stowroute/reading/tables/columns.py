"""Give each column of a table its field and its unit."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import IGNORE, Choices, Kind
from stowroute.reading.files.sheets import is_faulty
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.clocks import is_bare, parse_clock, split_span, split_windows
from stowroute.reading.notation.dates import is_date
from stowroute.reading.notation.measures import UNIT_NAMES, Measure, unit_spelled, units_of
from stowroute.reading.notation.numbers import parse_amount, split_dimensions
from stowroute.reading.notation.words import (
    HANDLING_WORDS,
    NO,
    NO_LIMIT,
    PRIORITIES,
    YES,
    parse_flag,
    said_of,
)
from stowroute.reading.tables.fields import AXLE_FIELDS, FIELDS, SIDES, Field
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import UNKNOWN_UNIT, Meaning, meanings, words_of

_CHOSEN = -1
_MERE_LABELS = ("name", "item_id", "vehicle", "address", "state", "type", "description", "phone", "notes")
_OPPOSITES = {
    "rotation": ("keep_upright", "can_tip", "no_rotation"),
    "stackable": ("not_stackable", "nothing_on_top"),
}
_FAMILIES = (tuple(AXLE_FIELDS), ("break_minutes", "break_start", "break_end"))
_UNIT_HEADERS = ("unit", "units", "uom", "unitofmeasure", "einheit")
# Where the first columns are present, the last are not needed.
_SUPERSEDED = (
    (("latitude", "longitude"), ("x", "y", "coordinates")),
    (("coordinates",), ("x", "y")),
    (SIDES, ("dimensions",)),
    (("weight",), ("line_weight",)),
    (("window_start", "window_end"), ("window",)),
    (("shift_start", "shift_end"), ("shift",)),
)


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    field: str
    unit: str | None


def column_key(grid: Grid, header: str) -> str:
    return f"{grid.source}:{header}"


def chosen_meaning(grid: Grid, header: str, choices: Choices) -> str | None:
    """What the user said this column is. A choice for one table beats a choice for all."""
    said = {key.casefold(): meaning for key, meaning in choices.column.items()}
    keys = (column_key(grid, header), f"{grid.name}:{header}", header)
    return next((said[key.casefold()] for key in keys if key.casefold() in said), None)


def map_columns(grid: Grid, kind: Kind, choices: Choices, findings: Findings) -> dict[str, Column]:
    """The columns by field. The surest names are served first, and equal rivals are asked about."""
    empty = {n for n in range(len(grid.headers)) if not any(row.cells[n] for row in grid.rows)}
    claims = sorted(
        (_turn_of(meaning, kind), index in empty, meaning.rank, order, index, meaning)
        for index in range(len(grid.headers))
        for order, meaning in enumerate(_meanings(grid, index, kind, choices))
    )
    columns: dict[str, Column] = {}
    guesses = []
    standing: dict[str, tuple[bool, int]] = {}
    for _, is_empty, rank, _, index, meaning in claims:
        column = Column(index, grid.headers[index], meaning.field, meaning.unit)
        if any(other.index == index for other in columns.values()):
            continue
        if meaning.field not in columns:
            columns[meaning.field], standing[meaning.field] = column, (is_empty, rank)
            if meaning.is_guess and not is_empty and meaning.field not in _MERE_LABELS:
                guesses.append(column)
        elif standing[meaning.field] == (False, rank) and not (is_empty or FIELDS[kind][meaning.field].spare):
            _ask_which(grid, columns[meaning.field], column, findings)
    if "customer_id" not in columns and "name" in columns and kind is not Kind.DEPOT:
        columns["customer_id"] = replace(columns.pop("name"), field="customer_id")
    for present, needless in _SUPERSEDED:
        is_richer = (
            needless == ("window",)
            and "window" in columns
            and any(len(split_windows(row.cells[columns["window"].index])) > 1 for row in grid.rows)
        )
        if not is_richer and all(name in columns and columns[name].index not in empty for name in present):
            columns = {name: column for name, column in columns.items() if name not in needless}
    if "order_id" in FIELDS[kind]:
        _share_order_column(kind, columns)
    if taken := [f"{quoted(guess.header)} as {guess.field}" for guess in guesses if guess.field in columns]:
        findings.assume(
            Finding(f"Columns read by a guess: {', '.join(taken)}.", grid.source, flag="--column")
        )
    return {name: _with_unit(grid, kind, column, columns, findings) for name, column in columns.items()}


def _turn_of(meaning: Meaning, kind: Kind) -> int:
    return 0 if meaning.rank == _CHOSEN else 2 if FIELDS[kind][meaning.field].spare else 1


def _share_order_column(kind: Kind, columns: dict[str, Column]) -> None:
    """Where nothing else tells the customers apart, an order number is the id too."""
    owner, order = columns.get("customer_id"), columns.get("order_id")
    if owner and not order and any(each.field == "order_id" for each in meanings(owner.header, kind)):
        columns["order_id"] = replace(owner, field="order_id")
    elif order and not owner and kind is not Kind.ITEMS:
        columns["customer_id"] = replace(order, field="customer_id")


def _meanings(grid: Grid, index: int, kind: Kind, choices: Choices) -> tuple[Meaning, ...]:
    header = grid.headers[index]
    if (chosen := chosen_meaning(grid, header, choices)) == IGNORE:
        return ()
    found = meanings(re.sub(r" ~\d+$", "", header), kind)
    if chosen and (said := meanings(chosen, kind)):
        # "This way up" is about rotation, but its yes and no mean the reverse.
        if found and found[0].field in _OPPOSITES.get(said[0].field, ()):
            return (found[0]._replace(rank=_CHOSEN),)
        own_unit = next(
            (unit for word in reversed(words_of(header)[1:]) if (unit := unit_spelled(word))), None
        )
        fits = own_unit in units_of(FIELDS[kind][said[0].field].measure)
        return (Meaning(_CHOSEN, said[0].field, said[0].unit or (own_unit if fits else None)),)
    if "".join(words_of(header)) in _UNIT_HEADERS and "size_unit" in FIELDS[kind]:
        units = {unit_spelled(row.cells[index]) for row in grid.rows if row.cells[index]}
        for field, measure in (("size_unit", Measure.SIZE), ("weight_unit", Measure.WEIGHT)):
            if units and units <= set(units_of(measure)):
                return (Meaning(1, field, None),)
    sample = [cell for row in grid.rows[:200] if (cell := row.cells[index]) and not is_faulty(cell)]
    return tuple(
        m
        for m in found
        if (not (m.is_guess and sample) or any(_suits(kind, m, cell) for cell in sample))
        and (
            not FIELDS[kind][m.field].wary
            or _mostly_suits(kind, m, sample)
            or _is_mistyped(grid, kind, m, sample)
        )
    )


def _is_mistyped(grid: Grid, kind: Kind, meaning: Meaning, sample: list[str]) -> bool:
    """In a fleet of one row, 95O is a slip if the columns that belong with it are there."""
    family = next((family for family in _FAMILIES if meaning.field in family), ())
    if not family or not all(re.match(r"\d", cell) for cell in sample):
        return False
    present = {each.field for header in grid.headers for each in meanings(header, kind)}
    return len(present.intersection(family)) >= 3


def _mostly_suits(kind: Kind, meaning: Meaning, sample: list[str]) -> bool:
    """One slip among good cells is an error to point out; a column of other things is left alone."""
    filled = [cell for cell in sample if cell.casefold() not in NO_LIMIT]
    if meaning.field == "handling":
        return any(said_of(way, cell) is not None for cell in filled for way in HANDLING_WORDS)
    suiting = [cell for cell in filled if _is_of(FIELDS[kind][meaning.field], cell)]
    return meaning.unit != UNKNOWN_UNIT and 2 * len(suiting) >= len(filled)


def _is_of(field: Field, cell: str) -> bool:
    match field.name:
        case "date":
            return is_date(cell)
        case "priority":
            return cell.casefold() in PRIORITIES
        case "needs" | "has":
            return any(map(str.isalpha, cell)) and cell.casefold() not in YES | NO
        case "depot":
            return True
    amount = parse_amount(cell)
    if field.measure in (Measure.CLOCK, Measure.DURATION) and parse_clock(cell) is not None:
        return True
    if field.measure or field.name == "max_trips":
        return amount is not None and (not amount.unit or amount.unit in units_of(field.measure))
    return parse_flag(field.name, cell) is not None


def _suits(kind: Kind, meaning: Meaning, cell: str) -> bool:
    """Under a vague header the cells decide: "Due" may hold dates, and "Service" the word Express."""
    measure = FIELDS[kind][meaning.field].measure
    if meaning.field == "dimensions":
        return len(split_dimensions(cell)) == 3
    if meaning.field == "window":
        return parse_clock(split_span(split_windows(cell)[-1])[-1]) is not None
    if measure in (Measure.CLOCK, Measure.DURATION):
        return is_bare(cell) or parse_clock(cell) is not None or parse_amount(cell) is not None
    return not (measure or meaning.field in ("quantity", "count")) or parse_amount(cell) is not None


def _ask_which(grid: Grid, first: Column, second: Column, findings: Findings) -> None:
    if first.unit == second.unit and all(r.cells[first.index] == r.cells[second.index] for r in grid.rows):
        return
    message = (
        f"Both {quoted(first.header)} and {quoted(second.header)} could be the column "
        f"{first.field}. Which is it?"
    )
    answers = (Answer(c.header, column_key(grid, c.header), c.field) for c in (first, second))
    if findings.questions and findings.questions[-1].about.message == message:
        return
    findings.ask(Finding(message, grid.source), "column", answers)


def meaning_text(field: str, unit: str) -> str:
    """The canonical header for a field in a unit."""
    return f"{field.removesuffix('_km').removesuffix('_minutes')}_{unit}"


def ask_unit(grid: Grid, column: Column, units: list[str], about: Finding, findings: Findings) -> None:
    key = column_key(grid, column.header)
    answers = [Answer(UNIT_NAMES[unit], key, meaning_text(column.field, unit)) for unit in units]
    findings.ask(about, "column", [*answers, Answer("Ignore the column", key, IGNORE)])


def _with_unit(
    grid: Grid, kind: Kind, column: Column, every: dict[str, Column], findings: Findings
) -> Column:
    """A unit may also stand above the table, or on only one of the three sides."""
    measure = FIELDS[kind][column.field].measure
    if column.unit == UNKNOWN_UNIT:
        about = Finding("Which unit is this column in?", grid.source, column=column.header)
        ask_unit(grid, column, units_of(measure), about, findings)
        return replace(column, unit=None)
    if column.unit or measure not in (Measure.SIZE, Measure.WEIGHT):
        return column
    above = re.findall(r"(?:\bin |[(\[]|\bunits?:? )(?=(\w+))", grid.caption.casefold())
    # Data sheets give a wheelbase in millimetres beside a length in anything.
    peers = ((other, FIELDS[kind][other.field]) for other in every.values())
    is_wary = FIELDS[kind][column.field].wary
    beside = (
        other.unit for other, field in peers if field.measure is measure and (is_wary or not field.wary)
    )
    for hints, where in ((beside, "the column beside"), (map(unit_spelled, above), "the text above")):
        units = {unit for unit in hints if unit and unit in units_of(measure)}
        if len(units) == 1:
            unit = units.pop()
            message = f"The {measure.value}s are read as {UNIT_NAMES[unit]}, as {where} them says."
            findings.assume(Finding(message, grid.source))
            return replace(column, unit=unit)
    return column
