"""What app.py gives to `st.App`."""

from __future__ import annotations

import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.middleware import Middleware

from stowroute.hosting.access import server_url
from stowroute.hosting.downloads import DownloadMiddleware
from stowroute.hosting.phones import Answer, PhoneMiddleware
from stowroute.hosting.uploads import UploadMiddleware
from stowroute.hosting.visitors import LocalAddressMiddleware


def middleware(answer_phone: Answer) -> list[Middleware]:
    """The outermost first."""
    return [
        Middleware(LocalAddressMiddleware),
        Middleware(PhoneMiddleware, answer_phone),
        Middleware(UploadMiddleware),
        Middleware(DownloadMiddleware),
    ]


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    """Open a browser, which Streamlit does for a plain script but not for an `st.App`."""
    if not st.get_option("server.headless"):
        url = server_url(st.get_option("server.address") or "", st.get_option("server.port"))
        threading.Thread(target=webbrowser.open, args=(url,), name="browser", daemon=True).start()
    yield
