import json
import re
import shlex
from pathlib import Path

import pytest

from benchmarks.inputs.file_forms import as_xlsx
from stowroute.cli import main
from tests.stowroute.reading.days import CUSTOMERS, ITEMS


@pytest.fixture
def inspect(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*options, customers=CUSTOMERS, items=ITEMS):
        for name, content in (("c.csv", customers), ("i.csv", items)):
            Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        with pytest.raises(SystemExit) as ended:
            main(["inspect", "c.csv", "i.csv", *options])
        out, err = capsys.readouterr()
        return ended.value.code, out and json.loads(out), err

    return run


def test_it_prints_what_was_understood(inspect):
    status, day, notes = inspect("--size-unit", "mm", "--fleet", "53ft", "--detour", "1.2", "--speed", "40")
    assert (status, day["totals"]) == (0, {"customers": 1, "boxes": 1, "weight": 50})
    assert day["customers"][0]["items"][0]["length"] == 120
    assert day["customers"][0]["window_end"] is None
    assert day["fleet"][0]["name"] == "53 ft trailer"
    assert day["travel"] == {"detour": 1.2, "speed": 40, "matrix": False}
    assert "kilograms" in notes


def test_fleet_and_matrix_files(inspect):
    Path("f.csv").write_text("name,l,w,h\nOurs,600,240,230\n")
    Path("a.csv").write_text(",D,A\nD,0,7\nA,9,0\n")
    Path("b.csv").write_text("min,D,A\nD,0,7\nA,9,0\n")
    _, day, _ = inspect("--fleet", "f.csv", "--matrix", "a.csv", "--matrix", "b.csv")
    assert [table["kind"] for table in day["tables"]] == ["customers", "items", "fleet", "distances", "times"]


SHEET = [["customer", "l", "w", "h"], ["A", "50", "50", "50"]]


@pytest.mark.parametrize(
    "files",
    [
        {"items": "customer;l;w;h;kg\nA;120;80;100;1.250"},
        {"items": "customer,l,w,h,Wt,Mass\nA,120,80,100,5,7"},
        {"items": "customer,l,w,h,item\nA,50,50,50,家具".encode("gbk")},
        {"items": as_xlsx({"Mon": SHEET, "Tue": SHEET})},
        {"customers": "id,x,y,from,to\ndepot,0,0\nA,1,1,600,900"},
    ],
)
def test_a_question_is_refused_with_the_flag_that_answers_it(inspect, files):
    status, out, refusal = inspect(**files)
    assert (status, out) == (2, "")
    flag = re.search(r'Answer with (--\w+ (".*?"|\S+))', refusal)[1]
    assert inspect(*shlex.split(flag), **files)[0] == 0


def test_a_missing_depot(inspect):
    assert "--depot X,Y" in inspect(customers="id,x,y\nA,3,4")[2]
    assert inspect("--depot", "-1,2", customers="id,x,y\nA,3,4")[1]["depot"]["x"] == -1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["absent.csv"], "absent.csv: No such file"),
        (["--fleet", "bicycle"], "7.5 t box"),
        (["--column", "Lenght=length"], "no table has this header"),
        (["--column", "length=colour"], "write a header and a field"),
        (["--sheet", "Friday"], "no such sheet"),
        (["--detour", "0.5"], "1 or more"),
        (["--speed", "nan"], "above zero"),
    ],
)
def test_a_mistaken_option(inspect, options, message):
    status, _, refusal = inspect(*options)
    assert status == 2
    assert message in refusal
