"""Tiny days for the reader's tests."""

from stowroute.reading.choices import Choices, Upload
from stowroute.reading.day import read_day

CUSTOMERS = "customer_id,x,y,type\nD,0,0,depot\nA,3,4,\n"
ITEMS = "customer_id,length,width,height,weight\nA,120,80,100,50\n"


def read(customers=CUSTOMERS, items=ITEMS, choices=None, **others):
    """Each keyword is a file of that name; None leaves it out."""
    files = {"customers": customers, "items": items, **others}
    uploads = [
        Upload(f"{name}.csv", content.encode() if isinstance(content, str) else content)
        for name, content in files.items()
        if content is not None
    ]
    return read_day(uploads, choices or Choices())


def problem(*files, **more):
    reading = read(*files, **more)
    assert reading.problem, reading.findings
    return reading.problem


def items(table, **more):
    return problem(items=table, **more).customers[0].items


def errors(*files, **more):
    reading = read(*files, **more)
    assert reading.problem is None
    return "\n".join(map(str, reading.findings.errors))


def warnings(*files, **more):
    reading = read(*files, **more)
    assert reading.problem, reading.findings
    return "\n".join(map(str, reading.findings.warnings))


def answers(**files):
    """The problem that each answer to the one open question leads to."""
    reading = read(**files)
    assert reading.problem is None
    (question,) = reading.findings.questions
    return [
        read(**files, choices=Choices().answered(question.option, key, value)).problem
        for _, key, value in question.answers
    ]


KREBS_INSTANCE = """Name tiny
Number_of_Customers 2
Number_of_Items 3
Number_of_ItemTypes 2
Number_of_Vehicles 2
TimeWindows 0

VEHICLE
Mass_Capacity 80
CargoSpace_Length 50
CargoSpace_Width 20
CargoSpace_Height 25
Wheelbase 40
Max_Mass_FrontAxle 60
Max_Mass_RearAxle 90
Distance_FrontAxle_CargoSpace 5

CUSTOMERS
i x y Demand ReadyTime DueDate ServiceTime DemandedMass DemandedVolume
0 10 10 0 0 0 0 0 0
1 13 14 1 0 0 0 6 1200
2 4 18 2 0 0 0 14 1800

ITEMS
Type Length Width Height Mass Fragility LoadBearingStrength
Bt1 15 10 8 6 0 1.5
Bt2 10 9 10 7 1 0.5

DEMANDS PER CUSTOMER
i Type Quantity
1 Bt1 1
2 Bt2 2
"""
