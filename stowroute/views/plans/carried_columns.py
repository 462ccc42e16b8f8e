"""Carried columns: in the tables that go to other systems, at the door, and not behind a shared link."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import reduce

import pandas as pd

from solver import ByCarrier, Customer, Item, Problem, Unserved
from solver.for_app import pieces_of
from stowroute.common.result import Result
from stowroute.reading.contents.carried_columns import merged_extras
from stowroute.views.loads.listing import loading_list


def extras_of(customer: Customer, items: Iterable[Item]) -> dict[str, str]:
    return _of_goods(items, dict(customer.extras))


def _of_goods(items: Iterable[Item], extras: dict[str, str]) -> dict[str, str]:
    lines = (line for item in items for line in item.contents)
    return reduce(merged_extras, (line.extras for line in lines if line.extras), extras)


def for_the_driver(problem: Problem, customer: Customer, items: Iterable[Item]) -> list[str]:
    extras = extras_of(customer, items) if problem.driver_extras else {}
    return [f"{header}: {extras[header]}" for header in problem.driver_extras if header in extras]


def with_extras(table: pd.DataFrame, rows: Sequence[Mapping[str, str]]) -> pd.DataFrame:
    """A header that the table has already is marked, so that neither column is lost."""
    headers = dict.fromkeys(header for row in rows for header in row)
    added = {
        f"{h} (as given)" if h in table.columns else h: [row.get(h, "") for row in rows] for h in headers
    }
    return pd.concat([table, pd.DataFrame(added, index=table.index)], axis="columns") if added else table


def of_stops(result: Result) -> list[Mapping[str, str]]:
    customers = result.problem.customers_by_id
    return [
        extras_of(customer, (item for item in customer.items if (name, item.id) in aboard))
        for trip in result.plan.trucks
        for aboard in [pieces_of([trip])]
        for name in trip.customers
        for customer in [customers[name]]
    ]


def of_boxes(result: Result) -> list[Mapping[str, str]]:
    """A plan without routes has no table of stops, so its boxes bring their customers' too."""
    problem = result.problem
    return [
        _of_goods([entry.item], {}) if problem.routed else extras_of(entry.customer, [entry.item])
        for trip in result.plan.trucks
        for entry in loading_list(problem, trip)
    ]


def of_unserved(result: Result) -> list[dict[str, str]]:
    return of_orders(result, result.plan.unserved)


def of_orders(result: Result, entries: Iterable[Unserved | ByCarrier]) -> list[dict[str, str]]:
    customers = (result.problem.customers_by_id[entry.customer] for entry in entries)
    return [extras_of(customer, customer.items) for customer in customers]


def for_guests(result: Result) -> Result:
    """With only those that the planner chose for the drivers."""
    problem = result.problem

    def chosen(extras: Mapping[str, str]) -> dict[str, str]:
        return {header: text for header, text in extras.items() if header in problem.driver_extras}

    if not any(c.extras or any(item.extras for item in c.items) for c in problem.customers):
        return result
    customers = (
        replace(c, extras=chosen(c.extras), items=tuple(replace(i, extras=chosen(i.extras)) for i in c.items))
        for c in problem.customers
    )
    return replace(result, problem=replace(problem, customers=tuple(customers)))
