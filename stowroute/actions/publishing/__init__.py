"""Publishing: which of a day's plans is being driven."""

from stowroute.actions.publishing.changing import affected, as_scenario, ignored, publish, withdraw
from stowroute.actions.publishing.reading import (
    history,
    is_current,
    is_driven,
    morning_plan,
    published,
    published_for,
    result_of,
)

__all__ = [
    "affected",
    "as_scenario",
    "history",
    "ignored",
    "is_current",
    "is_driven",
    "morning_plan",
    "publish",
    "published",
    "published_for",
    "result_of",
    "withdraw",
]
