"""The servers' addresses. They come from the environment alone: no default, and no way in for a visitor."""

import os
from urllib.parse import SplitResult, urlsplit

from stowroute.common.errors import InputError

OSRM_VARIABLE = "STOWROUTE_OSRM_URL"
NOMINATIM_VARIABLE = "STOWROUTE_NOMINATIM_URL"
USER_AGENT = "Stowroute"


class ServerError(InputError):
    """Said in plain words, and without the server's address, which may hold a key."""


def osrm_url() -> str | None:
    return _named(OSRM_VARIABLE)


def nominatim_url() -> str | None:
    return _named(NOMINATIM_VARIABLE)


def checked(url: str | None, variable: str) -> SplitResult:
    try:
        parts = urlsplit(url or "")
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return parts
    except ValueError:
        pass
    raise ServerError(f"{variable} must be an address like http://localhost:5000.")


def _named(variable: str) -> str | None:
    return os.environ.get(variable, "").strip().rstrip("/") or None
