"""Whether a request or a page's connection is a planner's. The middleware and the pages both ask here."""

from __future__ import annotations

import secrets
from collections.abc import Mapping

import streamlit as st
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Receive, Scope, Send

from stowroute.common.hosts import is_loopback
from stowroute.hosting import access

SIGN_INS = access.SignIns()

# Its name never leaves this process, so a visitor cannot send it.
_ADDRESS_HEADER = f"stowroute-{secrets.token_hex(16)}"


class LocalAddressMiddleware:
    """Adds a header with the address of this computer at which a request arrived.

    Pages cannot see that address otherwise, and a server other than Streamlit's ignores `server.address`.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "lifespan":
            address, _ = scope.get("server") or ("", None)
            scope = {**scope, "headers": [*scope["headers"], (_ADDRESS_HEADER.encode(), address.encode())]}
        await self._app(scope, receive, send)


def local_address(headers: Mapping[str, str]) -> str | None:
    """None if the request did not pass the middleware."""
    return headers.get(_ADDRESS_HEADER)


def lacks_password(headers: Mapping[str, str]) -> bool:
    """No password is set, although the visitor may be at another computer."""
    exposed = access.is_exposed(st.get_option("server.address"), headers.get("Host"))
    return not access.password() and (exposed or not is_loopback(local_address(headers)))


def is_planner(headers: Mapping[str, str], token: str | None) -> bool:
    if local_address(headers) is None or lacks_password(headers):
        return False
    return not access.password() or SIGN_INS.is_valid(token)


def is_from_planner(scope: Scope) -> bool:
    request = HTTPConnection(scope)
    return is_planner(request.headers, request.cookies.get(cookie_name()))


def cookie_name() -> str:
    return f"stowroute_{st.get_option('server.port')}"  # browsers share cookies between ports
