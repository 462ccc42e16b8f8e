"""Ask a server, with patience for what passes and plain words for what does not."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING
from urllib.parse import SplitResult, unquote

from stowroute.common.hosts import is_loopback
from stowroute.roads.servers import USER_AGENT, ServerError

if TYPE_CHECKING:
    import httpx  # imported where it is used: it slows the start of every command

PAUSES = (0.5, 1.0, 2.0, 4.0)  # seconds before each further try
_LONGEST_PAUSE = 30.0
_MOST_REDIRECTS = 4
_PROXY_ADVICE = "Check HTTP_PROXY, HTTPS_PROXY and ALL_PROXY, or name the server in NO_PROXY."


class Throttle:
    """Keeps requests apart, across all visitors."""

    def __init__(self) -> None:
        self._turn, self.next_request = threading.Lock(), 0.0

    def wait(self, seconds_between: float) -> None:
        if not seconds_between:
            return
        with self._turn:
            if (left := self.next_request - time.monotonic()) > 0:
                time.sleep(left)
            self.next_request = time.monotonic() + seconds_between


@dataclass
class Client:
    name: str  # "road server" or "address server"
    address: SplitResult
    http: httpx.Client
    before_each: Callable[[], None]

    def get(self, path: str, query: str) -> httpx.Response:
        """The answer, if it is 200 or a refusal of this very request: 400, 413 or 414."""
        import httpx

        host = self.address.netloc.rpartition("@")[2]
        query = "&".join(filter(None, (query, self.address.query)))  # a key, as a rule
        url = httpx.URL(f"{self.address.scheme}://{host}{self.address.path.rstrip('/')}{path}?{query}")
        for _ in range(_MOST_REDIRECTS):
            response = self._get_with_retries(url)
            if not response.has_redirect_location:
                return self._accepted(response)
            target = url.join(response.headers["location"])
            if target.host != url.host or target.scheme not in (url.scheme, "https"):
                raise ServerError(
                    f"The {self.name} redirects to another host or to plain HTTP, which is not followed. "
                    "Have Stowroute started with its new address."
                )
            url = target if target.query else target.copy_with(query=url.query)
        raise ServerError(f"The {self.name} redirects in a circle. Check its address.")

    def _get_with_retries(self, url: httpx.URL) -> httpx.Response:
        import httpx

        for pause in PAUSES:
            self.before_each()
            try:
                response = self.http.get(url)
            except (httpx.RemoteProtocolError, httpx.ReadError, httpx.WriteError):
                pass  # OSRM hangs up after 512 requests, while it announces that it will not
            else:
                if response.status_code != httpx.codes.TOO_MANY_REQUESTS and not response.is_server_error:
                    return response
                asked = response.headers.get("retry-after", "")
                if (pause := max(pause, float(asked) if asked.isdecimal() else 0)) > _LONGEST_PAUSE:
                    return response
            time.sleep(pause)
        self.before_each()
        return self.http.get(url)

    def _accepted(self, response: httpx.Response) -> httpx.Response:
        match response.status_code:
            case 200 | 400 | 413 | 414:
                return response
            case 401:
                problem = "wants a key or a password (401). Put it in the server's address."
            case 403:
                problem = (
                    "refuses access (403). Its key is missing or wrong, or it has blocked this computer, "
                    "as public servers do after bulk use."
                )
            case 407:
                problem = f"is behind a proxy that wants a password (407). {_PROXY_ADVICE}"
            case 429:
                problem = "has had too many requests (429)."
            case status:
                problem = f"answered with the status {status}."
        raise ServerError(f"The {self.name} {problem}")


@contextmanager
def connected(
    name: str, address: SplitResult, timeout: float, before_each: Callable[[], None] = lambda: None
) -> Iterator[Client]:
    """A server on this computer is never reached through a proxy."""
    from urllib.request import getproxies

    import httpx

    auth = (unquote(address.username), unquote(address.password or "")) if address.username else None
    is_far = not is_loopback(address.hostname)
    try:
        http = httpx.Client(auth=auth, timeout=timeout, headers={"User-Agent": USER_AGENT}, trust_env=is_far)
    except (ImportError, ValueError, httpx.InvalidURL) as error:
        raise ServerError(f"The proxy cannot be used; it must be an HTTP one. {_PROXY_ADVICE}") from error
    try:
        with http:
            yield Client(name, address, http, before_each)
    except httpx.TimeoutException as error:
        raise ServerError(f"The {name} did not answer within {timeout:g} seconds.") from error
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        by_proxy = is_far and getproxies().keys() & {address.scheme, "all"}
        advice = f" A proxy is set. {_PROXY_ADVICE}" if by_proxy else ""
        raise ServerError(f"The {name} cannot be reached.{advice}") from error
