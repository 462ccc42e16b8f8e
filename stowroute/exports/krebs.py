"""A plan in C. Krebs's solution format, which outside validators read."""

from __future__ import annotations

from itertools import accumulate

from solver import Problem
from stowroute.common.errors import InputError
from stowroute.common.result import Result
from stowroute.common.units import with_and
from stowroute.reading.krebs import ITEM_PREFIX
from stowroute.views.units.names import picked_among

_COLUMNS = "CustId Id TypeId Rotated x y z Length Width Height mass Fragility LoadingBearingStrength"


def solution_text(result: Result) -> str:
    problem, plan = result.problem, result.plan
    require_instance(problem)
    if plan.now is not None:
        raise InputError(
            "A .txt solution in Krebs’s format cannot hold a day that is under way. Use .json instead."
        )
    # Boxes are numbered through the instance, in the order of its demands.
    lines_ordered = [(customer.id, item) for customer in problem.customers for item in customer.items]
    first_ids = accumulate((item.quantity for _, item in lines_ordered), initial=1)
    next_id = {
        (customer, item.id): first for (customer, item), first in zip(lines_ordered, first_ids, strict=False)
    }
    lines = _fields(
        Name=problem.name,
        Problem="3L-VRPTW" if problem.depot.window_end < float("inf") else "3L-CVRP",
        Number_of_used_Vehicles=len(plan.trucks),
        Total_Travel_Distance=f"{plan.distance:.3f}",
        Calculation_Time=f"{_seconds(result):g}",
        Total_Iterations=-1,
        ConstraintSet=1,
    )
    for number, truck in enumerate(plan.trucks, 1):
        lines += ["", "-" * 96] if number == 1 else ["-" * 96]
        lines += _fields(
            Tour_Id=number,
            No_of_Customers=len(truck.stops),
            No_of_Items=len(truck.boxes),
            Customer_Sequence=" ".join(truck.customers),
        )
        lines += ["", _row(*_COLUMNS.split())]
        for box in truck.boxes:
            item = problem.customers_by_id[box.customer].items_by_id[box.item]
            identity = box.customer, next_id[box.customer, item.id], item.id.removeprefix(ITEM_PREFIX)
            next_id[box.customer, item.id] += 1
            place = int(box.length != item.length), box.x, box.y, box.z
            kind = item.length, item.width, item.height, f"{item.weight:g}", int(item.fragile)
            lines.append(_row(*identity, *place, *kind, f"{item.max_pressure or 0:.12g}"))
        lines += ["", ""]  # Krebs's Java validator counts on both, after the last tour too
    return "\n".join(lines) + "\n"


def require_instance(problem: Problem) -> None:
    if not problem.is_measured:
        raise InputError(
            "A .txt solution in Krebs’s format needs the sizes of all goods and trucks. Use .json instead."
        )
    items = (item for customer in problem.customers for item in customer.items)
    if problem.names_load_units or picked_among(items) or any(truck.compartments for truck in problem.fleet):
        raise InputError(
            "A .txt solution in Krebs’s format cannot hold pallets, cages or compartments. Use .json instead."
        )
    if lacking := _rules_of_time(problem):
        raise InputError(
            f"A .txt solution in Krebs’s format cannot hold {with_and(lacking)}. Use .json instead."
        )
    if not problem.unitless:
        raise InputError(
            "A .txt solution can only be written for a Krebs instance. Use .json for other orders."
        )


def _rules_of_time(problem: Problem) -> list[str]:
    """The file has no times and no ends, so a validator would drive another plan than ours."""
    fleet = problem.fleet
    used = {
        "traffic": bool(problem.travel.traffic),
        "drivers’ hours": any(truck.limits_driving for truck in fleet),
        "breaks": any(truck.breaks for truck in fleet),
        "a day that ends elsewhere": any(
            t.ends_at and problem.end_of(t) != problem.depot_of(t) for t in fleet
        ),
        "windows by whose end unloading is finished": problem.rules.done_by,
    }
    return [name for name, is_used in used.items() if is_used]


def _fields(**values: object) -> list[str]:
    return [f"{name + ':':<31}{value}" for name, value in values.items()]


def _row(*cells: object) -> str:
    return " ".join(f"{cell!s:<9}" for cell in cells).rstrip()


def _seconds(result: Result) -> float:
    """Without a time limit, until the plan was found."""
    history = result.plan.history
    return (
        round(history[-1][0] if history else 0.0, 2) if result.settings.auto else result.settings.time_limit
    )
