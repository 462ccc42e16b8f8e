"""For each table: which rows are planned, which are left out and why, and what became of its columns."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence

from solver import Problem
from solver.for_app import LeftOut, TableAccount
from stowroute.common.errors import Finding
from stowroute.reading.choices import Kind
from stowroute.reading.contents.customers.billing_columns import payer_name
from stowroute.reading.contents.customers.sites import name_in
from stowroute.reading.contents.first_lines import order_key
from stowroute.reading.contents.selection.pickups import PICKUP
from stowroute.reading.files.sheets import Row
from stowroute.reading.findings import rows_named, some
from stowroute.reading.values.cells import Cells
from stowroute.reading.values.rows import ABOVE, LeftRow

_IN_BULK = ("date", "layout", "hidden")  # nobody looks for these by their order


def check_rows(cells: Cells, problem: Problem, only_name_customers: Collection[Kind]) -> None:
    """Each row that was read is in the problem, or is left out with its reason. Else the fault is ours."""
    kind = cells.table.kind
    if kind in (Kind.PRODUCTS, Kind.UNITS, Kind.TRAFFIC) or (
        kind is Kind.CUSTOMERS and kind in only_name_customers
    ):
        return  # they are only looked up
    items = {id(item) for customer in problem.customers for item in customer.items}
    sites = {site.id for site in problem.sites}
    names = problem.vehicles_by_name.keys() if kind is Kind.FLEET else sites

    def is_accounted_for(number: int) -> bool:
        became, is_left_out = cells.became.get(number), number in cells.left_out
        if isinstance(became, str):
            return is_left_out or became in names or kind in only_name_customers
        return is_left_out != (became is not None and id(became) in items)

    asked = (answer.key for doubt in cells.findings.doubts for answer in doubt.answers)
    lost = [] if ABOVE in (*cells.findings.confirmed, *asked) else list(cells.table.grid.above)
    lost += [row.number for row in cells.rows_read if any(row.cells) and not is_accounted_for(row.number)]
    if lost:
        message = (
            f"Stowroute cannot account for {rows_named(lost)}, so it makes no plan. That is its own fault, "
            "and not the file's. Please report it. Meanwhile, plan without those rows."
        )
        cells.findings.errors.append(Finding(message, cells.table.source))


def account_of(cells: Cells, deleted: Sequence[Row] = ()) -> TableAccount:
    table, grid = cells.table, cells.table.grid
    rows = [row for row in grid.rows if any(row.cells)]
    seen, hidden = {row.number for row in cells.rows_read}, set(grid.hidden_rows)
    unseen = [
        LeftRow(row, "hidden", "Hidden in the workbook")
        if row.number in hidden
        else LeftRow(row, "layout", table.why_layout(row))
        for row in rows
        if row.number not in seen
    ]
    unseen += [LeftRow(Row(number, []), "layout", "Above the header") for number in grid.above]
    unseen += [LeftRow(row, "deleted", "Deleted from the table in the app") for row in deleted]
    groups: defaultdict[tuple[str, ...], list[LeftRow]] = defaultdict(list)
    for left in sorted((*cells.left_out.values(), *unseen), key=lambda left: left.row.number):
        groups[left.cause, left.reason, *_whose(cells, left)].append(left)
    read = table.indexes_read
    used = [header for n, header in enumerate(grid.headers) if n in read or header in cells.also_read]
    carried = [header for header in table.carried if header not in cells.also_read]
    return TableAccount(
        name=grid.name,
        kind=table.kind.value,
        rows=len(rows) + len(deleted) + len(grid.above),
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
    name = name_in(cells, left.row) or (payer_name(cells, left.row) if left.cause == PICKUP else "")
    return order, name or (owner if owner != order else "")
