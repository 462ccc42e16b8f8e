"""Reasons and violations as data. Their words are in `wording.py`."""

from __future__ import annotations

from collections.abc import Callable, Collection
from enum import Enum
from typing import Any


class Template(Enum):
    """A kind of message. Call it with the values for its gaps, which may be messages themselves."""

    def __call__(self, **values: object) -> Message:
        return Message(self, values)


class Message(str):
    """Text that keeps its kind and values, so that no program has to read the words."""

    kind: Template
    values: dict[str, Any]

    def __new__(cls, kind: Template, values: dict[str, Any]) -> Message:
        message = super().__new__(cls, kind.value.format(**values))
        message.kind, message.values = kind, values
        return message

    def __getnewargs__(self) -> tuple[Template, dict[str, Any]]:  # type: ignore[override]
        return self.kind, self.values


def contains(text: object, kinds: Collection[Template]) -> bool:
    return isinstance(text, Message) and (
        text.kind in kinds or any(contains(part, kinds) for part in text.values.values())
    )


def substituted(text: str, substitute: Callable[[Message], str | None]) -> str:
    """With each part replaced for which `substitute` has other words. Plain text stays as it is."""
    if not isinstance(text, Message):
        return text
    parts = {name: substituted(part, substitute) for name, part in text.values.items()}
    return substitute(text) or Message(text.kind, parts)
