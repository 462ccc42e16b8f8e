"""Small exports with their right readings, and the rule that no change to one goes unnoticed."""

import csv
import io
import random
import re
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.inputs.file_forms import as_text, as_xlsx
from stowroute.reading.choices import Choices, Kind, Upload
from stowroute.reading.day import read_day
from stowroute.reading.purposes import FOR_LOADING, FOR_ROUTES

CORPUS = Path(__file__).parent / "corpus"
READINGS = tomllib.loads((CORPUS / "readings.toml").read_text(encoding="utf-8"))
CHANGES_PER_EXPORT = 12


def tables_of(export):
    texts = {path.name: path.read_text(encoding="utf-8") for path in sorted((CORPUS / export).iterdir())}
    return {
        name: list(csv.reader(io.StringIO(text), delimiter=";" if ";" in text else ","))
        for name, text in texts.items()
    }


def read(export, tables):
    delimiter = ";" if export.startswith("german") else ","
    return read_uploads(export, [Upload(name, as_text(rows, delimiter)) for name, rows in tables.items()])


def read_uploads(export, uploads):
    routed = not READINGS[export].get("load")
    return read_day(
        uploads,
        Choices(depot="0,0" if routed else None),
        purpose=FOR_ROUTES if routed else FOR_LOADING,
        strict=True,
    )


def planned(problem):
    """All that a plan depends on, which carried columns are not."""
    customers = [
        replace(customer, extras={}, items=tuple(replace(item, extras={}) for item in customer.items))
        for customer in problem.customers
    ]
    return customers, problem.fleet, problem.load_units


def assert_right(reading, right):
    problem = reading.problem
    assert problem, reading.findings
    items = [item for customer in problem.customers for item in customer.items]
    stops = [[sum(item.quantity for item in each.items), each.weight] for each in problem.customers]
    assert stops == [pytest.approx(stop, abs=0.001) for stop in right["stops"]]
    assert all(item.is_measured for item in items) == right.get("measured", False)
    for things, figures in ((items, right.get("goods", {})), (problem.fleet, right.get("fleet", {}))):
        for name, values in figures.items():
            assert [getattr(thing, name) or 0 for thing in things] == pytest.approx(values, abs=0.001), name
    for name, words in right.get("words", {}).items():
        assert [getattr(item, name) for item in items] == words
    if "windows" in right:
        assert [list(customer.windows[0]) for customer in problem.customers] == right["windows"]
    left_out = [row for table in problem.provenance.tables for entry in table.left_out for row in entry.rows]
    assert left_out == right.get("rows_left_out", [])


def test_every_export_has_its_reading():
    assert {path.name for path in CORPUS.iterdir() if path.is_dir()} == READINGS.keys()


@pytest.mark.parametrize("export", READINGS)
def test_an_export_is_read_rightly_and_with_no_question(export):
    assert_right(read(export, tables_of(export)), READINGS[export])


@pytest.mark.parametrize("export", READINGS)
def test_so_it_is_as_a_workbook_with_unnamed_sheets_in_reverse(export):
    sheets = {f"Sheet{n}": rows for n, rows in enumerate(reversed(tables_of(export).values()))}
    assert_right(read_uploads(export, [Upload("book.xlsx", as_xlsx(sheets))]), READINGS[export])


def changed(cell, chance):
    """Another value of its kind, or the same with words that take it back."""
    if chance.random() < 0.3:
        return f"{cell} {chance.choice(['(not yet)', 'or so', 'except Friday', '+ 1 more'])}"
    if digits := list(re.finditer(r"\d+", cell)):
        found = chance.choice(digits)
        return f"{cell[: found.start()]}{int(found[0]) + 1:0{len(found[0])}}{cell[found.end() :]}"
    return {"yes": "no", "no": "yes", "AM": "PM", "PM": "AM"}.get(cell, "Zebrano")


