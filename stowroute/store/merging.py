"""Three-way merges of JSON, so that a change writes only the fields that it changed."""

from __future__ import annotations

from typing import Any, Literal

from stowroute.common.errors import InputError

_ABSENT: Any = object()
_NOT_SAVED = "Not saved: another tab has just changed the same thing. Look at it, then try again."


class ConflictError(InputError):
    """Someone else has changed the same field since it was seen."""

    def __init__(self, message: str = _NOT_SAVED) -> None:
        super().__init__(message)


def merged(seen: Any, wanted: Any, now: Any, winner: Literal["wanted", "now"] | None = None) -> Any:
    """`now`, with all that differs between `seen` and `wanted`.

    A list is one field, unless its entries have names.
    A field that both have changed, and not alike, goes to the `winner`, or else raises `ConflictError`.
    """
    if seen == wanted or now == wanted:
        return now
    if seen == now:
        return wanted
    if all(isinstance(each, dict) for each in (seen, wanted, now)):
        fields = {
            key: merged(seen.get(key, _ABSENT), wanted.get(key, _ABSENT), now.get(key, _ABSENT), winner)
            for key in {**now, **wanted, **seen}
        }
        return {key: value for key, value in fields.items() if value is not _ABSENT}
    named = [_by_name(each) for each in (seen, wanted, now)]
    if named[0] is not None and named[1] is not None and named[2] is not None:
        entries = merged(named[0], named[1], named[2], winner)
        return [entries[name] for name in named[1] | named[2] if name in entries]
    if winner is None:
        raise ConflictError
    return wanted if winner == "wanted" else now


def _by_name(entries: Any) -> dict[str, Any] | None:
    if not isinstance(entries, list) or not all(
        isinstance(each, dict) and each.get("name") for each in entries
    ):
        return None
    named = {each["name"]: each for each in entries}
    return named if len(named) == len(entries) else None


def differing(before: Any, after: Any) -> tuple[Any, Any]:
    """Both, without the fields in which they agree. `merged` takes these as it takes the whole."""
    if not (isinstance(before, dict) and isinstance(after, dict)):
        return before, after
    old, new = {}, {}
    for key in {**before, **after}:
        if before.get(key, _ABSENT) != after.get(key, _ABSENT):
            old[key], new[key] = differing(before.get(key, _ABSENT), after.get(key, _ABSENT))
    return (
        {key: value for key, value in old.items() if value is not _ABSENT},
        {key: value for key, value in new.items() if value is not _ABSENT},
    )
