"""Whether a column's cells suit the field that its header suggests."""

from __future__ import annotations

import re

from stowroute.reading.choices import Kind
from stowroute.reading.notation import vocabulary
from stowroute.reading.notation.breaks import breaks_in
from stowroute.reading.notation.clocks import is_bare, parse_clock, split_span, split_windows
from stowroute.reading.notation.compartments import compartments_in
from stowroute.reading.notation.dates import is_date, is_serial
from stowroute.reading.notation.factors import parse_figure
from stowroute.reading.notation.hazards import classes_in
from stowroute.reading.notation.hours_rules import names_a_law
from stowroute.reading.notation.measures import Measure, unit_spelled, units_of
from stowroute.reading.notation.numbers import DIAMETER_SIGN, parse_amount, parse_pair, split_dimensions
from stowroute.reading.notation.sides import sides_in
from stowroute.reading.notation.slots import is_window
from stowroute.reading.notation.words import (
    HANDLING_WORDS,
    NO_LIMIT,
    doors_in,
    handling_stated,
    is_yes_or_no,
    parse_flag,
)
from stowroute.reading.tables.columns import sample_of
from stowroute.reading.tables.fields import AXLE_FIELDS, BODY_FIELDS, FIELDS, Field, Holds
from stowroute.reading.tables.fields.drivers import BREAKS
from stowroute.reading.tables.fields.stops import FIRST_WINDOW, LATER_WINDOWS
from stowroute.reading.tables.fields.traffic import AREA, SLOWNESS
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import UNKNOWN_UNIT, Meaning, meanings, words_of
from stowroute.reading.tables.mapping.break_headers import break_header

_FAMILIES = (
    tuple(AXLE_FIELDS),
    tuple(BODY_FIELDS),
    *((f"{name}_minutes", f"{name}_start", f"{name}_end") for name in BREAKS),
)
_NO_PERSON = re.compile(r"(?i)(cat(egory)?|class|klasse|hgv|lgv|cdl|required|included)\b")
_OF_DOORS = re.compile(r"(?i)\b(rear|left|right|(near|off)side)\b")
_A_POINT = re.compile(
    r"(?!([12]?\d),(0|00|5|50?|[27]5|15|30|45)$)-?\d+,-?\d+"
)  # and not 16,5 for half past four
_MOST_WORDS = 12  # a column with more unknown ones holds names or numbers, and not a firm's own codes
_DRIVING_LIMITS = range(120, 15 * 60 + 1, 30)  # minutes
_MOST_LAYERS = 50  # more is a height
_A_CLASS = re.compile(
    r"(?i)^(un ?\d{4}\W*)?((adr|imdg|imo|dg|cl\w*|kl\w*)\W*)*[1-9](?!\d)|^(no[nt]?|nicht|kein\w*)\W\w"
    r"|flam|oxid|corros|explos|toxic|poison|radioact|\bgas|acid|alkali|entz[uü]nd|[aä]tzend|giftig"
)
_OF_OTHER_GROUPS = frozenset(("customer", "delivery", "ship", "shipping", "truck", "vehicle"))


def _are_load_units(meaning: Meaning, header: list[str], cells: list[str]) -> bool:
    return not all(is_yes_or_no(cell) or (unit_spelled(cell) and len(cell) > 1) for cell in cells)


def _are_groups(meaning: Meaning, header: list[str], cells: list[str]) -> bool:
    return _OF_OTHER_GROUPS.isdisjoint(header)


def _are_other_goods(meaning: Meaning, header: list[str], cells: list[str]) -> bool:
    return not all(map(is_yes_or_no, cells))


def _are_hazard_classes(meaning: Meaning, header: list[str], cells: list[str]) -> bool:
    """A yes says only that goods are dangerous, and a UN number tells us no class."""
    if all(map(is_yes_or_no, cells)):
        return not meaning.is_guess and "1" in cells
    if meaning.is_guess and 2 * sum(bool(_A_CLASS.search(cell[:200])) for cell in cells) <= len(cells):
        return False  # the hazards of a site, or an address
    classes = {name for cell in cells for name in classes_in(cell)}
    has_numbers = any(name.startswith("class ") for name in classes)
    return bool(classes) and (has_numbers or len(classes) <= _MOST_WORDS)


