"""For each table: which rows are planned, which are left out and why, and what became of its columns."""

from __future__ import annotations

from collections import defaultdict

from solver.provenance import LeftOut, TableAccount
from stowroute.reading.choices import Kind
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.sites import name_in
from stowroute.reading.findings import some
from stowroute.reading.values.cells import Cells
from stowroute.reading.values.rows import LeftRow

_IN_BULK = ("date", "layout", "hidden")  # nobody looks for these by their order


def account_of(cells: Cells) -> TableAccount:
    table, grid = cells.table, cells.table.grid
    rows = [row for row in grid.rows if any(row.cells)]
    seen, hidden = {row.number for row in cells.rows} | cells.left_out.keys(), set(grid.hidden_rows)
    unseen = (
        LeftRow(row, "hidden", "Hidden in the workbook")
        if row.number in hidden
        else LeftRow(row, "layout", "A total or a footer")
        for row in rows
        if row.number not in seen
    )
    groups: defaultdict[tuple[str, ...], list[LeftRow]] = defaultdict(list)
    for left in sorted((*cells.left_out.values(), *unseen), key=lambda left: left.row.number):
        groups[left.cause, left.reason, *_whose(cells, left)].append(left)
    read = {n for column in table.columns.values() for n in (column.index, *column.twins)}
    used = [header for n, header in enumerate(grid.headers) if n in read or header in cells.also_read]
    carried = [header for header in table.carried if header not in used]
    return TableAccount(
        name=grid.name,
        kind=table.kind.value,
        rows=len(rows),
        left_out=tuple(
            LeftOut(
                rows=tuple(left.row.number for left in group),
                reason=reason,
                order=order,
                name=name,
                items=""
                if cause in _IN_BULK
                else some(dict.fromkeys(filter(None, (cells.text(left.row, "item_id") for left in group)))),
                cause=cause,
            )
            for (cause, reason, order, name), group in groups.items()
        ),
        used=tuple(used),
        carried=tuple(carried),
        unused=tuple(header for header in grid.headers if header not in (*used, *carried)),
    )


def _whose(cells: Cells, left: LeftRow) -> tuple[str, str]:
    if left.cause in _IN_BULK:
        return "", ""
    if cells.table.kind is Kind.FLEET:
        return "", " ".join(filter(None, (cells.text(left.row, name) for name in ("vehicle", "plate"))))
    owner, order = order_key(cells, left.row)
    return order, name_in(cells, left.row) or (owner if owner != order else "")
