"""The items that inline tables are read as."""

from tests.stowroute.reading.tables.inline_tables import read

CARTONS = "Item,Qty,L,W,H,Weight|Cola,8,40,30,20,9|Rice,4,40,30,20,12"
PRODUCTS = "SKU,L,W,H,Weight,Load unit,Temperature|COLA,40,30,20,9,,|MILK,40,30,20,12,cage,chilled"
REEFER = "Vehicle,Length,Width,Height,Payload,Has|Rigid,800,245,230,9000,refrigerated"


def problem(*tables, **more):
    reading = read(*tables, **more)
    assert reading.problem, reading.findings
    return reading.problem


def items(*tables, **more):
    return [item for customer in problem(*tables, **more).customers for item in customer.items]


def units(*tables, **more):
    """What each line is picked onto."""
    customers = problem(*tables, **more).customers
    return [customer.load_unit_of(item) for customer in customers for item in customer.items]


def error(*tables, **more):
    (found,) = read(*tables, **more).findings.errors
    return found


def warnings(*tables, **more):
    return "\n".join(map(str, read(*tables, **more).findings.warnings))
