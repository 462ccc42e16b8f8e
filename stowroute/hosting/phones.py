"""The addresses of drivers' pages. They bypass Streamlit, and are all to which a guest may send anything."""

from __future__ import annotations

import re
from collections.abc import Awaitable, Callable

from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from stowroute.hosting.visitors import lacks_password

# Whatever comes before it is a proxy's or `server.baseUrlPath`.
_PATH = re.compile(r"/driver/(?P<secret>[\w-]+)(?:/(?P<part>[\w.]*))?\Z", re.ASCII)
_HEADERS = {
    "cache-control": "no-store",
    "content-security-policy": "default-src 'none'; frame-ancestors 'none'",
    "referrer-policy": "no-referrer",  # the address is the secret
    "x-content-type-options": "nosniff",
    "x-robots-tag": "noindex",
}

Answer = Callable[[Request, str, str], Awaitable[Response]]  # given the link's secret, and what follows it


def path_of(secret: str) -> str:
    """From the app's root. Its last slash keeps a service worker to this one link."""
    return f"driver/{secret}/"


class PhoneMiddleware:
    def __init__(self, app: ASGIApp, answer: Answer) -> None:
        self._app, self._answer = app, answer

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or not (found := _PATH.search(scope["path"])):
            await self._app(scope, receive, send)
            return
        request, secret = Request(scope, receive), found["secret"]
        response: Response
        if lacks_password(request.headers):
            response = PlainTextResponse("Stowroute has no planner password, so it shows nothing.", 403)
        elif found["part"] is None:
            query = scope["query_string"].decode("latin-1")
            response = RedirectResponse(f"{secret}/?{query}" if query else f"{secret}/")
        else:
            response = await self._answer(request, secret, found["part"])
        for name, value in _HEADERS.items():
            response.headers.setdefault(name, value)
        await GZipMiddleware(response)(scope, receive, send)
