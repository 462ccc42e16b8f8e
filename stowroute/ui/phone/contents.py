"""What one truck's page shows at this moment."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass

from stowroute.actions import marks, publishing
from stowroute.actions.marks.reading import is_known, rounds_of
from stowroute.common.units import Units, date_in_words
from stowroute.store import Workspace
from stowroute.store.publications import Mark, Publication, TruckId
from stowroute.views.drivers import phone_page
from stowroute.views.drivers.driver_page import Marking, driver_page
from stowroute.views.plans.carried_columns import for_guests
from stowroute.views.plans.claims import is_theoretical
from stowroute.views.plans.summary import THEORETICAL
from stowroute.views.publishing.rounds import Call, news_for_driver


@dataclass(frozen=True)
class Standing:
    """All on which the page depends. It is read at every poll, and the page is made only if it differs."""

    truck: TruckId
    history: tuple[Publication, ...]
    number: int | None  # of the truck, if it has stops in the published plan
    marks: tuple[Mark, ...]
    may_mark: bool
    imperial: bool

    @classmethod
    def of(cls, workspace: Workspace, day: str, truck: TruckId, imperial: bool) -> Standing:
        history = tuple(publishing.history(workspace, day))
        if not history or history[-1].is_withdrawn:
            return cls(truck, history, None, (), False, imperial)
        roster = rounds_of(workspace.scenarios, history[-1]).roster
        number = roster.number_of(truck)
        every = marks.of_day(workspace, day) if number else []
        own = tuple(mark for mark in every if roster.number_of(mark.truck) == number)
        return cls(truck, history, number, own, marks.are_allowed(workspace, day), imperial)

    @property
    def version(self) -> str:
        last = [(each.number, each.made, each.is_withdrawn) for each in self.history[-1:]]
        marked = [mark.number for mark in self.marks]
        content = last, marked, self.may_mark, self.imperial, phone_page.content_policy()
        return hashlib.sha256(repr(content).encode()).hexdigest()[:24]


def page_of(workspace: Workspace, standing: Standing) -> str:
    truck, history, number = standing.truck, standing.history, standing.number
    if not history or history[-1].is_withdrawn:
        notice = "The planner has withdrawn the plan. This page shows the next one once it is published."
        return phone_page.page(truck.label, standing.version, notice=notice)
    result = for_guests(publishing.result_of(workspace, history[-1]))
    units = Units.of(result.problem, standing.imperial)
    rounds = [(each.number, rounds_of(workspace.scenarios, each).of_truck(truck)) for each in history]
    changes = news_for_driver(rounds, units)
    if number is None:
        day = date_in_words(result.problem.date)
        notice = f"Your truck has no stops in the plan{f' for {day}' if day else ''}. Please ask the planner."
        return phone_page.page(truck.label, standing.version, notice=notice, changes=changes)
    marking = Marking(
        kinds={Call(mark.customer, mark.visit): mark.kind for mark in standing.marks},
        settled={Call(m.customer, m.visit) for m in standing.marks if is_known(result, number, m)},
        is_allowed=standing.may_mark,
    )
    return phone_page.page(
        truck.label,
        standing.version,
        notice=THEORETICAL if is_theoretical(result.problem) else "",
        changes=changes,
        publication=history[-1].number,
        stops=driver_page(result, number, units, marking),
    )
