"""Widgets whose entries wait for a button, such as Solve. They are stored meanwhile, for this tab alone."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from stowroute.store import Workspace
from stowroute.store.days import short_digest
from stowroute.ui import state
from stowroute.ui.controls import bound


@dataclass(frozen=True)
class Form:
    workspace: Workspace
    name: str

    def within(self, given: object) -> Form:
        """A part that starts afresh whenever `given` is another."""
        return Form(self.workspace, f"{self.name}/{short_digest(repr(given))}")

    def key(self, field: str) -> str:
        return f"{self.name}/{field}"

    def get(self, field: str, default: Any = None) -> Any:
        return state.forms(self.workspace).get(self.key(field), default)

    def set(self, field: str, value: object) -> None:
        state.act(state.forms(self.workspace).set, self.key(field), value)

    @property
    def is_empty(self) -> bool:
        return not state.forms(self.workspace).has_any(self.key(""))

    def clear(self) -> None:
        state.act(state.forms(self.workspace).clear, self.key(""))

    def bound(self, field: str, default: Any, among: Collection[Any] | None = None) -> dict[str, Any]:
        """The keywords for a widget. An entry that is no longer `among` its options is passed over."""
        value = self.get(field, default)
        if among is not None and isinstance(value, list):
            value = [each for each in value if each in among]
        elif among is not None and value not in among:
            value = default
        return bound(self.key(field), value, partial(self.set, field))
