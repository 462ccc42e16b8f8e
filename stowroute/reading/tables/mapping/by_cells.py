"""Columns whose cells show what they are, whatever their header."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import Choices, Kind
from stowroute.reading.findings import Findings
from stowroute.reading.notation import vocabulary
from stowroute.reading.notation.dates import is_date
from stowroute.reading.notation.hazards import DIVISIONS
from stowroute.reading.notation.measures import Measure, unit_spelled, units_named, units_of
from stowroute.reading.notation.vocabulary import Topic, plain_word
from stowroute.reading.notation.words import is_yes_or_no
from stowroute.reading.tables.columns import Column, chosen_meaning, sample_of
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import words_of

POSTCODE = re.compile(
    r"[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}|[A-Z]\d[A-Z] \d[A-Z]\d|[1-9]\d{3} [A-Z]{2}|\d{5}-\d{4}", re.I
)
_PHONE = re.compile(r"\+\d[\d ()./-]{7,}|\(?0\d{1,4}[) ./-]+\d[\d ./-]{5,}|\(\d{3}\) ?\d{3}-\d{4}")
# A header with one of these is about another party, or another moment.
_OF_OTHERS = re.compile(
    r"\b(bill\w*|invoice\w*|payer|sender|shipper|origin|from|pickup|depot|warehouse|driver|sales\w*"
    r"|rep|fax|supplier|vendor|carrier|previous|prev|last|old|created|ordered|placed|call\w*|lunch|closed|break"
    r"|price|sold|selling|purchase|loading|(be|ver)?lade\w+|laad\w+|chargement|carga|carico|abhol\w*"
    r"|collect(ion)? (point|at|postcode))\b"
)
_OF_OTHER_THINGS = re.compile(
    r"\b(notif\w*|e ?mail|sms|label|card|tacho\w*|policy|substitut\w*|if|preference|ring|wave|packing|theme"
    r"|appliance|range|lead|payment|tax|freight|account|business|stock|sat|sun|saturday|sunday"
    r"|picker|packer|clerk|operator|manager|user|initials|entered|region|by$|customer type)\b"
)
# These say what a column is, whatever else its header has.
_NAMED = {
    "status": re.compile(r"\bstatus\b"),
    "window": re.compile(r"\b(slot|window|appt|appointment|booked|booking|tw|receiving)\b"),
    "direction": re.compile(r"\b(sales type|category|pickup)\b"),
    "temperature": re.compile(r"\b(category|group)\b"),
}
_A_DELIVERY = re.compile(r"del|dlv|drop|unload|liefer|zustell|livr|lever|entrega|outbound|item|goods|product")
_FREE_TEXT = re.compile(r"\b(name|description|desc|notes?|comments?|colou?r|category|group|brand|reason)\b")
_OF_UNITS = re.compile(r"\b(units?|uom|system|measure\w*)\b")
_A_STATUS = re.compile(r"((order|so|job|line|vehicle|truck) )?(status|stat|sts|stage)( (code|cd|id|flag))?")
_A_NOTE = re.compile(r"(\w+ )?(notes?|remarks?|comments?|instructions?|bemerkung(en)?|hinweise?)")
_PLAIN_HANDLING = re.compile(
    r"(?i)(^|[,;.-]) ?((do not|don't|no) (double )?stack(ing)?|no[nt][ -]stackable|nicht stapel(n|bar)"
    r"|this (side|way) up|keep upright|fragile|zerbrechlich) ?($|[,;.!-])"
)
_HHMM_SPAN = re.compile(r"[0-2]\d[0-5]\d ?[-–] ?[0-2]\d[0-5]\d")
_MOST_CODES = 12
_MOST_DISTINCT = 2000

_Test = Callable[[list[str]], bool]


def _words(topic: Topic, *telling: str) -> _Test:
    """Mostly known words, of which one has a meaning that would change the plan."""

    def test(cells: list[str]) -> bool:
        said = [topic.known(cell) for cell in cells if not (vocabulary.is_blank(cell) or is_yes_or_no(cell))]
        return any(each in telling for each in said) and 2 * said.count(None) <= len(said)

    return test


def _is_status(cells: list[str]) -> bool:
    """Any cancellation counts. "Done" does only beside other statuses: a check, too, can be done."""
    stopped = [cell for cell in cells if vocabulary.mentions_a_stop(cell)]
    is_telling = any(len(plain_word(cell).split()) <= 3 for cell in stopped) or any(
        "deliver" in plain_word(cell) for cell in cells
    )
    is_short = len(cells) <= 6 and all(len(plain_word(cell).split()) <= 4 for cell in cells)
    return is_telling and (bool(stopped and is_short) or _words(vocabulary.STATUS, vocabulary.SKIP)(cells))


def _is_cold(cells: list[str]) -> bool:
    """Fridges and freezers are also goods."""
    words = [cell for cell in cells if plain_word(cell) not in ("fridge", "freezer", "chiller")]
    return _words(vocabulary.TEMPERATURE, vocabulary.CHILLED, vocabulary.FROZEN)(words)


def _is_slot(cells: list[str], is_named: bool = False) -> bool:
    """Unless the header helps, 8-12 may be anything."""
    filled = [cell for cell in cells if not vocabulary.is_blank(cell)]
    timed = filled if is_named else [cell for cell in filled if re.search(r"(?i):|\d ?([ap]m|h|uhr)\b", cell)]
    spans = [cell for cell in timed if vocabulary.is_window(cell) or _HHMM_SPAN.fullmatch(cell)]
    slots = [cell for cell in filled if vocabulary.SLOT.known(cell) not in (None, vocabulary.ANY_TIME)]
    is_initials = len(slots) == 1 and len(filled) > 1 + len(spans) and len(slots[0]) == 2
    return bool(spans or slots) and 2 * len({*spans, *slots}) >= len(filled) and not is_initials


def _all(test: Callable[[str], object]) -> _Test:
    return lambda cells: all(map(test, cells))


def _units(measure: Measure) -> _Test:
    """A lone M, G or T is as likely a size of shirt or a code."""
    return lambda cells: (
        any(len(cell) > 1 for cell in cells)
        and all(unit_spelled(cell) in units_of(measure) for cell in cells)
    )


_IS_JOB = _words(vocabulary.JOB_TYPE, vocabulary.COLLECT, vocabulary.SWAP, vocabulary.SERVICE)
# The first of each entry's fields that is still free takes the column.
_TESTS: tuple[tuple[tuple[str, ...], _Test], ...] = (
    (("status", "delivery_status", "line_status"), _is_status),
    (("window",), _is_slot),
    (("direction", "line_type"), lambda cells: _IS_JOB(cells) and any(map(_is_delivery, cells))),
    (("temperature",), _is_cold),
    (("size_unit",), _units(Measure.SIZE)),
    (("weight_unit",), _units(Measure.WEIGHT)),
    (("postcode",), _all(POSTCODE.fullmatch)),
    (("phone",), _all(lambda cell: _PHONE.fullmatch(cell) and not is_date(cell))),
)
_TRUCK_TESTS = (
    (("status", "driver_status"), _words(vocabulary.AVAILABILITY, "no")),
    (("shift",), _all(lambda cell: ":" in cell and vocabulary.is_window(cell))),
    (("temperature",), _words(vocabulary.TEMPERATURE, vocabulary.CHILLED, vocabulary.FROZEN)),
    *_TESTS[4:6],
)


def _are_hazards(words: str, cells: list[str]) -> bool:
    """Other classes count from 1, have no divisions, and seldom reach 8."""
    if not re.search(r"\b(class\w*|klasse)\b", words) or not set(cells) <= {*"123456789", *DIVISIONS, "-"}:
        return False
    is_bare = words in ("class", "classe", "klasse") and "1" not in cells and "7" not in cells
    return not DIVISIONS.isdisjoint(cells) or (is_bare and not {"8", "9"}.isdisjoint(cells))


def _is_delivery(cell: str) -> bool:
    return vocabulary.JOB_TYPE.known(cell) == vocabulary.DELIVER and bool(
        _A_DELIVERY.search(plain_word(cell))
    )


def _shows(field: str, test: _Test, words: str, cells: list[str]) -> bool:
    is_named = field in _NAMED and bool(_NAMED[field].search(words))
    if _OF_OTHER_THINGS.search(words) or (
        not is_named and (_OF_OTHERS.search(words) or _FREE_TEXT.search(words))
    ):
        return False
    if field == "direction" and "type" in words.split():
        return _IS_JOB(cells)
    return _is_slot(cells, is_named) if field == "window" else test(cells)


def map_by_cells(
    grid: Grid, kind: Kind, columns: dict[str, Column], choices: Choices, findings: Findings
) -> dict[str, Column]:
    """`columns`, and those of the others that their cells give away."""
    columns = dict(columns)
    if (sort := columns.get("type")) and _holds_job_types(grid, sort, choices):
        del columns["type"]
    if (state := columns.get("state")) and _holds_statuses(grid, state, choices):
        del columns["state"]
    for index, header in enumerate(grid.headers if FIELDS[kind] else ()):
        words = " ".join(words_of(header))
        # A group such as "Frozen" is a temperature too.
        taken = (column.index for name, column in columns.items() if name != "group")
        if index in taken or chosen_meaning(grid, header, choices):
            continue
        cells = list(dict.fromkeys(filter(None, (row.cells[index] for row in grid.rows))))[:_MOST_DISTINCT]
        for fields, test in _TRUCK_TESTS if kind is Kind.FLEET else _TESTS:
            free = [name for name in fields if name in FIELDS[kind] and not _is_given(name, columns)]
            if free and cells and _shows(fields[0], test, words, cells):
                columns[free[0]] = Column(index, header, free[0], None)
                message = f"Going by its cells, {quoted(header)} is read as {free[0]}."
                findings.assume(Finding(message, grid.source, flag="--column"))
                break
        if "hazard_class" in FIELDS[kind] and "hazard_class" not in columns and _are_hazards(words, cells):
            columns["hazard_class"] = Column(index, header, "hazard_class", None)
        if cells and _OF_UNITS.search(words) and all(map(units_named, cells)):
            for name in ("size_unit", "weight_unit"):
                if name in FIELDS[kind] and not _is_given(name, columns):
                    columns[name] = Column(index, header, name, None)
    return (
        columns
        | _coded_status(grid, kind, columns, choices)
        | _handling_in_notes(grid, kind, columns, choices)
    )


def _untaken(
    grid: Grid, columns: dict[str, Column], choices: Choices, pattern: re.Pattern[str]
) -> Iterator[int]:
    """The columns with such a header that have no field, or only that of the driver's note."""
    taken = {column.index for name, column in columns.items() if name != "notes"}
    for index, header in enumerate(grid.headers):
        is_open = index not in taken and chosen_meaning(grid, header, choices) is None
        if is_open and pattern.fullmatch(" ".join(words_of(header))):
            yield index


