import math

from solver.evaluation.activities import ActivityKind
from tests.solver.days import customer, item
from tests.solver.evaluation.shifts import itinerary

SWAP = customer("swap", 10, items=[item(), item(id="old", collect=True)], service_minutes=5)
PICKUP = customer("pickup", -20, items=[item(collect=True)], window_start=100, closed=((200, 300),))


def test_a_shift_is_a_start_and_its_activities():
    shift = itinerary([SWAP], [PICKUP], shift_start=60, reload_minutes=15)
    assert shift.start.earliest == 60
    assert [(each.kind, each.customer, each.minutes) for each in shift.activities] == [
        (ActivityKind.DELIVER, "swap", 5),
        (ActivityKind.RELOAD, "", 15),
        (ActivityKind.COLLECT, "pickup", 0),
        (ActivityKind.END, "", 0),
    ]
    assert shift.activities[2].windows == ((100, 200), (300, math.inf))


def test_only_the_last_trip_of_a_truck_that_does_not_return_ends_at_its_stop():
    shift = itinerary([SWAP], [PICKUP], returns=False)
    assert [activity.leg.minutes for activity in shift.activities] == [10, 10, 20, 0]


def test_only_the_last_trip_ends_elsewhere():
    shift = itinerary([SWAP], [PICKUP], ends_at="-50,0")
    assert [activity.leg.distance for activity in shift.activities] == [10, 10, 20, 30]


def test_a_rest_goes_before_the_activity_that_ends_its_leg():
    activities = itinerary([SWAP], [PICKUP]).with_rests({2: [(30, (40, 50))]}).activities
    assert [each.kind.name for each in activities] == ["DELIVER", "RELOAD", "REST", "COLLECT", "END"]
    assert (activities[2].minutes, activities[2].windows) == (30, ((40, 50),))