def cells_that_count(reading):
    """Those of the rows that are planned, in the columns that are read."""
    left_out = {
        table.name: {row for e in table.left_out for row in e.rows}
        for table in reading.problem.provenance.tables
    }
    for table in reading.tables:
        for name, column in table.columns.items():
            # Pieces in a carton change nothing unless the weight is theirs; a name only labels.
            if name not in ("pieces_inside", "name", "description"):
                rows = (row for row in table.grid.rows if row.number not in left_out[table.grid.name])
                yield from (
                    (table.source, row.number - 1, column.index) for row in rows if row.cells[column.index]
                )


@pytest.mark.parametrize("export", READINGS)
def test_a_changed_cell_gives_another_reading_or_a_doubt(export):
    chance, before = random.Random(export), read(export, tables_of(export))
    cells = list(cells_that_count(before))
    unnoticed = []
    for name, row, column in chance.sample(cells, min(CHANGES_PER_EXPORT, len(cells))):
        tables = tables_of(export)
        tables[name][row][column] = changed(tables[name][row][column], chance)
        after = read(export, tables)
        if after.problem and planned(after.problem) == planned(before.problem):
            unnoticed.append((name, row + 1, tables[name][row][column]))
    assert not unnoticed


def with_column(export, table, title, cells):
    tables = tables_of(export)
    rows, own = (
        tables[table.source],
        {row.number for row in table.rows if not row.cells[0].startswith("Total")},
    )
    headers = [row for row in rows if tuple(row) == table.grid.headers]
    for number, row in enumerate(rows, 1):
        row.append(
            title if any(row is header for header in headers) else next(cells) if number in own else ""
        )
    return read(export, tables)


def nonsense(chance):
    """A title that no list of words can hold."""
    return "".join(chance.choice("bfgjkmvz") + chance.choice("aeiou") for _ in range(4)).title()


def columns_that_matter(table, is_routed, chance):
    def drawn(*cells):
        return [chance.choice(cells) for _ in table.rows]

    def under(field):
        return [row.cells[table.columns[field].index] for row in table.rows]

    if table.kind is Kind.UNITS:
        return
    if table.kind is Kind.FLEET:
        yield from (
            [str(chance.randint(2, 900)) for _ in table.rows],
            drawn("4.5", "9.5"),
            drawn("150 km", "9 h"),
        )
        yield from (drawn("15:30", "12:00-12:45"), drawn("LS1 4AB", "12 Mill Lane", "53.80, -1.55"))
        return
    yield drawn("UN1203", "Class 5.1", "Flammable")
    if table.kind is not Kind.PRODUCTS and is_routed:
        yield from (drawn("12 Mill Lane", "Ringweg 2"), drawn("52.4012", "51.7044"), drawn("09:30", "14:00"))
        yield [f"2027-01-{10 + n}" for n, _ in enumerate(table.rows)]
    if "quantity" in table.columns and table.kind is not Kind.PRODUCTS:
        fewer = [int(cell) - 1 for cell in under("quantity")]
        if max(fewer) > 1:  # 0 and 1 alone are yes and no
            yield list(map(str, fewer))
        yield drawn("Dozen", "Pack of 6")
    if "item_id" in table.columns and len(set(articles := under("item_id"))) > 1:
        yield [next(other for other in articles if other != own) for own in articles]


@pytest.mark.parametrize("export", READINGS)
def test_an_added_column_that_may_matter_gives_another_reading_or_a_doubt(export):
    chance, before = random.Random(export), read(export, tables_of(export))
    unnoticed = []
    for table in before.tables:
        for cells in columns_that_matter(table, before.problem.routed, chance):
            after = with_column(export, table, nonsense(chance), iter(cells))
            if after.problem and planned(after.problem) == planned(before.problem):
                unnoticed.append((table.source, cells))
    assert not unnoticed


@pytest.mark.parametrize("export", READINGS)
def test_an_added_column_of_paperwork_changes_nothing(export):
    chance, before = random.Random(export), read(export, tables_of(export))
    for table in before.tables:
        for pattern in ("REF-{}", "400638133{}", "shade {}", "user{}@example.com"):
            cells = [pattern.format(chance.randint(1000, 9999)) for _ in table.rows]
            after = with_column(export, table, nonsense(chance), iter(cells))
            assert after.problem, after.findings
            assert planned(after.problem) == planned(before.problem)
