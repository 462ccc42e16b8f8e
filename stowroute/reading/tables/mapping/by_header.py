"""Give each column of a table its field and its unit, going by its header."""

from __future__ import annotations

import re
from dataclasses import replace
from decimal import Decimal
from itertools import product

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import CARRY, IGNORE, Choices, Kind
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.clocks import split_windows
from stowroute.reading.notation.measures import FACTORS, Measure, unit_spelled, units_of
from stowroute.reading.notation.numbers import parse_amount, split_dimensions
from stowroute.reading.notation.vocabulary import SLOT
from stowroute.reading.tables.bilingual import translations
from stowroute.reading.tables.columns import Column, are_opening_hours, chosen_meaning, column_key, sample_of
from stowroute.reading.tables.fields import FIELDS, PLACE, SIDES
from stowroute.reading.tables.fields.stops import FIRST_WINDOW, LATER_WINDOWS
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import (
    BY_WORDS,
    CHOSEN,
    PAYER,
    UNKNOWN_UNIT,
    Meaning,
    meanings,
    words_of,
)
from stowroute.reading.tables.mapping.break_headers import break_header
from stowroute.reading.tables.mapping.cell_checks import cells_fit_field
from stowroute.reading.tables.mapping.units import with_unit

_MERE_LABELS = ("name", "item_id", "vehicle", "address", "state", "type", "description", "phone", "notes")
_OPPOSITES = {
    "rotation": ("keep_upright", "can_tip", "no_rotation"),
    "stackable": ("not_stackable", "nothing_on_top"),
}
_UNIT_HEADERS = ("unit", "units", "uom", "unitofmeasure", "einheit")
_PLACE = {field.name for field in PLACE}
# Where the first columns are present, the last are not needed.
_SUPERSEDED = (
    (("latitude", "longitude"), ("x", "y", "coordinates")),
    (("coordinates",), ("x", "y")),
    (SIDES, ("dimensions",)),
    (("weight",), ("line_weight", "order_weight")),
    (("line_weight",), ("order_weight",)),
    (("window_start", "window_end"), ("window",)),
    (("shift_start", "shift_end"), ("shift",)),
    (("from", "to"), ("period",)),
    (("factor",), ("delay", "speed_factor", "speed")),
    (("delay",), ("speed_factor", "speed")),
    (("speed_factor",), ("speed",)),
)
_METRIC = ("mm", "cm", "m", "g", "kg", "t")


def map_columns(grid: Grid, kind: Kind, choices: Choices, findings: Findings) -> dict[str, Column]:
    """The columns by field. The surest names are served first, and equal rivals are asked about."""
    empty = {n for n in range(len(grid.headers)) if not any(row.cells[n] for row in grid.rows)}
    claims = sorted(
        (_turn_of(meaning, kind), index in empty, meaning.rank, order, index, meaning)
        for index in range(len(grid.headers))
        for order, meaning in enumerate(_meanings(grid, index, kind, choices))
    )
    claims = [claim for claim in claims if claim[2] < PAYER or not _has_recipients_own(claim[-1], claims)]
    columns: dict[str, Column] = {}
    standing: dict[str, tuple[bool, float]] = {}
    for _, is_empty, rank, _, index, meaning in claims:
        column, field = (
            Column(index, grid.headers[index], meaning.field, meaning.unit),
            FIELDS[kind][meaning.field],
        )
        if any(other.index == index for other in columns.values()):
            continue
        if (first := columns.get(field.name)) is None:
            is_guess = meaning.is_guess and not is_empty and field.name not in _MERE_LABELS
            columns[field.name], standing[field.name] = replace(column, is_guess=is_guess), (is_empty, rank)
        elif standing[field.name][1] != CHOSEN and (
            agreed := _in_two_units(grid, field.measure, first, column)
        ):
            columns[field.name] = replace(agreed, twins=(*first.twins, first.index, index))
        elif standing[field.name] == (False, rank) and not (is_empty or field.spare):
            is_new_name = rank >= BY_WORDS and field.name in (*_MERE_LABELS, *_PLACE)
            if not is_new_name:
                _ask_which(grid, kind, first, column, findings)
    if payers := [columns[name] for name in sorted(_PLACE & standing.keys()) if standing[name][1] >= PAYER]:
        message = "Only the payer has an address, so the goods go there. Is that where they are wanted?"
        findings.ask_to_confirm("billing-address", Finding(message, grid.source, column=payers[0].header))
    _prefer_the_recipient(columns)
    _drop_stray_windows(columns)
    _find_an_id(kind, columns)
    for present, needless in _SUPERSEDED:
        is_richer = needless == ("window",) and _says_more(grid, columns)
        if not is_richer and all(name in columns and columns[name].index not in empty for name in present):
            columns = {name: column for name, column in columns.items() if name not in needless}
    if "order_id" in FIELDS[kind]:
        _share_order_column(grid, kind, columns)
    return {name: with_unit(grid, kind, column, columns, findings) for name, column in columns.items()}


