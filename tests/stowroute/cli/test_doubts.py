"""What the command says of a reading, and what its files keep of it."""

import csv
import io
import json
import zipfile

import pytest

import stowroute as library
from stowroute.common import planfile
from stowroute.common.units import METRIC
from stowroute.views.drivers.driver_page import driver_page
from stowroute.views.plans.carried_columns import for_guests
from tests.stowroute.cli.running import stowroute
from tests.stowroute.reading.sheets import sheet

FLEET = "Vehicle,Reg,Driver,L,W,H\nVan,AB1 <b>,Crew A,340,175,190\nVan,CD2,Crew B,340,175,190"


@pytest.fixture
def run(capsys, tmp_path):
    def run(orders, *options, command="solve"):
        (tmp_path / "orders.csv").write_text(orders)
        (tmp_path / "fleet.csv").write_text(FLEET)
        files = tmp_path / "orders.csv", tmp_path / "fleet.csv"
        return stowroute(capsys, command, *files, "--depot", "0,0", *options)

    return run


def test_a_serious_doubt_is_the_first_and_the_last_line(run, tmp_path):
    orders = sheet("Status", "Open", "QC")
    outcome = run(orders, "--out", tmp_path / "plan.json")
    first, *_, last = outcome.err.splitlines()
    assert (outcome.status, first) == (0, last)
    assert first.startswith("Doubt: ")
    assert '--word "QC=plan|skip"' in first
    assert "costs less. This assumes that the files were read rightly, which is in doubt.\n" in outcome.out
    assert str(tmp_path) not in (tmp_path / "plan.json").read_text()
    assert run(orders, "--strict").status == 2
    answered = run(orders, "--strict", "--word", "qc=skip")
    assert (answered.status, "Doubt" in answered.err, "This plan is optimal" in answered.out) == (
        0,
        False,
        True,
    )
    assert "Left out: Shop 2, order 102. Status: QC." in answered.err


@pytest.mark.parametrize(
    "option", [("--word", "QC=perhaps"), ("--off-road", "Lorry"), ("--driver-column", "Cash")]
)
def test_a_mistyped_option_is_refused(run, option):
    outcome = run(sheet("Note", ""), *option)
    assert (outcome.status, option[0] in outcome.err) == (2, True)


def test_skipped_rows_end_with_status_1_and_are_in_every_account(run, tmp_path):
    orders = sheet("Qty", "1", "TBC")
    assert run(orders).status == 2
    outcome = run(orders, "--skip-bad-rows", "--out", tmp_path / "report.html")
    assert (outcome.status, "Shop 2, order 102" in outcome.err.splitlines()[-1]) == (1, True)
    assert "2 rows, 1 planned, 1 left out" in (tmp_path / "report.html").read_text(encoding="utf-8")
    table = json.loads(run(orders, "--skip-bad-rows", command="inspect").out)["tables"][0]
    assert (table["rows"], table["planned"], table["left_out"][0]["order"]) == (2, 1, "102")


def test_carried_columns_reach_the_files_and_only_chosen_ones_a_driver_or_a_guest(run, tmp_path):
    orders = sheet("E-mail,Cash,Stop,Address 2", "secret@example.com,=149,7th,Flat 4")
    outs = [
        part
        for name in ("plan.json", "plan.csv", "plan.xlsx", "plan.html")
        for part in ("--out", tmp_path / name)
    ]
    assert (
        run(orders, "--driver-column", "cash", "--column", "Stop=carry", "--off-road", "cd2", *outs).status
        == 0
    )
    (row,) = csv.DictReader(io.StringIO((tmp_path / "plan.csv").read_text(encoding="utf-8-sig")))
    assert [row[name] for name in ("E-mail", "Cash", "Stop", "Stop (as given)", "Plate", "Driver")] == [
        "secret@example.com",
        "'=149",
        "1",
        "7th",
        "AB1 <b>",
        "Crew A",
    ]
    assert b"secret@" in zipfile.ZipFile(tmp_path / "plan.xlsx").read("xl/sharedStrings.xml")
    result = planfile.loads((tmp_path / "plan.json").read_bytes())
    page = driver_page(result, 1, METRIC)
    assert all(text in page for text in ("Cash: =149", "Flat 4", "Van (AB1 &lt;b&gt;, Crew A)"))
    assert result.problem.customers[0].extras["E-mail"] == "secret@example.com"
    for shown in (
        page,
        planfile.dumps(for_guests(result)),
        (tmp_path / "plan.html").read_text(encoding="utf-8"),
    ):
        assert "secret@" not in shown
    assert for_guests(result).fingerprint == result.fingerprint


def test_the_library_takes_the_same_options(tmp_path):
    (path := tmp_path / "orders.csv").write_text(
        "Customer,X,Y,Pallets,Weight,Status\nA,1,1,2,600,QC\nB,2,2,TBC,1,Open"
    )
    options = {"depot": (0, 0), "pallet": (120, 80, 150), "skip_bad_rows": True, "strict": True}
    with pytest.raises(library.InputError, match="QC"):
        library.read(path, on_warning=print, **options)
    warnings = []
    (customer,) = library.read(path, word={"QC": "plan"}, on_warning=warnings.append, **options).customers
    assert (customer.box_count, customer.weight) == (2, 600)
    assert "Left out for an error in the files: B." in map(str, warnings)
