"""What was understood, as plain data for JSON."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import asdict, fields
from typing import Any

from solver import Customer, Problem, Temperature
from solver.for_app import TableAccount
from stowroute.common.provenance import account_in_words
from stowroute.reading.articles_to_measure import articles_to_measure
from stowroute.reading.choices import SQUARE_KINDS, Kind
from stowroute.reading.contents.goods.load_units import named_units
from stowroute.reading.day import Reading
from stowroute.reading.tables.table import Table


def summarise(problem: Problem, reading: Reading) -> dict[str, Any]:
    """Sizes are millimetres, weights kilograms and times minutes after midnight; null is no limit."""
    matrix = problem.travel.matrix
    collected = sum(item.quantity for c in problem.customers for item in c.items if item.collect)
    to_measure = articles_to_measure(problem)
    load_units = [asdict(unit, dict_factory=_finite) for unit in problem.load_units]
    return {
        "totals": {
            "customers": len(problem.customers),
            "boxes": sum(customer.box_count for customer in problem.customers),
            "weight": round(sum(customer.weight for customer in problem.customers), 3),
            **_without_sizes(problem),
            **({"on_load_units": on_units} if (on_units := pieces_by_load_unit(problem)) else {}),
            **cold_pieces(problem),
            **({"to_collect": collected} if collected else {}),
        },
        **({"measure_first": [each._asdict() for each in to_measure]} if to_measure else {}),
        "warnings": [str(finding) for finding in reading.findings.warnings],
        "doubts": [str(doubt.about) for doubt in reading.findings.serious],
        "assumptions": [str(finding) for finding in reading.findings.assumptions],
        "tables": [_table(table, problem) for table in reading.tables],
        "account": [line for account in problem.provenance.tables for line in account_in_words(account)],
        "geographic": problem.geographic,
        "unitless": problem.unitless,
        "travel": {
            "detour": problem.travel.detour,
            "speed": problem.travel.speed,
            "matrix": matrix is not None,
            **({"traffic": [asdict(p) for p in problem.travel.traffic]} if problem.travel.traffic else {}),
        },
        **({"done_by": True} if problem.rules.done_by else {}),
        "fleet": [asdict(truck, dict_factory=_finite) for truck in problem.fleet],
        **({"load_units": load_units} if load_units else {}),
        "depot": asdict(problem.depot, dict_factory=_finite),
        "other_depots": [asdict(depot, dict_factory=_finite) for depot in problem.other_depots],
        "customers": [
            _finite([(key, value) for key, value in vars(customer).items() if key in _CUSTOMER_KEYS])
            | {"items": [vars(item) for item in customer.items]}
            for customer in problem.customers
        ],
    }


def pieces_by_load_unit(problem: Problem) -> dict[str, int]:
    """By the unit's name. Goods that cannot go on theirs do not count."""
    counts: Counter[str] = Counter()
    for item, unit, obstacle in named_units(problem):
        if not obstacle:
            counts[unit.name] += item.quantity
    return dict(counts.most_common())


def cold_pieces(problem: Problem) -> dict[str, int]:
    """By temperature."""
    counts: Counter[str] = Counter()
    for item in (item for customer in problem.customers for item in customer.items):
        if item.temperature is not Temperature.AMBIENT:
            counts[item.temperature.value] += item.quantity
    return dict(sorted(counts.items()))


def _without_sizes(problem: Problem) -> dict[str, float]:
    """Those totals of the goods that have none, which are not 0."""
    items = [item for customer in problem.customers for item in customer.items if not item.is_measured]
    totals = {
        "unmeasured": sum(item.quantity for item in items),
        "unmeasured_volume": sum(item.piece_volume * item.quantity for item in items),
        "pallets": sum(item.pallets for item in items),
        "loading_metres": sum(item.loading_metres for item in items),
    }
    return {name: round(total, 6) for name, total in totals.items() if total}


_CUSTOMER_KEYS = {field.name for field in fields(Customer)} - {"items"}


def _finite(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    return {key: None if value == math.inf else value for key, value in pairs}


def _table(table: Table, problem: Problem) -> dict[str, Any]:
    columns = sorted(table.columns.values(), key=lambda column: column.index)
    accounts = (
        each for each in problem.provenance.tables if (each.name, each.kind) == (table.grid.name, table.kind)
    )
    return {
        "source": table.source,
        "kind": table.kind,
        "columns": {column.header: {"field": column.field, "unit": column.unit} for column in columns},
        "ignored": [] if table.kind in (*SQUARE_KINDS, Kind.IGNORE) else table.ignored,
        **next(map(_account, accounts), {}),
    }


def _account(account: TableAccount) -> dict[str, Any]:
    left_out = [asdict(entry) for entry in account.left_out]
    return {
        "carried": account.carried,
        "rows": account.rows,
        "planned": account.planned,
        "left_out": left_out,
    }
