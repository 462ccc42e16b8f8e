"""What the HTML files have in common."""

from __future__ import annotations

from collections.abc import Collection
from importlib.resources import files
from typing import Any

import jinja2
import pandas as pd

from stowroute.views.plans import display


def asset(name: str) -> str:
    return (files("stowroute.exports") / "assets" / name).read_text(encoding="utf-8")


def page(template: str, **content: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(asset),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    return environment.get_template(template).render(**content)


def table_for_page(table: pd.DataFrame, without: Collection[str] = ()) -> dict[str, Any]:
    table = display.for_display(table, without)
    return {
        "headings": list(table.columns),
        "numeric": [pd.api.types.is_numeric_dtype(table[name]) for name in table],
        "rows": display.as_text(table),
    }
