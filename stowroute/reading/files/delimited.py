"""CSV and its relatives."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from stowroute.common.errors import InputError
from stowroute.reading.files.sheets import Row, Sheet, cleaned
from stowroute.reading.limits import MAX_CELLS, MAX_ROWS, TOO_MANY_CELLS

_Counter = Callable[[list[str]], int]
_DELIMITERS = "\t;,|"
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_CODE_FENCE = re.compile(r"^```\w*[ \t]*(?=[\r\n]|\Z)", re.MULTILINE)


def read_delimited(file: str, text: str, count_known: _Counter) -> Sheet:
    """`count_known` says how many cells of a row are names of columns."""
    if re.match(r"\s*(\{\s*\"|\[\s*\{|<[?!a-zA-Z])", text):
        raise InputError("This is JSON, XML or a web page, not a table. Save the orders as CSV or xlsx.")
    text = _CODE_FENCE.sub("", text)
    if declared := _SEP_LINE.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(text[:100_000], candidate, count_known))
    rows: list[Row] = []
    widest = number = 0
    try:
        for number, cells in enumerate(_records(text, delimiter), 1):
            joined = "".join(cells)
            if not joined.strip():
                continue
            if "\n" in joined and _swallows_rows(cells, delimiter, widest):
                raise csv.Error
            widest = max(widest, len(cells))
            if len(rows) >= MAX_ROWS or (len(rows) + 1) * widest > MAX_CELLS:
                raise InputError(TOO_MANY_CELLS)
            rows.append(Row(number, cleaned(cells)))
    except csv.Error as error:
        row = number if not rows or rows[-1].number < number else number + 1
        raise InputError(f'Row {row} opens a quotation mark (") and does not close it. Remove it.') from error
    return Sheet(file, [row for row in rows if any(row.cells)], delimiter=delimiter)


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    if delimiter in '" ':
        raise InputError("The separator must be a comma, a semicolon, a tab or a bar.")
    return csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)


def _fit(start: str, delimiter: str, count_known: _Counter) -> tuple[int, int]:
    """The right delimiter reveals known column names, or failing that rows of equal width."""
    rows = list(islice(_records(start, delimiter), 50))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    known = max((count_known(row) for row in rows), default=0)
    return known if known > 1 else 0, max(widths.values(), default=0)


def _swallows_rows(cells: list[str], delimiter: str, width: int) -> bool:
    """A line break inside quotes is fine, unless what follows it is a whole row of the table."""
    if len(cells) < width and cells[-1].endswith("\n"):
        return True
    between = re.compile(rf"{re.escape(delimiter)}(?! )")  # in an address, a space follows
    for at, cell in enumerate(cells):
        first, *others = (len(between.findall(line)) for line in cell.split("\n"))
        if others and min(at + 1 + first, others[-1] + len(cells) - at) >= max(width, 3):
            return True  # without the marks, its first line and its last are whole rows
    later_lines = (line for cell in cells for line in cell.split("\n")[1:])
    return any(line.count(delimiter) >= max(width - 1, 3) for line in later_lines)
