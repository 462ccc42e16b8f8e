"""The list of products: asking about unknown articles, and editing what is kept."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

import pandas as pd
import streamlit as st

from solver import Problem, Rotation
from stowroute.actions import answers
from stowroute.actions.products import edit_products, forget_products
from stowroute.common.errors import InputError
from stowroute.common.units import Measure, Units, counted, percent
from stowroute.places.spelling import folded
from stowroute.reading.articles_to_measure import articles_to_measure
from stowroute.reading.choices import Kind
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.findings import some
from stowroute.reading.tables.fields import FIELDS, PLAIN_ITEM, SIDES
from stowroute.reading.tables.fields.showing import dtype_of, heading, shown, stored, unit_of
from stowroute.ui import state
from stowroute.ui.controls import column_for, reported
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.text import escape

_MOST_ROWS = 200
_FLAGS = {"fragile": False, "stackable": True, "floor_only": False}
_MORE = {"units_per_box": FIELDS[Kind.PRODUCTS]["units_per_box"], **PLAIN_ITEM}
_WHOLE_LIST = "kept"
_LONGEST = 1_000_000  # mm


def ask_about(unknown: Mapping[str, str], draft: ShownDraft) -> None:
    """`unknown` has each article's description."""
    st.markdown(
        ":orange[:material/help:] How large "
        f"{'is this article' if len(unknown) == 1 else 'are these articles'}?"
    )
    _sizes_editor(draft, dict(islice(unknown.items(), _MOST_ROWS)), "asked")
    is_tried = draft.seen.choices.estimate and unknown.keys() <= set(
        draft.seen.choices.estimate_only or unknown
    )
    if draft.read().can_estimate and not is_tried:
        st.button(
            f"Estimate {'it' if len(unknown) == 1 else 'them'} for today",
            icon=":material/bolt:",
            help="The volume and weight are guessed from similar articles. The guess is not remembered.",
            on_click=draft.do,
            args=(answers.estimate, tuple(unknown)),
        )


def show_what_to_measure(draft: ShownDraft, problem: Problem | None) -> None:
    """Nothing on a day whose goods all have sizes."""
    if problem is None or not (articles := articles_to_measure(problem)):
        return
    share, guessed = sum(each.share for each in articles), sum(each.estimated for each in articles)
    title = (
        f"Measure first: {counted(len(articles), 'article')} for {percent(share)} "
        f"of the unmeasured {articles[0].by}"
    )
    if guessed:
        title += f" · {guessed:,} estimated"
    with st.expander(title, icon=":material/straighten:", key=f"measure {draft.key}"):
        advice = "With its sizes, an article's boxes each get a place in the load, and are checked there."
        if not any(truck.is_measured for truck in problem.fleet):
            advice += " That also needs the trucks' sizes, under **Trucks**."
        st.caption(advice)
        shares = {each.article: percent(each.share) for each in articles}
        if not draft.seen.is_demo:
            _sizes_editor(draft, {each.article: each.description for each in articles}, "measured", shares)
        else:
            rows = [
                {
                    "Article": a.article,
                    "Description": a.description or None,
                    "Pieces": a.pieces,
                    "Share": shares[a.article],
                }
                for a in articles
            ]
            st.dataframe(
                pd.DataFrame(rows).dropna(axis="columns", how="all"),
                hide_index=True,
                width="content",
                placeholder="",
            )


def _sizes_editor(
    draft: ShownDraft, articles: Mapping[str, str], purpose: str, shares: Mapping[str, str] | None = None
) -> None:
    known = draft.seen.setup.products
    blanks = {name: known.get(name, Product(description=text)) for name, text in articles.items()}
    _editor(draft, blanks, "Add to the list of products", purpose, shares)


def show_products(draft: ShownDraft) -> None:
    products = draft.seen.setup.products
    with st.container(horizontal=True, vertical_alignment="center"):
        wanted = st.text_input(
            "Find a product", placeholder="Article or description", label_visibility="collapsed", width=320
        )
        found = [
            name
            for name, each in products.items()
            if not wanted or folded(wanted) in folded(f"{name} {each.description}")
        ]
        count = f"{min(len(found), _MOST_ROWS):,} of {counted(len(products), 'product')}"
        st.caption(f"{count}. A value on an order line wins over these.", width="stretch")
        if draft.seen.is_firms:
            with st.popover("Forget the list", type="tertiary"):
                st.button("Yes, forget every product", on_click=draft.do, args=(forget_products,))
    if draft.seen.is_loading:
        st.caption("Changes that you make here hold for Fewest trucks only.")
    _editor(draft, {name: products[name] for name in found[:_MOST_ROWS]}, "Save the list", _WHOLE_LIST)


