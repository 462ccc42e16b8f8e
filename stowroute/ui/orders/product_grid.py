"""Products as a grid that can be edited."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from solver import Rotation, Temperature
from stowroute.actions.products import edit_products
from stowroute.common.errors import InputError
from stowroute.common.units import Measure, Units
from stowroute.reading.choices import Kind
from stowroute.reading.contents.goods.products import TERMS, Product
from stowroute.reading.contents.goods.round_goods import ONE_AXIS, round_of
from stowroute.reading.day import Reading
from stowroute.reading.findings import some
from stowroute.reading.tables.fields import FIELDS, PLAIN_ITEM, SIDES
from stowroute.reading.tables.fields.showing import dtype_of, heading, shown, stored, unit_of
from stowroute.ui import state
from stowroute.ui.controls import column_for, reported
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.text import escape

_FLAGS = {"fragile": False, "stackable": True, "floor_only": False}
_MORE = {"units_per_box": FIELDS[Kind.PRODUCTS]["units_per_box"], **PLAIN_ITEM}
_OCCASIONAL = {name: FIELDS[Kind.PRODUCTS][name] for name in (*TERMS, "diameter")}
_LONGEST = 1_000_000  # mm


@dataclass
class _Drawn:
    """The widget reports changes against what it was first given, so that is kept while it is on screen."""

    start: Mapping[str, Product] = dataclasses.field(default_factory=dict)
    products: Mapping[str, Product] = dataclasses.field(default_factory=dict)  # that it stands for
    version: int = 0
    errors: list[str] = dataclasses.field(default_factory=list)

    def show_errors(self) -> None:
        while self.errors:
            st.error(escape(self.errors.pop()))


def edit_list(draft: ShownDraft, products: Mapping[str, Product], *, all_columns: bool) -> None:
    """Each cell is saved at once."""
    name = f"products {state.units().imperial} {all_columns}"
    drawn = state.memory(name, _Drawn)
    if drawn.products != products or reported(f"{name} {drawn.version}") is None:
        drawn.start, drawn.products, drawn.version = products, products, drawn.version + 1
    key = f"{name} {drawn.version}"
    _grid(
        drawn.start,
        None,
        _OCCASIONAL if all_columns else _in_use(draft),
        key=key,
        on_change=partial(_save, draft, draft.read(), drawn, key),
        num_rows="dynamic",
    )
    drawn.show_errors()


def ask_for_sizes(
    draft: ShownDraft, products: Mapping[str, Product], purpose: str, shares: Mapping[str, str] | None
) -> None:
    """They wait for a button, since an article leaves this grid once it has its sizes."""
    key = f"products {purpose} {hash(repr(products))} {state.units().imperial}"
    drawn = state.memory(f"products {purpose}", _Drawn)
    drawn.start = drawn.products = products
    with st.form(f"form of {key}", border=False):
        _grid(products, shares, _in_use(draft), key=key, disabled=["article", "share"])
        save = partial(_save, draft, draft.read(), drawn, key)
        st.form_submit_button("Add to the list of products", type="primary", on_click=save)
    drawn.show_errors()


def _save(draft: ShownDraft, reading: Reading, drawn: _Drawn, key: str) -> None:
    others = draft.seen.setup.products.keys() - drawn.products.keys()
    try:
        wanted = _as_edited(drawn.start, reported(key), others)
    except InputError as error:
        drawn.errors.append(str(error))
        return
    before, drawn.products = drawn.products, wanted
    changes = {
        name: wanted.get(name) for name in {**before, **wanted} if wanted.get(name) != before.get(name)
    }
    draft.do(edit_products, reading, changes)
    lacking = {name: new for name, new in changes.items() if new and not new.has_sizes}
    if incomplete := [name for name, new in lacking.items() if any(getattr(new, side) for side in SIDES)]:
        drawn.errors.append(
            f"Saved, but a length, a width and a height are still needed for {some(incomplete)}."
        )


def _in_use(draft: ShownDraft) -> list[str]:
    """Those of the occasional columns that some product has."""
    products = draft.seen.setup.products.values()
    return [
        name
        for name, field in _OCCASIONAL.items()
        if any(getattr(product, name) not in (None, field.default) for product in products)
    ]


def _grid(
    products: Mapping[str, Product],
    shares: Mapping[str, str] | None,
    occasional: Collection[str],
    **widget: Any,
) -> None:
    units, columns = state.units(), st.column_config
    numbers = _units_of(units)
    config = {
        "article": columns.TextColumn("Article"),
        "description": columns.TextColumn("Description"),
        **{
            name: columns.NumberColumn(unit.heading(name.replace("_", " ").capitalize()), min_value=0)
            for name, unit in numbers.items()
        },
        **{
            name: columns.CheckboxColumn(name.replace("_", " ").capitalize(), default=on)
            for name, on in _FLAGS.items()
        },
        "rotation": columns.SelectboxColumn("Rotation", options=[way.value for way in Rotation]),
        **{name: column_for(field, heading(field, units)) for name, field in (_MORE | _OCCASIONAL).items()},
        "temperature": columns.SelectboxColumn("Temperature", options=[each.value for each in Temperature]),
    }
    rows = {name: _row(name, product, units) for name, product in products.items()}
    frame = pd.DataFrame(rows.values(), columns=list(config)).astype(
        dict.fromkeys(numbers, "float64")
        | {name: dtype_of(field) for name, field in (_MORE | _OCCASIONAL).items()}
    )
    frame.insert(list(config).index("height") + 1, "diameter", frame.pop("diameter"))
    if shares:
        frame.insert(2, "share", [shares[name] for name in products])
        config["share"] = columns.TextColumn("Share")
    # The volume is for those who have no sizes.
    has_volumes = any(not product.has_sizes for product in products.values()) and not shares
    hidden = (_OCCASIONAL.keys() - set(occasional)) | (set() if has_volumes else {"volume"})
    st.data_editor(
        frame,
        column_config=config,
        column_order=[name for name in frame.columns if name not in hidden],
        hide_index=True,
        placeholder="",
        **widget,
    )


def _units_of(units: Units) -> dict[str, Measure]:
    volume = unit_of(FIELDS[Kind.PRODUCTS]["volume"], units) or units.volume
    return {
        **dict.fromkeys(SIDES, units.size),
        "weight": units.weight,
        "volume": volume,
        "max_load": units.weight,
    }


def _row(article: str, product: Product, units: Units) -> dict[str, Any]:
    amounts = _units_of(units)
    return {
        "article": article,
        "description": product.description or None,
        **{name: (value := getattr(product, name)) and unit.value(value) for name, unit in amounts.items()},
        **{
            name: on if getattr(product, name) is None else getattr(product, name)
            for name, on in _FLAGS.items()
        },
        "rotation": product.rotation and product.rotation.value,
        "units_per_box": product.units_per_box,
        **dict.fromkeys(side for side in SIDES if product.diameter and side not in _sides_shown(product)),
        **{name: shown(f, getattr(product, name) or f.default, units) for name, f in _OCCASIONAL.items()},
        **{
            name: shown(field, product.plain.get(name, field.default), units)
            for name, field in PLAIN_ITEM.items()
        },
    }


def _sides_shown(product: Product) -> dict[str, int]:
    """Of round goods, only the height or the length."""
    sides = SIDES if not product.diameter else ("length",) if product.lies else ("height",)
    return {side: size for side in sides if (size := getattr(product, side))}


def _shape(article: str, old: Product, values: Mapping[str, Any]) -> dict[str, Any]:
    """The sizes of round goods follow from their diameter."""
    if not (diameter := values.get("diameter", old.diameter)):
        return {"diameter": None, "lies": False}
    sides = {**_sides_shown(old), **{side: values[side] for side in SIDES if side in values}}
    shape = round_of(diameter, {side: size for side, size in sides.items() if size})
    if shape is None or diameter > _LONGEST:
        raise InputError(f"{article} is not saved yet. {ONE_AXIS}")
    return dict(zip(SIDES, shape.box, strict=True), diameter=diameter, lies=shape.lies)


def _as_edited(
    start: Mapping[str, Product], report: dict[str, Any] | None, others: Collection[str]
) -> dict[str, Product]:
    """`others` are the articles that the grid does not show. A new row counts once it has its article."""
    if report is None:
        return dict(start)
    units = state.units()
    rows = [
        ({"article": article} | report["edited_rows"].get(number, {}), product)
        for number, (article, product) in enumerate(start.items())
        if number not in report["deleted_rows"]
    ]
    rows += [(cells, Product()) for cells in report["added_rows"] if cells.get("article")]
    products: dict[str, Product] = {}
    for cells, old in rows:
        article = " ".join((cells["article"] or "").split())
        values = {name: _value(name, cell, units) for name, cell in cells.items() if name != "article"}
        is_taken = article in products or (article in others and article not in start)
        if not article or is_taken or any(not 0 < (values.get(side) or 1) <= _LONGEST for side in SIDES):
            raise InputError(
                f"{article or 'A row'} needs an article number of its own, and sizes under 1,000 m."
            )
        values |= _shape(article, old, values)
        plain = {**old.plain, **{name: values.pop(name) for name in PLAIN_ITEM if name in values}}
        products[article] = replace(old, **values, plain={n: v for n, v in plain.items() if v is not None})
    return products


def _value(name: str, cell: Any, units: Units) -> Any:
    if name == "description":
        return cell or ""
    if name in _OCCASIONAL:
        value = stored(_OCCASIONAL[name], cell.strip() if isinstance(cell, str) else cell, units)
        return Temperature(value or Temperature.AMBIENT) if name == "temperature" else value
    if name in _MORE:
        return stored(_MORE[name], cell, units) if name in PLAIN_ITEM or (cell or 0) > 0 else None
    if cell is None or name in _FLAGS:
        return cell
    if name in SIDES:
        return math.floor(cell * units.size.worth + 1e-6) or None
    return Rotation(cell) if name == "rotation" else cell * _units_of(units)[name].worth
