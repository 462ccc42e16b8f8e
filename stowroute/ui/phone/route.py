"""What a phone may ask for: its page, the service worker that keeps it, and to have its marks taken."""

from __future__ import annotations

import json
import re
import time
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response

from stowroute.actions import marks
from stowroute.common.errors import InputError
from stowroute.store import Workspace
from stowroute.store.publications import TruckId, day_links
from stowroute.ui.phone.contents import Standing, page_of
from stowroute.views.drivers import phone_page
from stowroute.views.publishing.rounds import Call
from stowroute.views.routes.route_map import asset

_MOST_BYTES, _MOST_MARKS = 100_000, 100
_TOKEN = re.compile(r"[\w-]{8,64}", re.ASCII)
_OLDEST, _WIDEST_OFFSET = 7 * 24 * 3600, 14 * 60
# Plain HTTP allows no service worker, but the browser's cache can still open the page with no signal.
_KEPT = "private, max-age=172800"
_METHODS = {"": ("GET", "HEAD"), "worker.js": ("GET", "HEAD"), "marks": ("POST",)}


async def answer(request: Request, secret: str, part: str) -> Response:
    if part not in _METHODS:
        return PlainTextResponse("Not found", 404)
    if request.method not in _METHODS[part]:
        return PlainTextResponse("Method not allowed", 405, {"allow": ", ".join(_METHODS[part])})
    workspace = Workspace()
    try:
        link = await run_in_threadpool(day_links.find, workspace.scenarios, secret)
        if link is None or link.truck is None:
            return _html(phone_page.revoked_page(), 404, {"stowroute-link": "revoked"})
        if part == "worker.js":
            policy = {"content-security-policy": "default-src 'none'; connect-src 'self'"}
            return Response(asset("phone_worker.js"), 200, policy, "text/javascript")
        if part == "marks":
            return await _take_marks(workspace, link.day, link.truck, request)
        return await run_in_threadpool(_page, workspace, link.day, link.truck, request)
    except InputError:  # its message may name files on the server
        return PlainTextResponse("This plan cannot be opened. Please tell the planner.", 503)


def _page(workspace: Workspace, day: str, truck: TruckId, request: Request) -> Response:
    standing = Standing.of(workspace, day, truck, request.query_params.get("units") == "Imperial")
    headers = {"etag": f'W/"{standing.version}"', "cache-control": _KEPT, "stowroute-link": "valid"}
    if standing.version in request.headers.get("if-none-match", ""):
        return _html("", 304, headers)
    return _html(page_of(workspace, standing), 200, headers)


def _html(text: str, status: int, headers: dict[str, str]) -> Response:
    policy = {"content-security-policy": phone_page.content_policy()}
    return HTMLResponse(text.encode(errors="replace"), status, headers | policy)


async def _take_marks(workspace: Workspace, day: str, truck: TruckId, request: Request) -> Response:
    """The answer names those that are refused for good. After any other status, the phone tries again."""
    body = b""
    try:
        async for chunk in request.stream():
            if len(body := body + chunk) > _MOST_BYTES:
                return PlainTextResponse("Too many marks at once", 413)
        document = json.loads(body)
    except (ClientDisconnect, RecursionError, ValueError):
        document = None
    match document:
        case {"now": int(now), "marks": list(entries)} if len(entries) <= _MOST_MARKS:
            return JSONResponse(
                {"refused": await run_in_threadpool(_take, workspace, day, truck, now, entries)}
            )
    return PlainTextResponse("These are no marks", 400)


def _take(workspace: Workspace, day: str, truck: TruckId, now: int, entries: list[Any]) -> dict[int, str]:
    """Why each was refused, by its position."""
    refused, arrived = {}, time.time()
    for position, entry in enumerate(entries):
        try:
            marks.take_from_driver(workspace, day, truck, _sent(entry, now, arrived))
        except marks.RefusedError as refusal:
            refused[position] = str(refusal)
    return refused


def _sent(entry: Any, now: int, arrived: float) -> marks.Sent:
    """A phone's clock may be wrong, so it only says how long ago, in milliseconds, the mark was made."""
    match entry:
        case {
            "token": str(token),
            "publication": int(publication),
            "call": [str(customer), int(visit)],
            "kind": str(kind),
            "made": int(made),
            "offset": int(offset),
        } if _TOKEN.fullmatch(token) and abs(offset) <= _WIDEST_OFFSET and abs(now - made) <= 1000 * _OLDEST:
            return marks.Sent(
                token=token,
                publication=publication,
                call=Call(customer, int(visit)),
                kind=kind,
                made=arrived - max(0, now - made) / 1000,
                utc_offset=offset,
            )
    raise marks.RefusedError("It is too old, or cannot be read. Please tell the planner.")
