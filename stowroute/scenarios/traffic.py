"""The traffic that a what-if can try, and how its other changes keep the day's."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from solver import Matrix, Problem, Site
from stowroute.traffic.areas import Area, Traffic, area_key
from stowroute.traffic.day import differs_by_weekday, weekday_of, with_traffic
from stowroute.traffic.typical import TYPICAL_DAYS, USUAL_WEEKDAY

NO_TRAFFIC = "none"
_Site = TypeVar("_Site", bound=Site)


class Choice(NamedTuple):
    title: str
    traffic: Traffic


def choices_of_traffic(base: Problem, firm: Traffic) -> dict[str, Choice]:
    """By the keys that forms store. A typical day holds wherever the firm's areas have no period."""
    choices = {NO_TRAFFIC: Choice("None", Traffic())} if base.travel.traffic else {}
    if base.unitless:  # its times are not those of the clock
        return choices
    if firm.periods:
        choices["firm"] = Choice("The firm’s own", firm)
    for key, day in TYPICAL_DAYS.items():
        choices[key] = Choice(day.title, firm.with_area(Area(periods=day.periods, typical=key)))
    return choices


def needs_a_weekday(day: Problem, traffic: Traffic) -> bool:
    return weekday_of(day.date) is None and differs_by_weekday(traffic.periods)


def with_other_traffic(day: Problem, traffic: Traffic, weekday: str = USUAL_WEEKDAY) -> Problem:
    """`weekday` counts only for orders without a date."""
    return with_traffic(day, traffic, weekday_of(day.date) or weekday)


def with_traffic_kept(base: Problem, day: Problem, firm: Traffic) -> Problem:
    """`day` is `base` with other orders or trucks, and so perhaps with new places, roads and hours."""
    if (matrix := _with_leg_areas(base.travel.matrix, day.travel.matrix)) is not day.travel.matrix:
        day = replace(day, travel=replace(day.travel, matrix=matrix))
    return _with_later_periods(base, _with_new_places_in_areas(base, day, firm), firm)


def _with_leg_areas(old: Matrix | None, new: Matrix | None) -> Matrix | None:
    """Roads that were asked for anew come without them."""
    if old is None or new is None or old.areas is None or new.areas is not None:
        return new
    shared = [site for site in new.ids if site in old.index]
    here, there = (np.ix_(*[[matrix.index[site] for site in shared]] * 2) for matrix in (new, old))
    areas = np.full(new.distances.shape, "", dtype=old.areas.dtype)
    areas[here] = old.areas[there]
    return replace(new, areas=areas)


def _with_new_places_in_areas(base: Problem, day: Problem, firm: Traffic) -> Problem:
    """Each has the area that was typed, else that of the day's stop in the same place, else the drawn one."""
    known = {(site.id, site.x, site.y) for site in base.sites}
    by_place = {(site.x, site.y): site.area for site in base.sites if site.area}
    spelled = {area_key(period.area): period.area for period in base.travel.traffic}

    def placed(site: _Site) -> _Site:
        if (site.id, site.x, site.y) in known:
            return site
        area = site.area or by_place.get((site.x, site.y)) or firm.area_of(site.x, site.y, day.geographic)
        return replace(site, area=spelled.get(area_key(area), area))

    customers = tuple(map(placed, day.customers))
    fleet = tuple(
        replace(v, ends_at=placed(v.ends_at)) if isinstance(v.ends_at, Site) else v for v in day.fleet
    )
    is_same = (customers, fleet) == (day.customers, day.fleet)
    return day if is_same else replace(day, customers=customers, fleet=fleet)


def _with_later_periods(base: Problem, day: Problem, firm: Traffic) -> Problem:
    """A day that now runs further into the night gets the firm's periods for that, if it has the firm's."""
    own = base.travel.traffic
    if not (own and firm.periods) or with_other_traffic(base, firm).travel.traffic != own:
        return day
    periods = with_other_traffic(day, firm).travel.traffic
    return replace(day, travel=replace(day.travel, traffic=periods)) if set(periods) > set(own) else day


def without_an_area(base: Problem, day: Problem) -> list[str]:
    """The names of new stops that have none, on a day whose traffic differs by area."""
    if not any(period.area for period in day.travel.traffic):
        return []
    return [stop.label for stop in day.customers if not stop.area and stop.id not in base.customers_by_id]