def _are_compartments(meaning: Meaning, header: list[str], cells: list[str]) -> bool:
    """A lone "chilled" is what the truck can do, and a number or a word such as "double" is no layout."""
    layouts = [compartments_in(cell) for cell in cells]
    if meaning.is_guess:
        return any(len(parts) > 1 and all(parts) for parts in layouts)
    return any(part and (part.length or parts[1:]) for parts in layouts for part in parts)


def _are_diameters(meaning: Meaning, header: list[str], cells: list[str]) -> bool:
    return meaning.unit != UNKNOWN_UNIT and any(parse_amount(DIAMETER_SIGN.sub("", cell)) for cell in cells)


def _are_hours_rules(meaning: Meaning, header: list[str], cells: list[str]) -> bool:
    """Under "Tacho", a yes names the rule and "Digital" does not."""
    if all(map(is_yes_or_no, cells)):
        return not meaning.is_guess or names_a_law(" ".join(header))
    return any(map(names_a_law, cells)) or not (meaning.is_guess or any(map(parse_amount, cells)))


def _are_breaks(meaning: Meaning, header: list[str], cells: list[str]) -> bool:
    return any(each and (each.start, each.end) != (None, None) for cell in cells for each in breaks_in(cell))


def _are_places(meaning: Meaning, header: list[str], cells: list[str]) -> bool:
    """A day also ends at a time, and a truck's "Finish" may be white."""
    if meaning.is_guess and not all(map(parse_pair, cells)):
        return False
    is_of_a_place = not {"location", "depot", "address", "site", "place"}.isdisjoint(header)
    times = (cell for cell in cells if is_date(cell) or (parse_clock(cell) is not None and not is_bare(cell)))
    if next(times, None) or all(is_yes_or_no(cell) and not cell.isdecimal() for cell in cells):
        return False
    is_own = header == ["ends", "at"] and not all(
        re.fullmatch(r"1[2-9]|2[0-4]|[12]\d[03]0", c) for c in cells
    )
    return is_of_a_place or is_own or not all(is_bare(c) and not parse_pair(c) for c in cells)


def _are_driving_limits(meaning: Meaning, header: list[str], cells: list[str]) -> bool:
    """A "Driving time" may be what the truck has driven. A limit is round, and fits into a day."""

    def is_a_limit(cell: str) -> bool:
        amount = parse_amount(cell)
        figure = float(min(amount.readings.values())) if amount else 0.0
        minutes = parse_clock(cell) if ":" in cell else figure if figure > 24 else 60 * figure
        return minutes in _DRIVING_LIMITS

    return not meaning.is_guess or all(map(is_a_limit, cells))


_OWN_CHECKS = {
    "max_driving_hours": _are_driving_limits,
    "hours_rule": _are_hours_rules,
    "breaks": _are_breaks,
    "ends_at": _are_places,
    "load_unit": _are_load_units,
    "group": _are_groups,
    "apart_from": _are_other_goods,
    "hazard_class": _are_hazard_classes,
    "compartments": _are_compartments,
    "diameter": _are_diameters,
}


