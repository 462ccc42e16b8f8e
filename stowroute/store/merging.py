"""Three-way merges of JSON, so that a change writes only the fields that it changed."""

from __future__ import annotations

from typing import Any, Literal

from stowroute.common.errors import InputError

_ABSENT: Any = object()


class ConflictError(InputError):
    """Someone else has changed the same field since it was seen."""

    def __init__(self) -> None:
        super().__init__(
            "Not saved: another tab has just changed the same thing. Look at it, then try again."
        )


def merged(seen: Any, wanted: Any, now: Any, winner: Literal["wanted", "now"] | None = None) -> Any:
    """`now`, with all that differs between `seen` and `wanted`. A list counts as one field.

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
    if winner is None:
        raise ConflictError
    return wanted if winner == "wanted" else now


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
