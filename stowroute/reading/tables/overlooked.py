"""Columns that are not read, and look as if they should be."""

from __future__ import annotations

import re

from stowroute.common.errors import Finding
from stowroute.reading.choices import IGNORE, Choices, Kind
from stowroute.reading.findings import Answer, Findings
from stowroute.reading.notation.dates import is_date
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.notation.words import parse_flag
from stowroute.reading.tables.columns import Column, chosen_meaning, column_key
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.grids import Grid
from stowroute.reading.tables.headers import words_of

_TELLTALES = {
    "quantity": r"qty|quantit|\b(units|pieces|pcs|boxes|cartons|pallets|no of|number of|ordered)\b",
    "weight": r"weight|gewicht|\b(wt|kgs?|lbs?)\b",
    "payload": r"payload|weight|\b(kgs?|lbs?|tonnes|tons)\b",
}
_LIKE_A_QUANTITY = r"\b(amount|anz|nb|nbr|items|packs?|pce|cnt|count|shipped|picked|sold|ctn|vpe)\b"
_LIKE_HANDLING = (
    r"stack|stapel|fragil|upright|orient|rotat|crush|handling|\b(up|tip|tilt|flip|glass|care|on top)\b"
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
        if field not in FIELDS[kind] or {field, f"line_{field}"} & set(columns):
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


def doubt_ignored(
    grid: Grid, kind: Kind, columns: dict[str, Column], header: str, findings: Findings
) -> bool:
    """Whether this ignored column looked like a quantity, a date or a handling rule."""
    index, key, words = grid.headers.index(header), column_key(grid, header), " ".join(words_of(header))
    sample = [cell for row in grid.rows[:200] if (cell := row.cells[index])]
    lacking = FIELDS[kind].keys() - columns.keys()
    if "date" in lacking and 2 * sum(map(is_date, sample)) > len(sample):
        what, answers = (
            "dates. If they are the days of delivery, say so",
            [Answer("Delivery date", key, "date")],
        )
    elif "quantity" in lacking and re.search(_LIKE_A_QUANTITY, words) and all(map(str.isdecimal, sample)):
        what, answers = (
            "a quantity. Until you say so, each row is one box",
            [Answer("Quantity", key, "quantity")],
        )
    elif "fragile" in FIELDS[kind] and re.search(_LIKE_HANDLING, words):
        what = "a handling rule. Say what it means, or the loads will not follow it"
        is_flag = all(parse_flag("", cell) is not None for cell in sample)
        answers = [
            Answer(f"Yes is “{way}”", key, name)
            for name, way in _YES_MEANS.items()
            if is_flag and name in lacking
        ]
    else:
        return False
    flag = f'--column "{header}={answers[0].value if len(answers) == 1 else "FIELD"}"'
    about = Finding(f"This column is not read, but looks like {what}.", grid.source, column=header, flag=flag)
    findings.doubt(about, "column", [*answers, Answer("Ignore it", key, IGNORE)])
    return True
