"""Columns that are not read, and look as if they should be."""

from __future__ import annotations

import re
from collections.abc import Set
from typing import NamedTuple

from stowroute.common.errors import Finding
from stowroute.reading.choices import CARRY, IGNORE, Choices, Kind
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.clocks import parse_clock
from stowroute.reading.notation.dates import is_date, is_serial, parse_date
from stowroute.reading.notation.numbers import parse_amount, split_dimensions
from stowroute.reading.notation.vocabulary import AFTERNOON, MORNING, SLOT, are_job_letters
from stowroute.reading.notation.words import NO, YES, is_yes_or_no
from stowroute.reading.tables.columns import Column, chosen_meaning, column_key, sample_of
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.table import Table

_TELLTALES = {
    "quantity": r"qty|quantit|\b(units|pieces|pcs|boxes|cartons|pallets|no of|number of|ordered)\b",
    "weight": r"weight|gewicht|\b(wt|kgs?|lbs?)\b",
    "payload": r"payload|weight|\b(kgs?|lbs?|tonnes|tons)\b",
}
_LIKE_A_QUANTITY = (
    r"\b(anz|nb|nbr|items|packs?|pce|cnt|count|shipped|picked|sold|ctn|kegs|drums|rolls|bags)\b|^amount$"
)
_LIKE_HANDLING = (
    r"stack|stapel|gerbage|fragil|upright|orient|rotat|crush|handling(?! units)"
    r"|\b((way|side) up|tilt|flip|on top)\b"
    r"|\b((lay|laid|lie) (flat|down)|top load\w*)\b"
)
_LIKE_HANDLING_IF_FLAG = r"^(tip|glass|care|up|(with|extra) care|can tip)$"
_LIKE_A_COLLECTION = r"\b(collect\w*|pick ?up|uplift|take ?(away|back)|haul ?away|return)\b"
_LIKE_A_RELEASE = r"^(to )?(deliver|ship|dispatch|send|include|plan|active|approved|confirmed|go)( today)?$"
_LIKE_A_STOP = r"^(done|exclude\w*|skip|workshop|maintenance|repair|garage)$"
_LIKE_MORE_BOXES = r"\b((half|quarter|euro|uk|full) pallets|(boxes|cartons|parcels|packages) per)\b"
_LIKE_A_DAY = r"date|datum|termin|\b(day|del|deliver\w*|due|required|run|when|for)\b"
_OF_MONEY = r"\b(fees?|costs?|charges?|price|cash|payment|signature|label|unit|shipping)\b"
_OF_THE_PAPERWORK = (
    r"creat|\b(order(ed)?|paid|payment|invoice\w*|updated|modified|placed|entered|fulfilled|expir\w*|birth\w*"
    r"|since|best before|bestell\w*|auftrag\w*|po|purchase|sale|document|printed|picked|last|timestamp"
    r"|version"
    r"|warranty|cancel|lunch|break|sat|sun)\b"
)
_OF_THE_DELIVERY = r"\b(due|required|deliver\w*|for)\b|termin"
_OF_A_SERVICE = re.compile(
    r"((delivery|del|ship|shipping|service) ?)+(type|level|option|method|code|date|date time|time)?"
)
_A_SLOT = re.compile(r"(?i)(?<!:\d\d )\b([ap]m|morning|afternoon|timed|(pre|before|by)[ -]?\d\d?)\b")
_WEEKDAY = re.compile(r"(?i)(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_YES_MEANS = {
    "fragile": "fragile",
    "not_stackable": "nothing on top",
    "stackable": "may be stacked on",
    "keep_upright": "keep upright",
    "can_tip": "may be tipped",
    "floor_only": "floor only",
}


def ask_if_overlooked(
    grid: Grid, kind: Kind, columns: dict[str, Column], choices: Choices, findings: Findings
) -> None:
    """Passing over a quantity or a weight would give a plan that cannot be loaded."""
    used = {column.index for column in columns.values()}
    for field, telltales in _TELLTALES.items():
        if (
            field not in FIELDS[kind]
            or {field, f"line_{field}"} & set(columns)
            or (field == "quantity" and "pallets" in columns)
        ):
            continue
        suspects = [
            header
            for index, header in enumerate(grid.headers)
            if index not in used
            and chosen_meaning(grid, header, choices) is None
            and re.search(telltales, " ".join(words_of(header)))
            and any(parse_amount(row.cells[index]) for row in grid.rows[:200])
        ]
        if suspects:
            key = column_key(grid, suspects[0])
            what = "weight of one box" if field == "weight" else field
            about = Finding(f"Does this column hold the {what}?", grid.source, column=suspects[0])
            answers = [Answer("Yes", key, field), Answer("No, ignore it", key, IGNORE)]
            if field == "weight":
                answers.insert(1, Answer("No, of the whole line", key, "line_weight"))
            findings.ask(about, "column", answers)


