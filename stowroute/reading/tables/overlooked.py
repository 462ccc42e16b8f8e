"""Columns that are not read, and look as if they should be."""

from __future__ import annotations

import re

from stowroute.common.errors import Finding
from stowroute.reading.choices import CARRY, IGNORE, Choices, Kind
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.clocks import parse_clock
from stowroute.reading.notation.dates import is_date, is_serial, parse_date
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.notation.words import YES, is_yes_or_no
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
_LIKE_A_QUANTITY = r"\b(amount|anz|nb|nbr|items|packs?|pce|cnt|count|shipped|picked|sold|ctn|vpe)\b"
_LIKE_HANDLING = (
    r"stack|stapel|fragil|upright|orient|rotat|crush|handling|\b(up|tip|tilt|flip|glass|care|on top)\b"
)
_LIKE_A_COLLECTION = r"\b(collect\w*|pick ?up|uplift|take ?(away|back)|haul ?away|return)\b"
_LIKE_A_TIME = r"\b(appointment|appt|booking|booked|deliver\w*|slot|window|promised|requested)\b"
_LIKE_A_DAY = r"date|datum|\b(day|del|deliver\w*|due|run|when|termin)\b"
_OF_THE_PAPERWORK = (
    r"creat|\b(order(ed)?|paid|payment|invoice\w*|updated|modified|placed|entered|fulfilled|expir\w*|birth\w*"
    r"|since|best before|bestell\w*|auftrag\w*)\b"
)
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


def doubt_ignored(table: Table, header: str, findings: Findings) -> bool:
    """Whether this ignored column looked like one that matters."""
    grid, fields = table.grid, FIELDS[table.kind]
    key, words = column_key(grid, header), " ".join(words_of(header))
    sample = sample_of(grid, grid.headers.index(header))
    lacking, is_serious = fields.keys() - table.columns.keys(), True
    is_flag = all(map(is_yes_or_no, sample))
    dates = [cell for cell in sample if is_date(cell) or (is_serial(cell) and re.search(_LIKE_A_DAY, words))]
    if not sample or table.kind is Kind.FLEET:
        return False
    if "date" in lacking and 2 * len(dates) > len(sample):
        if re.search(_OF_THE_PAPERWORK, words):
            return False
        what = "dates. All rows are planned for one day; if these are the days of delivery, say so"
        answers = [Answer("Delivery date", key, "date")]
        is_serious = len({tuple(parse_date(cell, 2000).values()) for cell in dates}) > 1
    elif "quantity" in lacking and re.search(_LIKE_A_QUANTITY, words) and all(map(str.isdecimal, sample)):
        what, answers = (
            "a quantity. Until you say so, each row is one box",
            [Answer("Quantity", key, "quantity")],
        )
        is_serious = set(sample) != {"1"} and "pallets" in lacking
    elif (
        "fragile" in fields and re.search(_LIKE_HANDLING, words) and not re.search("pick ?up|fee|cost", words)
    ):
        what = "a handling rule. Say what it means, or the loads will not follow it"
        answers = [
            Answer(f"Yes is “{way}”", key, name)
            for name, way in _YES_MEANS.items()
            if is_flag and name in lacking
        ]
        if "max_layers" in lacking and all(map(str.isdecimal, sample)) and not is_flag:
            answers = [Answer("The most layers", key, "max_layers")]
    elif "collect" in lacking and is_flag and re.search(_LIKE_A_COLLECTION, words):
        what = "a mark for collections. None is planned for it"
        answers = [Answer("Yes is “collect, and do not deliver”", key, "collect")]
        is_serious = any(cell.casefold() in YES for cell in sample)
    elif (
        "window" in lacking
        and re.search(_LIKE_A_TIME, words)
        and all(":" in c and parse_clock(c) for c in sample)
    ):
        what = "a time of delivery. Until you say so, the stops are made at any time"
        ends = {"window_start": "Not before then", "window_end": "Not after then"}
        answers = [Answer(label, key, name) for name, label in ends.items() if name in lacking]
        is_serious = len(answers) == len(ends)
    else:
        return False
    flag = f'--column "{header}={answers[0].value if len(answers) == 1 else "FIELD"}", or ={CARRY}'
    about = Finding(f"This column is not read, but looks like {what}.", grid.source, column=header, flag=flag)
    findings.doubt(about, "column", [*answers, Answer("It does not matter", key, CARRY)], serious=is_serious)
    return True
