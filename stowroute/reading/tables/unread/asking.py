"""Ask once about all of a table's unread columns that could change the plan, and name the others."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence

from solver import Problem
from stowroute.common.errors import Finding, quoted
from stowroute.reading.choices import CARRY, IGNORE, MATRIX_KINDS, SQUARE_KINDS, Choices, Kind
from stowroute.reading.findings import Answer, Findings, Question, Remedy, some
from stowroute.reading.notation.numbers import parse_amount
from stowroute.reading.tables.amounts.ambiguous_headers import PALLETS
from stowroute.reading.tables.columns import chosen_meaning, column_flag, column_key
from stowroute.reading.tables.fields import FIELDS
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.kind_detection import chosen_kind
from stowroute.reading.tables.table import Table
from stowroute.reading.tables.unread.column import ColumnContext, Suspicion, UnreadColumn
from stowroute.reading.tables.unread.fleets import suspect_in_fleet
from stowroute.reading.tables.unread.orders import suspect_in_orders
from stowroute.reading.tables.unread.traffic import suspect_in_traffic

CARRIED = "They are carried along to the exports. If one matters to the plan, say what it holds."
_UNREAD = "unread-columns"
_SUSPECTS = {Kind.FLEET: suspect_in_fleet, Kind.TRAFFIC: suspect_in_traffic}
_TELLTALES = {
    "quantity": r"qty|quantit|\b(units|pieces|pcs|boxes|cartons|pallets|no of|number of|ordered)\b",
    "weight": r"weight|gewicht|\b(wt|kgs?|lbs?)\b",
    "payload": r"payload|weight|\b(kgs?|lbs?|tonnes|tons)\b",
}


def ask_if_overlooked(table: Table, choices: Choices, findings: Findings) -> None:
    """Passing over a quantity or a weight would give a plan that cannot be loaded, so this stops any plan."""
    grid, columns = table.grid, table.columns
    for field, telltales in _TELLTALES.items():
        is_given = {field, f"line_{field}"} & set(columns) or (field == "quantity" and "pallets" in columns)
        suspects = (
            header
            for header in table.ignored
            if chosen_meaning(grid, header, choices) is None
            and re.search(telltales, " ".join(words_of(header)))
            and any(parse_amount(row.cells[grid.headers.index(header)]) for row in grid.rows[:200])
        )
        if field in FIELDS[table.kind] and not is_given and (header := next(suspects, None)):
            key = column_key(grid, header)
            what = "weight of one box" if field == "weight" else field
            about = Finding(f"Does this column hold the {what}?", grid.source, column=header)
            answers = [Answer("Yes", key, field), Answer("No, ignore it", key, IGNORE)]
            if field == "weight":
                answers.insert(1, Answer("No, of the whole line", key, "line_weight"))
            elif field == "quantity" and PALLETS.search(header.casefold()):
                answers.insert(0, Answer("It counts pallets", key, "pallets"))
            elif field == "payload" and "empty_weight" in columns:
                answers.insert(1, Answer("No, the weight of the loaded truck", key, "gross_weight"))
            findings.ask(about, "column", answers)


def warn_of_unread(
    tables: Sequence[Table],
    also_read: Mapping[str, Collection[str]],
    accepted: Mapping[str, Collection[str]],
    problem: Problem | None,
    choices: Choices,
    findings: Findings,
) -> None:
    """By table, `also_read` holds the headers that have no field and were used all the same, and `accepted`
    those that the firm has planned with since before columns were judged by their cells.
    """
    around = ColumnContext(tables, choices, problem)
    for table in tables:
        if table.kind is Kind.IGNORE:
            _warn_of_unused(table, around, findings)
        elif table.kind not in (*SQUARE_KINDS, Kind.PLACES):
            headers = [
                header
                for header in table.ignored
                if header not in also_read.get(table.source, ())
                and chosen_meaning(table.grid, header, choices) not in (IGNORE, CARRY)
            ]
            doubted = _doubt(table, headers, accepted[table.source], around, findings)
            if rest := [header for header in headers if header not in doubted]:
                fate = CARRIED if table.carried else "If one matters, say what it holds."
                message = f"Ignored columns: {some(map(quoted, rest), 20)}. {fate}"
                findings.warnings.append(Finding(message, table.source, flag="--column"))


def _warn_of_unused(table: Table, around: ColumnContext, findings: Findings) -> None:
    """While the goods have no sizes, a table of figures may well be what describes them."""
    if chosen_kind(table.grid, around.choices) == Kind.IGNORE:
        return
    message = f"This table is not used. Its headers are {some(map(quoted, table.grid.headers))}."
    cells = [cell for row in table.grid.rows[:20] for cell in row.cells]
    has_hours = any(re.search(r"\d:\d\d", text) for text in (*table.grid.headers, *cells))
    if around.lacks_sizes and any(map(parse_amount, cells)):
        labels = {
            Kind.ITEMS: "The goods",
            Kind.PRODUCTS: "Products",
            Kind.FLEET: "Trucks",
            **({Kind.TRAFFIC: "Traffic"} if has_hours else {}),
            Kind.IGNORE: "Nothing for the plan",
        }
        answers = [Answer(label, table.source, kind) for kind, label in labels.items()]
        first, *others, last = labels
        flag = f'--sheet "{table.grid.name}={first}", ={", =".join(others)} or ={last}'
        about = Finding(f"{message} What does it hold?", table.source, flag=flag)
        findings.doubt(about, "sheet", answers, serious=True)
    else:
        flag = "--sheet, --column, --traffic" if has_hours else "--sheet, --column"
        findings.warnings.append(Finding(message, table.source, flag=flag))


def _doubt(
    table: Table, headers: list[str], accepted: Collection[str], around: ColumnContext, findings: Findings
) -> Collection[str]:
    """Returns the headers about which it has raised a doubt."""
    if table.kind in (*MATRIX_KINDS, Kind.UNITS) or _UNREAD in findings.confirmed:
        return ()
    asked = [*findings.questions, *findings.doubts]
    keys = {answer.key for question in asked for answer in question.answers}
    keys |= {f"{question.about.source}:{question.about.column}" for question in asked}
    suspect = _SUSPECTS.get(table.kind, suspect_in_orders)
    # Orders are judged beside their depot and their products. Asking before then would mean asking twice.
    is_too_early = around.problem is None and table.kind not in _SUSPECTS
    questions = {}
    for header in headers:
        column = UnreadColumn(table, header, around)
        found = suspect(column) if column.cells and column_key(table.grid, header) not in keys else None
        if found and not (found.by_cells and (header in accepted or is_too_early)):
            questions[header] = found, _about_one(column, found)
    serious = [(found, question) for found, question in questions.values() if found.is_serious]
    for found, question in questions.values():
        if not found.is_serious or len(serious) == 1:
            findings.add_doubt(question)
    if len(serious) > 1:
        findings.add_doubt(_about_several(table, serious))
    return questions


def _about_one(column: UnreadColumn, found: Suspicion) -> Question:
    key = column_key(column.table.grid, column.header)
    flag = column_flag(column.header, [*(each.value for each in found.answers if each.key == key), CARRY])
    about = Finding(
        f"This column is not read, but looks like {found.what}.",
        column.table.source,
        column=column.header,
        flag=f"{flag}, or --confirm {_UNREAD}",
    )
    answers = (*found.answers, Answer("It does not matter", key, CARRY))
    return Question(about, "column", answers, found.is_serious, examples=tuple(column.cells[:3]))


def _about_several(table: Table, suspects: list[tuple[Suspicion, Question]]) -> Question:
    headers: dict[str, list[str]] = {}
    for found, question in suspects:
        headers.setdefault(found.what, []).append(quoted(question.about.column))
    sentences = (
        f"{', '.join(own)} look{'' if own[1:] else 's'} like {what}." for what, own in headers.items()
    )
    about = Finding(
        f"These columns are not read, and may change the plan. {' '.join(sentences)}",
        table.source,
        flag=f'--column "HEADER=FIELD", or ={CARRY}, or --confirm {_UNREAD}',
    )
    parts = tuple(question for _, question in suspects)
    none = Remedy("None of them matters", tuple(("column", part.answers[-1].key, CARRY) for part in parts))
    answers = tuple(answer for part in parts for answer in part.answers)
    return Question(about, "column", answers, True, (none,), parts=parts)