class _Doubt(NamedTuple):
    what: str
    answers: dict[str, str]  # the label of each field that it may be
    is_serious: bool = True


class _Ignored(NamedTuple):
    words: str  # of its header
    sample: list[str]
    lacking: Set[str]  # the fields that no column has

    @property
    def is_of_pallets(self) -> bool:
        return "pallets" not in self.lacking and self.lacking >= {"length", "dimensions"}

    def says(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.words))

    @property
    def is_flag(self) -> bool:
        return all(map(is_yes_or_no, self.sample))

    @property
    def is_whole(self) -> bool:
        return all(map(str.isdecimal, self.sample))

    def has(self, words: Set[str]) -> bool:
        return any(cell.casefold() in words for cell in self.sample)


def doubt_ignored(table: Table, header: str, findings: Findings) -> bool:
    """Whether this ignored column looked like one that matters."""
    grid, fields = table.grid, FIELDS[table.kind]
    sample = sample_of(grid, grid.headers.index(header))
    column = _Ignored(" ".join(words_of(header)), sample, fields.keys() - table.columns.keys())
    tests = [_like_a_mark, _like_times]
    if table.kind is Kind.FLEET:
        tests.append(_like_a_body)
    else:
        tests += [_like_slots, _like_days, _like_a_collection, _like_job_letters, _like_pallet_sizes] + [
            _like_a_quantity,
            _like_handling,
        ] * ("fragile" in fields)
    if not sample or (doubt := next(filter(None, (test(column) for test in tests)), None)) is None:
        return False
    key = column_key(grid, header)
    answers = [Answer(label, key, name) for name, label in doubt.answers.items() if name in column.lacking]
    flag = f'--column "{header}={answers[0].value if len(answers) == 1 else "FIELD"}", or ={CARRY}'
    message = f"This column is not read, but looks like {doubt.what}."
    answers.append(Answer("It does not matter", key, CARRY))
    findings.doubt(
        Finding(message, grid.source, column=header, flag=flag), "column", answers, serious=doubt.is_serious
    )
    return True


def _like_a_mark(column: _Ignored) -> _Doubt | None:
    what = "a mark for what must not go. Until you say so, all goes"
    is_rota = "available" in column.lacking and _WEEKDAY.fullmatch(column.words)
    if column.is_flag and (is_rota or column.says(_LIKE_A_RELEASE)) and column.has(NO) and column.has(YES):
        return _Doubt(what, dict.fromkeys(("released", "available"), "No is “leave it out”"))
    if column.is_flag and column.says(_LIKE_A_STOP) and column.has(YES):
        return _Doubt(what, dict.fromkeys(("on_hold", "off_road"), "Yes is “leave it out”"))
    if column.says(r"\bcredit\b") and column.has(
        {"failed", "fail", "declined", "stop", "stopped", "on stop"}
    ):
        return _Doubt(what, {"status": "It is a status"})
    return None


def _like_times(column: _Ignored) -> _Doubt | None:
    """Times that were recorded are seldom round."""
    times = [parse_clock(cell) if ":" in cell and not is_date(cell) else None for cell in column.sample]
    if column.says(_OF_THE_PAPERWORK) or any(time is None or time % 5 for time in times):
        return None
    for span, what, labels in (
        (
            "window",
            "a time of delivery. Until you say so, the stops are made at any time",
            ("Not before then", "Not after then"),
        ),
        ("shift", "a truck's hours. Until you say so, it has no limit", ("Its start", "Its end")),
    ):
        ends = dict(zip((f"{span}_start", f"{span}_end"), labels, strict=True))
        if span in column.lacking and not column.lacking.isdisjoint(ends):
            return _Doubt(what, ends, ends.keys() <= column.lacking)
    return None


