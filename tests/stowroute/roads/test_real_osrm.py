"""A real `osrm-routed` on loopback, with a made-up grid of streets. It is built as the manual says."""

import socket
import subprocess
import threading
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from solver import Site
from stowroute.roads import OSRM_VARIABLE, osrm, osrm_requests
from stowroute.roads.map_graph import PROFILE

HOME = Path(pytest.importorskip("osrm", reason="OSRM is not installed").__file__).parent
SIDE = range(12)
CORNERS = [(round(13 + x / 500, 5), round(52 + y / 500, 5)) for x, y in product(SIDE, SIDE)]


def grid():
    nodes = (f'<node id="{n}" version="1" lon="{x}" lat="{y}"/>' for n, (x, y) in enumerate(CORNERS, 1))
    streets = [[1 + a * len(SIDE) + b for b in SIDE] for a in SIDE]
    ways = (
        f'<way id="{n}" version="1">'
        + "".join(f'<nd ref="{corner}"/>' for corner in street)
        + '<tag k="highway" v="residential"/></way>'
        for n, street in enumerate([*streets, *zip(*streets, strict=True)], 1)
    )
    return f'<osm version="0.6">{"".join(nodes)}{"".join(ways)}</osm>'


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    (streets := tmp_path_factory.mktemp("osrm") / "grid.osm").write_text(grid())
    profile, built = PROFILE, streets.with_suffix(".osrm")
    settings = {"LUA_PATH": f"{HOME}/share/profiles/?.lua", "TRUCK_SIZES": "3.6,7.5,2.5,8.5,5"}
    for command in (
        ["osrm-extract", "-p", profile, "--small-component-size", "1", streets],
        ["osrm-contract", built],
    ):
        subprocess.run(
            [HOME / "bin" / command[0], *command[1:]], check=True, capture_output=True, env=settings
        )
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    limits = "--max-table-size", "6", "--max-viaroute-size", "5", "--default-radius", "500"
    command = [HOME / "bin/osrm-routed", "--ip", "127.0.0.1", "--port", str(port), *limits, built]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        assert any("waiting for requests" in line for line in server.stdout)
        threading.Thread(target=server.stdout.read, daemon=True).start()
        yield f"http://127.0.0.1:{port}"
        server.kill()


@pytest.fixture(autouse=True)
def named(address, monkeypatch):
    monkeypatch.setenv(OSRM_VARIABLE, address)


def test_a_table_of_over_512_requests_with_one_far_stop():
    sites = [Site(id=str(n), x=x, y=y) for n, (x, y) in enumerate([*CORNERS, (14, 53)])]
    parts = []
    matrix, off_road = osrm.road_matrix(sites, parts.append)
    assert len(parts) > 512
    assert off_road[-1] == np.inf
    assert np.isfinite(matrix.distances[:-1, :-1]).all()
    assert matrix.distances[0, 11] == pytest.approx(11 / 500 * 111.3, rel=0.01)


def test_a_route_with_more_stops_than_the_server_takes():
    with osrm_requests.road_server() as server:
        assert set(CORNERS[::7]) <= set(osrm._road(server, CORNERS[::7]))