def _editor(
    draft: ShownDraft,
    products: Mapping[str, Product],
    button: str,
    purpose: str,
    shares: Mapping[str, str] | None = None,
) -> None:
    units, columns, may_add = state.units(), st.column_config, purpose == _WHOLE_LIST
    numbers = _units_of(units)
    config = {
        "article": columns.TextColumn("Article", disabled=not may_add),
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
        **{name: column_for(field, heading(field, units)) for name, field in _MORE.items()},
    }
    rows = {name: _row(name, product, units) for name, product in products.items()}
    frame = pd.DataFrame(rows.values(), columns=list(config)).astype(
        dict.fromkeys(numbers, "float64") | {name: dtype_of(field) for name, field in _MORE.items()}
    )
    if shares:
        frame.insert(2, "share", [shares[name] for name in products])
        config["share"] = columns.TextColumn("Share", disabled=True)
    # The volume is for those who have no sizes.
    has_volumes = any(not product.has_sizes for product in products.values()) and not shares
    key = f"products {purpose} {hash(repr(products))} {units.imperial}"
    reading, errors = draft.read(), state.memory(f"errors of products {purpose}", list[str])

    def save() -> None:
        try:
            changes = _changes(products, rows, _edited(rows, reported(key)), units, draft.seen.setup.products)
        except InputError as error:
            errors.append(str(error))
            return
        draft.do(edit_products, reading, changes)
        lacking = {name: new for name, new in changes.items() if new and not new.has_sizes}
        if incomplete := [name for name, new in lacking.items() if any(getattr(new, side) for side in SIDES)]:
            errors.append(
                f"Saved, but a length, a width and a height are still needed for {some(incomplete)}."
            )

    with st.form(f"form of {key}", border=False):
        st.data_editor(
            frame,
            key=key,
            column_config=config,
            column_order=[name for name in frame.columns if has_volumes or name != "volume"],
            num_rows="dynamic" if may_add else "fixed",
            hide_index=True,
            placeholder="",
        )
        st.form_submit_button(button, type="secondary" if may_add else "primary", on_click=save)
    while errors:
        st.error(escape(errors.pop()))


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
        **{
            name: shown(field, product.plain.get(name, field.default), units)
            for name, field in PLAIN_ITEM.items()
        },
    }


def _edited(rows: Mapping[str, dict[str, Any]], report: dict[str, Any] | None) -> list[dict[str, Any]]:
    if report is None:
        return list(rows.values())
    edited = [row | report["edited_rows"].get(number, {}) for number, row in enumerate(rows.values())]
    return [row for n, row in enumerate(edited) if n not in report["deleted_rows"]] + list(
        report["added_rows"]
    )


def _changes(
    before: Mapping[str, Product],
    rows: Mapping[str, dict[str, Any]],
    edited: list[dict[str, Any]],
    units: Units,
    known: Mapping[str, Product],
) -> dict[str, Product | None]:
    """By article. One that was asked about and left empty is not among them."""
    changes: dict[str, Product | None] = {}
    listed = set()
    for cells in edited:
        article = " ".join((cells.get("article") or "").split())
        values = {
            name: _value(name, cell, units)
            for name, cell in cells.items()
            if name not in ("article", "share") and (article not in rows or cell != rows[article][name])
        }
        is_taken = article in listed or (article in known and article not in before)
        if not article or is_taken or any(not 0 < (values.get(side) or 1) <= _LONGEST for side in SIDES):
            raise InputError(
                f"{article or 'A row'} needs an article number of its own, and sizes under 1,000 m."
            )
        listed.add(article)
        if values or article not in before:
            old = before.get(article, Product())
            plain = {**old.plain, **{name: values.pop(name) for name in PLAIN_ITEM if name in values}}
            changes[article] = replace(old, **values, plain={n: v for n, v in plain.items() if v is not None})
    return dict.fromkeys(before.keys() - listed) | changes


def _value(name: str, cell: Any, units: Units) -> Any:
    if name == "description":
        return cell or ""
    if name in _MORE:
        return stored(_MORE[name], cell, units) if name in PLAIN_ITEM or (cell or 0) > 0 else None
    if cell is None or name in _FLAGS:
        return cell
    if name in SIDES:
        return math.floor(cell * units.size.worth + 1e-6) or None
    return Rotation(cell) if name == "rotation" else cell * _units_of(units)[name].worth
