"""What real servers do besides answering."""

from base64 import b64encode
from types import SimpleNamespace
from urllib.parse import urlsplit

import numpy as np
import pytest

from solver import Site
from stowroute.roads import OSRM_VARIABLE, client, osrm, osrm_requests, servers
from stowroute.roads.servers import ServerError

SITES = [Site(id=str(n), x=13 + n / 1000, y=52) for n in range(150)]


def distances(sites=SITES[:3]):
    return osrm.road_matrix(sites, lambda _: None)[0].distances


def test_what_passes_is_waited_out(road_server, monkeypatch):
    pauses = []
    monkeypatch.setattr(client, "PAUSES", (0.5, 1, 2))
    monkeypatch.setattr(client, "time", SimpleNamespace(sleep=pauses.append))
    road_server.troubles = ["hang up", (429, {"Retry-After": "7"}), (503, {})]
    assert distances()[0, 2] == pytest.approx(0.2)
    assert pauses == [0.5, 7, 2]


def test_a_large_table_goes_on_where_it_stopped(road_server):
    road_server.troubles = [None, None, None, *[(502, {})] * 3]
    with pytest.raises(ServerError, match="502"):
        distances(SITES)
    assert np.isfinite(distances(SITES)).all()
    assert len(road_server.requests) == 3 + 3 + 1


@pytest.mark.parametrize("named", [True, False])
def test_a_far_stop_costs_that_stop_alone(road_server, named):
    road_server.roadless, road_server.names_the_point = [(SITES[120].x, 52)], named
    assert np.isinf(distances(SITES)).sum() == 2 * 149


def test_a_long_route_is_asked_for_in_parts(road_server):
    road_server.max_viaroute_size, points = 4, [(round(site.x, 3), site.y) for site in SITES[:20]]
    with osrm_requests.road_server() as server:
        assert list(dict.fromkeys(osrm._road(server, points))) == points


def test_a_key_and_a_password_are_sent_also_after_a_redirect_and_never_shown(road_server, monkeypatch):
    monkeypatch.setenv(OSRM_VARIABLE, f"http://me:p%40ss@127.0.0.1:{road_server.server_port}/?key=secret")
    road_server.troubles = [(301, {"Location": "{path}"})]
    assert distances()[0, 1] == pytest.approx(0.1)
    assert [request["key"] for request in road_server.requests] == ["secret"] * 2
    assert road_server.last_headers["Authorization"] == "Basic " + b64encode(b"me:p@ss").decode()
    road_server.troubles = [(302, {"Location": f"http://localhost:{road_server.server_port}{{path}}"})]
    with pytest.raises(ServerError, match="another host") as refusal:
        distances(SITES[:2])
    assert "secret" not in str(refusal.value)


def test_a_proxy_is_used_for_other_computers_only(road_server, monkeypatch):
    """The stand-in is the proxy too, so nothing leaves this computer."""
    for name in ("no_proxy", "NO_PROXY", "ALL_PROXY", "HTTP_PROXY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("all_proxy", "gopher://127.0.0.1")
    assert distances()[0, 1] == pytest.approx(0.1)
    monkeypatch.setenv(OSRM_VARIABLE, "http://roads.invalid")
    with pytest.raises(ServerError, match="NO_PROXY"):
        distances()
    monkeypatch.setenv("all_proxy", f"http://127.0.0.1:{road_server.server_port}")
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{road_server.server_port}")
    assert distances()[0, 1] == pytest.approx(0.1)
    assert road_server.last_headers["Host"] == "roads.invalid"


@pytest.mark.parametrize(
    ("host", "seconds"),
    [("roads.example.org", 1), ("localhost", 0), ("192.168.1.5", 0), ("osrm", 0), ("osrm.lan", 0)],
)
def test_a_server_that_may_be_public_is_asked_once_a_second(host, seconds):
    assert servers.osrm_pause(urlsplit(f"http://{host}")) == seconds


def test_the_pause_is_kept(road_server, monkeypatch):
    pauses = []
    monkeypatch.setenv(servers.OSRM_PAUSE_VARIABLE, "2")
    monkeypatch.setattr(osrm_requests, "_throttle", client.Throttle())
    monkeypatch.setattr(client, "time", SimpleNamespace(monotonic=lambda: sum(pauses), sleep=pauses.append))
    distances(SITES)
    assert pauses == [2] * (len(road_server.requests) - 1) != []