def cells_fit_field(grid: Grid, kind: Kind, meaning: Meaning, index: int) -> bool:
    field, sample = FIELDS[kind][meaning.field], sample_of(grid, index)
    if field is AREA:  # until traffic names its cells, it is not read
        return False
    if kind is Kind.TRAFFIC:
        return _suits_traffic(field, meaning, sample)
    if field.name in LATER_WINDOWS or (field.name in FIRST_WINDOW and _is_numbered(grid.headers[index])):
        return _are_windows(field, meaning, [cell for cell in sample if not vocabulary.is_blank(cell)])
    if field.marks and not all(row.cells[index] for row in grid.rows):
        return field.name == "on_hold" or all(
            is_yes_or_no(cell) or is_serial(cell) or not parse_amount(cell) or is_date(cell)
            for cell in sample
        )
    if field.name == "window_end" and words_of(grid.headers[index]) == ["deliver", "to"]:
        return any(_could_be(field, cell) for cell in sample)
    if field.name == "dimensions" and meaning.is_guess and not sides_in(grid.headers[index]).order:
        sample = [
            cell if meaning.unit or cell.count("/") != 2 else "" for cell in sample
        ]  # 38/40/42 of shirts
    if field.name == "container" and any(cell.isdecimal() and not is_yes_or_no(cell) for cell in sample):
        return False  # how many it carries
    is_own_list = field.name == grid.headers[index] and field.name in ("compartments", "breaks")
    if is_own_list and any(map(str.isalpha, "".join(sample))):
        return not all(map(is_yes_or_no, sample))  # under our own header, a wrong cell gets its error
    if field.name == "shift_end" and meaning.is_guess and sample and all(map(_A_POINT.fullmatch, sample)):
        return False
    if field.name in _OWN_CHECKS and kind is not Kind.UNITS:
        filled = list(dict.fromkeys(cell for cell in sample if not vocabulary.is_blank(cell)))
        return not filled or _OWN_CHECKS[field.name](meaning, words_of(grid.headers[index]), filled)
    if field.name == "quantity_unit":
        return any(vocabulary.COUNTED_IN.get(vocabulary.plain_word(cell)) for cell in sample)
    if (
        meaning.field == "count"
        and meaning.rank
        and sample
        and all(map(vocabulary.AVAILABILITY.known, sample))
    ):
        return all(map(parse_amount, sample))  # "Available" counts trucks, or says yes and no
    if field.topic and (field.wary or meaning.is_guess):
        return _holds_words(field, meaning, [cell for cell in sample if not vocabulary.is_blank(cell)])
    if meaning.is_guess and sample and not any(_could_be(field, cell) for cell in sample):
        return False
    return (
        not field.wary or _mostly_suits(field, meaning, sample) or _is_mistyped(grid, kind, meaning, sample)
    )


def _is_numbered(header: str) -> bool:
    return bool(re.search(r"1|(?i:first)", re.sub(r" ~\d+$", "", header)))


def _are_windows(field: Field, meaning: Meaning, filled: list[str]) -> bool:
    """A joiner's "Window 2" holds sizes. Under the header of a start or an end, a slip gets its error."""
    if field.measure:
        return not (filled and meaning.is_guess) or any(_could_be(field, cell) for cell in filled)
    return not filled or any(
        vocabulary.SLOT.known(cell) or is_window(cell) or re.search(r"\d:\d\d|^\d{4}-\d{4}$", cell)
        for cell in filled
    )


def _suits_traffic(field: Field, meaning: Meaning, sample: list[str]) -> bool:
    """A "Period" may hold names such as "Morning peak", and a "Time" a span or only its start."""
    if field.name == "period":
        return not sample or any(
            re.search(r"\d.*(?:[-–—]|\b(?:to|bis)\b) ?\d", cell) and not is_date(cell) for cell in sample
        )
    if meaning.is_guess and field in SLOWNESS:
        return not sample or any(map(parse_figure, sample))
    return not (meaning.is_guess and sample) or any(_could_be(field, cell) for cell in sample)


def _holds_words(field: Field, meaning: Meaning, filled: list[str]) -> bool:
    """A known word shows what a column is. Without one, a few words may still be a firm's own."""
    assert field.topic
    if field.name == "window" and any(_could_be(field, cell) for cell in filled):
        return True
    if field.name == "available" and filled and all(map(parse_amount, filled)):
        return set(filled) <= {"0", "1"}
    known = {word: field.topic.known(word) for word in filled}
    if field.topic is vocabulary.PRIORITY and meaning.is_guess:
        return "high" in known.values()
    if field.topic is vocabulary.JOB_TYPE:
        if filled and {word.casefold() for word in known} <= vocabulary.JOB_LETTERS.keys():
            return True
        if meaning.is_guess:  # "Order type" may as well be trade or retail
            telling = (word for word in known if vocabulary.plain_word(word) not in vocabulary.ALSO_GOODS)
            return bool({known[word] for word in telling} - {None, vocabulary.DELIVER})
        if meaning.rank == 0 and field.name == "direction":  # it may be north
            return any(known.values()) or not filled
    if sum(each is None for each in known.values()) > _MOST_WORDS:
        return 2 * sum(known[word] is not None for word in filled) > len(filled)
    is_open = field.topic in (vocabulary.SLOT, vocabulary.ROTATION) or not meaning.is_guess
    return any(known.values()) or not filled or (is_open and not any(map(is_date, filled)))


