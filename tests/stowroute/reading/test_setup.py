from dataclasses import replace

from stowroute.common import planfile
from stowroute.reading import setup
from stowroute.reading.choices import Choices, Upload
from stowroute.reading.contents.goods.products import Product
from stowroute.reading.day import read_day
from stowroute.reading.opening import kinds_held, superseded
from stowroute.reading.presets import PRESETS
from tests.stowroute.cli.running import stowroute

EXPORT = "Kunde;Lat;Lng;Adresse;SKU;Stk bestellt;Gewicht\nAcme;52.5;13.4;Weg 1;T1;2;1.250\n"
MONDAY = [Upload("monday.csv", EXPORT.encode())]


def learned():
    usual = setup.Setup(
        products={"T1": Product(length=900, width=900, height=900)}, fleet=(PRESETS["13.6 m trailer"],)
    )
    choices = Choices(
        column={"monday.csv:Stk bestellt": "quantity"},
        decimal={"monday.csv": "comma"},
        depot="52.4, 13.3",
        stop_minutes=9,
    )
    reading = read_day(MONDAY, choices, setup=usual)
    pins = {reading.orders.place_keys["Acme"]: (13.41, 52.51)}
    return replace(usual.learning(reading.choices, reading.files), depots=(reading.problem.depot,), pins=pins)


def test_the_command_takes_a_set_up_for_another_file_with_the_same_headers(capsys, tmp_path):
    (tmp_path / "setup.json").write_text(setup.dumps(learned()))
    (tmp_path / "tuesday.csv").write_text(EXPORT.replace("Acme", "Zenith"))
    options = "--time-limit", 1, "--out", tmp_path / "plan.json"
    assert stowroute(capsys, "solve", tmp_path / "tuesday.csv", *options).status == 2
    assert (
        stowroute(
            capsys, "solve", tmp_path / "tuesday.csv", "--setup", tmp_path / "setup.json", *options
        ).status
        == 0
    )
    day = planfile.loads((tmp_path / "plan.json").read_bytes()).problem
    (customer,) = day.customers
    assert (customer.weight, customer.service_minutes, customer.x) == (2500, 9, 13.41)
    assert (day.depot.y, day.fleet[0].name) == (52.4, "13.6 m trailer")


def test_todays_export_takes_the_place_of_yesterdays_but_not_of_the_trucks():
    earlier = [*MONDAY, Upload("fleet.csv", b"vehicle,l,w,h\nVan,400,200,200")]
    new = [Upload("tuesday.csv", EXPORT.encode())]
    assert superseded(earlier, new, kinds_held([*earlier, *new], Choices(), learned())) == ["monday.csv"]