def _coded_status(grid: Grid, kind: Kind, columns: dict[str, Column], choices: Choices) -> dict[str, Column]:
    """A firm's own codes are worth asking about only if no column spells the status out."""
    if "status" in FIELDS[kind] and columns.keys().isdisjoint(("status", "delivery_status", "line_status")):
        for index in _untaken(grid, columns, choices, _A_STATUS):
            codes = set(sample_of(grid, index))
            is_a_bay = "stage" in words_of(grid.headers[index]) and not any(
                map(vocabulary.STATUS.known, codes)
            )
            if 1 < len(codes) <= _MOST_CODES and not is_a_bay:
                return {"status": Column(index, grid.headers[index], "status", None, is_guess=True)}
    return {}


def _handling_in_notes(
    grid: Grid, kind: Kind, columns: dict[str, Column], choices: Choices
) -> dict[str, Column]:
    """A remark such as "Do not stack" is followed, and the driver still sees it."""
    if "handling" in FIELDS[kind] and "handling" not in columns:
        for index in _untaken(grid, columns, choices, _A_NOTE):
            if any(map(_PLAIN_HANDLING.search, {row.cells[index] for row in grid.rows})):
                return {"handling": Column(index, grid.headers[index], "handling", None, is_guess=True)}
    return {}


def _is_given(name: str, columns: dict[str, Column]) -> bool:
    if name == "shift":
        return bool(columns.keys() & {"shift", "shift_start", "shift_end"})
    measured = {"size_unit": ("length", "dimensions"), "weight_unit": ("weight", "line_weight", "payload")}
    return name in columns or any(columns[each].unit for each in measured.get(name, ()) if each in columns)


def _holds_statuses(grid: Grid, column: Column, choices: Choices) -> bool:
    cells = list({row.cells[column.index] for row in grid.rows} - {""})
    is_open = chosen_meaning(grid, column.header, choices) is None
    return is_open and any(len(cell) > 2 and vocabulary.STATUS.known(cell) for cell in cells)


def _holds_job_types(grid: Grid, column: Column, choices: Choices) -> bool:
    """A "Type" with a depot among its jobs stays what it is; its collections are still known."""
    cells = list({row.cells[column.index] for row in grid.rows} - {""})
    is_open = chosen_meaning(grid, column.header, choices) is None
    is_of_jobs = _IS_JOB(cells) or vocabulary.are_job_letters(cells)
    return is_open and is_of_jobs and not any(cell.casefold() in vocabulary.DEPOT_WORDS for cell in cells)
