"""A driver's page and marks, through the app's middleware. Nothing listens on a socket."""

import asyncio
import datetime as dt
from html import unescape
from itertools import count

import httpx
import pytest
from starlette.applications import Starlette

from solver import Event
from stowroute.actions import marks, publishing
from stowroute.common.errors import InputError
from stowroute.hosting import access, server, visitors
from stowroute.store import Workspace
from stowroute.store.publications import day_links
from stowroute.ui.phone import route
from tests.stowroute.publishing.published_day import DAY, NAMES, link_for, planned, published
from tests.stowroute.samples import AWKWARD_NAMES

MORNING = planned("Red AB", "Blue CD")
NOW = 5_000_000  # by a phone's clock, which is wrong
TOKENS = count(10**8)


def ask(method, path, host="localhost", **request):
    app = Starlette(middleware=server.middleware(route.answer))
    client = httpx.AsyncClient(transport=httpx.ASGITransport(app), headers={"Host": host})
    return asyncio.run(client.request(method, f"http://127.0.0.1{path}", **request))


class Phone:
    def __init__(self, publication, number):
        self.publication, self.link = publication, link_for(publication, number)
        self.path = f"/driver/{self.link.secret}/"

    @property
    def text(self):
        return unescape(ask("GET", self.path).text.partition("<main")[2].partition("</main>")[0])

    def mark(self, customer, kind="delivered", minutes_ago=0, **changes):
        return {
            "token": str(next(TOKENS)),
            "publication": self.publication.number,
            "call": [customer, 0],
            "kind": kind,
            "made": NOW - 60_000 * minutes_ago,
            "offset": 60,
        } | changes

    def send(self, *sent):
        return ask("POST", f"{self.path}marks", json={"now": NOW, "marks": sent}).json()["refused"]


@pytest.fixture(autouse=True)
def on_loopback_without_a_password(monkeypatch):
    monkeypatch.delenv(access.PASSWORD_VARIABLE, raising=False)
    monkeypatch.setattr(visitors.st, "get_option", {"server.address": "127.0.0.1", "server.port": 8501}.get)


@pytest.fixture
def workspace():
    return Workspace()


@pytest.fixture
def phone(workspace):
    publication = published(MORNING)
    marks.allow(workspace, workspace.day(DAY), True)
    return Phone(publication, 1)


def standing(workspace):
    return {mark.customer: mark.kind for mark in marks.of_day(workspace, DAY)}


def test_a_link_follows_its_truck_and_says_what_has_changed(phone, workspace):
    assert "Ash" in phone.text
    assert not any(word in phone.text for word in ("Cedar", "Dale", "Blue", "Bob", "777", "has changed"))
    published(planned("Blue AD", "Red BC"))
    assert "Do not go to Ash." in phone.text
    assert "New stop: Cedar at 10:20." in phone.text
    assert "Birch is now at 09:20, instead of 09:40." in phone.text
    assert not any(word in phone.text for word in ("Dale", "Blue", "Bob"))
    last = published(planned("Blue ABCD"))
    assert "Your truck has no stops" in phone.text
    assert "<section" not in phone.text
    publishing.withdraw(workspace, last)
    assert "withdrawn" in phone.text


def test_the_page_comes_again_only_when_it_differs(phone):
    def poll():
        return ask("GET", phone.path, headers={"If-None-Match": first.headers["etag"]}).status_code

    first = ask("GET", phone.path)
    assert first.headers["content-security-policy"].startswith("default-src 'none'; script-src 'sha256-")
    assert first.headers["referrer-policy"] == "no-referrer"
    other = Phone(phone.publication, 2)
    other.send(other.mark("C"))
    assert poll() == 304
    phone.send(phone.mark("A"))
    assert poll() == 200
    assert ask("GET", f"{phone.path[:-1]}?units=Imperial").headers["location"].endswith("/?units=Imperial")


def test_a_link_needs_no_sign_in_and_ends_when_it_is_revoked(phone, workspace, monkeypatch):
    assert ask("GET", phone.path, host="depot.test").status_code == 403
    monkeypatch.setenv(access.PASSWORD_VARIABLE, "open sesame")
    assert ask("GET", phone.path, host="depot.test").status_code == 200
    assert phone.send(phone.mark("A")) == {}
    assert ask("PUT", phone.path).status_code == 405

    day_links.create(workspace.scenarios, DAY, [None])
    assert ask("GET", f"/driver/{day_links.of_day(workspace.scenarios, DAY)[-1].secret}/").status_code == 404
    day_links.revoke(workspace.scenarios, phone.link.secret)
    assert "This link is not valid" in phone.text
    assert ask("POST", f"{phone.path}marks", json={"now": NOW, "marks": [phone.mark("B")]}).status_code == 404
    assert standing(workspace) == {"A": "delivered"}


