"""The limits hold to the last box and customer, however the day is written."""

import pytest

from tests.stowroute.reading.sheets import read


def errors(text, **more):
    return " ".join(error.message for error in read(text, strict=False, **more).findings.errors)


@pytest.mark.parametrize("jobs", [["swap"], ["delivery", "collection"]])
def test_what_comes_back_counts_towards_the_boxes(jobs):
    def day(count):
        return "Customer,X,Y,Item,L,W,H,Qty,Direction\n" + "".join(
            f"A,1,1,crate,20,20,20,{count},{job}\n" for job in jobs
        )

    assert "100,002 boxes" in errors(day(50_001))
    assert not errors(day(50_000))


@pytest.mark.parametrize(("depots", "more"), [(0, {}), (2, {"depot": None}), (0, {"routed": False})])
def test_depots_are_no_customers_and_no_customer_passes_for_one(monkeypatch, depots, more):
    monkeypatch.setattr("stowroute.reading.contents.orders.MAX_CUSTOMERS", 5)

    def day(count):
        rows = [f"D{n},depot,{n},0,,,," for n in range(depots)]
        rows += [f"C{n},,{n},1,crate,20,20,20" for n in range(count)]
        return "\n".join(["Customer,Type,X,Y,Item,L,W,H", *rows])

    assert "There are 6 customers" in errors(day(6), **more)
    assert not errors(day(5), **more)
