"""One question to an OSRM server."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from stowroute.places.geometry import Point
from stowroute.roads.client import Client, Throttle, connected
from stowroute.roads.servers import OSRM_VARIABLE, ServerError, checked, osrm_pause, osrm_url

TIMEOUT_SECONDS = 30.0

_throttle = Throttle()


class RefusedError(ServerError):
    def __init__(self, code: object, detail: object = "") -> None:
        super().__init__(f"The road server refused the request ({str(code)[:40]}).")
        self.code, self.detail = code, str(detail)


@contextmanager
def road_server() -> Iterator[Client]:
    server = checked(osrm_url(), OSRM_VARIABLE)
    pause = osrm_pause(server)
    with connected("road server", server, TIMEOUT_SECONDS, lambda: _throttle.wait(pause)) as client:
        try:
            yield client
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            raise ServerError("The road server's answer is not that of an OSRM server.") from error


def ask(client: Client, service: str, points: Sequence[Point], options: str) -> Any:
    places = ";".join(f"{longitude:.6f},{latitude:.6f}" for longitude, latitude in points)
    response = client.get(f"/{service}/v1/driving/{places}", options)
    if response.status_code in (413, 414):
        raise RefusedError("TooBig")
    answer = response.json()
    if answer["code"] != "Ok":
        raise RefusedError(answer["code"], answer.get("message"))
    return answer
