"""Who may upload, and how much. Streamlit alone would take files from any open page, all into memory."""

from __future__ import annotations

import time
from dataclasses import dataclass

from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from stowroute.hosting.visitors import is_from_planner

MOST_BYTES = 300 * 1024 * 1024  # of all visitors together
_SECONDS_TO_BE_READ = 60  # a page takes its uploads at once, so older ones can make room
_READING_METHODS = ("GET", "HEAD", "OPTIONS")


@dataclass(eq=False)
class _Upload:
    request: Scope
    size: int = 0
    stored_at: float | None = None  # None while it arrives


class UploadMiddleware:
    """Only a planner may do more than read. A browser uploads with PUT, and takes a file back with DELETE."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._held: list[_Upload] = []  # the oldest first

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["method"] in _READING_METHODS:
            await self._app(scope, receive, send)
        elif not is_from_planner(scope):
            await PlainTextResponse("Only a planner may upload.", 403)(scope, receive, send)
        elif scope["method"] == "DELETE":
            await self._delete(scope, receive, send)
        else:
            await self._store(scope, receive, send)

    async def _store(self, scope: Scope, receive: Receive, send: Send) -> None:
        upload = _Upload(dict(scope))  # a copy, since routing writes into the scope

        async def receive_within_bounds() -> Message:
            message = await receive()
            upload.size += len(message.get("body", b""))
            await self._make_room()
            return message

        async def send_and_note(message: Message) -> None:
            if _is_success(message):
                upload.stored_at = time.monotonic()
            await send(message)

        self._held.append(upload)
        try:
            await self._app(scope, receive_within_bounds, send_and_note)
        finally:
            if upload.stored_at is None:
                self._held.remove(upload)

    async def _delete(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_and_note(message: Message) -> None:
            if _is_success(message):
                self._held = [
                    each
                    for each in self._held
                    if each.stored_at is None or each.request["path"] != scope["path"]
                ]
            await send(message)

        await self._app(scope, receive, send_and_note)

    async def _make_room(self) -> None:
        """Delete old uploads with the request that their browsers would send."""
        if not self._is_overfull():
            return
        read_by_now = time.monotonic() - _SECONDS_TO_BE_READ
        for old in [each for each in self._held if each.stored_at and each.stored_at < read_by_now]:
            await self._delete({**old.request, "method": "DELETE"}, _no_body, _discard)
            if not self._is_overfull():
                return
        raise HTTPException(413, "Too much has been uploaded at once. Try again in a minute.")

    def _is_overfull(self) -> bool:
        return sum(each.size for each in self._held) > MOST_BYTES


def _is_success(message: Message) -> bool:
    return bool(message["type"] == "http.response.start" and message["status"] < 300)


async def _no_body() -> Message:
    return {"type": "http.request"}


async def _discard(_: Message) -> None:
    pass