def _is_mistyped(grid: Grid, kind: Kind, meaning: Meaning, sample: list[str]) -> bool:
    """In a fleet of one row, 95O is a slip if the columns that belong with it are there."""
    family = next((family for family in _FAMILIES if meaning.field in family), ())
    if not family or not all(re.match(r"\d", cell) for cell in sample):
        return False
    headers = (break_header(grid, index) or header for index, header in enumerate(grid.headers))
    present = {each.field for header in headers for each in meanings(header, kind)}
    return len(present.intersection(family)) >= 3


def _mostly_suits(field: Field, meaning: Meaning, sample: list[str]) -> bool:
    """One slip among good cells is an error to point out; a column of other things is left alone."""
    filled = [cell for cell in sample if cell.casefold() not in NO_LIMIT]
    if field.name == "handling":
        return any(handling_stated(way, cell) is not None for cell in filled for way in HANDLING_WORDS)
    return meaning.unit != UNKNOWN_UNIT and 2 * sum(_is_of(field, cell) for cell in filled) >= len(filled)


def _is_of(field: Field, cell: str) -> bool:
    amount = parse_amount(cell)
    match field.holds:
        case Holds.DATE:
            return is_date(cell) or is_serial(cell)
        case Holds.LIST if field.name == "doors":
            return bool(_OF_DOORS.search(cell)) or doors_in(cell) is not None
        case Holds.LIST:
            return cell.isdecimal() or not is_yes_or_no(cell)
        case Holds.FLAG if field.name == "delivered":  # a number says how many were
            return amount is None and is_yes_or_no(cell)
        case Holds.FLAG:
            return parse_flag(field.name, cell) is not None
    if field.measure in (Measure.CLOCK, Measure.DURATION) and parse_clock(cell) is not None:
        return True
    if field.measure or field.is_number:
        if amount is None or (field.name == "max_layers" and min(amount.readings.values()) > _MOST_LAYERS):
            return False
        return not amount.unit or amount.unit in units_of(field.measure)
    if field.name in ("route", "truck"):
        is_time = is_date(cell) or vocabulary.SLOT.known(cell) or (":" in cell and vocabulary.is_window(cell))
        return not is_time and (cell.isdecimal() or len(cell) == 1 or not is_yes_or_no(cell))
    if field.name == "driver":
        return not is_yes_or_no(cell) and amount is None and not _NO_PERSON.match(cell)
    return field.name != "plate" or not (
        is_yes_or_no(cell) or re.fullmatch(r"\d\d?[./]\d\d?[./]\d+|\d{4}-\d\d-\d\d", cell)
    )


def _could_be(field: Field, cell: str) -> bool:
    """Under a vague header the cells decide: "Due" may hold dates, and "Service" the word Express."""
    if field.name == "dimensions":
        return len(split_dimensions(cell)) == 3
    if field.name == "window":
        return parse_clock(split_span(split_windows(cell)[-1])[-1]) is not None and not re.match(
            r"[A-Za-z]-", cell
        )
    if field.measure in (Measure.CLOCK, Measure.DURATION):
        return is_bare(cell) or parse_clock(cell) is not None or parse_amount(cell) is not None
    if field.holds is Holds.FLAG:
        return parse_flag(field.name, cell) is not None
    return not (field.measure or field.holds is Holds.WHOLE) or parse_amount(cell) is not None
