import pytest

from stowroute.reading import demos
from stowroute.reading.choices import Upload
from stowroute.reading.day import read_day
from stowroute.reading.presets import PRESETS, find_preset


@pytest.mark.parametrize("key", demos.DEMOS)
def test_a_demo_day_reads_without_a_warning(key):
    reading = read_day(demos.files(key), demos.DEMOS[key].choices)
    assert reading.problem.customers
    assert not reading.findings.warnings
    assert not [note for note in reading.findings.assumptions if note.source]


def test_the_templates_work_once_filled_in():
    rows = (b"D,,,52,13,depot\nA,,,52.1,13\n", b"A,Sofa,200,90,80,60,2\n", b"Van,1,340,175,190\n")
    files = [
        Upload(file.name, file.data + more) for file, more in zip(demos.files("templates"), rows, strict=True)
    ]
    day = read_day(files).problem
    assert (day.customers[0].weight, day.fleet[0].length) == (120, 3400)


def test_a_preset_is_found_by_the_start_of_its_name():
    assert find_preset("7.5T") is PRESETS["7.5 t box"]
    assert find_preset("40ft") is None  # the container, or the high cube?
