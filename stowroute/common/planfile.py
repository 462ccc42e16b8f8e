"""The self-contained JSON plan file. Its keys are the field names of the model; see docs/formats.md."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import MISSING, fields, is_dataclass, replace
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

import numpy as np

from solver import Matrix, Plan, Problem, Site, Temperature, Unserved, Vehicle
from solver.for_app import Message, UnitItem, breaks_of, states_capacities
from stowroute.common import reasons
from stowroute.common.credits import credit_of
from stowroute.common.errors import InputError
from stowroute.common.result import Result, Settings
from stowroute.common.what_if_effect import WhatIfEffect

FORMAT_VERSION = 6  # the newest

_LARGEST = 1e100
_T = TypeVar("_T")


def dumps(result: Result) -> str:
    return json.dumps(to_document(result), ensure_ascii=False, allow_nan=False)


def loads(text: str | bytes, source: str = "The file") -> Result:
    """Read a plan file. The plan is not checked: call `solver.check` before showing it."""
    with _explained(source):
        return from_document(json.loads(text), source)


def to_document(result: Result) -> dict[str, Any]:
    trips = (replace(trip, number=n) for trip, n in zip(result.plan.trucks, result.plan.numbers, strict=True))
    return {
        "format_version": _version_for(result.problem, result.plan),
        "distance": result.plan.distance,
        "cost": result.plan.cost,
        **encode(replace(result.plan, trucks=tuple(trips))),
        "settings": encode(result.settings),
        "problem": encode(result.problem),
        **({"what_if": encode(result.account)} if result.account else {}),
        **({"attribution": credit} if (credit := credit_of(result)) else {}),
    }


def _version_for(problem: Problem, plan: Plan) -> int:
    """The oldest that will do. A reader of an older one would drop or misjudge all these."""
    if plan.now is not None:
        return 6
    if _has_rules_about_times(problem):
        return 5
    if plan.units or _has_rules_about_goods(problem, plan):
        return 4
    if not problem.is_measured or any(map(states_capacities, problem.fleet)):
        return 3
    has_bodies = any(truck.doors != ("rear",) or truck.arches for truck in problem.fleet)
    return 2 if problem.collects or has_bodies or plan.by_carrier or plan.slot_minutes else 1


def has_rules_for_driver(truck: Vehicle) -> bool:
    return bool(truck.hours_rule or truck.max_driving_hours < math.inf or truck.breaks or truck.ends_at)


def _has_rules_about_times(problem: Problem) -> bool:
    has_duties = any(map(has_rules_for_driver, problem.fleet))
    return problem.routed and bool(has_duties or problem.travel.traffic or problem.rules.done_by)


def _has_rules_about_goods(problem: Problem, plan: Plan) -> bool:
    """Chilled goods alone are none: an older reader holds their whole order to the customer's needs."""
    split = set(plan.split)
    return any(truck.compartments or truck.container for truck in problem.fleet) or any(
        item.apart_from
        or item.diameter
        or item.temperature is Temperature.FROZEN
        or (item.temperature is Temperature.CHILLED and (customer.id in split or not problem.routed))
        for customer in problem.customers
        for item in customer.items
    )


def from_document(document: Any, source: str = "The file") -> Result:
    with _explained(source):
        if not isinstance(document, dict):
            raise ValueError("it holds no plan")
        if (version := document["format_version"]) not in range(1, FORMAT_VERSION + 1):
            raise InputError(
                f"{source} has format version {version}; this Stowroute reads up to {FORMAT_VERSION}. "
                "Update Stowroute to open it."
            )
        problem, settings = decode(Problem, document["problem"]), decode(Settings, document["settings"])
        if not problem.routed and "ignores_needs" not in document["problem"]:  # from before they were matched
            problem = replace(problem, ignores_needs=True)
        account = decode(WhatIfEffect, document["what_if"]) if document.get("what_if") else None
        return Result(problem, _with_breaks(problem, decode(Plan, document)), settings, account)


def _with_breaks(problem: Problem, plan: Plan) -> Plan:
    """Older files state only when the one break starts."""
    trucks = problem.vehicles_by_name
    trips = (
        replace(trip, breaks=breaks_of(trip, trucks[trip.vehicle]))
        if trip.break_start is not None and trip.vehicle in trucks
        else trip
        for trip in plan.trucks
    )
    return replace(plan, trucks=tuple(trips))


@contextmanager
def _explained(source: str) -> Iterator[None]:
    try:
        yield
    except KeyError as error:
        raise InputError(f"{source} is not a complete Stowroute plan: {error} is missing.") from error
    except (ValueError, TypeError, OverflowError, RecursionError) as error:
        raise InputError(f"{source} is not a readable Stowroute plan: {error}") from error


