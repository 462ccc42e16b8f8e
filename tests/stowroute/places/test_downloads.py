import pytest

from stowroute import InputError
from stowroute.actions.firm import use_place_source
from stowroute.jobs import preparing_places
from stowroute.places import downloads, sources
from stowroute.store import Workspace
from tests.stowroute.mirror import mirror


@pytest.fixture
def site(monkeypatch):
    with mirror(b"x" * 1234) as server:
        for name, value in server.environment.items():
            monkeypatch.setenv(name, value)
        monkeypatch.setattr(preparing_places, "_preparations", [])
        yield server


def download(wanted, cancel=False):
    with preparing_places._lock:
        preparing_places.start_download(wanted, lambda key: use_place_source(Workspace(), key))
        (preparation,) = preparing_places.preparations()
        if cancel:
            preparation.cancel()
    preparation.thread.join()
    return preparation


def test_the_size_is_known_before_anything_is_fetched_and_the_index_names_no_other_host(site):
    (region,) = downloads.regions()
    assert (region.title, downloads.size_of(region)) == ("Valley (Europe)", 1234)
    assert [request.split()[0] for request in site.requests] == ["GET", "HEAD", "HEAD"]


def test_downloaded_postcodes_join_the_set_up(site):
    assert not download(downloads.postcodes_of("DE")).error
    assert [source.name for source in sources.find_all(Workspace().setup().habits.place_sources)] == [
        "DE.zip"
    ]


@pytest.mark.parametrize("trouble", ["broke off", "404", "cancelled"])
def test_a_download_that_fails_or_is_cancelled_leaves_nothing(site, trouble):
    site.breaks_off_at = 100 if trouble == "broke off" else None
    preparation = download(downloads.postcodes_of("FR" if trouble == "404" else "DE"), trouble == "cancelled")
    assert trouble in (preparation.error or "cancelled")
    assert (list(sources.root().iterdir()), Workspace().setup().habits.place_sources) == ([], None)


def test_the_host_can_turn_downloads_off(site, monkeypatch):
    monkeypatch.setenv(downloads.SWITCH_VARIABLE, "off")
    with pytest.raises(InputError, match="turned off"):
        downloads.regions()
    assert not site.requests
