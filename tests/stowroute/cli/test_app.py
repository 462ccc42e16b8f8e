"""`stowroute app`, with the server itself replaced: nothing here listens beyond loopback."""

import os
import socket
import tomllib

import pytest

from stowroute import roads
from stowroute.cli import app, main
from stowroute.common.paths import APP_ROOT
from stowroute.hosting import access


@pytest.fixture
def served(monkeypatch):
    calls = []
    monkeypatch.setattr(app, "_serve", lambda *arguments: calls.append(arguments))
    for variable in (access.PASSWORD_VARIABLE, roads.OSRM_VARIABLE, roads.NOMINATIM_VARIABLE):
        monkeypatch.setenv(variable, "")
    return calls


def run(*options):
    with pytest.raises(SystemExit) as ended:
        main(["app", *options])
    return ended.value.code


def test_it_serves_loopback_and_opens_a_browser_unless_told_otherwise(served):
    assert run() == run("--port", "9000", "--no-browser") == 0
    assert served == [("127.0.0.1", None, True), ("127.0.0.1", 9000, False)]


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "plans.example"])
def test_beyond_loopback_it_refuses_to_start_without_a_password(served, capsys, monkeypatch, host):
    assert run("--host", host) == 2
    assert access.PASSWORD_VARIABLE in capsys.readouterr().err
    assert not served
    monkeypatch.setenv(access.PASSWORD_VARIABLE, "secret")
    assert run("--host", host) == 0
    assert served == [(host, None, True)]


def test_the_servers_are_named_through_the_environment(served, capsys):
    assert run("--osrm", "http://127.0.0.1:5000", "--nominatim", "http://127.0.0.1:8080") == 0
    assert os.environ[roads.OSRM_VARIABLE] == "http://127.0.0.1:5000"
    assert os.environ[roads.NOMINATIM_VARIABLE] == "http://127.0.0.1:8080"
    assert run("--osrm", "127.0.0.1:5000") == 2
    assert "--osrm" in capsys.readouterr().err


def test_a_port_in_use_is_a_plain_mistake(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert run("--port", str(taken.getsockname()[1]), "--no-browser") == 2
    assert "Cannot serve on 127.0.0.1" in capsys.readouterr().err


def test_plain_streamlit_run_stays_on_loopback_and_sends_no_statistics():
    config = tomllib.loads((APP_ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    assert access.is_loopback(config["server"]["address"])
    assert config["browser"]["gatherUsageStats"] is False
