"""A change in the chart alters those hours of those days, and leaves as few periods as it can."""

from hypothesis import given, settings
from hypothesis import strategies as st

from solver import Period, Travel
from solver.for_app import WEEKDAYS
from stowroute.traffic.areas import Area, Traffic
from stowroute.traffic.day import periods_on
from stowroute.traffic.typical import TYPICAL_DAYS, WORKING_DAYS
from stowroute.traffic.week import Step, days_alike, steps_on, with_steps
from stowroute.traffic.wording import weekdays_in_words
from stowroute.views.traffic.bars import bars_of

TOWN = TYPICAL_DAYS["town"].periods
DAYS = st.sets(st.sampled_from(WEEKDAYS)).map(tuple)
STEPS = st.builds(
    lambda start, length, factor: Step(90.0 * start, 90.0 * (start + length), factor),
    st.integers(0, 12),
    st.integers(1, 4),
    st.sampled_from([1.0, 1.3, 2.0]),
)
PERIODS = st.lists(
    st.builds(lambda step, days: Period(**step._asdict(), weekdays=days), STEPS, DAYS), max_size=4
)


@given(PERIODS, PERIODS, DAYS, STEPS)
@settings(max_examples=40, derandomize=True)
def test_the_solver_sees_the_change_and_nothing_else(around, own, weekdays, step):
    def factors(periods, day):
        traffic = Traffic(everywhere=Area(periods=tuple(around)))
        travel = Travel(
            traffic=periods_on(traffic.with_area(Area(name="A", periods=tuple(periods))).periods, day)
        )
        return {clock: travel.factor_at(clock, "A") for clock in range(0, 1440, 90)}

    changed = with_steps(own, weekdays, [step], around)
    for day in WEEKDAYS:
        moved = {clock: step.factor for clock in range(int(step.start), int(step.end), 90) if day in weekdays}
        assert factors(changed, day) == factors(own, day) | moved


def test_equal_neighbours_merge_and_a_quiet_hour_needs_no_period():
    hours = [Step(60.0 * hour, 60.0 * hour + 60, 1.3 if hour < 16 else 1.0) for hour in range(9, 18)]
    changed = with_steps(TOWN, WORKING_DAYS, hours, ())
    assert changed == (Period(start=420, end=960, factor=1.3, weekdays=WORKING_DAYS), TOWN[-1])


def test_dragging_a_bar_back_gives_the_typical_day_again():
    for day in TYPICAL_DAYS.values():
        raised = with_steps(day.periods, WORKING_DAYS, [Step(420, 480, 3.0)], ())
        assert with_steps(raised, WORKING_DAYS, [Step(420, 480, day.periods[0].factor)], ()) == day.periods


def test_a_period_over_midnight_shows_on_the_next_morning():
    night = [Period(start=1320, end=1560, factor=1.2, weekdays=("sunday",))]
    assert (steps_on(night, "sunday"), steps_on(night, "monday")) == ([(1320, 1440, 1.2)], [(0, 120, 1.2)])


def test_a_day_that_differs_gets_a_chart_of_its_own():
    market = [Period(start=480, end=720, factor=2, weekdays=("thursday",))]
    assert list(map(weekdays_in_words, days_alike(TOWN))) == ["Mon–Fri", "Sat", "Sun"]
    assert list(map(weekdays_in_words, days_alike(TOWN, market))) == [
        "Mon, Tue, Wed, Fri",
        "Thu",
        "Sat",
        "Sun",
    ]


def test_an_hour_is_divided_where_a_period_ends_within_it():
    centre = Area(name="Centre", periods=(Period(start=480, end=510, factor=2),))
    bars = bars_of(Traffic(everywhere=Area(periods=TOWN), areas=(centre,)), centre, "monday")
    assert [(bar["label"], bar["factor"], bar["inherited"]) for bar in bars[8:10]] == [
        ("08:00–08:30", 2, False),
        ("08:30–09:00", 1.3, True),
    ]
