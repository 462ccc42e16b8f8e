"""The middleware, around a small app that keeps files as Streamlit does. Nothing listens on a socket."""

import asyncio

import httpx
import pytest
from starlette.applications import Starlette
from starlette.responses import Response
from starlette.routing import Route

from stowroute.common.errors import InputError
from stowroute.hosting import access, downloads, server, uploads, visitors

MIDDLEWARE = server.middleware(answer_phone=None)


class Site:
    def __init__(self, middleware=MIDDLEWARE):
        self.files, self.media_type = {}, "text/csv"
        routes = [Route("/{name}", self._answer, methods=["GET", "PUT", "POST", "DELETE"])]
        self._app = Starlette(routes=routes, middleware=middleware)

    async def _answer(self, request):
        name = request.path_params["name"]
        if request.method == "GET":
            headers = {"Content-Disposition": "attachment"} if name == "download" else {}
            return Response("stops", media_type=self.media_type, headers=headers)
        if request.method == "DELETE":
            del self.files[name]
        else:
            self.files[name] = await request.body()
        return Response(status_code=204)

    def ask(self, method, name, token="", arriving_at="127.0.0.1"):
        headers = {"Host": "localhost", "Cookie": f"{visitors.cookie_name()}={token}"}
        client = httpx.AsyncClient(transport=httpx.ASGITransport(self._app), headers=headers)
        return asyncio.run(client.request(method, f"http://{arriving_at}/{name}", content=bytes(10)))


@pytest.fixture(autouse=True)
def on_loopback_without_a_password(monkeypatch):
    monkeypatch.delenv(access.PASSWORD_VARIABLE, raising=False)
    monkeypatch.setattr(visitors.st, "get_option", {"server.address": "127.0.0.1", "server.port": 8501}.get)


@pytest.mark.parametrize(
    ("method", "name", "refusal"), [("PUT", "a", 403), ("POST", "a", 403), ("GET", "download", 404)]
)
def test_files_are_for_planners(monkeypatch, method, name, refusal):
    site = Site()
    assert site.ask(method, name).is_success
    assert site.ask(method, name, arriving_at="depot.test").status_code == refusal
    assert Site(MIDDLEWARE[1:]).ask(method, name).status_code == refusal

    monkeypatch.setenv(access.PASSWORD_VARIABLE, "open sesame")
    token = visitors.SIGN_INS.sign_in("open sesame")
    assert site.ask(method, name, token, arriving_at="depot.test").is_success
    visitors.SIGN_INS.sign_out(token)
    site.files.clear()
    for refused in (site.ask(method, name), site.ask(method, name, token)):
        assert refused.status_code == refusal
        assert "stops" not in refused.text
    assert not site.files
    assert site.ask("GET", "page").is_success


@pytest.mark.parametrize("password", ["", "open sesame"])
def test_a_download_for_a_link_lasts_as_long_as_that_link(monkeypatch, password):
    def unreadable():
        raise InputError("The store is damaged.")

    monkeypatch.setenv(access.PASSWORD_VARIABLE, password)
    monkeypatch.setattr(downloads, "_link_checks", {"other": lambda: True})
    site, valid = Site(), {"mine"}
    site.media_type = downloads.for_link("text/csv", "mine")
    assert site.ask("GET", "download").status_code == 404
    downloads.allow_link("mine", lambda: "mine" in valid)
    fetched = site.ask("GET", "download")
    assert (fetched.text, fetched.headers["content-type"]) == ("stops", "text/csv; charset=utf-8")
    valid.clear()
    assert site.ask("GET", "download").status_code == 404
    downloads.allow_link("mine", unreadable)
    assert site.ask("GET", "download").status_code == 404


def test_uploads_are_bounded_and_old_ones_make_room(monkeypatch):
    monkeypatch.setattr(uploads, "MOST_BYTES", 25)
    site = Site()
    assert [site.ask("PUT", name).status_code for name in "abc"] == [204, 204, 413]
    monkeypatch.setattr(uploads, "_SECONDS_TO_BE_READ", -1)
    site.ask("PUT", "c")
    assert list(site.files) == ["b", "c"]


def test_an_upload_that_is_taken_back_leaves_room(monkeypatch):
    monkeypatch.setattr(uploads, "MOST_BYTES", 15)
    site = Site()
    for method, name in (("PUT", "a"), ("DELETE", "a"), ("PUT", "b")):
        assert site.ask(method, name).is_success
