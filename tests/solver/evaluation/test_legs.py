from types import SimpleNamespace

import numpy as np
import pytest

from solver.evaluation import timeline, walker
from solver.evaluation.legs import least_leg_minutes, leg_minutes
from solver.evaluation.timetable import can_be_timed, timetable
from tests.solver.days import customer
from tests.solver.evaluation.shifts import itinerary


@pytest.mark.parametrize("minutes", [np.array([[0, 7], [9, 0]]), {(0, 1): 7, (1, 0): 9}])
def test_a_leg_has_a_direction(minutes):
    roads, truck = SimpleNamespace(minutes=minutes), itinerary([]).truck
    assert (leg_minutes(roads, truck, 0, 1, 480), leg_minutes(roads, truck, 1, 0, 480)) == (7, 9)
    assert least_leg_minutes(roads, 1, 0) == 9


def test_the_walker_and_the_timeline_ask_for_each_leg_by_its_departure(monkeypatch):
    def slow_from_noon(roads, truck, start, end, departure):
        return least_leg_minutes(roads, start, end) * (2 if departure >= 720 else 1)

    for module in (walker, timeline):
        monkeypatch.setattr(module, "leg_minutes", slow_from_noon)
    stops = [customer("A", 30)]
    (trip,) = timetable(itinerary(stops, shift_start=700))
    assert (trip.stops[0].arrival, trip.returns) == (730, 790)
    assert [can_be_timed(itinerary(stops, shift_start=700, shift_end=end)) for end in (789, 790)] == [
        False,
        True,
    ]
