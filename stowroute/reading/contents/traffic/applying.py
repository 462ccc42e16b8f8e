"""Give a day its traffic, ask for its date if that matters, and warn of what is unlikely to be meant."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import replace

from solver import Period, Problem, Vehicle
from solver.for_app import WEEKDAYS
from stowroute.common.errors import Finding, quoted
from stowroute.common.units import date_in_words
from stowroute.reading.choices import EVERY_DAY, Choices
from stowroute.reading.contents.overnight import MORNING_DATE
from stowroute.reading.findings import Answer, Findings, Remedy, some
from stowroute.reading.notation.clocks import DAY
from stowroute.traffic.areas import Traffic, area_key
from stowroute.traffic.day import (
    areas_in,
    closing_time,
    differs_by_weekday,
    periods_met,
    periods_on,
    weekday_of,
    with_traffic,
)
from stowroute.traffic.typical import USUAL_WEEKDAY


def with_days_traffic(
    problem: Problem, traffic: Traffic, source: str, choices: Choices, findings: Findings
) -> Problem:
    """`source` is that of the table that `traffic` was read from, if any."""
    if not traffic:
        return problem
    weekday, is_weekly = weekday_of(problem.date), differs_by_weekday(traffic.periods)
    if is_weekly and weekday is None and (weekday := _stand_in(traffic, source, choices, findings)) is None:
        return problem
    problem = with_traffic(problem, traffic, weekday)
    if is_weekly and weekday and problem.date:
        what = "The traffic is that of" if problem.travel.traffic else "No period of traffic holds on"
        is_night = any(DAY < truck.shift_end < math.inf for truck in problem.fleet) or any(
            DAY < each.window_end < math.inf for each in problem.customers
        )
        night = f" and, after midnight, a {_days_after(weekday, 1).title()}" if is_night else ""
        findings.assume(Finding(f"{what} a {weekday.title()}{night}.", source))
    return problem


def doubt_the_night(problem: Problem, traffic: Traffic, findings: Findings) -> None:
    """For a day whose stops are all after midnight, if the night before has other traffic."""
    if (weekday := weekday_of(problem.date)) is None or not differs_by_weekday(traffic.periods):
        return
    before, after = _days_after(weekday, -1), _days_after(weekday, 1)
    if set(periods_met(problem)) != set(periods_met(with_traffic(problem, traffic, before))):
        message = (
            f"The orders are dated {weekday.title()}, and all their windows are after midnight. "
            f"So the trucks leave on {weekday.title()} evening, and deliver in the traffic of "
            f"{after.title()} morning. Is that right?"
        )
        label = f"They leave on {before.title()}, and deliver on {weekday.title()}"
        findings.ask_to_confirm(
            "evening-date",
            Finding(message, flag=f"--confirm {MORNING_DATE} to deliver on {weekday.title()}"),
            Remedy(label, (("noted", MORNING_DATE, "yes"),)),
        )


def _days_after(weekday: str, days: int) -> str:
    return WEEKDAYS[(WEEKDAYS.index(weekday) + days) % len(WEEKDAYS)]


def _stand_in(traffic: Traffic, source: str, choices: Choices, findings: Findings) -> str | None:
    """The weekday of orders that have no date. None if it has to be asked."""
    measured = (
        a for a in (traffic.everywhere, *traffic.areas) if not a.typical and (source or not a.corners)
    )
    if not any(differs_by_weekday(area.periods) for area in measured):
        findings.assume(Finding("The orders have no date, so the traffic is a working day's.", flag="--date"))
        return USUAL_WEEKDAY
    if choices.date == EVERY_DAY:
        weekday = max(
            WEEKDAYS,
            key=lambda day: sum((p.end - p.start) * (p.factor - 1) for p in periods_on(traffic.periods, day)),
        )
        message = f"The plan is for no one day, so it has the slowest day's traffic: a {weekday.title()}'s."
        findings.warnings.append(Finding(message, source, flag="--date"))
        return weekday
    # Without weekdays the plan was the same either way.
    if doubt := next((doubt for doubt in findings.doubts if doubt.option == "date_order"), None):
        findings.doubts.remove(doubt)
        findings.warnings.remove(doubt.about)
        findings.ask(replace(doubt.about, flag=""), doubt.option, doubt.answers)
        return None
    week = [(dt.date.today() + dt.timedelta(days=ahead)).isoformat() for ahead in range(7)]
    message = "The traffic differs by weekday, and the orders have no date. Which day is to be planned?"
    findings.ask(Finding(message, source), "date", (Answer(date_in_words(day), "", day) for day in week))
    return None


def warn_of_empty_areas(problem: Problem, periods: Sequence[Period], source: str, findings: Findings) -> None:
    if not (named := {area_key(period.area): period.area for period in periods if period.area}):
        return
    held = sorted(areas_in(problem))
    if not (empty := [named[key] for key in named if key not in set(map(area_key, held))]):
        return
    remedy = (
        f"The stops have {some(map(quoted, held))}. Check the spelling."
        if held
        else "Give the stops a column Area, or draw the area on the app's map."
    )
    message = f"No stop is in {some(map(quoted, empty))}, so that traffic slows nobody. {remedy}"
    flag = "" if held else '--column "HEADER=area"'
    findings.warnings.append(Finding(message, source, flag=flag))


def warn_of_night_driving(problem: Problem, findings: Findings) -> None:
    """A shorter day costs less, and the roads are emptiest at night."""
    if all(period.factor == 1 for period in problem.travel.traffic):
        return
    paid = (truck for truck in problem.fleet if truck.cost_per_hour and truck.count_today != 0)
    if free := [truck.label for truck in paid if _may_drive_at_night(problem, truck)]:
        message = (
            f"Hours are paid, and nothing keeps {some(free)} to the daytime, so the plan may drive at night "
            "to miss the traffic. Give the trucks a shift with a start and an end, or the depot its hours."
        )
        findings.warnings.append(Finding(message))


def _may_drive_at_night(problem: Problem, truck: Vehicle) -> bool:
    is_open_late = any(customer.window_end == math.inf for customer in problem.customers)
    is_open_early = any(customer.window_start == 0 for customer in problem.customers)
    has_no_start = truck.shift_start == 0 == problem.depot_of(truck).window_start
    return (is_open_late and closing_time(problem, truck) == math.inf) or (is_open_early and has_no_start)
