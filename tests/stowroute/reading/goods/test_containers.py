"""A container whose load would not be balanced is named."""

import pytest

from tests.stowroute.reading.sheets import read

ORDERS = "customer,x,y,item,length,width,height,weight\nA,1,1,Cement,120,100,100,1200"
HEADER = "vehicle,length mm,width mm,height mm,payload"


@pytest.mark.parametrize(
    ("fleet", "is_named"),
    [
        (f"{HEADER}\nOur container,12000,2300,2300,26000", True),
        (f"{HEADER}\nBox,5898,2352,2393,26000", True),
        (f"{HEADER}\nBox,5900,2400,2400,26000", False),
        (f"{HEADER},container\nOur container,12000,2300,2300,26000,no", False),
        (f"{HEADER},container\nOur container,12000,2300,2300,26000,yes", False),
    ],
)
def test_a_truck_that_looks_like_a_container_gets_a_note_and_no_question(fleet, is_named):
    findings = read(ORDERS, fleet=fleet).findings
    assert any("Not marked as a container" in str(note) for note in findings.assumptions) == is_named
    assert not findings.serious
