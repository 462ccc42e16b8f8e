"""Orders that were phoned in or cancelled. Their day remembers them, since its files do not."""

from __future__ import annotations

import secrets
import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from solver import Customer
from stowroute.common.result import Result
from stowroute.scenarios.new_orders import is_same_order
from stowroute.store import Workspace
from stowroute.store.documents import Stored
from stowroute.store.workspace import DAY
from stowroute.views.running.changes import cancelled_in

_CALLS = "calls/"
_UNDATED_SECONDS = 18 * 3600  # orders without a date may be the same every day


@dataclass(frozen=True, kw_only=True)
class Call:
    order: Customer
    is_cancelled: bool
    alike: int  # so many such orders were to be served afterwards
    scenario: str  # that it first went into, if that was in the app
    made: float  # seconds since 1970


@dataclass(frozen=True)
class _Calls:
    by_key: Mapping[str, Call] = field(default_factory=dict)


def record(workspace: Workspace, day: str, before: Result, after: Result, scenario_id: str = "") -> None:
    """The orders in which the two differ."""
    old, new, seen = _standing(before), _standing(after), _read(workspace, day)
    changed = [(c, False) for key, c in new.items() if key not in old]
    changed += [(c, True) for key, c in old.items() if key not in new]
    made = {
        secrets.token_hex(6): Call(
            order=order,
            is_cancelled=is_cancelled,
            alike=len(alike_in(after, order)),
            scenario=scenario_id,
            made=time.time(),
        )
        for order, is_cancelled in changed
    }
    workspace.documents.change("", seen.to(_Calls({**seen.value.by_key, **made})))


def missing(workspace: Workspace, day: str, result: Result) -> list[Call]:
    """Those that the plan does not follow. Of several about one order, the last counts."""
    oldest = 0.0 if result.problem.date else time.time() - _UNDATED_SECONDS
    calls = sorted(_read(workspace, day).value.by_key.values(), key=lambda call: call.made)
    found = []
    for number, call in enumerate(calls, 1):
        if call.made >= oldest and not any(is_same_order(call.order, c.order) for c in calls[number:]):
            planned = len(alike_in(result, call.order))
            if planned > call.alike if call.is_cancelled else planned < call.alike:
                found.append(call)
    return found


def missing_in_words(workspace: Workspace, day: str, result: Result) -> list[str]:
    return [in_words(call) for call in missing(workspace, day, result)]


def in_words(call: Call) -> str:
    order = call.order
    what = f"Order {order.order_id} for {order.label}" if order.order_id else f"An order for {order.label}"
    if call.is_cancelled:
        return f"{what} was cancelled, and is still in this plan."
    return f"{what} came in later, and is not in this plan."


def forget(workspace: Workspace, day: str, calls: list[Call]) -> None:
    """With the earlier ones about the same orders, which would otherwise count again."""
    seen = _read(workspace, day)
    kept = {
        key: own
        for key, own in seen.value.by_key.items()
        if not any(own.made <= call.made and is_same_order(own.order, call.order) for call in calls)
    }
    workspace.documents.change("", seen.to(_Calls(kept)))


def take_back(workspace: Workspace, day: str, scenario_id: str) -> None:
    seen = _read(workspace, day)
    kept = {key: call for key, call in seen.value.by_key.items() if call.scenario != scenario_id}
    workspace.documents.change("", seen.to(replace(seen.value, by_key=kept)))


def alike_in(result: Result, order: Customer) -> list[Customer]:
    """The plan's orders that stand, and that are this one or have taken it in."""
    return [other for other in _standing(result).values() if is_same_order(order, other)]


def _standing(result: Result) -> dict[str, Customer]:
    cancelled = cancelled_in(result.plan)
    return {key: order for key, order in result.problem.customers_by_id.items() if key not in cancelled}


def _read(workspace: Workspace, day: str) -> Stored[_Calls]:
    return workspace.documents.read(_CALLS + day.removeprefix(DAY), _Calls())
