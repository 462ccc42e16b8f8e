"""Whether a window's end is the latest start of unloading, or its latest end."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import replace

from solver import Problem
from stowroute.common.errors import Finding
from stowroute.reading.choices import Choices
from stowroute.reading.findings import Answer, Findings, some
from stowroute.reading.tables.headers import words_of
from stowroute.reading.tables.table import Table

_OPTIMOROUTE_WINDOW = re.compile(r"(time window|tw)( 1)? to( 1)?|time windows")
_OPTIMOROUTE_OTHERS = re.compile(
    r"order id|order type|location( id| name)?|vehicle features|skills|assigned to|load no \d|check in time"
)
_OPTIONS = "--done-by, or --no-done-by"


def with_done_by(problem: Problem, tables: Iterable[Table], choices: Choices, findings: Findings) -> Problem:
    """The rule as it was chosen. If it never was, a file from a system that has the rule raises a doubt."""
    if choices.done_by is not None:
        problem = replace(problem, rules=replace(problem.rules, done_by=choices.done_by))
    if problem.rules.done_by:
        _warn_of_short_windows(problem, findings)
    elif choices.done_by is None and (table := next(filter(_system_of, tables), None)):
        _ask(problem, table, findings)
    return problem


def _system_of(table: Table) -> str:
    """A window's header alone is too common to tell."""
    if (end := table.columns.get("window_end") or table.columns.get("window")) is None:
        return ""
    window = " ".join(words_of(end.header))
    headers = {" ".join(words_of(header)) for header in table.grid.headers}
    has_stop_time = any(header.startswith("time at stop") for header in headers)
    if window == "latest time" and (has_stop_time or {"earliest time", "address line 1"} <= headers):
        return "Circuit"
    others = sum(bool(_OPTIMOROUTE_OTHERS.fullmatch(header)) for header in headers)
    return (
        "OptimoRoute"
        if _OPTIMOROUTE_WINDOW.fullmatch(window) and ("duration" in headers or others > 1)
        else ""
    )


def _ask(problem: Problem, table: Table, findings: Findings) -> None:
    if not any(each.service_minutes and each.window_end < math.inf for each in problem.customers):
        return  # the plan is the same either way
    message = (
        f"These look like {_system_of(table)}'s columns, where a window ends when the stop must be finished. "
        "Here it ends when unloading must have begun. Must it be finished within the window?"
    )
    answers = Answer("Yes, finished", "", "yes"), Answer("No, only begun", "", "no")
    findings.doubt(Finding(message, table.source, flag=_OPTIONS), "done_by", answers, serious=True)


def _warn_of_short_windows(problem: Problem, findings: Findings) -> None:
    if short := [customer.label for customer in problem.customers if not problem.windows_of(customer)]:
        message = (
            f"Unloading must be finished within the window, but takes longer than that at {some(short)}. "
            "No truck can serve them until the window is widened or the time shortened."
        )
        findings.warnings.append(Finding(message, flag="--no-done-by"))
