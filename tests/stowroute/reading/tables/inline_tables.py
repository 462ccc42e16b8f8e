"""Tables on one line, with a bar between their rows, in files whose names say nothing."""

import io

import xlsxwriter

from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day
from stowroute.reading.purposes import FOR_LOADING, FOR_ROUTES


def read(*tables, setup=None, strict=True, **choices):
    """A day if a table has the columns X and Y, and otherwise a load."""
    uploads = [
        each if isinstance(each, Upload) else Upload(f"{n}.csv", each.replace("|", "\n").encode())
        for n, each in enumerate(tables)
    ]
    routed = any(b",X,Y" in upload.data for upload in uploads)
    choices = Choices(**{"depot": "0,0" if routed else None, **choices})
    return read_day(
        uploads, choices, purpose=FOR_ROUTES if routed else FOR_LOADING, strict=strict, setup=setup
    )


def totals(*tables, **more):
    """Boxes and kilograms."""
    reading = read(*tables, **more)
    assert reading.problem, reading.findings
    items = [item for customer in reading.problem.customers for item in customer.items]
    return sum(item.quantity for item in items), round(sum(item.quantity * item.weight for item in items))


def question(*tables, **more):
    (asked,) = read(*tables, **more).findings.questions
    return asked


def with_column(table, column):
    """The column is written as "Header: first/second". Its cells are repeated as far as needed."""
    header, cells = column.split(": ", 1)
    cells, (first, *rows) = cells.split("/"), table.split("|")
    return "|".join(
        [f"{first},{header}", *(f'{row},"{cells[n % len(cells)]}"' for n, row in enumerate(rows))]
    )


def workbook(table, *merged):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for cells in merged:
            sheet.merge_range(cells, "")
        for number, row in enumerate(table.split("|")):
            for index, cell in enumerate(row.split(",")):
                if cell:
                    sheet.write(number, index, cell)
    return Upload("list.xlsx", data.getvalue())
