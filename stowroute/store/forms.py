"""What one tab has typed into a form and not yet submitted, such as the changes of a what-if."""

from __future__ import annotations

import json
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from stowroute.store.workspace import FORM, Workspace


@dataclass(frozen=True)
class _Entries:
    values: Mapping[str, str] = field(default_factory=dict)  # as JSON


class Forms:
    """With the `key` of an earlier one, it goes on where that left off."""

    def __init__(self, workspace: Workspace, key: str = "") -> None:
        self._documents = workspace.documents
        self._stored = self._documents.read(FORM + key, _Entries())
        if not self._stored.revision:
            self._stored = self._documents.read(FORM + secrets.token_hex(6), _Entries())

    @property
    def key(self) -> str:
        """Empty while nothing is entered."""
        return self._stored.name.removeprefix(FORM) if self._stored.value.values else ""

    def get(self, name: str, default: Any = None) -> Any:
        text = self._stored.value.values.get(name)
        return default if text is None else json.loads(text)

    def has_any(self, prefix: str) -> bool:
        return any(name.startswith(prefix) for name in self._stored.value.values)

    def set(self, name: str, value: object) -> None:
        self._save({**self._stored.value.values, name: json.dumps(value)})

    def clear(self, prefix: str) -> None:
        self._save(
            {name: text for name, text in self._stored.value.values.items() if not name.startswith(prefix)}
        )

    def _save(self, values: Mapping[str, str]) -> None:
        """A copy of a tab has its key too. The first to save keeps it, and the other takes a new one."""
        name = self._stored.name
        if self._documents.read(name, _Entries()).revision != self._stored.revision:
            name = FORM + secrets.token_hex(6)
        self._documents.create(name, _Entries(values))
        self._stored = self._documents.read(name, _Entries())
