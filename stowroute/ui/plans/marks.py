"""The planner's side of marks: allowing them, reading them, and setting one for a driver who has phoned."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from stowroute.actions import marks, publishing
from stowroute.common.names import distinct_labels
from stowroute.common.result import Result
from stowroute.common.units import counted
from stowroute.reading.findings import some
from stowroute.store import Workspace
from stowroute.store.publications import Mark, Publication
from stowroute.store.publications.marks import DELIVERED, FAILED
from stowroute.ui import state
from stowroute.ui.text import escape

_MOST_LINES = 4


def allow_marks_toggle(workspace: Workspace, day: str, key: str) -> None:
    """A new widget for each value. One in a closed popover does not hear of a value that is set for it,
    and would report its old one, as a change, at the next click on anything.
    """
    seen = workspace.day(day)
    is_on = seen.value.allows_marks
    st.toggle(
        "Drivers may mark their stops as delivered or failed",
        is_on,
        key=f"allow marks {key} {day} {is_on}",
        help="On this day, each for their own truck.",
        on_change=state.act,
        args=(marks.allow, workspace, seen, not is_on),
    )


def marks_panel(workspace: Workspace, publication: Publication) -> None:
    day, result = publication.day, publishing.result_of(workspace, publication)
    allow_marks_toggle(workspace, day, "marks")
    plan, labels, units = result.plan, distinct_labels(result.problem), state.units(result.problem)
    marked = marks.on_stops(workspace, day, result)
    stops = {
        f"{plan.name_of(position)}: {labels[customer]}": (position, customer)
        for position, trip in enumerate(plan.trucks)
        for customer in trip.customers
    }
    chosen = st.selectbox("Mark a stop yourself", stops, index=None, key=f"stop to mark {day}")
    if chosen is not None:
        seen = marked.get(stops[chosen])
        with st.container(horizontal=True):
            for label, kind in (("Delivered", DELIVERED), ("Failed", FAILED), ("Take the mark back", None)):
                st.button(
                    label,
                    key=f"mark {kind} {chosen}",
                    disabled=kind == (seen.kind if seen else None),
                    on_click=state.act,
                    args=(marks.set_by_planner, workspace, day, result, *stops[chosen], kind, seen),
                )
    for mark in marks.strays(workspace, day, result):
        st.markdown(escape(_stray_in_words(result, mark)))
        dismissal = marks.dismiss, workspace, day, mark
        st.button("Take it back", key=f"dismiss {mark.number}", on_click=state.act, args=dismissal)
    lines = [
        f"{labels[customer]}: {mark.kind}{'' if mark.at is None else f' at {units.clock(mark.at)}'}, "
        f"{plan.name_of(position)}{'' if mark.by_driver else ', marked here'}"
        for (position, customer), mark in reversed(marked.items())
    ]
    if lines:
        short_list(lines)


def short_list(sentences: Sequence[str]) -> None:
    """A long one is folded after its first few, so that what follows stays in sight."""
    items = [f"- {escape(' '.join(each.split()))}" for each in sentences]
    shown = len(items) if len(items) <= _MOST_LINES + 1 else _MOST_LINES
    st.markdown("\n".join(items[:shown]))
    if rest := items[shown:]:
        st.expander(f"{len(rest):,} more", type="compact").markdown("\n".join(rest))


def marks_in_brief(workspace: Workspace, publication: Publication) -> str:
    kinds = [mark.kind for mark in marks.of_day(workspace, publication.day)]
    if not kinds:
        return ""
    failed = f", and {kinds.count(FAILED):,} as failed" if FAILED in kinds else ""
    delivered = kinds.count(DELIVERED)
    return f"{counted(delivered, 'stop')} {'is' if delivered == 1 else 'are'} marked as delivered{failed}."


def warn_of_marks(workspace: Workspace, day: str, result: Result) -> None:
    """Of those that the plan has yet to follow."""
    strays = marks.strays(workspace, day, result)
    said = [_stray_in_words(result, mark) for mark in strays[:2]]
    said += [f"The same holds for {counted(len(strays) - 2, 'more mark')}."] if strays[2:] else []
    if failed := [
        _label(result, e.customer) for e in marks.events(workspace, day, result) if e.kind == FAILED
    ]:
        said.append(f"Marked as failed: {some(failed)}. Plan on from now to see what that changes.")
    if said:
        st.warning(escape(" ".join(said)), icon=":material/flag:")


def _stray_in_words(result: Result, mark: Mark) -> str:
    return (
        f"{_label(result, mark.customer)} is marked as {mark.kind} for {mark.truck.label}, "
        "which has no such stop in this plan."
    )


def _label(result: Result, customer: str) -> str:
    known = result.problem.customers_by_id.get(customer)
    return known.label if known else customer
