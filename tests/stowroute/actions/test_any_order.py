"""A planner's actions in any order: from two tabs, an old bookmark and the night run, through restarts.

It keeps its own record of what was entered and what each customer was told. A new action gets a rule here.
"""

import os
import shutil
import tempfile
import time
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import solver
from solver.for_app import USUAL_UNITS
from stowroute.actions import (
    days,
    firm,
    history,
    hours_rules,
    load_units,
    marks,
    plan_edits,
    planning,
    products,
    promises,
    publishing,
    reading,
    traffic,
    uploads,
)
from stowroute.actions.replanning import calls, steps
from stowroute.common.errors import InputError
from stowroute.common.units import METRIC
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.notation.load_units import overlaid
from stowroute.scenarios import moving
from stowroute.scenarios.fair_comparison import WhatIf
from stowroute.scenarios.traffic import choices_of_traffic, with_other_traffic
from stowroute.scenarios.what_if import with_load_unit
from stowroute.store import Workspace, documents, scenarios
from stowroute.store.drafts import LOADING
from stowroute.store.firm import Trucks
from stowroute.store.merging import ConflictError
from stowroute.store.publications import Roster
from stowroute.traffic.areas import Area
from stowroute.traffic.typical import TYPICAL_DAYS, WORKING_DAYS
from stowroute.traffic.week import Step, with_steps
from stowroute.views.plans import summary
from stowroute.views.publishing.rounds import Call
from tests.stowroute.actions.planner import (
    BRIEF,
    MONDAY,
    PLACES,
    TRUCKS,
    TUESDAY,
    InlineQueue,
    Tab,
    night_run,
    orders,
)

TAB, PICK = st.integers(0, 1), st.integers(0, 20)
TRUCK, DATE = st.sampled_from(["Red", "Blue"]), st.sampled_from([MONDAY, TUESDAY])
AREA = st.sampled_from(["", "East"])
CUSTOMERS = st.sampled_from([("Ash", "Birch", "Dale"), tuple(PLACES)])


def picked(things, pick):
    return list(things)[pick % len(things)]


