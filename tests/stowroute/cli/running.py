"""Run the command line inside the test's process."""

from typing import NamedTuple

import pytest

from stowroute.cli import main

ORDERS = """customer_id,type,x,y,item_id,length,width,height,quantity,fragile
depot,depot,0,0,,,,,,
A,,3,4,crate,100,100,100,2,no
B,,6,8,lamp,100,100,50,1,yes
"""
FLEET = "vehicle,count,length,width,height\nVan,2,300,100,200\n"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def stowroute(capsys, *arguments):
    with pytest.raises(SystemExit) as ending:
        main([str(argument) for argument in arguments])
    return Outcome(ending.value.code, *capsys.readouterr())


def small_day(folder, more_orders=""):
    """The arguments for a day whose best plan is one van driving 20 km."""
    (folder / "orders.csv").write_text(ORDERS + more_orders)
    (folder / "fleet.csv").write_text(FLEET)
    return [folder / "orders.csv", "--fleet", folder / "fleet.csv", "--threads", "1"]
