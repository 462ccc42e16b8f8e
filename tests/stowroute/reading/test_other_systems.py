"""Made-up orders under the headers that other systems write. In each, two recipients get three boxes."""

from pathlib import Path

import pytest

from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day
from stowroute.roads import address_search
from stowroute.roads.nominatim import Match
from tests.stowroute.reading.sheets import FORMS

FOLDER = Path(__file__).with_name("exports")
SYSTEMS = ["shopify", "woocommerce", "odoo", "onfleet", "optimoroute", "circuit"]


@pytest.fixture(autouse=True)
def addresses_are_found(monkeypatch):
    monkeypatch.setattr(address_search, "nominatim_url", lambda: "unused")
    monkeypatch.setattr(
        address_search, "geocode", lambda text, *_: Match(-1.5, 53.8 + int(text[0]) / 100, "")
    )


def read(system, save=str.encode):
    files = [
        Upload(name, save((FOLDER / f"{name}.csv").read_text())) for name in (system, "woocommerce_products")
    ]
    reading = read_day(files, Choices(depot="53.8, -1.55", done_by=False), strict=True)
    assert reading.problem, reading.findings
    return reading.problem


@pytest.mark.parametrize("form", ["as it is", *FORMS])
@pytest.mark.parametrize("system", SYSTEMS)
def test_the_open_orders_go_to_their_recipients(system, form):
    customers = read(system, FORMS.get(form, str.encode)).customers
    collecting, customers = customers[2:], customers[:2]
    assert [c.items[0].collect for c in collecting] == [True] * (system in ("onfleet", "optimoroute"))
    assert [(c.label.lower(), c.address.lower(), c.phone, c.box_count) for c in customers] == [
        (f"recipient {n}", f"{n} mill lane, ls{n} 1aa, leeds, gb", f"0113 496 000{n}", 3) for n in (1, 2)
    ]
    assert (customers[1].weight, customers[1].items[0].height) == (15, 600)
    if system in SYSTEMS[3:]:
        assert [(c.windows, c.service_minutes) for c in customers] == [
            (((840, 900),), 10),
            (((540, 600),), 10),
        ]


def test_every_row_and_column_of_a_shop_is_accounted_for():
    problem = read("shopify")
    account, first = problem.provenance.tables[0], problem.customers[0]
    assert (account.rows, account.planned) == (8, 3)
    assert [(entry.order, entry.rows, entry.reason.partition(":")[0]) for entry in account.left_out] == [
        ("#2001", (4,), "A service or a charge, with no box. Any minutes go to its stop"),
        ("#2002", (5,), "Lineitem fulfillment status"),
        ("#2003", (7, 8), "Cancelled at"),
        ("#2004", (9,), "Financial Status"),
    ]
    assert (first.id, first.address_2, first.notes) == ("#2001", "Flat 2", "Side gate")
    assert first.extras["Billing Name"] == "Payer 1"
    assert first.items[0].extras["Lineitem price"] == "99.00"
    assert problem.customers[1].extras["Billing Name"] == "Payer 2"  # from a line that is left out
    assert set(account.used).isdisjoint(account.carried)