def _like_slots(column: _Ignored) -> _Doubt | None:
    if not column.lacking >= {"window", "window_start", "window_end"}:
        return None
    what = "slots. Until you say so, the stops are made at any time"
    if column.is_flag and column.has(YES) and SLOT.known(column.words) in (MORNING, AFTERNOON):
        return _Doubt(
            "a mark for a slot. Write AM or PM in one column, or the stops are made at any time", {}
        )
    if _OF_A_SERVICE.fullmatch(column.words) and any(map(_A_SLOT.search, column.sample)):
        return _Doubt(what, {"window": "They are slots"})
    return None


def _like_pallet_sizes(column: _Ignored) -> _Doubt | None:
    is_mixed = len({cell.casefold() for cell in column.sample}) > 1
    if column.is_of_pallets and is_mixed and column.says(r"^(pallet|plt) (type|size)$"):
        return _Doubt("several kinds of pallet. All get the same size, unless their rows have their own", {})
    return None


def _like_days(column: _Ignored) -> _Doubt | None:
    if "date" not in column.lacking or (column.says(_OF_THE_PAPERWORK) and not column.says(_OF_THE_DELIVERY)):
        return None
    is_named, sample = column.says(_LIKE_A_DAY), column.sample
    if (
        is_named
        and all(map(_WEEKDAY.fullmatch, sample))
        and len({cell[:3].casefold() for cell in sample}) > 1
    ):
        return _Doubt("days of the week. All rows are planned for one day, unless you give them dates", {})
    dates = [cell for cell in sample if is_date(cell) or (is_named and is_serial(cell))]
    if 2 * len(dates) <= len(sample):
        return None
    what = "dates. All rows are planned for one day; if these are the days of delivery, say so"
    return _Doubt(
        what, {"date": "Delivery date"}, len({tuple(parse_date(c, 2000).values()) for c in dates}) > 1
    )


def _like_a_quantity(column: _Ignored) -> _Doubt | None:
    if (
        column.is_whole
        and column.says(_LIKE_MORE_BOXES)
        and set(column.sample) - {"0", "1" * column.says("per")}
    ):
        return _Doubt("a count of further boxes. Give them rows of their own, or they get no room", {})
    if "quantity" not in column.lacking or not column.says(_LIKE_A_QUANTITY) or not column.is_whole:
        return None
    is_serious = set(column.sample) != {"1"} and "pallets" in column.lacking
    return _Doubt("a quantity. Until you say so, each row is one box", {"quantity": "Quantity"}, is_serious)


def _like_handling(column: _Ignored) -> _Doubt | None:
    is_like = (
        column.says(_LIKE_HANDLING)
        or column.says(r"\blayers\b")
        or (column.is_flag and column.says(_LIKE_HANDLING_IF_FLAG))
    )
    if not is_like or column.says(_OF_MONEY):
        return None
    answers = {name: f"Yes is “{way}”" for name, way in _YES_MEANS.items() if column.is_flag}
    if column.is_whole and not column.is_flag:
        answers = {"max_layers": "The most layers"}
    return _Doubt("a handling rule. Say what it means, or the loads will not follow it", answers)


def _like_a_body(column: _Ignored) -> _Doubt | None:
    has_sizes = any(
        len(split_dimensions(cell)) > 1 and parse_amount(split_dimensions(cell)[0]) for cell in column.sample
    )
    if has_sizes and column.says(r"\b(doors?|opening|aperture|(wheel ?)?arch(es)?)\b"):
        return _Doubt("the size of a door or an arch. Give each measure a column, such as door_width", {})
    return None


def _like_job_letters(column: _Ignored) -> _Doubt | None:
    if "direction" in column.lacking and column.says(r"\b(type|kind)\b") and are_job_letters(column.sample):
        what = "deliveries and collections. Until you say so, all is delivered"
        return _Doubt(what, {"direction": "D is a delivery, and C or P a collection"})
    return None


def _like_a_collection(column: _Ignored) -> _Doubt | None:
    if (
        "collect" in column.lacking
        and column.is_flag
        and column.says(_LIKE_A_COLLECTION)
        and not column.says(_OF_MONEY)
    ):
        answers = {"collect": "Yes is “collect, and do not deliver”"}
        return _Doubt("a mark for collections. None is planned for it", answers, column.has(YES))
    return None
