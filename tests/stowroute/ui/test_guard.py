"""No server runs here: the address that Streamlit would listen on is only a setting."""

import ast

import pytest
from streamlit import config
from streamlit.testing.v1 import AppTest

from stowroute.common.paths import APP_ROOT
from stowroute.hosting import access, visitors
from stowroute.hosting.visitors import local_address
from stowroute.jobs import QUEUE
from stowroute.store import Store
from tests.stowroute.samples import day

PAGES = sorted(f"pages/{path.name}" for path in (APP_ROOT / "pages").glob("*.py"))


@pytest.fixture(autouse=True)
def link(monkeypatch):
    monkeypatch.setattr(QUEUE, "warm_up", lambda: None)
    monkeypatch.setenv(access.PASSWORD_VARIABLE, "open sesame")
    result = day()
    shared, _ = (
        Store().add(name, result.problem, result.settings, result.plan) for name in ("Shared", "Private")
    )
    Store().share(shared.id)
    return Store().get(shared.id).link


def opened(script, **parameters):
    app = AppTest.from_file(APP_ROOT / script, default_timeout=60)
    app.query_params.update(parameters)
    assert not app.run().exception
    return app


@pytest.mark.parametrize("page", PAGES)
def test_every_page_calls_the_guard_before_anything_else(page):
    statements = map(ast.unparse, ast.parse((APP_ROOT / page).read_text(encoding="utf-8")).body)
    assert (
        next(line for line in statements if not line.startswith(("import ", "from ", "'", '"')))
        == "workspace = guard()"
    )


@pytest.mark.parametrize("script", ["app.py", *PAGES])
def test_a_stranger_gets_the_password_form_and_a_link_gets_its_scenario(script, link):
    stranger, guest = opened(script), opened(script, share=link)
    assert [field.label for field in stranger.text_input] == ["Planner password"]
    assert not stranger.title
    assert [title.value for title in guest.title] == ["Shared"]
    assert [each.label for each in (*guest.button, *guest.toggle, *guest.text_input)] == [
        "Find a customer or order"
    ]
    assert [box.label for box in guest.selectbox] == ["Colour by"]


@pytest.mark.parametrize("wrong", ["", "x", "' OR 1=1 --"])
def test_a_wrong_link_shows_nothing(wrong):
    guest = opened("app.py", share=wrong)
    assert "not valid" in guest.warning[0].value
    assert not guest.title


@pytest.mark.parametrize("script", ["app.py", "pages/scenarios.py"])
@pytest.mark.parametrize("address", [None, "0.0.0.0"])
def test_beyond_loopback_without_a_password_nothing_is_shown(monkeypatch, script, address, link):
    monkeypatch.delenv(access.PASSWORD_VARIABLE)
    monkeypatch.setattr(config.get_config_options()["server.address"], "_get_val_func", lambda: address)
    for app in (opened(script), opened(script, share=link)):
        assert access.PASSWORD_VARIABLE in app.error[0].value
        assert not [*app.title, *app.text_input]


@pytest.mark.parametrize("script", ["app.py", "pages/scenarios.py"])
@pytest.mark.parametrize("password", ["", "open sesame"])
def test_without_the_middleware_nothing_is_shown(monkeypatch, script, password, link):
    monkeypatch.setenv(access.PASSWORD_VARIABLE, password)
    monkeypatch.setattr(visitors, "local_address", local_address)
    for app in (opened(script), opened(script, share=link)):
        assert "without its access control" in app.error[0].value
        assert not [*app.title, *app.text_input]
