"""The lists that go to the firm's own system and to a carrier."""

import csv
from dataclasses import replace

from solver import ByCarrier, Plan
from stowroute import exports
from stowroute.common.result import Result
from tests.stowroute.samples import day, swap_day

SWAPS = swap_day()


def column(result, extension, name):
    lines = exports.render(result, extension).decode("utf-8-sig").splitlines()
    return [row.get(name) for row in csv.DictReader(lines)]


def test_the_order_list_marks_collections_if_there_are_any():
    assert column(SWAPS, ".orders.csv", "Job") == ["deliver and collect", "collect"]
    assert set(column(day(), ".orders.csv", "Job")) == {None}


def test_a_phone_number_can_be_dialled_and_a_formula_stays_text():
    phones = "+44 (0)7700 900-123", "+1+cmd|' /C calc'!A0"
    customers = tuple(
        replace(c, phone=phone) for c, phone in zip(SWAPS.problem.customers, phones, strict=True)
    )
    result = Result(replace(SWAPS.problem, customers=customers), SWAPS.plan)
    assert column(result, ".orders.csv", "Phone") == [phones[0], f"'{phones[1]}"]


def test_a_carrier_is_told_where_an_order_without_an_address_goes():
    customers = (replace(SWAPS.problem.customers[0], carrier_cost=9),)
    plan = Plan(trucks=(), by_carrier=(ByCarrier(customer="A", cost=9),))
    result = Result(replace(SWAPS.problem, customers=customers), plan)
    assert column(result, ".carrier.csv", "Address") == ["52.40000, 4.90000"]