def _turn_of(meaning: Meaning, kind: Kind) -> int:
    if meaning.rank == CHOSEN:
        return 0
    return 3 if meaning.rank >= PAYER else 2 if FIELDS[kind][meaning.field].spare else 1


def _has_recipients_own(payers: Meaning, claims: list[tuple[int, bool, float, int, int, Meaning]]) -> bool:
    """The payer's town must not complete the recipient's street, nor its name replace the recipient's."""
    for group in ((*_PLACE, "address_2"), ("name", "first_name", "last_name")):
        if payers.field in group:
            return any(
                rank < BY_WORDS * 2 and not is_empty and own.field in group
                for _, is_empty, rank, *_, own in claims
            )
    return False


def _prefer_the_recipient(columns: dict[str, Column]) -> None:
    """Beside a "Recipient", the "Customer Name" is the payer's."""
    owner, name = (
        words_of(columns[each].header) if each in columns else [] for each in ("customer_id", "name")
    )
    if owner in (["recipient"], ["consignee"]) and name[:1] in (["customer"], ["client"]):
        del columns["name"]


def _drop_stray_windows(columns: dict[str, Column]) -> None:
    """A "From 2" or an "Open 2" is a further window only beside the first of its own series."""

    def series(column: Column) -> str:
        return re.sub(r"\d", "", "".join(words_of(column.header)))

    firsts = {series(columns[name]) for name in FIRST_WINDOW if name in columns}
    for column in [columns[name] for name in LATER_WINDOWS if name in columns]:
        if column.is_guess and series(column) not in firsts:
            del columns[column.field]


def _find_an_id(kind: Kind, columns: dict[str, Column]) -> None:
    if "customer_id" not in columns and "name" in columns and kind is not Kind.DEPOT:
        is_named_twice = "order_id" in columns and _is_about_recipient(columns["name"])
        if not is_named_twice:
            columns["customer_id"] = replace(columns.pop("name"), field="customer_id")
    elif kind is Kind.ORDERS and "address" in columns and not columns.keys() & {"customer_id", "order_id"}:
        columns["customer_id"] = replace(columns["address"], field="customer_id")


def _is_about_recipient(column: Column) -> bool:
    """Two recipients may share a name, as two accounts do not."""
    return bool({"ship", "shipping", "billing"} & set(words_of(column.header)))


def _says_more(grid: Grid, columns: dict[str, Column]) -> bool:
    """Does a column of windows hold what those of their starts and ends cannot, or do not?"""
    if not columns.keys() >= {"window", "window_start", "window_end"}:
        return False
    both, start, end = (columns[name].index for name in ("window", "window_start", "window_end"))
    return any(
        len(split_windows(row.cells[both])) > 1
        or not (row.cells[start] or row.cells[end])
        or (are_opening_hours(columns["window_start"]) and SLOT.known(row.cells[both]))
        for row in grid.rows
        if row.cells[both]
    )


def _share_order_column(grid: Grid, kind: Kind, columns: dict[str, Column]) -> None:
    """Where nothing else tells the customers apart, an order number is the id too."""
    owner, order = columns.get("customer_id"), columns.get("order_id")
    if owner and not order:
        if any(each.field == "order_id" for each in meanings(_header_of(grid, owner.index, kind), kind)):
            columns["order_id"] = replace(owner, field="order_id")
    elif order and not owner and kind is not Kind.ITEMS:
        columns["customer_id"] = replace(order, field="customer_id")


def _header_of(grid: Grid, index: int, kind: Kind) -> str:
    """What it amounts to beside its cells and the other headers."""
    if kind is Kind.FLEET and (of_a_break := break_header(grid, index)):
        return of_a_break
    header = re.sub(r" ~\d+$", "", grid.headers[index])
    if not any(each.unit != UNKNOWN_UNIT for each in meanings(header, kind)):
        header = translations(grid.headers).get(header, header)
    if "order_id" in FIELDS[kind] and header.casefold() in ("name", "reference"):
        sample = sample_of(grid, index)
        others = (each for other in grid.headers if other != header for each in meanings(other, kind))
        mark = r"#\S*\d\S*" + (
            r"|\S*\d{3}\S*" if any(each.field == "name" and each.rank < 0 for each in others) else ""
        )
        if sample and all(re.fullmatch(mark, cell) for cell in sample):
            return "order no"
    is_record = any(other.casefold().startswith(f"{header.casefold()}/") for other in grid.headers)
    if is_record and any(each.field == "address" for each in meanings(header, kind)):
        return "ship to name"  # "Delivery Address", beside "Delivery Address/Street"
    if "sequence" in FIELDS[kind] and _numbers_stops_of_routes(grid, index, kind):
        return "stop sequence"
    return header