def encode(value: Any) -> Any:
    """A model object as JSON values. JSON has no infinity, so "no limit" and "no road" become null."""
    if isinstance(value, str | int | NoneType):
        return value
    if isinstance(value, float):
        return None if value == math.inf else value
    if isinstance(value, UnitItem):
        raise TypeError("A plan is stored with its orders, and not with the problem from `with_units`.")
    if isinstance(value, Unserved):
        why = {"why": encode(reasons.as_json(value.reason))} if isinstance(value.reason, Message) else {}
        return vars(value) | why
    if is_dataclass(value):
        return {field.name: encode(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Mapping):
        return {key: encode(part) for key, part in value.items()}
    if isinstance(value, np.ndarray):
        return (
            value if value.dtype.kind == "U" else np.where(np.isinf(value), np.array(None), value)
        ).tolist()
    if isinstance(value, np.generic):
        return encode(value.item())
    return [encode(part) for part in value]


def decode(kind: type[_T], value: Any) -> _T:
    """The reverse of `encode`. Unknown keys are ignored, and absent ones take the field's default."""
    decoded: _T = _decoder(kind)(value)  # type: ignore[arg-type]
    return decoded


@cache
def _decoder(kind: Any) -> Callable[[Any], Any]:
    if kind is Matrix:
        return _matrix
    if kind is Unserved:
        return _unserved
    if kind is Any:
        return lambda value: decode(type(_expect(value, str, int, float, bool)), value)
    if is_dataclass(kind):
        return _record_decoder(kind)
    if kind == str | Site:
        return lambda value: _text(value) if isinstance(value, str) else decode(Site, value)
    if get_origin(kind) is UnionType:  # `something | None`
        present = _decoder(get_args(kind)[0])
        return lambda value: None if value is None else present(value)
    if get_origin(kind) is tuple:
        return _tuple_decoder(get_args(kind))
    if get_origin(kind) in (dict, Mapping):
        each = _decoder(get_args(kind)[1])
        return lambda value: {_text(key): each(part) for key, part in _expect(value, dict).items()}
    if kind is float:
        return _number
    if kind is str:
        return _text
    if kind is int:
        return _whole
    if kind is bool:
        return lambda value: _expect(value, kind)
    return kind  # type: ignore[no-any-return]  # an enumeration reads its own values


def _record_decoder(kind: Any) -> Callable[[Any], Any]:
    hints = get_type_hints(kind)
    readers = {field.name: _decoder(hints[field.name]) for field in fields(kind)}
    required = {f.name for f in fields(kind) if f.default is MISSING and f.default_factory is MISSING}

    def read(value: Any) -> Any:
        _expect(value, dict)
        return kind(
            **{key: part(value[key]) for key, part in readers.items() if key in value or key in required}
        )

    return read


def _tuple_decoder(kinds: tuple[Any, ...]) -> Callable[[Any], Any]:
    if kinds[-1] is Ellipsis:
        each = _decoder(kinds[0])
        return lambda value: tuple(map(each, _expect(value, list)))
    return lambda value: tuple(_decoder(kind)(part) for kind, part in zip(kinds, value, strict=True))


def _number(value: Any) -> float:
    if value is not None and not abs(_expect(value, float, int)) <= _LARGEST:
        raise ValueError(f"expected a number, found {str(value)[:40]}.")
    return math.inf if value is None else float(value)


def _whole(value: Any) -> int:
    if abs(_expect(value, int)) >= 2**64:
        raise ValueError(f"{str(value)[:40]} is too large.")
    return int(value)


def _text(value: Any) -> str:
    """Half of a surrogate pair can be written nowhere."""
    text: str = _expect(value, str)
    return text if text.isascii() else text.encode(errors="replace").decode()


def _unserved(value: Any) -> Unserved:
    entry: Unserved = _record_decoder(Unserved)(value)
    return replace(entry, reason=reasons.with_data(entry.reason, value.get("why")))


def _matrix(value: Any) -> Matrix:
    def table(rows: Any) -> Any:
        numbers = np.array(rows, dtype=np.float64)  # null arrives as NaN
        return np.where(np.isnan(numbers), np.inf, numbers)

    minutes, areas = _expect(value, dict).get("minutes"), value.get("areas")
    return Matrix(
        ids=_decoder(tuple[str, ...])(value["ids"]),
        distances=table(value["distances"]),
        minutes=None if minutes is None else table(minutes),
        areas=None if areas is None else np.array(_decoder(tuple[tuple[str, ...], ...])(areas)),
    )


def _expect(value: Any, *kinds: type) -> Any:
    if type(value) not in kinds:
        raise ValueError(f"expected {kinds[0].__name__}, found {str(value)[:40]!r}.")
    return value
