"""Who may fetch a download. Streamlit alone would serve it to anyone who has its address.

A download is for planners, unless its media type names a share link: then it is for anyone while that link
is valid. Streamlit derives the address from the media type too, so each link has addresses of its own.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from stowroute.common.errors import InputError
from stowroute.hosting.visitors import is_from_planner

_NAMED_LINK = re.compile(r"; link=([^;]*)")

_link_checks: dict[str, Callable[[], bool]] = {}


def allow_link(link: str, is_valid: Callable[[], bool]) -> None:
    """`is_valid` is asked whenever a download that was made for this link is fetched."""
    _link_checks[link] = is_valid


def for_link(media_type: str, link: str) -> str:
    """The media type to give to a download button on the page that this link opens."""
    return f"{media_type}; link={link}"


class DownloadMiddleware:
    """It knows a download by the response's `Content-Disposition`, whatever its address."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_refused = False

        async def send_if_allowed(message: Message) -> None:
            nonlocal is_refused
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if "content-disposition" in headers:
                    media_type = headers.get("content-type", "")
                    is_refused = not await run_in_threadpool(_may_fetch, scope, media_type)
                    headers["content-type"] = _NAMED_LINK.sub("", media_type)
                    headers["cache-control"] = "no-store"  # or a proxy might serve it to the next visitor
            if not is_refused:
                await send(message)

        await self._app(scope, receive, send_if_allowed)
        if is_refused:
            await PlainTextResponse("File not found", 404)(scope, receive, send)


def _may_fetch(scope: Scope, media_type: str) -> bool:
    if not (named := _NAMED_LINK.search(media_type)):
        return is_from_planner(scope)
    try:
        return named[1] in _link_checks and _link_checks[named[1]]()
    except InputError:  # the store cannot be read
        return False