@pytest.mark.parametrize("name", AWKWARD_NAMES[:1] + AWKWARD_NAMES[-1:])
def test_names_stay_text(name):
    names = {**NAMES, "A": name, name: "Elm"}
    phone = Phone(published(planned("Red AB", names=names)), 1)
    published(planned("Red B", names=names))
    assert name not in ask("GET", phone.path).text
    assert f"Do not go to {name}." in phone.text


def test_a_mark_has_the_time_at_which_it_was_made_and_counts_once(phone, workspace, monkeypatch):
    monkeypatch.setattr("time.time", dt.datetime(2036, 12, 22, 9, 30, tzinfo=dt.UTC).timestamp)
    failed, taken_back = phone.mark("A", "failed", 100), phone.mark("A", "", 90)
    assert phone.send(failed, phone.mark("B", minutes_ago=45)) == {}
    assert marks.events(workspace, DAY, planned("Blue CD", "Red AB"), at=560) == [
        Event(kind="failed", customer="A", truck="2", at=530),
        Event(kind="delivered", customer="B", truck="2"),
    ]
    assert phone.send(taken_back) == phone.send(failed) == {}
    assert standing(workspace) == {"B": "delivered"}


def test_a_mark_from_another_date_has_no_time(phone, workspace):
    phone.send(phone.mark("A"))
    assert marks.of_day(workspace, DAY)[0].at is None


def test_a_driver_marks_only_their_own_stops_and_only_when_allowed(phone, workspace):
    tomorrow = published(planned("Red CD", date="2036-12-23"))
    refused = phone.send(phone.mark("C"), phone.mark("C", publication=tomorrow.number), phone.mark("A"))
    assert refused == dict.fromkeys("01", "That stop is not your truck’s on this day.")
    marks.allow(workspace, workspace.day(DAY), False)
    assert "switched marks off" in phone.send(phone.mark("B"))["0"]
    assert "<button" not in phone.text
    assert standing(workspace) == {"A": "delivered"}


@pytest.mark.parametrize(
    "fault",
    [
        {"kind": "cancelled"},
        {"call": ["A", 1]},
        {"call": "A"},
        {"token": "x" * 99},
        {"made": -(10**400)},
        {"offset": 10**9},
        {"publication": 10**30},
    ],
)
def test_a_faulty_mark_is_refused_alone(phone, workspace, fault):
    assert list(phone.send(phone.mark("A") | fault, phone.mark("B"))) == ["0"]
    assert standing(workspace) == {"B": "delivered"}


@pytest.mark.parametrize(
    ("body", "status"), [(b"\xff", 400), (b"[]", 400), (bytes(200_000), 413)], ids=range(3)
)
def test_a_faulty_request_is_refused(phone, body, status):
    assert ask("POST", f"{phone.path}marks", content=body).status_code == status


def test_a_mark_that_comes_after_its_stop_has_moved_is_kept_and_named(phone, workspace):
    moved = planned("Red A", "Blue BCD")
    published(moved)
    assert phone.send(phone.mark("B")) == {}
    assert marks.on_stops(workspace, DAY, moved) == {}
    assert [(mark.customer, mark.truck.plate) for mark in marks.strays(workspace, DAY, moved)] == [
        ("B", "RE 1")
    ]
    marks.dismiss(workspace, DAY, marks.strays(workspace, DAY, moved)[0])
    assert standing(workspace) == {}


def test_the_mark_that_was_made_last_holds(phone, workspace):
    marks.set_by_planner(workspace, DAY, MORNING, 0, "A", "failed", None)
    phone.send(phone.mark("A", minutes_ago=10), phone.mark("B"))
    assert standing(workspace) == {"A": "failed", "B": "delivered"}
    with pytest.raises(InputError, match="The mark on Birch has just been changed"):
        marks.set_by_planner(workspace, DAY, MORNING, 0, "B", "failed", None)
    marks.set_by_planner(
        workspace, DAY, MORNING, 0, "B", None, marks.on_stops(workspace, DAY, MORNING)[0, "B"]
    )
    assert standing(workspace) == {"A": "failed"}
