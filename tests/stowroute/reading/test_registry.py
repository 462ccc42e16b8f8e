"""A field is declared once."""

from dataclasses import fields

import pytest

from solver import Customer, Item, Vehicle
from stowroute.common.paths import DATA_DIR
from stowroute.reading.choices import Kind
from stowroute.reading.tables.fields import FIELDS, PLAIN_CUSTOMER, PLAIN_ITEM, PLAIN_VEHICLE
from stowroute.reading.tables.fields.showing import template
from stowroute.reading.tables.headers import meanings


@pytest.mark.parametrize(
    ("plain", "model"), [(PLAIN_CUSTOMER, Customer), (PLAIN_ITEM, Item), (PLAIN_VEHICLE, Vehicle)]
)
def test_a_plain_field_is_the_models_with_its_default(plain, model):
    defaults = {field.name: field.default for field in fields(model)}
    assert plain
    assert {name: field.default for name, field in plain.items()}.items() <= defaults.items()


@pytest.mark.parametrize("kind", list(Kind))
def test_each_field_answers_to_its_own_name(kind):
    assert [name for name in FIELDS[kind] if meanings(name, kind)[0].field != name] == []


@pytest.mark.parametrize("name", ["customers", "items", "fleet"])
def test_the_apps_templates_go_on_from_those_in_the_repository(name):
    assert template(Kind(name)).startswith((DATA_DIR / "templates" / f"{name}.csv").read_text().strip())
