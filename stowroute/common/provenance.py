"""What became of the files' rows and columns, in words. All of it is plain text with users' names."""

from __future__ import annotations

from collections import Counter

from solver import Problem, Site
from solver.for_app import LeftOut, TableAccount
from stowroute.common.units import counted

ERROR = "error"
# A planner looks for these by name.
NAMED_CAUSES = (ERROR, "collection", "visit", "status", "pickup", "deleted", "unavailable")
_CAUSES = {
    ERROR: "with an error in their order",
    "collection": "to collect",
    "visit": "with only a service",
    "status": "by their status",
    "pickup": "with no shipping address",
    "deleted": "deleted in the app",
    "unavailable": "not available",
    "service": "for a service or a charge",
    "date": "for other days",
    "idle": "with nothing to deliver",
    "empty": "with a quantity of 0",
    "hidden": "hidden",
    "layout": "with a total or a footer",
}
_STILL_TO_DO = {
    ERROR: "Left out for an error in the files",
    "collection": "No room is kept for these collections",
    "visit": "Visits with nothing to deliver are not planned",
    "pickup": "Not delivered, having no shipping address",
}
_PLACED_BY = {"pin": "Placed by hand", "table": "Found in the firm's table", "house": "The house was found"}
_MOST_NAMED = 12


def placement_in_words(site: Site) -> str:
    """Empty if its row gave its coordinates."""
    return f"Only the {site.found_only} was found" if site.found_only else _PLACED_BY.get(site.placed_by, "")


def rows_in_words(account: TableAccount) -> str:
    """As in "orders.csv: 12 rows, 9 planned, 3 left out (2 by their status, 1 to collect)."."""
    lead = f"{account.name}: {counted(account.rows, 'row')}"
    if account.kind == "products":
        return f"{lead} of products."
    done = "used" if account.kind in ("fleet", "depot") else "planned"
    if not account.left_out:
        return f"{lead}, all {done}."
    causes: Counter[str] = Counter()
    for entry in account.left_out:
        causes[entry.cause] += len(entry.rows)
    why = ", ".join(f"{count:,} {_CAUSES.get(cause, cause)}" for cause, count in causes.most_common())
    return f"{lead}, {account.planned:,} {done}, {causes.total():,} left out ({why})."


def columns_in_words(account: TableAccount) -> str:
    groups = (
        ("Columns used", account.used),
        ("Carried along", account.carried),
        ("Not needed", account.unused),
    )
    return " ".join(f"{title}: {', '.join(headers)}." for title, headers in groups if headers)


def account_in_words(account: TableAccount) -> list[str]:
    return [rows_in_words(account), columns_in_words(account)]


def owner_in_words(entry: LeftOut) -> str:
    order = f"order {entry.order}" if entry.order else ""
    return ", ".join(filter(None, (entry.name, order))) or f"row {entry.rows[0]}"


def entry_in_words(entry: LeftOut) -> str:
    return f"{owner_in_words(entry)}{f' ({entry.items})' if entry.items else ''}. {entry.reason}."


def still_to_do(*days: Problem) -> list[str]:
    """Work that the files ask for and the plans do not do."""
    found = []
    for cause, lead in _STILL_TO_DO.items():
        entries = (entry for day in days for entry in day.provenance.left_out(cause))
        if names := list(dict.fromkeys(map(owner_in_words, entries))):
            more = f"; and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
            found.append(f"{lead}: {'; '.join(names[:_MOST_NAMED])}{more}.")
    return found
