"""The rules that a planner can switch."""

from __future__ import annotations

from dataclasses import dataclass

from solver.model.values import (
    require,
    require_amounts,
)


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The rules in force. Geometry, weight, time, truck counts and an item's own limits hold anyway."""

    support: bool = True
    min_support: float = 0.75  # share of a box's base; counts only with `support`
    fragility: bool = True  # also keeps the tops of non-stackable boxes free
    lifo: bool = True
    manual_lifo: bool = False  # relaxes `lifo`: a later stop's box may be above, if it does not touch
    bearing: bool = False  # no box carries more than it can
    stability: bool = False  # the load stands still, also after every stop
    axles: bool = False  # no axle is over its limit, also after every stop
    balance: bool = False  # neither side carries more than 70 % of the payload
    lift_weight: float | None = None  # a heavier box has its base no higher than `lift_height`
    lift_height: int = 0
    usable: float = 0.8  # the share of a measured truck that goods known only by their volume may fill
    done_by: bool = False  # unloading ends within the window, and does not only begin in it

    def __post_init__(self) -> None:
        require(0 < self.usable <= 1, f"The usable share must be above 0 and at most 1, not {self.usable}.")
        require(0 < self.min_support <= 1, f"Support must be above 0 and at most 1, not {self.min_support}.")
        require_amounts("Lifting", weight=self.lift_weight or 0, height=self.lift_height)
