"""The solver's reasons and violations in the reader's units, and as JSON."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

from solver import Unserved
from solver.for_app import CUBIC_METRE, Fault, Message, Phrase, Reason, Template, substituted
from stowroute.common.old_reasons import old_reason_in
from stowroute.common.result import Result
from stowroute.common.units import IMPERIAL, Units


def _name(kind: Template) -> str:
    return f"{type(kind).__name__}.{kind.name}".lower()


_KINDS = {_name(kind): kind for kind in (*Phrase, *Fault, *Reason)}


def in_units(text: str, units: Units) -> str:
    def converted(part: Message) -> str | None:
        if part.kind is Phrase.SIZE:
            return units.size(part.values["metres"] * 1000)
        if part.kind is Phrase.DISTANCE:
            return units.distance(part.values["kilometres"])
        if part.kind is Phrase.LOADING_METRES:
            return f"{units.length(part.values['metres'] * 1000)} of floor"
        if part.kind is Phrase.VOLUME:
            return units.volume(part.values["cubic_metres"] * CUBIC_METRE)
        return units.weight(part.values["kilograms"]) if part.kind is Phrase.WEIGHT else None

    return substituted(text, converted) if units.imperial else text


def reasons_in(result: Result, units: Units) -> Result:
    if not (result.plan.unserved and units.imperial):
        return result

    def converted(entry: Unserved) -> str:
        if isinstance(entry.reason, Message):
            return in_units(entry.reason, units)
        return old_reason_in(entry.reason, result.problem, entry.customer, units)

    unserved = tuple(replace(entry, reason=converted(entry)) for entry in result.plan.unserved)
    return replace(result, plan=replace(result.plan, unserved=unserved))


def as_json(part: Any) -> Any:
    if not isinstance(part, Message):
        return part
    return {"kind": _name(part.kind), "values": {name: as_json(value) for name, value in part.values.items()}}


def with_data(text: str, stored: Any) -> str:
    """`text` with the data that was stored beside it, if that still gives the same words."""
    with suppress(LookupError, TypeError, ValueError, AttributeError):
        if (message := _from_json(stored)) == text and in_units(message, IMPERIAL):
            return message  # type: ignore[no-any-return]
    return text


def _from_json(part: Any) -> Any:
    if not isinstance(part, dict):
        return part
    return Message(_KINDS[part["kind"]], {name: _from_json(value) for name, value in part["values"].items()})
