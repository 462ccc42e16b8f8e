"""Find the table on a sheet: its header, below any title, and the rows beneath."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from stowroute.common.errors import Finding, quoted
from stowroute.reading.files.sheets import Row, Sheet
from stowroute.reading.findings import Findings, some
from stowroute.reading.notation.measures import unit_spelled
from stowroute.reading.tables.bilingual import better_title, is_second_header, unknown_units, with_unit_of
from stowroute.reading.tables.blocks import data_above, first_header, join_block, shape_of, split_blocks
from stowroute.reading.tables.headers import count_known

_HEADER_WITHIN = 50  # rows


@dataclass(frozen=True)
class Grid:
    """A table as it was written. Every row has one cell for each header."""

    source: str
    name: str  # of the sheet, or else the file
    headers: tuple[str, ...]  # all different
    rows: list[Row]
    caption: str = ""  # the text above the header
    delimiter: str = ""
    square: bool = False  # the same ids across the top and down the side
    hidden_rows: tuple[int, ...] = ()
    merged: Sequence[
        Sequence[int]
    ] = ()  # each cell, by row number and index, that is merged with the one above
    above: Sequence[int] = ()  # the numbers of rows that look like data, but stand above the header


def find_grid(sheet: Sheet, named: Collection[str], findings: Findings) -> Grid:
    """`named` holds the headers to which the user has given a meaning, casefolded."""
    square_at = _matrix_header(sheet.rows)
    at = _header_position(sheet.rows, named) if square_at is None else square_at
    headers, rows = sheet.rows[at].cells, sheet.rows[at + 1 :]
    above = [row.cells for row in sheet.rows[:at]]
    if square_at is None:
        first, *others = split_blocks(sheet.rows[at:])
        headers, rows = _read_block(sheet, first, sheet.rows[at - 1] if at else None, findings)
        for block in others:
            titles, own = _read_block(sheet, block, None, findings)
            sheet, own = join_block(sheet, headers, block[0], titles, own, findings)
            rows += own
    elif len(headers) == len(rows[0].cells) - 1 and headers[0] == rows[0].cells[0]:
        headers = ["", *headers]  # written with no corner cell
    elif headers[0] in headers[1:]:
        headers = ["", *headers[1:]]
    width = max(len(cells) for cells in (headers, *(row.cells for row in rows)))
    headers = headers + [""] * (width - len(headers))
    rows = [row if len(row.cells) == width else _padded(row, width) for row in rows]
    kept = [n for n in range(width) if headers[n] or any(row.cells[n] for row in rows)]
    if len(kept) < width:
        rows = [Row(row.number, [row.cells[n] for n in kept]) for row in rows]
    places = {column: index for index, column in enumerate(kept)}
    return Grid(
        source=sheet.source,
        name=sheet.name or sheet.file.replace("\\", "/").rpartition("/")[2],
        headers=_distinct([headers[n] or f"Column {n + 1}" for n in kept]),
        rows=rows,
        caption=" ".join(cell for cells in above for cell in cells if cell),
        delimiter=sheet.delimiter,
        square=square_at is not None,
        hidden_rows=tuple(row.number for row in rows if row.number in sheet.hidden_rows),
        merged=tuple((row, places[column]) for row, column in sheet.merged if column in places),
        above=data_above(sheet.rows[:at], sheet.rows[at + 1 : at + 21]) if square_at is None else (),
    )


def _read_block(
    sheet: Sheet, block: list[Row], above: Row | None, findings: Findings
) -> tuple[list[str], list[Row]]:
    """The titles of a header that may take several rows, and the rows below it."""
    headers, rows = list(block[0].cells), block[1:]
    if sheet.delimiter:
        rows = _without_overlong(sheet, headers, rows, findings)
    if above and sum(map(bool, above.cells)) > 1 and not data_above([above], rows):
        headers = [_joined(group, name) for group, name in zip_longest(above.cells, headers, fillvalue="")]
    repeated = [block[0].cells]  # on each printed page
    if rows and not _holds_units(rows[0].cells) and is_second_header(headers, rows):
        findings.assume(Finding(f"Row {rows[0].number} is read as a second header.", sheet.source))
        if unknown := unknown_units(headers, rows[0].cells):
            message = f"The unit in {some(map(quoted, unknown))} is not known, so the first header's holds."
            findings.warnings.append(Finding(message, sheet.source, rows[0].number))
        headers = [better_title(*pair) for pair in zip_longest(headers, rows[0].cells, fillvalue="")]
        repeated.append(rows[0].cells)
        rows = rows[1:]
    elif above and is_second_header(headers, [above, *rows]):
        pairs = zip_longest(headers, above.cells, fillvalue="")
        headers = [with_unit_of(*pair) for pair in pairs]
        repeated.append(above.cells)
    if rows and _holds_units(rows[0].cells):
        units = zip_longest(headers, rows[0].cells, fillvalue="")
        headers = [f"{name} ({unit.strip('()[]')})" if unit_spelled(unit) else name for name, unit in units]
        rows = rows[1:]
    rows = [row for row in rows if row.cells not in repeated]
    return headers + [""] * (max((len(row.cells) for row in rows), default=0) - len(headers)), rows


def _padded(row: Row, width: int) -> Row:
    return Row(row.number, row.cells + [""] * (width - len(row.cells)))


def _header_position(rows: list[Row], named: Collection[str]) -> int:
    top = [row.cells for row in rows[:_HEADER_WITHIN]]
    filled = [sum(map(bool, cells)) for cells in top]
    wide = [at for at, count in enumerate(filled) if count >= max(filled) / 2]
    known = {at: count_known(top[at]) + sum(cell.casefold() in named for cell in top[at]) for at in wide}
    best = max(known, key=lambda at: known[at])
    if known[best] > 1:
        return first_header(rows, best)
    return next(at for at in wide if filled[at] >= 0.75 * max(filled))


def _matrix_header(rows: list[Row]) -> int | None:
    for at, row in enumerate(rows[:10]):
        below = rows[at + 1 :]
        across = {normalised_id(cell) for cell in row.cells if cell}
        if len(across) > 1 and len(below) <= 2 * len(across):
            down = {normalised_id(next(filter(None, other.cells))) for other in below}
            if len(across & down) >= max(2, 0.6 * (len(across) - 1)):
                return at
        if len(across) > 2:  # too wide for a title, so it heads a table of another kind
            break
    return None


def normalised_id(cell: str) -> str:
    return cell.casefold().removesuffix(".0").lstrip("0")


def _joined(group: str, name: str) -> str:
    """A header over two rows: "Weight" above "kg", above "Gross", or above nothing."""
    if name.casefold() in ("gross", "net") and count_known([f"{name} {group}"]):
        return f"{name} {group}"
    if not name or (unit_spelled(name) and not count_known([name]) and count_known([f"{group} {name}"])):
        return f"{group} {name}".strip()
    return name


def _holds_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell.strip("-–")]
    if any(letter.isdigit() for cell in filled for letter in cell):
        return False
    remarks = sum(
        bool(unit_spelled(cell)) or cell[0] in "([°" or cell.casefold() in _REMARKS for cell in filled
    )
    return remarks >= len(filled) / 2


_REMARKS = ("deg", "degrees", "hh:mm", "pcs", "text", "y/n", "yes/no")


def _without_overlong(sheet: Sheet, headers: list[str], rows: list[Row], findings: Findings) -> list[Row]:
    """A separator inside a value shifts the rest of its row under the wrong headers."""
    usual = Counter(len(row.cells) for row in rows).most_common(1)
    sound = []
    sample = [row.cells for row in rows[:50] if 1 < len(row.cells) <= len(headers)]
    for row in rows:
        spills = any(row.cells[len(headers) :])
        if spills or len(row.cells) > max(len(headers), usual[0][0]):
            spills = spills or _is_shifted(row.cells, sample)
            message = (
                f"The row has {len(row.cells)} cells and the header {len(headers)}. If a value contains "
                f"{sheet.delimiter!r}, put it in double quotes; if a column has no header, give it one."
            )
            finding = Finding(message, sheet.source, row.number, value=sheet.delimiter.join(row.cells))
            (findings.errors if spills else findings.warnings).append(finding)
        if not spills:
            sound.append(row)
    return sound


def _is_shifted(cells: list[str], others: list[list[str]]) -> bool:
    """Its extra cells are empty, but it has a text among figures, or half a figure where others have none."""
    for n, cell in enumerate(cells[1:], 1):
        shapes = {shape_of(other[n]) if n < len(other) else "empty" for other in others}
        if cell.isdecimal() and cells[n - 1].isdecimal() and shapes != {"number"}:
            return True
        if shape_of(cell) == "text" and shapes == {"number"}:
            return True
    return False


def _distinct(headers: list[str]) -> tuple[str, ...]:
    seen: Counter[str] = Counter()
    names: dict[str, None] = {}
    for header in headers:
        name = header
        while name in names:
            seen[header] += 1
            name = f"{header} ~{seen[header] + 1}"
        names[name] = None
    return tuple(names)
