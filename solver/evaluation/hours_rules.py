"""The laws on drivers' hours, within one shift. All figures are minutes."""

from __future__ import annotations

from solver.compiled.portable import portable
from solver.compiled.records import Record, new_record

_NO_LIMIT = 1e7


class Law(Record):
    most_at_wheel: float  # driving between two whole rests
    whole_rest: float  # 0 where there is no law
    first_part: float  # a whole rest may be taken in these two parts, unless they are 0
    second_part: float
    most_at_work: float  # between two rests, each at least as long as the first part
    long_work: float  # after so much work in all, the rests add up to the second part
    longer_work: float  # and after so much, to a whole rest
    counts_stops: bool  # any time off the wheel is rest
    most_driving: float
    longest_day: float
    last_driving: float  # after leaving


_LAWS: dict[str, dict[str, float]] = {
    "": {},
    # Regulation 561/2006 and Directive 2002/15.
    "eu": {
        "most_at_wheel": 270,
        "whole_rest": 45,
        "first_part": 15,
        "second_part": 30,
        "most_at_work": 360,
        "long_work": 360,
        "longer_work": 540,
        "most_driving": 540,
        "longest_day": 780,
    },
    # 49 CFR 395.3.
    "us": {
        "most_at_wheel": 480,
        "whole_rest": 30,
        "counts_stops": True,
        "most_driving": 660,
        "last_driving": 840,
    },
}
_LIMITS = "most_at_wheel most_at_work long_work longer_work most_driving longest_day last_driving"


def law_of(rule: str) -> Law:
    law = new_record(Law)
    for name, value in (dict.fromkeys(_LIMITS.split(), _NO_LIMIT) | _LAWS[rule]).items():
        setattr(law, name, value)
    return law


@portable
def rest_owed(law: Law, work: float) -> float:
    """In all, for so much work in all."""
    return law.whole_rest if work > law.longer_work else law.second_part if work > law.long_work else 0.0


@portable
def least_rest(law: Law, driving: float, work: float) -> float:
    """That any shift with so much driving, and so much work with the driving, spends on breaks."""
    if driving > law.most_at_wheel and not law.counts_stops:
        return law.whole_rest
    return rest_owed(law, work)
