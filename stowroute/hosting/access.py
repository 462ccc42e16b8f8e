"""Who may plan: anyone at this computer, and from elsewhere only those who know the password."""

from __future__ import annotations

import hashlib
import os
import secrets
import threading
import time
from collections import deque
from urllib.parse import urlsplit

from stowroute.common.errors import InputError
from stowroute.common.hosts import is_loopback

PASSWORD_VARIABLE = "STOWROUTE_PASSWORD"
LINK_PARAMETER = "share"  # in the address of a share link
SIGN_IN_SECONDS = 12 * 3600
_GUESSES_PER_MINUTE = 10


def password() -> str:
    value = os.environ.get(PASSWORD_VARIABLE, "")
    return value if value.strip() else ""


def is_exposed(bound_to: str | None, host_header: str | None) -> bool:
    """Whether a visit may come from elsewhere: directly, through a proxy, or by a name pointed at us."""
    try:
        asked_for = urlsplit(f"//{host_header}").hostname if host_header else "localhost"
    except ValueError:
        return True
    return not (is_loopback(bound_to) and is_loopback(asked_for))


def server_url(host: str, port: int) -> str:
    """Where a browser on this computer finds a server that is bound to `host`."""
    if host in ("", "0.0.0.0", "::"):
        host = "localhost"
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


class SignIns:
    """Trades the password for a token that a browser can keep. Tokens end when the server does."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._expiry: dict[str, float] = {}
        self._wrong_guesses: deque[float] = deque(maxlen=_GUESSES_PER_MINUTE)

    def sign_in(self, guess: str) -> str:
        with self._lock:
            now = time.time()
            # Counted over all visitors, since a guesser can open as many tabs as they like.
            if len(self._wrong_guesses) == _GUESSES_PER_MINUTE and now - self._wrong_guesses[0] < 60:
                raise InputError("Too many wrong passwords. Wait a minute, then try again.")
            if not (password() and secrets.compare_digest(_digest(guess), _digest(password()))):
                self._wrong_guesses.append(now)
                raise InputError("That is not the planner password.")
            issued = secrets.token_urlsafe(32)
            self._expiry = {other: until for other, until in self._expiry.items() if until > now}
            self._expiry[issued] = now + SIGN_IN_SECONDS
            return issued

    def is_valid(self, token: str | None) -> bool:
        return self._expiry.get(token or "", 0.0) > time.time()

    def sign_out(self, token: str | None) -> None:
        with self._lock:
            self._expiry.pop(token or "", None)


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="surrogatepass")).digest()
