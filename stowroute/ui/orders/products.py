"""The list of products: asking about unknown articles, and editing what is kept."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice

import pandas as pd
import streamlit as st

from solver import Problem
from stowroute.actions import answers
from stowroute.actions.products import forget_products
from stowroute.common.units import counted, percent
from stowroute.places.spelling import folded
from stowroute.reading.articles_to_measure import articles_to_measure
from stowroute.reading.contents.goods.products import Product
from stowroute.ui.orders.draft import ShownDraft
from stowroute.ui.orders.product_grid import ask_for_sizes, edit_list
from stowroute.ui.orders.words import show_hazard_pairs

_MOST_ROWS = 200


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
    ask_for_sizes(draft, blanks, purpose, shares)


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
        all_columns = st.toggle(
            "All columns", help="Load unit, temperature, group, hazard class and diameter."
        )
        if classes := {each.hazard_class for each in products.values()} - {""}:
            show_hazard_pairs(draft, "Hazard classes", classes, "hazards of products")
        if draft.seen.is_firms:
            with st.popover("Forget the list", type="tertiary"):
                st.button("Yes, forget every product", on_click=draft.do, args=(forget_products,))
    if draft.seen.is_loading:
        st.caption("Changes that you make here hold for Fewest trucks only.")
    edit_list(draft, {name: products[name] for name in found[:_MOST_ROWS]}, all_columns=all_columns)
