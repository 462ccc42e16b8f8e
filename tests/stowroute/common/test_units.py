import math
from dataclasses import replace

import pytest

from stowroute.common.units import IMPERIAL, METRIC, UNITLESS, Units, counted
from tests.stowroute.samples import day


@pytest.mark.parametrize(
    ("units", "expected"),
    [
        (METRIC, ["121.9 × 101.6 cm", "16 m", "1,000 kg", "100 km", "1 m³"]),
        (IMPERIAL, ["48 × 40 in", "52.5 ft", "2,204.6 lb", "62.1 mi", "35.3 ft³"]),
        (UNITLESS, ["1,219 × 1,016", "16,002", "1,000", "100", "1,000,000,000"]),
    ],
)
def test_amounts(units, expected):
    shown = units.sizes(1219, 1016), units.length(16002), units.weight(1000), units.distance(100)
    assert [*shown, units.volume(1e9)] == expected


def test_times():
    assert [METRIC.clock(minutes) for minutes in (0, 479.6, 1500)] == ["00:00", "08:00", "01:00 +1d"]
    assert [METRIC.duration(minutes) for minutes in (5, 59.7, 605)] == ["5 min", "1 h 00 min", "10 h 05 min"]
    assert [METRIC.window(0, math.inf), METRIC.window(480, math.inf)] == ["", "from 08:00"]
    assert (METRIC.window(480, 600), UNITLESS.window(480, 600.5)) == ("08:00–10:00", "480–600.5")


def test_edges():
    assert (METRIC.weight(math.inf), METRIC.distance(-0.001), METRIC.cost(-0.001)) == (
        "no limit",
        "0 km",
        "0.00",
    )
    assert [counted(1, "box"), counted(1200, "box"), counted(0, "stop")] == [
        "1 box",
        "1,200 boxes",
        "0 stops",
    ]


def test_a_benchmark_instance_is_never_converted():
    assert Units.of(day().problem, imperial=True) == IMPERIAL
    assert Units.of(replace(day().problem, unitless=True), imperial=True) == UNITLESS