class Planner(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.workspace = Workspace(Path(tempfile.mkdtemp(dir=os.environ["STOWROUTE_HOME"])))
        os.environ["STOWROUTE_HOME"] = str(self.workspace.folder)
        self.numbers = count(2)
        self.entered = {}  # by a key that `stored` knows
        self.changes = {}  # by number: the key, and its value before and after
        self.told = {MONDAY: {}, TUESDAY: {}}
        self.slot_edits = {}  # by a plan's revision: what was told before and after it
        self.drafts, self.saved = [], {}
        self.published = {}  # by day: the publication and its plan
        self.marked = {}  # by day, truck and customer

    def teardown(self):
        os.environ["STOWROUTE_HOME"] = str(self.workspace.folder.parent)
        shutil.rmtree(self.workspace.folder)

    @initialize()
    def first_morning(self):
        tab = Tab(self.workspace)
        fleet = tab.upload(orders=orders(MONDAY), trucks=TRUCKS).problem.fleet
        tab.do(uploads.remove_file, "trucks.csv").set_trucks(Trucks(fleet)).plan_this_day()
        tab.do(traffic.draw_area, "East", [(10, -5), (30, -5), (20, 5)], False)
        self.drafts.append(tab.seen.name)
        self.tabs = [tab, Tab(self.workspace)]
        self.promise_slots_in(self.keep(tab.solve()))

    # What is entered

    def stored(self, key, tab=None):
        """As a page shows it: the one that `tab` drew last, or else a new one."""
        kind, *about = key
        if kind == "quantity":
            rows = (tab or Tab(self.workspace, about[0])).grid().rows
            return next(row.cells[6] for row in rows if row.number == about[1])
        if kind == "off road":
            return about[1] in (tab.at_home if tab else self.workspace.day(f"day/{about[0]}").value.off_road)
        if kind == "traffic off":
            return bool(self.workspace.day(f"day/{about[0]}").value.traffic_off)
        setup = tab.seen.setup if tab else self.workspace.setup()
        if kind in ("periods", "corners"):
            return getattr(setup.traffic.area(about[0]), kind)
        if kind == "truck":
            return getattr(next(truck for truck in setup.fleet if truck.name == about[0]), about[1])
        if kind == "product":
            return setup.products.get(about[0], Product()).weight
        if kind == "unit":
            units = overlaid(USUAL_UNITS, setup.load_units)
            return getattr(next(unit for unit in units if unit.name == about[0]), about[1])
        if kind == "usual unit":
            return setup.habits.load_unit
        return setup.pins.get(about[0]) if kind == "pin" else setup.habits.speed

    def enter(self, tab, key, value, action):
        """It is refused if, and only if, that very field has changed since the tab drew it."""
        seen, before = self.stored(key, tab), self.stored(key)
        last = self.workspace.documents.history(most=1)
        if before not in (seen, value):
            with pytest.raises(ConflictError):
                action()
            return
        action()
        self.entered[key] = value if seen != value else before
        if (change := self.workspace.documents.history(most=1)) != last:
            self.changes[change[0].number] = key, before, self.entered[key]

    @rule(n=TAB, truck=TRUCK, field=st.sampled_from(["fixed_cost", "cost_per_hour"]))
    def edit_truck(self, n, truck, field):
        tab, value = self.tabs[n], float(next(self.numbers))
        self.enter(tab, ("truck", truck, field), value, lambda: tab.edit_truck(truck, **{field: value}))

    @rule(n=TAB, row=st.integers(2, 4))
    def edit_quantity(self, n, row):
        tab, value = self.tabs[n], str(2 + next(self.numbers) % 5)
        if self.stored(key := ("quantity", tab.seen.name, row), tab) != value:
            self.enter(tab, key, value, lambda: tab.edit_cell(row, "Quantity", value))

    @rule(n=TAB, truck=TRUCK)
    def toggle_off_road(self, n, truck):
        tab = self.tabs[n]
        wanted = set(tab.at_home) ^ {truck}
        self.enter(
            tab, ("off road", tab.problem.date, truck), truck in wanted, lambda: tab.keep_at_home(*wanted)
        )

    @rule(n=TAB)
    def set_speed(self, n):
        tab, value = self.tabs[n], 50.0 + next(self.numbers)
        self.enter(tab, ("speed",), value, lambda: tab.answer("speed", value))

    @rule(n=TAB, place=st.sampled_from(["1 mill lane", "2 dock road"]))
    def correct_pin(self, n, place):
        tab, point = self.tabs[n], (1.0, float(next(self.numbers)))
        self.enter(
            tab,
            ("pin", place),
            point,
            lambda: tab.do(lambda s: firm.set_pin(s.workspace, s.firm, place, point)),
        )

    @rule(n=TAB, article=st.sampled_from(["SOF", "BED"]))
    def edit_product(self, n, article):
        tab, weight = self.tabs[n], float(next(self.numbers))
        change = {article: Product(length=500, width=500, height=500, weight=weight)}
        self.enter(
            tab, ("product", article), weight, lambda: tab.do(products.edit_products, tab.reading, change)
        )

    @rule(
        n=TAB, name=st.sampled_from(["pallet", "roll cage"]), field=st.sampled_from(["tare", "deck_height"])
    )
    def edit_load_unit(self, n, name, field):
        tab, value = self.tabs[n], 200 + next(self.numbers)
        shown = load_units.shown_units(tab.seen)
        wanted = [replace(unit, **{field: value}) if unit.name == name else unit for unit in shown]
        self.enter(
            tab, ("unit", name, field), value, lambda: tab.do(load_units.edit_load_units, shown, wanted)
        )

    @rule(n=TAB, name=st.sampled_from([None, "pallet", "roll cage"]))
    def choose_usual_load_unit(self, n, name):
        tab = self.tabs[n]
        if self.stored(("usual unit",), tab) != name:
            self.enter(tab, ("usual unit",), name, lambda: tab.answer("load_unit", name))

    @rule(n=TAB, area=AREA, key=st.sampled_from(list(TYPICAL_DAYS)))
    def choose_a_typical_day(self, n, area, key):
        tab, periods = self.tabs[n], TYPICAL_DAYS[key].periods
        if tab.seen.setup.traffic.area(area) == self.workspace.setup().traffic.area(area):
            self.enter(tab, ("periods", area), periods, lambda: tab.do(traffic.choose_typical_day, area, key))

    @rule(n=TAB, area=AREA, in_the_table=st.booleans())
    def adjust_the_traffic(self, n, area, in_the_table):
        tab, step = self.tabs[n], Step(480, 540, 1.8 + next(self.numbers) / 100)
        shown = tab.seen.setup.traffic
        periods = with_steps(shown.area(area).periods, WORKING_DAYS, [step], ())
        typed = traffic.set_periods, shown.with_area(Area(name=area, periods=periods)).periods
        action = typed if in_the_table else (traffic.set_factors, area, WORKING_DAYS, [step])
        self.enter(tab, ("periods", area), periods, lambda: tab.do(*action))

    @rule(n=TAB)
    def move_a_corner(self, n):
        tab, corners = self.tabs[n], ((10, -5), (30, -5), (20, next(self.numbers)))
        self.enter(
            tab, ("corners", "East"), corners, lambda: tab.do(traffic.draw_area, "East", corners, False)
        )

    @rule(n=TAB)
    def draw_rename_and_remove_an_area(self, n):
        tab, before = self.tabs[n], self.workspace.setup().traffic
        tab.do(traffic.draw_area, "Area 1", [(-5, 25), (5, 25), (0, 35)], False)
        tab.do(traffic.rename_area, "Area 1", "North").do(traffic.remove_area, "North")
        assert set(self.workspace.setup().traffic.areas) == set(before.areas)

    @rule(n=TAB)
    def switch_the_days_traffic(self, n):
        tab = self.tabs[n]
        is_off = self.stored(key := ("traffic off", tab.problem.date))
        self.enter(tab, key, not is_off, lambda: tab.do(days.switch_traffic, tab.problem, is_off))

    @precondition(lambda self: self.changes)
    @rule(pick=PICK)
    def undo_a_change(self, pick):
        number = picked(self.changes, pick)
        key, before, after = self.changes[number]
        change = next(each for each in self.workspace.documents.history() if each.number == number)
        try:
            history.undo_change(self.workspace, change)
        except ConflictError:
            later = [other[0] for each, other in self.changes.items() if each > number]
            assert key in later or key[0] in ("product", "unit")  # whose first edit adds it whole
        else:
            assert self.entered[key] in (before, after)
            self.entered[key] = before
            del self.changes[number]

    @rule(n=TAB)
    def undo_all_changes_to_the_day(self, n):
        tab = self.tabs[n].draw()
        listed = [change for change in history.changes_to_day(tab.seen) if change.number in self.changes]
        with suppress(ConflictError):  # it says that some stay
            tab.do(history.undo_changes_to_day, listed)
        for key, before, after in (self.changes.pop(change.number) for change in listed):
            if self.entered[key] == after:
                self.entered[key] = before

    # What must change nothing that was entered

    @rule(n=TAB, dates=st.sampled_from([(MONDAY,), (TUESDAY,), (MONDAY, TUESDAY)]), customers=CUSTOMERS)
    def upload(self, n, dates, customers):
        tab = self.tabs[n].upload(orders=orders(*dates, customers=customers))
        if tab.problem is None:
            tab.choose(dates[-1])
        self.drafts.append(tab.seen.name)
        assert {customer.id for customer in tab.problem.customers} == set(customers)
        assert self.workspace.day_of(tab.problem).value.draft == tab.seen.name

    @rule(n=TAB, pick=PICK)
    def open_an_old_bookmark(self, n, pick):
        self.tabs[n] = Tab(self.workspace, picked(self.drafts, pick))

    @rule(n=TAB)
    def reload(self, n):
        self.tabs[n].draw()

    @rule()
    def restart(self):
        for cache in (documents._cached, scenarios._inputs, scenarios._result, promises._against_day):
            cache.cache_clear()
        self.tabs = [Tab(Workspace(), tab.seen.name) for tab in self.tabs]

    @rule(n=TAB)
    def plan_this_day(self, n):
        self.tabs[n].plan_this_day()

    @rule()
    def use_fewest_trucks(self):
        before = self.workspace.setup()
        tab = Tab(self.workspace, kind=LOADING).upload(list="L,W,H,Qty\n120,80,100,4")
        tab.edit_truck("Red", fixed_cost=999.0).answer("size_unit", "mm").answer("currency", "$")
        shown = load_units.shown_units(tab.seen)
        tab.do(load_units.edit_load_units, shown, [replace(unit, tare=1.0) for unit in shown])
        tab.answer("load_unit", "US pallet")
        tab.do(products.edit_products, tab.reading, {"SOF": Product(weight=1.0)}).plan_this_day()
        assert self.workspace.setup() == before

    # Plans and promises

    def keep(self, scenario):
        self.saved[scenario.id] = scenario
        return scenario

    def on_show(self, pick):
        """It is drawn only after it has been acted on, so every other action is on a plan of some age."""
        return picked(self.saved.values(), pick)

    def change_plan(self, scenario, action):
        """Returns whether it was done. An action on a plan that has since been replaced never is."""
        is_current = self.workspace.scenarios.get(scenario.id).revision == scenario.revision
        try:
            action()
        except InputError:
            self.keep(self.workspace.scenarios.get(scenario.id))
            return False
        assert is_current
        if next(self.numbers) % 3:
            self.keep(self.workspace.scenarios.get(scenario.id))
        return True

    def plan_of(self, scenario):
        result = promises.result_of(self.workspace, self.workspace.scenarios.get(scenario.id))
        slots = {stop.customer: stop.slot for trip in result.plan.trucks for stop in trip.stops if stop.slot}
        return result, self.told[result.problem.date], slots

    @rule(n=TAB, keep_slots=st.booleans())
    def solve(self, n, keep_slots):
        tab = self.tabs[n].draw()
        scenario = self.keep(tab.solve(keep_slots=keep_slots))
        assert self.workspace.scenarios.inputs(scenario.id)[0] == tab.problem

    @rule(date=DATE, customers=CUSTOMERS)
    def night_run(self, date, customers):
        scenario, said = night_run(self.workspace, orders(date, customers=customers), "--slots", 60)
        result, told, slots = self.plan_of(self.keep(scenario))
        for customer in (name for name in told if name in customers and told[name] != slots.get(name)):
            assert f"Tell {customer}" in said
        named = {entry.customer: entry.slot for entry in result.plan.broken_slots}
        told |= {**slots, **named, **told}
        self.assert_has_the_firms_traffic(result.problem)
        for truck in result.problem.fleet:
            assert truck.available != self.stored(("off road", date, truck.name))

    @rule(
        pick=PICK,
        speed=st.sampled_from([15.0, 80.0]),
        steady=st.booleans(),
        unit=st.integers(0, 3),
        traffic=PICK,
    )
    def what_if(self, pick, speed, steady, unit, traffic):
        origin = self.on_show(pick)
        base = promises.result_of(self.workspace, origin)
        changed = replace(base.problem, travel=replace(base.problem.travel, speed=speed))
        if traffic % 2:
            choices = choices_of_traffic(changed, self.workspace.setup().traffic)
            changed = with_other_traffic(changed, choices[picked(choices, traffic // 2)].traffic)
        if unit:
            changed = with_load_unit(changed, (None, USUAL_UNITS[0], USUAL_UNITS[3])[unit - 1])
        asked = WhatIf(base=base, against=origin.name, changed=changed, settings=BRIEF, steady=steady)
        if self.change_plan(
            origin, lambda: planning.solve_what_if(self.workspace, InlineQueue(), "If", origin, asked)
        ):
            saved = self.keep(self.workspace.scenarios.all()[0])
            assert unit or self.workspace.scenarios.result(saved).plan.units == base.plan.units

    @rule(pick=PICK, truck=TRUCK, law=st.sampled_from(["eu", "us"]))
    def adopt_hours_rule(self, pick, truck, law):
        """Refused if the truck has got the other rule, which the plan's offer did not show."""
        origin, key, done = self.on_show(pick), ("truck", truck, "hours_rule"), []
        before = self.stored(key)

        def adopt():
            done.append(hours_rules.adopt_hours_rule(self.workspace, InlineQueue(), origin, [truck], law))

        if self.change_plan(origin, adopt):
            scenario, change = done[0]
            self.keep(self.workspace.scenarios.get(scenario.id))
            assert before in ("", law)
            assert self.workspace.scenarios.inputs(scenario.id)[0].vehicles_by_name[truck].hours_rule == law
            if change:
                self.changes[change.number] = key, before, law
        self.entered[key] = law if done else before

    @rule(pick=PICK, stop=PICK, other=PICK, truck=PICK)
    def move(self, pick, stop, other, truck):
        scenario = self.on_show(pick)
        result = promises.result_of(self.workspace, scenario)
        if movable := moving.movable(result, 0):
            visits = [picked(movable, stop), picked(movable, other)]
            to = picked(moving.destinations(result, 0), truck)
            self.change_plan(scenario, lambda: plan_edits.move(self.workspace, scenario, visits, to, 0, True))

    @rule(pick=PICK, stop=PICK, other=PICK)
    def swap(self, pick, stop, other):
        scenario = self.on_show(pick)
        if movable := moving.movable(promises.result_of(self.workspace, scenario), 0):
            visits = picked(movable, stop), picked(movable, other)
            self.change_plan(scenario, lambda: plan_edits.swap(self.workspace, scenario, *visits, True))

    @rule(pick=PICK)
    def reorder(self, pick):
        scenario = self.on_show(pick)
        self.change_plan(scenario, lambda: plan_edits.reorder(self.workspace, scenario, 0))

    def change_slots(self, scenario, action, tell):
        told = self.plan_of(scenario)[1]
        before = dict(told)
        if self.change_plan(scenario, action):
            tell(*self.plan_of(scenario))
            self.slot_edits[self.workspace.scenarios.get(scenario.id).revision] = before, dict(told)

    def promise_slots_in(self, scenario):
        self.change_slots(
            scenario,
            lambda: promises.promise_slots(self.workspace, scenario, 60),
            lambda _, told, slots: told.update({**slots, **told}),
        )

    @rule(pick=PICK, withdraw=st.booleans())
    def promise_or_withdraw(self, pick, withdraw):
        scenario = self.on_show(pick)
        if not self.plan_of(scenario)[0].plan.slot_minutes:
            self.promise_slots_in(scenario)
        elif withdraw:
            self.change_slots(
                scenario,
                lambda: promises.withdraw_slots(self.workspace, scenario),
                lambda result, told, _: [told.pop(name, None) for name in result.problem.customers_by_id],
            )

    @rule(pick=PICK)
    def they_have_been_told(self, pick):
        scenario = self.on_show(pick)
        result, told, slots = self.plan_of(scenario)
        day = self.workspace.day_of_scenario(scenario)
        if slots and self.change_plan(scenario, lambda: promises.mark_told(self.workspace, scenario, day)):
            for name in result.problem.customers_by_id:
                told.pop(name, None)
            told |= slots
            assert not summary.broken_slots(self.plan_of(scenario)[0])

    @rule(pick=PICK)
    def undo_on_routes(self, pick):
        scenario = self.on_show(pick)
        told = self.plan_of(scenario)[1]
        if scenario.edit and self.change_plan(scenario, lambda: plan_edits.undo(self.workspace, scenario)):
            before, after = self.slot_edits.pop(scenario.revision, ({}, {}))
            for name in (name for name in {*before, *after} if told.get(name) == after.get(name)):
                told.pop(name, None)
                told |= {name: before[name]} if name in before else {}

    # The published plan

    @rule(pick=PICK, is_stale=st.booleans())
    def publish(self, pick, is_stale):
        scenario = self.on_show(pick)
        day = self.workspace.day_of_scenario(scenario).name
        standing, _ = self.published.get(day, (None, None))
        seen = None if is_stale else standing
        if self.change_plan(
            scenario, lambda: publishing.publish(self.workspace, scenario, seen, anyway=True)
        ):
            assert seen == standing
            now = publishing.published(self.workspace, day)
            self.published[day] = now, self.workspace.scenarios.result(scenario).plan

    @precondition(lambda self: self.published)
    @rule(pick=PICK, withdraw=st.booleans())
    def withdraw_or_open_the_published_plan(self, pick, withdraw):
        publication, plan = picked(self.published.values(), pick)
        if withdraw:
            publishing.withdraw(self.workspace, self.published.pop(publication.day)[0])
        else:
            opened = self.keep(publishing.as_scenario(self.workspace, publication))
            assert self.workspace.scenarios.result(opened).plan == plan

    @precondition(
        lambda self: any(plan.trucks and plan.trucks[0].stops for _, plan in self.published.values())
    )
    @rule(pick=PICK, kind=st.sampled_from(["delivered", "failed", ""]), by_driver=st.booleans())
    def mark_a_stop(self, pick, kind, by_driver):
        driven = [
            (each, plan) for each, plan in self.published.values() if plan.trucks and plan.trucks[0].stops
        ]
        publication, plan = picked(driven, pick)
        day, result = publication.day, publishing.result_of(self.workspace, publication)
        truck, customer = Roster.of(result).truck(plan.numbers[0]), picked(plan.trucks[0].customers, pick)
        if by_driver:
            marks.allow(self.workspace, self.workspace.day(day), True)
            sent = {"token": str(next(self.numbers)), "made": time.time(), "utc_offset": 0}
            mark = marks.Sent(publication=publication.number, call=Call(customer, 0), kind=kind, **sent)
            with suppress(marks.RefusedError):  # the plan may rest on the mark before it
                marks.take_from_driver(self.workspace, day, truck, mark)
                self.marked[day, truck, customer] = kind
        else:
            seen = marks.on_stops(self.workspace, day, result).get((0, customer))
            marks.set_by_planner(self.workspace, day, result, 0, customer, kind or None, seen)
            self.marked[day, truck, customer] = kind

    @rule(pick=PICK, at=st.sampled_from([0, 510]), cancels=st.booleans())
    def plan_on_and_take_it_back(self, pick, at, cancels):
        """Meanwhile the day knows of the call, and afterwards all is as it was."""
        origin, made = self.on_show(pick), []
        before = self.plan_of(origin)[0]
        first = before.problem.customers[0]
        events = [solver.Event(kind="cancelled", customer=first.id)] if cancels else []
        new = [] if cancels else [replace(first, id="Elm", name="Elm", order_id="E1")]
        if not self.change_plan(
            origin, lambda: made.append(steps.plan_on(self.workspace, origin, at, events, new, seconds=0.05))
        ):
            return
        (step,) = made
        assert (step.day, calls.missing(self.workspace, step.day, self.plan_of(step)[0])) == (origin.day, [])
        assert [call.is_cancelled for call in calls.missing(self.workspace, step.day, before)] == [cancels]
        if not cancels:  # a customer who cancels need not be told
            self.no_promise_has_changed_unnamed()
        assert steps.take_back(self.workspace, step).id == origin.id
        assert calls.missing(self.workspace, step.day, before) == []

    # After every step

    @invariant()
    def drivers_have_what_was_published_and_marked(self):
        days = [f"day/{date}" for date in (MONDAY, TUESDAY)]
        standing = filter(None, (publishing.published(self.workspace, day) for day in days))
        assert {p.day: (p, publishing.result_of(self.workspace, p).plan) for p in standing} == self.published
        listed = [each.day for each in self.workspace.scenarios.all() if each.is_published]
        assert len(listed) == len(set(listed))
        found = {(d, m.truck, m.customer): m.kind for d in days for m in marks.of_day(self.workspace, d)}
        assert found == {key: kind for key, kind in self.marked.items() if kind}

    @invariant()
    def nothing_entered_is_gone(self):
        assert {key: self.stored(key) for key in self.entered} == self.entered
        assert {scenario.id for scenario in self.workspace.scenarios.all()} == set(self.saved)

    @invariant()
    def each_day_is_planned_with_what_was_entered(self):
        for tab in self.tabs:
            seen = tab.seen.now()
            problem = tab.reader.read(seen).problem
            assert problem == reading.read(seen).problem
            self.assert_has_the_firms_traffic(problem)
            for truck, firms in zip(problem.fleet, self.workspace.setup().fleet, strict=True):
                assert (truck.fixed_cost, truck.cost_per_hour) == (firms.fixed_cost, firms.cost_per_hour)
                assert truck.available != self.entered.get(("off road", problem.date, truck.name), False)

    def assert_has_the_firms_traffic(self, problem):
        is_off = self.entered.get(("traffic off", problem.date), False)
        firms = solver.Travel(traffic=() if is_off else self.workspace.setup().traffic.periods).on("monday")
        assert problem.travel.factor_at(510, problem.customers_by_id["Ash"].area) == firms.factor_at(
            510, "East"
        )
        assert problem.travel.factor_at(510, problem.customers_by_id["Dale"].area) == firms.factor_at(510)

    @invariant()
    def no_promise_has_changed_unnamed(self):
        for scenario in self.workspace.scenarios.all():
            result, told, slots = self.plan_of(scenario)
            notices, missed = " ".join(summary.notices(result)), promises.missed_by(self.workspace, scenario)
            starts = {stop.customer: stop.start for trip in result.plan.trucks for stop in trip.stops}
            for customer, slot in (
                (c, slot) for c, slot in told.items() if c in result.problem.customers_by_id
            ):
                if not result.plan.slot_minutes:
                    assert (slot[0] <= starts.get(customer, -1) <= slot[1]) != (customer in missed)
                elif slots.get(customer) == slot:
                    assert f"Tell {customer}" not in notices
                else:
                    assert METRIC.window(*slot) in notices.partition(f"Tell {customer}")[2].partition(". ")[0]

    @invariant()
    def every_figure_belongs_to_its_plan(self):
        for scenario in self.workspace.scenarios.all():
            result = promises.result_of(self.workspace, scenario)
            plan, figures = result.plan, scenario.figures
            assert solver.check(result.problem, plan) == []
            assert (figures.cost, figures.distance) == (plan.cost, plan.distance)
            assert (figures.trucks, figures.unserved) == (len(plan.shifts), len(plan.unserved))


@pytest.fixture(autouse=True)
def home_exists(private_home):
    Path(os.environ["STOWROUTE_HOME"]).mkdir()


TestPlanner = Planner.TestCase
# Solves follow the clock, so a failure cannot be replayed to shrink it.
TestPlanner.settings = settings(
    max_examples=12, stateful_step_count=40, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
)