def _numbers_stops_of_routes(grid: Grid, index: int, kind: Kind) -> bool:
    """A "Stop" that starts again with each route is no customer's id."""
    if not re.fullmatch(r"(planned )?stop( (no|nr|number))?", " ".join(words_of(grid.headers[index]))):
        return False
    for other, header in enumerate(grid.headers):
        if any(each.field == "route" for each in meanings(header, kind)):
            pairs = {(row.cells[other], row.cells[index]) for row in grid.rows if row.cells[index]}
            numbers = {number for _, number in pairs}
            return len(numbers) < len(pairs) and all(map(str.isdecimal, numbers))
    return False


def _meanings(grid: Grid, index: int, kind: Kind, choices: Choices) -> tuple[Meaning, ...]:
    header = grid.headers[index]
    if (chosen := chosen_meaning(grid, header, choices)) in (IGNORE, CARRY):
        return ()
    found = meanings(_header_of(grid, index, kind), kind)
    if chosen and (said := meanings(chosen, kind)):
        said = (
            tuple(m for m in said if m.field != "available" or cells_fit_field(grid, kind, m, index)) or said
        )
        # "This way up" is about rotation, but its yes and no mean the reverse.
        if found and found[0].field in _OPPOSITES.get(said[0].field, ()):
            return (found[0]._replace(rank=CHOSEN),)
        own_unit = next(
            (unit for word in reversed(words_of(header)[1:]) if (unit := unit_spelled(word))), None
        )
        fits = own_unit in units_of(FIELDS[kind][said[0].field].measure)
        return (Meaning(CHOSEN, said[0].field, said[0].unit or (own_unit if fits else None)),)
    if "".join(words_of(header)) in _UNIT_HEADERS and "size_unit" in FIELDS[kind]:
        units = {unit_spelled(row.cells[index]) for row in grid.rows if row.cells[index]}
        for field, measure in (("size_unit", Measure.SIZE), ("weight_unit", Measure.WEIGHT)):
            if units and units <= set(units_of(measure)):
                return (Meaning(1, field, None),)
    if "mileage" in words_of(header):
        found = tuple(
            each._replace(unit=each.unit or "mi") if each.field == "max_km" else each for each in found
        )
    sample = sample_of(grid, index) if found else []
    counts_lines = sample[:1] == ["1"] and all(cell.isdecimal() and len(cell) < 3 for cell in sample)
    return tuple(
        each._replace(rank=each.rank + 0.5) if each.field == "item_id" and counts_lines else each
        for each in found
        if cells_fit_field(grid, kind, each, index)
    )


def _in_two_units(grid: Grid, measure: Measure | None, first: Column, second: Column) -> Column | None:
    """If both say the same: the one to read, with its unit. That is the fuller, and else the metric one."""
    if measure not in (Measure.SIZE, Measure.WEIGHT) or first.unit == second.unit:
        return None
    pairs = [(row.cells[first.index], row.cells[second.index]) for row in grid.rows]
    filled, factors = [pair for pair in dict.fromkeys(pairs) if all(pair)], FACTORS[measure]
    if first.field == "dimensions":
        split = (map(split_dimensions, pair, (first.header, second.header)) for pair in filled)
        filled = [sides for pair in split for sides in zip(*pair, strict=False)]
    for units in product(*([c.unit] if c.unit in factors else factors for c in (first, second))):
        if filled and all(_agree(pair, [factors[unit or ""] for unit in units]) for pair in filled):
            both = (replace(column, unit=unit) for column, unit in zip((first, second), units, strict=True))
            return max(
                both, key=lambda c: (sum(bool(r.cells[c.index]) for r in grid.rows), c.unit in _METRIC)
            )
    return None


def _agree(cells: tuple[str, str], factors: list[Decimal]) -> bool:
    """Either may have been rounded to its last digit."""
    if (one := parse_amount(cells[0])) is None or (other := parse_amount(cells[1])) is None:
        return False
    for pair in product(one.readings.values(), other.readings.values()):
        a, b = (figure * factor for figure, factor in zip(pair, factors, strict=True))
        step = max(factor.scaleb(int(f.as_tuple().exponent)) for f, factor in zip(pair, factors, strict=True))
        if abs(a - b) <= max(abs(a) / 100, min(step, abs(a) / 5)):
            return True
    return False


def _ask_which(grid: Grid, kind: Kind, first: Column, second: Column, findings: Findings) -> None:
    if first.unit == second.unit and all(r.cells[first.index] == r.cells[second.index] for r in grid.rows):
        return
    message = (
        f"Both {quoted(first.header)} and {quoted(second.header)} could be the "
        f"{FIELDS[kind][first.field].title.lower()}. Which is it?"
    )
    answers = (Answer(c.header, column_key(grid, c.header), c.field) for c in (first, second))
    if findings.questions and findings.questions[-1].about.message == message:
        return
    findings.ask(Finding(message, grid.source), "column", answers)
