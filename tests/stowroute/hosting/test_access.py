import time

import pytest

from stowroute.common.errors import InputError
from stowroute.hosting import access


@pytest.fixture
def sign_ins(monkeypatch):
    monkeypatch.setenv(access.PASSWORD_VARIABLE, "pâté en croûte")
    return access.SignIns()


def later(monkeypatch, seconds):
    then = time.time() + seconds
    monkeypatch.setattr(access.time, "time", lambda: then)


@pytest.mark.parametrize(
    ("bound_to", "host_header", "exposed"),
    [
        ("127.0.0.1", "127.0.0.1:8501", False),
        ("localhost", "LOCALHOST:8501", False),
        ("::1", "[::1]:8501", False),
        (None, "localhost:8501", True),
        ("", "localhost:8501", True),
        ("0.0.0.0", "localhost:8501", True),
        ("::", "localhost:8501", True),
        ("127.0.0.1", "plans.example", True),
        ("127.0.0.1", "127.0.0.1.plans.example", True),
        ("127.0.0.1", "[", True),
    ],
)
def test_only_loopback_reached_as_loopback_is_private(bound_to, host_header, exposed):
    assert access.is_exposed(bound_to, host_header) is exposed


def test_a_token_is_valid_until_it_is_signed_out_or_expires(sign_ins, monkeypatch):
    first, second = sign_ins.sign_in("pâté en croûte"), sign_ins.sign_in("pâté en croûte")
    sign_ins.sign_out(first)
    assert [sign_ins.is_valid(shown) for shown in (first, second, "", None)] == [False, True, False, False]
    later(monkeypatch, access.SIGN_IN_SECONDS + 1)
    assert not sign_ins.is_valid(second)


def test_guessing_is_slowed_down(sign_ins, monkeypatch):
    for guess in range(10):
        with pytest.raises(InputError, match="not the planner password"):
            sign_ins.sign_in(str(guess))
    with pytest.raises(InputError, match="Wait a minute"):
        sign_ins.sign_in("pâté en croûte")
    later(monkeypatch, 61)
    assert sign_ins.is_valid(sign_ins.sign_in("pâté en croûte"))


@pytest.mark.parametrize("blank", ["", " "])
def test_a_blank_password_is_no_password(sign_ins, monkeypatch, blank):
    monkeypatch.setenv(access.PASSWORD_VARIABLE, blank)
    with pytest.raises(InputError):
        sign_ins.sign_in(blank)
